// A package.json names built files. This finds the sources that they are built from.
import type ts from "typescript";
import { unique } from "../../basics/collections";
import { fileNameOf, isTypeScript, relativePath } from "../../basics/paths";
import { matchWildcards } from "../../basics/wildcards";
import { cached } from "./model";
import { packageOf, type Entry, type Package } from "./packages";

const extension = /(\.d)?\.[cm]?[jt]sx?$/;
const format = String.raw`(esm?\d*|esnext|fesm\d*|[cm]js|commonjs|module|umd|amd|iife)`;
/** What bundlers put before the extension, as in `index.esm.min.js`. */
const formatSuffix = new RegExp(String.raw`([.-](${format}|modern|min|bundle|development|production))+$`);
const outputFolder = new RegExp(String.raw`^_?(dist|lib|build|out|output|types|typings|dts|typescript|${format})\b`);

/** The sources of a package's entries. If one entry cannot be traced, any module may be that entry. */
export const entrySourcesOf = cached((model, pack: Package): ts.SourceFile[] => {
  const files = model.files.filter((file) => packageOf(model, file) === pack);
  const byStem = new Map<string, ts.SourceFile>();
  for (const file of files) {
    const stem = relativePath(pack.folder, file.fileName).replace(extension, "");
    if (!file.isDeclarationFile || !byStem.has(stem)) byStem.set(stem, file);
  }
  const traced = pack.entries
    .filter(({ targets }) => targets.some(isCode))
    .map((entry) => sourcesOfEntry(pack, entry, byStem));
  const sources = unique(traced.flatMap((found) => found ?? []));
  const isComplete = traced.length > 0 && !traced.includes(undefined);
  return isComplete ? sources : unique([...sources, ...files.filter((file) => !model.isInTest(file))]);
});

function isCode(target: string): boolean {
  return extension.test(target) || !/\.(json|s?css|less|wasm|node|html|svg|png|md|txt|map|woff2?)$/.test(target);
}

/** Types decide what users can write, so one traced file of types stands for an entry's other conditions. */
function sourcesOfEntry(
  pack: Package,
  entry: Entry,
  byStem: ReadonlyMap<string, ts.SourceFile>,
): ts.SourceFile[] | undefined {
  const traced = entry.targets.filter(isCode).map((target) => {
    const matches = stemsBehind(pack, target, entry.subpath === ".").map((stem) => matching(byStem, stem));
    // Built declarations can be in the program beside their sources.
    const found =
      matches.find((some) => some.some(({ file }) => !file.isDeclarationFile)) ??
      matches.find((some) => some.length > 0);
    return { hasTypes: isTypeScript(target), found };
  });
  const scripts = traced.filter(({ hasTypes }) => !hasTypes);
  const isTraced =
    traced.some(({ hasTypes, found }) => hasTypes && found) ||
    (scripts.length > 0 && scripts.every(({ found }) => found));
  if (!isTraced) return undefined;
  return traced
    .flatMap(({ found }) => found ?? [])
    .flatMap(({ file, star }) =>
      isClosed(
        pack,
        entry,
        entry.subpath.replace("*", () => star),
      )
        ? []
        : [file],
    );
}

function matching(
  byStem: ReadonlyMap<string, ts.SourceFile>,
  pattern: string,
): { file: ts.SourceFile; star: string }[] {
  if (!pattern.includes("*")) {
    const file = byStem.get(pattern) ?? byStem.get(joined(pattern, "index"));
    return file ? [{ file, star: "" }] : [];
  }
  return [...byStem].flatMap(([stem, file]) => {
    const [star] = matchWildcards(pattern, stem) ?? [];
    return star === undefined ? [] : [{ file, star }];
  });
}

/** Whether a more specific subpath is set to `null`, as in `"./internal/*": null`. */
function isClosed({ entries }: Package, entry: Entry, subpath: string): boolean {
  const fixedLength = (pattern: string): number => (pattern.includes("*") ? pattern.indexOf("*") : Infinity);
  return entries.some(
    (other) =>
      other.targets.length === 0 &&
      fixedLength(other.subpath) > fixedLength(entry.subpath) &&
      matchWildcards(other.subpath.replace(extension, ""), subpath.replace(extension, "")),
  );
}

/** The paths, without an extension, at which a target's source may be. The likeliest come first. */
function stemsBehind({ name, folder, builds }: Package, target: string, isMain: boolean): string[] {
  const stem = target.replace(/\/$/, isMain ? "" : "/*").replace(extension, "");
  const inPackage = (paths: readonly (string | undefined)[]): string[] =>
    paths.flatMap((path) => (path === undefined ? [] : [relativePath(folder, path)]));
  const roots = unique([...inPackage(builds.map(({ rootDir }) => rootDir)), "src", "source", "lib", ""]);
  const outputs = inPackage(builds.flatMap(({ outDir, declarationDir }) => [declarationDir, outDir]));

  const rests = outputs.flatMap((output) => (stem.startsWith(`${output}/`) ? [stem.slice(output.length + 1)] : []));
  const parts = stem.split("/");
  const ownName = fileNameOf(name);
  for (const [index, part] of parts.entries()) {
    rests.push(parts.slice(index).join("/"));
    if (!outputFolder.test(part) && part !== ownName) break;
    // `main` may name the output folder itself.
    if (index === parts.length - 1 && !extension.test(target)) rests.push("index");
  }
  const plain = unique([...rests, ...rests.map((rest) => rest.replace(formatSuffix, ""))]);
  const isNamedAfterPackage = isMain && plain.includes(ownName);
  return [
    ...(/(?<!\.d)\.[cm]?tsx?$/.test(target) ? [stem] : []),
    ...[...plain, ...(isNamedAfterPackage ? ["index"] : [])].flatMap((rest) => roots.map((root) => joined(root, rest))),
  ];
}

function joined(folder: string, path: string): string {
  return [folder, path].filter(Boolean).join("/");
}
