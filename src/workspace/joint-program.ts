import ts from "typescript";
import type { Config } from "./config";

/**
 * A project and those that depend on it as one, so that an edit can reach into all of them. It only serves to build
 * the edit: each real project then checks the result with its own options.
 */
export function joinConfigs(own: Config, others: readonly Config[]): Config {
  const all = [own, ...others];
  const options = all.map(({ commandLine }) => commandLine.options);
  const first = <K extends string>(key: K): ts.CompilerOptions[K] =>
    options.find((candidate) => candidate[key] !== undefined)?.[key];
  const merged = (lists: readonly (readonly string[])[]): string[] => [...new Set(lists.flat())];
  const joint: ts.CompilerOptions = {
    ...own.commandLine.options,
    ...Object.fromEntries(
      [
        "jsx",
        "jsxImportSource",
        "allowJs",
        "verbatimModuleSyntax",
        "experimentalDecorators",
        "emitDecoratorMetadata",
      ].map((key) => [key, first(key)]),
    ),
    lib: merged(options.map((candidate) => candidate.lib ?? [ts.getDefaultLibFileName(candidate)])),
    types: merged(options.map((candidate) => candidate.types ?? [])),
    composite: false,
    declaration: false,
  };
  const references = new Map(
    all
      .flatMap(({ commandLine }) => commandLine.projectReferences ?? [])
      .map((reference) => [reference.path, reference]),
  );
  const commandLine = {
    ...own.commandLine,
    options: joint,
    fileNames: merged([...all].reverse().map((config) => config.commandLine.fileNames)),
    projectReferences: [...references.values()],
  };
  return { ...own, commandLine };
}
