// Finds how a project says that a file is to be formatted. Prettier's own search runs JavaScript configs, so it is not used.
import { basename, dirname, join } from "node:path";
import ignore from "ignore";
import type { Options } from "prettier";
import type { DeclaredStyle } from "../engine";
import { dataIn, dataOfModule } from "./config-data";
import { fieldsOf, foldersAbove, matchesGlob, pathFrom, textOf, type Fields } from "./config-files";
import { editorConfigOptions } from "./editorconfig";
import { otherToolOptions } from "./other-tools";

export interface Config {
  readonly options: Options;
  /**
   * What says that the file is in Prettier's style. A script that has to be run does not say with which options.
   * With "none", the options come from tools that lay code out in other ways.
   */
  readonly source: "data" | "script" | "none";
}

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

/** The options that shape TypeScript. `plugins` and `parser` are left out, since they name code to load. */
const optionNames = [
  ...["printWidth", "tabWidth", "useTabs", "semi", "singleQuote", "jsxSingleQuote", "quoteProps", "trailingComma"],
  ...["bracketSpacing", "bracketSameLine", "objectWrap", "arrowParens", "singleAttributePerLine"],
  ...["experimentalTernaries", "experimentalOperatorPosition", "requirePragma", "checkIgnorePragma"],
];

/** Undefined for a file that Prettier ignores, or whose config is malformed. */
export function configFor(fileName: string): Config | undefined {
  try {
    if (isIgnored(fileName)) return undefined;
    const stated = statedOptions(fileName);
    const other = stated === "none" ? otherToolOptions(fileName) : undefined;
    const data = typeof stated === "object" ? stated : undefined;
    const layers = [other?.defaults, editorConfigOptions(fileName), data ?? other?.options];
    const options = layers.flatMap((layer) => Object.entries(layer ?? {}));
    return {
      options: Object.fromEntries(options.filter(([name, value]) => optionNames.includes(name) && value !== undefined)),
      source: typeof stated === "object" || other?.isLikePrettier ? "data" : stated,
    };
  } catch {
    return undefined;
  }
}

export function declaredStyleOf(fileName: string): DeclaredStyle {
  const { options = {}, source } = configFor(fileName) ?? {};
  const { printWidth, tabWidth, useTabs, singleQuote, semi } = options;
  const positive = (value: unknown): number | undefined => (typeof value === "number" && value > 0 ? value : undefined);
  const spaces = positive(tabWidth) && useTabs === false ? " ".repeat(Math.min(tabWidth ?? 0, 16)) : undefined;
  return {
    width: positive(printWidth) ?? (source === "data" ? 80 : undefined),
    tabWidth: positive(tabWidth),
    indent: useTabs ? "\t" : spaces,
    quote: singleQuote === undefined ? undefined : singleQuote ? "'" : '"',
    semicolon: semi === undefined ? undefined : semi ? ";" : "",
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
    // A string is the name of a shared config.
    const config = fieldsOf(typeof value === "string" ? dataOfModule(path, value) : value === null ? {} : value);
    const options = config && withOverrides(config, pathFrom(dirname(path), fileName));
    const isKnown = (name: string): boolean => !options || !(name in options) || options[name] !== undefined;
    return options && [...optionNames, "overrides"].every(isKnown) ? options : "script";
  }
  return "none";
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
