import { basename, dirname } from "node:path";
import ts from "typescript";
import { readEntry, type Options } from "../engine";
import { pluginName } from "../protocol";
import { readJson } from "../surroundings/manifests";
import { inheritedOptions } from "../surroundings/solutions";
import { InputError } from "./errors";
import { foldersUp, normalize, shown } from "./paths";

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

export function readConfig(path: string, fallback: Options, note: (text: string) => void): Config {
  const describe = ({ file, start, messageText }: ts.Diagnostic): string => {
    const line = file && start !== undefined ? `:${file.getLineAndCharacterOfPosition(start).line + 1}` : "";
    return `${shown(file?.fileName ?? path)}${line}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`;
  };
  const fail = (diagnostic: ts.Diagnostic): never => {
    throw new InputError(describe(diagnostic));
  };
  const commandLine = ts.getParsedCommandLineOfConfigFile(path, undefined, {
    ...ts.sys,
    readFile: (name) => withKnownValues(ts.sys.readFile(name)),
    onUnRecoverableConfigFileDiagnostic: fail,
  });
  if (!commandLine) throw new InputError(`Cannot read ${shown(path)}`);
  const diagnostics = ts.getConfigFileParsingDiagnostics(commandLine);
  const broken = diagnostics.find(isSyntaxError);
  if (broken) fail(broken);
  for (const missing of diagnostics.filter(isMissingBase)) note(`${describe(missing)} Going on without it.`);

  const folder = dirname(path);
  const { options, problems } = readEntry(commandLine.options, inheritedOptions(path, fallback));
  if (problems[0]) throw new InputError(`${shown(path)}: in the ${pluginName} entry, ${problems[0]}`);
  applyOwnDefaults(commandLine.options, folder);
  // An edit is checked whatever the build does, and against the sources that it changes.
  delete commandLine.options.noCheck;
  delete commandLine.options.disableSourceOfProjectReferenceRedirect;
  return { path, folder, commandLine, options, isIncomplete: diagnostics.some(isMissingBase) };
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
