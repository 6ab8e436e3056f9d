import { basename, dirname } from "node:path";
import ts from "typescript";
import { aliasFor, readEntry, type Options } from "../engine";
import { pluginName } from "../protocol";
import { realPath } from "../surroundings/links";
import { readJson } from "../surroundings/manifests";
import type { Packages } from "../surroundings/packages";
import { inheritedOptions } from "../surroundings/solutions";
import { InputError } from "./errors";
import { foldersUp, normalize, shown } from "../surroundings/paths";

/** A tsconfig, or what stands in for one. */
export interface Config {
  /** The tsconfig, or the folder where there is none. */
  readonly path: string;
  readonly folder: string;
  readonly commandLine: ts.ParsedCommandLine;
  readonly options: Options;
  /** A config that it extends cannot be read, so its options are not the ones that its build has. */
  readonly isIncomplete?: boolean;
}

// Codes below 2000 are syntax errors; 5083 and 6053 mean that an `extends` cannot be read, 18000 that it is circular.
const isSyntaxError = ({ code }: ts.Diagnostic): boolean => code < 2000 || code === 5092 || code === 18000;
const isMissingBase = ({ code }: ts.Diagnostic): boolean => code === 5083 || code === 6053;

/** A tsconfig that the compiler cannot make sense of. */
export class BrokenConfig extends InputError {}

/** "No inputs were found" and "the files list is empty", which a solution or a base config gives. */
const aboutInputs = new Set([18002, 18003]);

export function readConfig(
  path: string,
  fallback: Options,
  note: (text: string) => void,
  siblings: () => Packages,
): Config {
  const describe = ({ file, start, messageText }: ts.Diagnostic): string => {
    const line = file && start !== undefined ? `:${file.getLineAndCharacterOfPosition(start).line + 1}` : "";
    return `${shown(file?.fileName ?? path)}${line}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`;
  };
  const fail = (diagnostic: ts.Diagnostic): never => {
    throw new BrokenConfig(describe(diagnostic));
  };
  const parse = (locate: (name: string) => string): ts.ParsedCommandLine => {
    // The compiler would catch an error from `readFile`, and wrap it in words of its own.
    let fault: string | undefined;
    const readFile = (name: string): string | undefined => {
      const text = ts.sys.readFile(locate(name));
      fault ??= text === undefined ? undefined : faultIn(locate(name), text);
      return fault ? "{}" : withKnownValues(text);
    };
    const host: ts.ParseConfigFileHost = {
      ...ts.sys,
      directoryExists: undefined,
      fileExists: (name) => ts.sys.fileExists(locate(name)),
      realpath: (name) => realPath(locate(name)),
      readFile,
      onUnRecoverableConfigFileDiagnostic: fail,
    };
    let parsed: ts.ParsedCommandLine | undefined;
    try {
      parsed = ts.getParsedCommandLineOfConfigFile(path, undefined, host);
    } catch (error) {
      if (error instanceof InputError) throw error;
    }
    if (fault) throw new BrokenConfig(fault);
    if (!parsed) throw new BrokenConfig(`${shown(path)}: the compiler cannot read it. Is a value of the wrong type?`);
    return parsed;
  };
  let commandLine = parse((name) => name);
  if (commandLine.errors.some(isMissingBase)) commandLine = parse((name) => inSibling(siblings(), name));
  const diagnostics = ts.getConfigFileParsingDiagnostics(commandLine);
  const broken = diagnostics.find(isSyntaxError);
  if (broken) fail(broken);
  for (const problem of diagnostics.filter(({ code }) => !aboutInputs.has(code)))
    note(
      isMissingBase(problem)
        ? `${describe(problem)} Going on without it.`
        : `A setting is passed over. ${describe(problem)}`,
    );

  const folder = dirname(path);
  const { options, problems } = readEntry(commandLine.options, inheritedOptions(path, fallback));
  if (problems[0]) throw new InputError(`${shown(path)}: in the ${pluginName} entry, ${problems[0]}`);
  applyOwnDefaults(commandLine.options, folder);
  // An edit is checked whatever the build does, and against the sources that it changes.
  delete commandLine.options.noCheck;
  delete commandLine.options.disableSourceOfProjectReferenceRedirect;
  return { path, folder, commandLine, options, isIncomplete: diagnostics.some(isMissingBase) };
}

