import { basename, dirname } from "node:path";
import ts from "typescript";
import { once, packageNameIn, unique } from "../engine";
import type { Packages } from "../surroundings/packages";
import type { Config } from "./config";
import { isInside, normalize } from "../surroundings/paths";
import { filesUnder } from "./walk";

/** The words of which a file has to spell one to be affected by an edit to a project. Undefined where any file may be. */
export type NamesAtStake = () => readonly string[] | undefined;

/** Those of `candidates` that could import from a project, directly or not. Text that never names it cannot. */
export function mayShareFiles(
  config: Config,
  program: ts.Program,
  candidates: readonly Config[],
  workspace: Packages,
  namesAtStake: NamesAtStake = () => undefined,
): Config[] {
  const { packages, aliases } = workspace;
  const own = new Set(program.getSourceFiles().map(({ fileName }) => fileName));
  const addsNothing = ({ isIncomplete, commandLine }: Config): boolean =>
    isIncomplete === true && commandLine.fileNames.every((name) => own.has(name));
  const others = new Set(candidates.filter((other) => other.path !== config.path && !addsNothing(other)));
  const atStake = once(() => ({ words: namesAtStake() }));
  const sharing = [config];
  for (const { folder, path } of sharing) {
    const around = packages.findLast((one) => isInside(one.folder, folder));
    const otherNames = aliases.filter((alias) => isInside(around?.folder ?? folder, alias.path));
    const names = [`/${basename(folder)}`, ...new Set([around ?? [], otherNames].flat().map(({ name }) => name))];
    const mentions = (fileName: string): boolean =>
      own.has(fileName) || names.some((name) => ts.sys.readFile(fileName)?.includes(name));
    for (const other of others) {
      const { fileNames, options, projectReferences = [] } = other.commandLine;
      const isLinked =
        options.paths !== undefined ||
        isInside(folder, other.folder) ||
        projectReferences.some((reference) => ts.resolveProjectReferencePath(reference) === path);
      if (fileNames.length === 0 || !(isLinked || fileNames.some(mentions))) continue;
      // It may still be affected by way of another dependent.
      if (path === config.path && !mayBeAffected(other, own, atStake().words, workspace)) continue;
      others.delete(other);
      sharing.push(other);
    }
  }
  return sharing.slice(1);
}

/** `import * as`, `export *`, a default import, `import()` and `require()` get at names that they do not spell. */
const wholeModule =
  /\b(?:(?:import|require)\s*\(\s*|(?:(?:import|export)\s*(?:type\s*)?\*|import\s+(?!type\s*\{)[\w$]|default\s+as\b)[^"'`]*)(?:["'`]([^"'`]*))?/g;

function mayBeAffected(
  { commandLine, folder }: Config,
  edited: ReadonlySet<string>,
  words: readonly string[] | undefined,
  { packages, aliases, dependencies }: Packages,
): boolean {
  if (!words) return true;
  const mayLeadHere = (from: string, specifier: string | undefined): boolean => {
    if (specifier?.startsWith(".")) return !isInside(folder, normalize(dirname(from), specifier));
    const name = packageNameIn(specifier?.replace(/^node:/, "") ?? "");
    return !dependencies.has(name) || [...packages, ...aliases].some((one) => one.name === name);
  };
  const isAtStake = (fileName: string): boolean => {
    const text = edited.has(fileName) ? undefined : ts.sys.readFile(fileName);
    return (
      text === undefined ||
      words.some((word) => text.includes(word)) ||
      [...text.matchAll(wholeModule)].some(([, specifier]) => mayLeadHere(fileName, specifier))
    );
  };
  // A project that lists only its entries reaches the rest of its folder by imports.
  return unique([...commandLine.fileNames, ...filesUnder(folder, /\.[cm]?[jt]sx?$/)]).some(isAtStake);
}
