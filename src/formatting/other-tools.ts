// The settings of Biome, Oxfmt, dprint, Deno and ESLint, under Prettier's names.
import { join } from "node:path";
import { dataIn, dataOfModule } from "./config-data";
import { fieldsOf, foldersAbove, textOf, type Fields } from "./config-files";

export interface ToolOptions {
  readonly options: Fields;
  /** What holds where the config and `.editorconfig` are silent. */
  readonly defaults?: Fields;
  /** The tool sets out to print what Prettier does. */
  readonly isLikePrettier?: boolean;
}

/** Looks up the first of some dotted keys that has a value. */
type Settings = (...keys: string[]) => unknown;

/** Undefined where the config says nothing about formatting. */
const tools: Readonly<Record<string, (get: Settings) => ToolOptions | undefined>> = {
  "biome.json biome.jsonc": (get) => {
    const option = (name: string): unknown => get(`javascript.formatter.${name}`, `formatter.${name}`);
    if (option("enabled") === false) return undefined;
    return {
      isLikePrettier: true,
      defaults: { useTabs: true },
      options: {
        printWidth: option("lineWidth"),
        tabWidth: option("indentWidth"),
        useTabs: equals(option("indentStyle"), "tab"),
        singleQuote: equals(option("quoteStyle"), "single"),
        semi: equals(option("semicolons"), "always"),
        trailingComma: option("trailingCommas") ?? option("trailingComma"),
        bracketSpacing: option("bracketSpacing"),
        arrowParens: option("arrowParentheses") === "asNeeded" ? "avoid" : undefined,
      },
    };
  },
  ".oxfmtrc.json .oxfmtrc.jsonc": (get) => ({
    isLikePrettier: true,
    defaults: { printWidth: 100 },
    options: fieldsOf(get("")) ?? {},
  }),
  "dprint.json dprint.jsonc .dprint.json .dprint.jsonc": (get) => {
    const option = (name: string): unknown => get(`typescript.${name}`, name);
    const quotes = option("quoteStyle");
    return {
      defaults: { printWidth: 120 },
      options: {
        printWidth: option("lineWidth"),
        tabWidth: option("indentWidth"),
        useTabs: option("useTabs"),
        singleQuote: typeof quotes === "string" ? quotes.endsWith("Single") : undefined,
        semi: option("semiColons") === "asi" ? false : undefined,
      },
    };
  },
  "deno.json deno.jsonc": (get) => ({
    defaults: { printWidth: 80 },
    options: {
      printWidth: get("fmt.lineWidth"),
      tabWidth: get("fmt.indentWidth"),
      useTabs: get("fmt.useTabs"),
      singleQuote: get("fmt.singleQuote"),
      semi: get("fmt.semiColons"),
    },
  }),
  ".eslintrc.json .eslintrc.yml .eslintrc.yaml .eslintrc.js .eslintrc.cjs": (get) => {
    const [level, limit] = [get("rules.max-len", "rules.@stylistic/max-len")].flat();
    if (!level || level === "off") return undefined;
    return { options: { printWidth: typeof limit === "number" ? limit : (fieldsOf(limit)?.code ?? 80) } };
  },
};

/** The nearest tool's. Its configs further up, and those that they extend, fill in what the nearest leaves out. */
export function otherToolOptions(fileName: string): ToolOptions | undefined {
  const folders = foldersAbove(fileName);
  const found = Object.entries(tools).flatMap(([names, read]) => {
    const paths = folders
      .flatMap((folder) => names.split(" ").map((name) => join(folder, name)))
      .filter((path) => textOf(path) !== undefined);
    const options = paths.length > 0 ? read(settingsOf(paths.flatMap(withBases))) : undefined;
    return options ? [{ options, distance: folders.indexOf(join(paths[0] ?? "", "..")) }] : [];
  });
  return found.sort((a, b) => a.distance - b.distance)[0]?.options;
}

function withBases(path: string): unknown[] {
  const config = fieldsOf(dataIn(path));
  const names = [config?.extends].flat().filter((name) => typeof name === "string");
  return [config, ...names.reverse().map((name) => dataOfModule(path, name) ?? dataOfModule(path, `./${name}`))];
}

function settingsOf(configs: readonly unknown[]): Settings {
  const at = (config: unknown, key: string): unknown =>
    key === "" ? config : key.split(".").reduce((value, part) => fieldsOf(value)?.[part], config);
  return (...keys) =>
    keys.flatMap((key) => configs.map((config) => at(config, key))).find((value) => value !== undefined);
}

function equals(value: unknown, word: string): boolean | undefined {
  return value === undefined ? undefined : value === word;
}
