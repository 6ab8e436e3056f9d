// What a scan has read, and what it has passed over.
import type ts from "typescript";
import type { Config } from "./config";
import { filesUnder } from "./walk";
import type { Selection } from "./workspace";

/** A project's tsconfig, and those that it extends. */
export function configFilesOf({ commandLine }: Config): string[] {
  const file = commandLine.options.configFile as ts.TsConfigSourceFile | undefined;
  return file ? [file.fileName, ...(file.extendedSourceFiles ?? [])] : [];
}

/** Hears which files a scan takes up. */
export class Coverage {
  readonly read = new Set<string>();

  follow(selections: readonly Selection[]): Selection[] {
    for (const path of selections.flatMap(({ config }) => configFilesOf(config))) this.read.add(path);
    return selections.map((selection) => ({
      ...selection,
      includes: (fileName) => this.read.add(fileName) && selection.includes(fileName),
    }));
  }

  /** The TypeScript sources in a folder that no project holds. */
  outside(folder: string, selections: readonly Selection[]): string[] {
    const listed = new Set(selections.flatMap(({ config }) => config.commandLine.fileNames));
    return filesUnder(folder, /(?<!\.d)\.[cm]?tsx?$/).filter((path) => !this.read.has(path) && !listed.has(path));
  }
}
