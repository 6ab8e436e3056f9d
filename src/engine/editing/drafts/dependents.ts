import type ts from "typescript";
import { isTypeScript } from "../../basics/paths";
import type { Model } from "../../reading/program/model";
import { importsOf, type Import } from "../../reading/program/module-graph";
import { addsToOthers } from "../../reading/syntax/augmentations";
import { exported, global, imported, linksFrom, type Link, type Path } from "../../reading/syntax/name-links";

/** Modules that export themselves under a name would make paths of any length. A shorter one only matches more. */
const longestPath = 4;

export interface Dependents {
  /** The files whose errors may differ, nearest first. */
  readonly files: readonly ts.SourceFile[];
  /** The names whose types may differ, in any file. Undefined where a global is among them. */
  readonly paths: readonly Path[] | undefined;
}

/** What else may change once some names have other types. */
export function dependentsOf(model: Model, changes: ReadonlyMap<ts.SourceFile, readonly Path[]>): Dependents {
  const affected = new Set(changes.keys());
  const pending: { file: ts.SourceFile; path: Path }[] = [];
  const seen = new Set<string>();
  // All the mentions in one statement lead to the same names.
  const followed = new Set<Link["to"]>();
  const add = (file: ts.SourceFile, path: Path): void => {
    const key = [file.fileName, ...path.slice(0, longestPath)].join("\n");
    if (!seen.has(key)) pending.push({ file, path: path.slice(0, longestPath) });
    seen.add(key);
  };
  for (const [file, paths] of changes) for (const path of paths) add(file, path);

  for (const { file, path } of pending) {
    const [first = "", ...rest] = path;
    if (first === global) return { files: [...new Set([...affected, ...model.files])], paths: undefined };
    for (const link of linksFrom(file, first).filter(({ from }) => overlap(from, path))) {
      if (mayBreak(link, path)) affected.add(file);
      if (followed.has(link.to)) continue;
      if (!link.isAlias) followed.add(link.to);
      for (const to of link.to) add(file, link.isAlias ? [...to, ...path.slice(link.from.length)] : to);
    }
    for (const use of first === exported ? importsOf(model, file) : []) {
      if (isOpaque(model, use)) {
        affected.add(use.from);
        add(use.from, [addsToOthers(use.from) ? global : exported]);
      } else add(use.from, [imported(use.specifier), ...rest]);
    }
  }
  return { files: [...affected].filter((file) => model.owns(file)), paths: pending.map(({ path }) => path) };
}

/** Whether one path is the other or a part of it. */
function overlap(a: Path, b: Path): boolean {
  return a.every((part, index) => index >= b.length || part === b[index]);
}

/** An import cannot go wrong because a part of what it names has changed. Two `export *` can come to clash. */
function mayBreak({ from, to, isAlias }: Link, changed: Path): boolean {
  return !isAlias || changed.length <= from.length || to.some(([first]) => first === exported);
}

/** Whether a file may use a module in ways that its syntax does not show: in JSDoc, or as the maker of its JSX. */
function isOpaque({ program }: Model, { from, specifier }: Import): boolean {
  const { jsxFactory, jsxFragmentFactory, reactNamespace } = program.getCompilerOptions();
  const hasOwnJsx = Boolean(jsxFactory ?? jsxFragmentFactory ?? reactNamespace) || from.text.includes("@jsx");
  return (
    !isTypeScript(from.fileName) ||
    (from.fileName.endsWith("x") && hasOwnJsx) ||
    linksFrom(from, imported(specifier)).length === 0
  );
}
