// Finds the options that Prettier would use for a file. Prettier's own search runs JavaScript configs, so it is not used.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, extname, join, relative } from "node:path";
import ignore from "ignore";
import JSON5 from "json5";
import picomatch from "picomatch";
import type { Options } from "prettier";
import { parse as parseToml } from "smol-toml";
import { parse as parseYaml } from "yaml";

export interface Config {
  readonly options: Options;
  /** Prettier's config for the file. A script says that the project uses Prettier, and not with which options. */
  readonly source: "data" | "script" | "none";
}

type Fields = Readonly<Record<string, unknown>>;

const scriptEndings = ["js", "ts", "mjs", "mts", "cjs", "cts"];
/** In Prettier's order of precedence. */
const configNames = [
  "package.json",
  "package.yaml",
  ".prettierrc",
  ...["json", "yml", "yaml", "json5"].map((ending) => `.prettierrc.${ending}`),
  ...scriptEndings.flatMap((ending) => [`.prettierrc.${ending}`, `prettier.config.${ending}`]),
  ".prettierrc.toml",
];

const parsers: Readonly<Record<string, (text: string) => unknown>> = {
  "": (text): unknown => parseYaml(text, { logLevel: "error" }),
  ".yml": (text): unknown => parseYaml(text, { logLevel: "error" }),
  ".yaml": (text): unknown => parseYaml(text, { logLevel: "error" }),
  ".json": JSON5.parse,
  ".json5": JSON5.parse,
  ".toml": parseToml,
};

/** The options that shape TypeScript. `plugins` and `parser` are left out, since they name code to load. */
const optionNames = [
  ...["printWidth", "tabWidth", "useTabs", "semi", "singleQuote", "jsxSingleQuote", "quoteProps", "trailingComma"],
  ...["bracketSpacing", "bracketSameLine", "objectWrap", "arrowParens", "singleAttributePerLine"],
  ...["experimentalTernaries", "experimentalOperatorPosition", "requirePragma", "checkIgnorePragma"],
];

/** Undefined for a file that Prettier ignores. Throws where a config is malformed. */
export function configFor(fileName: string): Config | undefined {
  if (isIgnored(fileName)) return undefined;
  const stated = statedOptions(fileName);
  const data = typeof stated === "object" ? stated : undefined;
  const options = Object.entries({ ...editorConfigOptions(fileName), ...data });
  return {
    options: Object.fromEntries(options.filter(([name]) => optionNames.includes(name))),
    source: typeof stated === "object" ? "data" : stated,
  };
}

function isIgnored(fileName: string): boolean {
  return foldersAbove(fileName).some((folder) => {
    const patterns = textOf(join(folder, ".prettierignore"));
    return patterns !== undefined && ignore().add(patterns).ignores(pathFrom(folder, fileName));
  });
}

function statedOptions(fileName: string): Fields | "script" | "none" {
  for (const path of foldersAbove(fileName).flatMap((folder) => configNames.map((name) => join(folder, name)))) {
    if (textOf(path) === undefined) continue;
    const isManifest = basename(path).startsWith("package.");
    const value = isManifest ? fieldsOf(dataIn(path))?.prettier : dataIn(path);
    if (isManifest && !value) continue;
    // An empty file, which reads as null, asks for the defaults.
    const config = typeof value === "string" ? sharedConfig(path, value) : fieldsOf(value === null ? {} : value);
    return config ? withOverrides(config, pathFrom(dirname(path), fileName)) : "script";
  }
  return "none";
}

/** A config may be only the name of another. Finding that one runs no code. */
function sharedConfig(from: string, name: string): Fields | undefined {
  try {
    return fieldsOf(dataIn(createRequire(from).resolve(name)));
  } catch {
    return undefined;
  }
}

function withOverrides(config: Fields, path: string): Fields {
  const matches = (globs: unknown): boolean =>
    [globs].flat().some((glob) => typeof glob === "string" && matchesGlob(path, glob));
  const overrides = [config.overrides].flat().map(fieldsOf);
  return overrides.reduce<Fields>(
    (options, override) =>
      override && matches(override.files) && !matches(override.excludeFiles)
        ? { ...options, ...fieldsOf(override.options) }
        : options,
    config,
  );
}

function editorConfigOptions(fileName: string): Options {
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
  return { ...((useTabs || style) && { useTabs }), ...(tabWidth && { tabWidth }), ...(printWidth && { printWidth }) };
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

/** A glob with no slash is about the file's name, at any depth. */
function matchesGlob(path: string, glob: string): boolean {
  return glob !== "" && picomatch.isMatch(glob.includes("/") ? path : basename(path), glob, { dot: true });
}

/** Undefined for a script. */
function dataIn(path: string): unknown {
  return parsers[extname(path)]?.(textOf(path) ?? "");
}

function fieldsOf(value: unknown): Fields | undefined {
  return typeof value === "object" && value !== null ? (value as Fields) : undefined;
}

function textOf(path: string): string | undefined {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return undefined;
  }
}

/** Nearest first. */
function foldersAbove(path: string): string[] {
  const folder = dirname(path);
  return folder === path ? [] : [folder, ...foldersAbove(folder)];
}

function pathFrom(folder: string, fileName: string): string {
  return relative(folder, fileName).replaceAll("\\", "/");
}
