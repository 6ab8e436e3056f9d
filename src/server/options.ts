import { isDeepStrictEqual } from "node:util";
import { defaultOptions, readOptions, ruleIds, type Options } from "../engine";
import type { OptionsResult } from "../protocol";
import { InputError } from "../workspace/errors";
import { innermost } from "../surroundings/paths";
import { EditorWorkspace } from "./editor-workspace";

/** What comes of each folder's settings once the tsconfigs have had their say. It loads no program, so it is quick. */
export function optionsIn(
  folders: readonly string[],
  settings: readonly unknown[],
  files: readonly string[],
): OptionsResult {
  const off: Record<string, string[]> = {};
  const overridden: OptionsResult["overridden"][number][] = [];
  for (const [index, folder] of folders.entries()) {
    const workspace = new EditorWorkspace(() => undefined, { settings: settings[index] }, "findings");
    const set = valuesOf(readOptions(settings[index], ruleIds).options);
    for (const [setting, value] of valuesOf(defaultOptions))
      if (isDeepStrictEqual(value, set.get(setting))) set.delete(setting);
    try {
      for (const { config } of workspace.select(folder))
        for (const [setting, value] of valuesOf(config.options))
          if (set.has(setting) && !isDeepStrictEqual(value, set.get(setting)))
            overridden.push({ config: config.path, setting });
      for (const file of files.filter((path) => innermost(folders, path) === folder)) {
        const { rules } = workspace.configOf(file).options;
        off[file] = ruleIds.filter((id) => rules[id] === "off");
      }
    } catch (error) {
      // The scan names a folder or tsconfig that cannot be read.
      if (!(error instanceof InputError)) throw error;
    }
  }
  return { off, overridden };
}

function valuesOf({ rules, ...others }: Options): Map<string, unknown> {
  const levels = Object.entries(rules).map(([id, level]) => [`rules.${id}`, level] as const);
  return new Map<string, unknown>([...levels, ...Object.entries(others)]);
}
