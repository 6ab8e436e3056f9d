import picomatch from "picomatch/posix";
import ts from "typescript";
import { shownPath } from "../../analysis/proofs/text-mentions";
import { folderOf, isWithin, pathFrom, relativePath } from "../../basics/paths";
import { Refusal } from "../../reading/program/refusal";
import type { Draft } from "./draft";

/** A composite project has to list each of its files. A draft holds a new one whether the tsconfig would or not. */
export function refuseIfUnlisted(draft: Draft): void {
  const { project } = draft;
  const changed = [...draft.texts.keys()];
  for (const fileName of changed.filter((name) => !project.model.program.getSourceFile(name))) {
    const around = [project, ...(project.neighbours?.(changed) ?? [])].filter(
      ({ model }) => model.program.getCompilerOptions().composite && isWithin(model.settings.root, fileName),
    );
    const isListed = around.some(({ model, host }) => wouldInclude(model.program.getCompilerOptions(), host, fileName));
    const file = draft.model.program.getSourceFile(fileName);
    if (!file || around.length === 0 || isListed) continue;
    const name = shownPath(project.model, fileName);
    throw new Refusal(
      `The edit needs a new file, ${name}, which the tsconfig does not list. Add it to "include"`,
      file,
    );
  }
}

/** Whether the `include` of a project's tsconfig would take up a new file. */
function wouldInclude(
  { configFilePath }: ts.CompilerOptions,
  host: ts.ModuleResolutionHost,
  fileName: string,
): boolean {
  if (typeof configFilePath !== "string") return true;
  const parsed = ts.getParsedCommandLineOfConfigFile(configFilePath, undefined, {
    useCaseSensitiveFileNames: true,
    getCurrentDirectory: () => folderOf(configFilePath),
    fileExists: (path) => host.fileExists(path),
    readFile: (path) => host.readFile(path),
    onUnRecoverableConfigFileDiagnostic: () => undefined,
    readDirectory(root, _extensions, excludes = [], includes) {
      const matches = (pattern: string): boolean => {
        const glob = relativePath(root, /^(\/|\w:)/.test(pattern) ? pattern : pathFrom(`${root}/`, pattern));
        const globs = glob === "" ? ["**"] : [glob, `${glob}/**`];
        return picomatch(globs, { nobracket: true, noextglob: true })(relativePath(root, fileName));
      };
      return includes.some(matches) && !excludes.some(matches) ? [fileName] : [];
    },
  });
  return parsed?.fileNames.includes(fileName) ?? true;
}
