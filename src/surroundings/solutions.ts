// The options that a solution's tsconfig gives to the projects that it lists.
import { posix } from "node:path";
import ts from "typescript";
import { readEntry, type Options } from "../engine";
import { foldersUp } from "./paths";

/** `fallback`, under the entries of the solutions above a tsconfig that list it, directly or through others. */
export function inheritedOptions(configPath: string, fallback: Options): Options {
  const folder = posix.dirname(configPath);
  return foldersUp(folder).reduceRight((options, above) => {
    const path = posix.join(above, "tsconfig.json");
    const solution = path !== configPath && ts.sys.readFile(path)?.includes('"references"') && outline(path);
    if (!solution || !solution.options.plugins || !listedBy(path).has(configPath)) return options;
    const own = readEntry(solution.options, options).options;
    return own.exclude === options.exclude
      ? own
      : { ...own, exclude: rebased(own.exclude, posix.relative(above, folder)) };
  }, fallback);
}

/** A tsconfig without its files, which are expensive to list. */
function outline(path: string): ts.ParsedCommandLine | undefined {
  try {
    const host = { ...ts.sys, readDirectory: () => [], onUnRecoverableConfigFileDiagnostic: () => undefined };
    return ts.getParsedCommandLineOfConfigFile(path, undefined, host);
  } catch {
    return undefined; // the compiler throws at some wrong values, which whoever reads that project reports
  }
}

function listedBy(solution: string): Set<string> {
  const listed = new Set([solution]);
  for (const path of listed)
    for (const reference of outline(path)?.projectReferences ?? [])
      listed.add(ts.resolveProjectReferencePath(reference));
  return listed;
}

/** Globs that start in a solution's folder, as they read from a project's folder at `route` below it. */
function rebased(globs: readonly string[], route: string): string[] {
  return globs.flatMap((glob) => {
    if (glob.startsWith("${configDir}")) return [glob];
    const parts = glob.replace(/^\.\/|\/$/g, "").split("/");
    for (const step of route.split("/").filter(Boolean)) {
      if (parts[0] === "**" || parts.length === 0) break;
      if (![step, "*"].includes(parts.shift() ?? "")) return [];
    }
    return [parts.join("/") || "**"];
  });
}
