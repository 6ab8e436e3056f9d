import { join } from "node:path";
import type { Options } from "prettier";
import { foldersAbove, matchesGlob, pathFrom, textOf } from "./config-files";

export function editorConfigOptions(fileName: string): Options {
  const settings = new Map<string, string>();
  for (const folder of foldersAbove(fileName)) {
    const own = editorConfigIn(folder, pathFrom(folder, fileName));
    for (const [key, value] of own) if (!settings.has(key)) settings.set(key, value);
    const isRepository = [".git", ".git/HEAD", ".hg/requires"].some((name) => textOf(join(folder, name)));
    if (own.get("root") === "true" || isRepository) break;
  }
  const number = (key: string): number | undefined => Number(settings.get(key)) || undefined;
  const style = settings.get("indent_style");
  const useTabs = style === "tab" || settings.get("indent_size") === "tab";
  const tabWidth = useTabs
    ? (number("tab_width") ?? number("indent_size"))
    : style === "space"
      ? (number("indent_size") ?? number("tab_width"))
      : (number("tab_width") ?? number("indent_size"));
  const printWidth = settings.get("max_line_length") === "off" ? Infinity : number("max_line_length");
  const singleQuote = { single: true, double: false }[settings.get("quote_type") ?? ""];
  return { useTabs: useTabs || style ? useTabs : undefined, tabWidth, printWidth, singleQuote };
}

/** What a folder's `.editorconfig` says before its first section, and in the sections that match a path. */
function editorConfigIn(folder: string, path: string): Map<string, string> {
  const settings = new Map<string, string>();
  let applies = true;
  for (const line of textOf(join(folder, ".editorconfig"))?.split("\n") ?? []) {
    const section = /^\s*\[(.+)\]\s*$/.exec(line)?.[1];
    const [, key, value] = /^\s*(\w+)\s*=\s*([^\s#;]+)/.exec(line.toLowerCase()) ?? [];
    // There, two stars cross folders wherever they stand.
    if (section) applies = matchesGlob(path, section.replace(/\*\*(?=[^/])/g, "**/*").replace(/^\//, "./"));
    else if (applies && key && value) settings.set(key, value);
  }
  return settings;
}