/** Where a file of a package that is not installed lies, if that package is one of the workspace. */
function inSibling({ packages, aliases }: Packages, path: string): string {
  const [, from = "", specifier] = /^(.*)\/node_modules\/(.+)$/.exec(path) ?? [];
  if (specifier === undefined || ts.sys.fileExists(path)) return path;
  const named = packages.map(({ name, folder }) => ({ name, path: folder, scope: from }));
  const alias = aliasFor(aliases, from, specifier) ?? aliasFor(named, from, specifier);
  return alias ? alias.path + specifier.slice(alias.name.length) : path;
}

/** The compiler takes the shapes of these values on trust, and throws later where they are wrong. */
function faultIn(path: string, text: string): string | undefined {
  if (basename(path) === "package.json") return undefined;
  if (text.includes("\0")) return `${shown(path)}: it has NUL characters. Save it as UTF-8.`;
  const { references, compilerOptions } = (ts.parseConfigFileTextToJson(path, text).config ?? {}) as {
    references?: unknown;
    compilerOptions?: { paths?: object } | null;
  };
  const isText = (value: unknown): boolean => typeof value === "string";
  if (Array.isArray(references) && !references.every((one: { path?: unknown } | null) => isText(one?.path)))
    return `${shown(path)}: each of its "references" must be an object with a "path".`;
  if (!Object.values(compilerOptions?.paths ?? {}).every((targets) => Array.isArray(targets) && targets.every(isText)))
    return `${shown(path)}: each of its "paths" must be a list of strings.`;
  return undefined;
}

/**
 * A tsconfig's text, with the latest value in place of each that only a newer compiler knows, such as `es2026`.
 * The bundled compiler would drop it, and then load no standard library at all.
 */
function withKnownValues(text: string | undefined): string | undefined {
  const setting = /("(target|lib|module|moduleResolution)"\s*:\s*)("[^"]*"|\[[^\]]*\])/g;
  return text?.replace(setting, (_, key: string, name: string, values: string) => {
    const isKnown = (value: string): boolean =>
      ts.convertCompilerOptionsFromJson({ [name]: name === "lib" ? [value] : value }, "").errors.length === 0;
    const latest = (written: string, value: string, family: string): string =>
      isKnown(value) ? written : `"${family}next"`;
    return key + values.replace(/"((es|node)(?:\d+|next)[\w.]*)"/gi, latest);
  });
}

/** TypeScript 6 changed some defaults. A project on an older version is read with the ones that it knows. */
function applyOwnDefaults(options: ts.CompilerOptions, folder: string): void {
  if ((installedMajor(folder) ?? 6) >= 6) return;
  options.strict ??= false;
  options.types ??= ["*"];
  options.noUncheckedSideEffectImports ??= false;
  if (options.moduleResolution === undefined || options.moduleResolution === ts.ModuleResolutionKind.Node10)
    options.module ??= ts.ModuleKind.CommonJS;
  if (options.module === ts.ModuleKind.CommonJS) options.moduleResolution ??= ts.ModuleResolutionKind.Node10;
}

function installedMajor(folder: string): number | undefined {
  for (const above of foldersUp(folder)) {
    const installed = readJson(`${above}/node_modules/typescript/package.json`)?.version;
    const manifest = readJson(`${above}/package.json`);
    const major = /\d+/.exec(
      installed ?? manifest?.devDependencies?.typescript ?? manifest?.dependencies?.typescript ?? "",
    );
    if (major) return Number(major[0]);
  }
  return undefined;
}

/** The project of files that no tsconfig holds. */
export function inferredConfig(folder: string, options: Options, only?: string): Config {
  const compilerOptions = {
    strict: true,
    target: "esnext",
    module: "preserve",
    jsx: "preserve",
    allowJs: true,
    allowImportingTsExtensions: true,
    noEmit: true,
    skipLibCheck: true,
    types: ["*"],
  };
  const include = only ? [basename(only), "**/*.ts", "**/*.tsx"] : ["**/*.ts", "**/*.tsx", "**/*.mts", "**/*.cts"];
  const commandLine = ts.parseJsonConfigFileContent({ compilerOptions, include }, ts.sys, folder);
  return { path: normalize(folder), folder, commandLine, options };
}

/** Whether two projects ask for the same findings. Excludes are relative to each project, so they never agree. */
export function hasSameOptions({ options: a }: Config, { options: b }: Config): boolean {
  return a.exclude.length === 0 && JSON.stringify(a) === JSON.stringify(b);
}
