import type ts from "typescript";
import { pluginName } from "../../../protocol";
import { ruleIds } from "../../../protocol/rule-table";

export const severities = ["hint", "info", "warning", "error"] as const;
export type Severity = (typeof severities)[number];
export type Level = Severity | "off";

/** What a project can set in its tsconfig plugin entry. */
export interface Options {
  readonly rules: Readonly<Record<string, Level>>;
  /** Globs, relative to the project's folder. These files get no findings. */
  readonly exclude: readonly string[];
  /** Whether fakes in test files are reported and shape capabilities. */
  readonly includeTests: boolean;
  /** The size from which clients alone can make a contract oversized. */
  readonly minMembers: number;
  /** The number from which optional methods can make a contract oversized. */
  readonly minOptionalMethods: number;
  /** Whether the package has users outside the workspace. Null leaves it to the package.json. */
  readonly published: boolean | null;
  /** What notes and tables call the implementers whose names match a pattern, in which `*` stands for any text. */
  readonly labels: Readonly<Record<string, string>>;
}

export const defaultOptions: Options = {
  rules: {},
  exclude: [],
  includeTests: false,
  minMembers: 10,
  minOptionalMethods: 3,
  published: null,
  labels: {},
};

export interface ReadOptions {
  readonly options: Options;
  /** One sentence for each value that was left out because it is wrong. */
  readonly problems: readonly string[];
}

/** The options in the plugin's entry of a tsconfig. */
export function readEntry({ plugins }: ts.CompilerOptions, fallback = defaultOptions): ReadOptions {
  const entries = Array.isArray(plugins) ? (plugins as readonly unknown[]) : [];
  const entry = entries.find((one) => isRecord(one) && one.name === pluginName);
  return readOptions(entry, ruleIds, fallback);
}

/** Lays what a user wrote over `fallback`. */
export function readOptions(written: unknown, knownRules: readonly string[], fallback = defaultOptions): ReadOptions {
  const entry = isRecord(written) ? written : {};
  const problems: string[] = [];

  function read<T>(name: keyof Options, valid: (value: unknown) => value is T, expected: string): T | undefined {
    const value = entry[name];
    if (value === undefined || valid(value)) return value;
    problems.push(`"${name}" must be ${expected}`);
    return undefined;
  }

  const rules = { ...fallback.rules };
  for (const [id, level] of Object.entries(read("rules", isRecord, "an object") ?? {})) {
    if (!knownRules.includes(id)) problems.push(`"${id}" is not a rule; the rules are ${knownRules.join(", ")}`);
    else if (isLevel(level)) rules[id] = level;
    else problems.push(`the level of "${id}" must be one of off, ${severities.join(", ")}`);
  }
  const labels: Record<string, string> = {};
  const ownLabels = read("labels", isRecord, "an object");
  for (const [pattern, label] of Object.entries(ownLabels ?? fallback.labels)) {
    if (isLabel(label)) labels[pattern] = label.trim().replace(/\s+/g, " ");
    else problems.push(`the label of ${JSON.stringify(pattern)} must be one line of text`);
  }
  const count = "a whole number above 0";
  const options: Options = {
    rules,
    exclude: read("exclude", isGlobList, "a list of globs") ?? fallback.exclude,
    includeTests: read("includeTests", isTrueOrFalse, "true or false") ?? fallback.includeTests,
    minMembers: read("minMembers", isCount, count) ?? fallback.minMembers,
    minOptionalMethods: read("minOptionalMethods", isCount, count) ?? fallback.minOptionalMethods,
    published: read("published", isBooleanOrNull, "true or false") ?? fallback.published,
    labels,
  };
  return { options, problems };
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function isLevel(value: unknown): value is Level {
  return value === "off" || severities.some((severity) => severity === value);
}

function isGlobList(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((item) => typeof item === "string" && item !== "");
}

function isTrueOrFalse(value: unknown): value is boolean {
  return typeof value === "boolean";
}

function isBooleanOrNull(value: unknown): value is boolean | null {
  return value === null || isTrueOrFalse(value);
}

function isLabel(value: unknown): value is string {
  return typeof value === "string" && value.trim() !== "" && !/[\p{Cc}\p{Zl}\p{Zp}]/u.test(value);
}

function isCount(value: unknown): value is number {
  return typeof value === "number" && Number.isInteger(value) && value > 0;
}
