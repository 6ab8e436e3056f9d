import { basename } from "node:path";
import ts from "typescript";
import type { Model } from "../engine";
import type { Packages } from "../surroundings/packages";
import type { Config } from "./config";
import { isInside } from "./paths";

/** Those of `candidates` that could import from a project, directly or not. Text that never names it cannot. */
export function mayShareFiles(
  config: Config,
  model: Model,
  candidates: readonly Config[],
  { packages, aliases }: Packages,
): Config[] {
  const own = new Set(model.files.map(({ fileName }) => fileName));
  const addsNothing = ({ isIncomplete, commandLine }: Config): boolean =>
    isIncomplete === true && commandLine.fileNames.every((name) => own.has(name));
  const others = new Set(candidates.filter((other) => other.path !== config.path && !addsNothing(other)));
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
      others.delete(other);
      sharing.push(other);
    }
  }
  return sharing.slice(1);
}
