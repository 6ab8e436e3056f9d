// Finds the source of a file that a package's build writes, whether it has been built or not.
import { posix } from "node:path";
import ts from "typescript";
import { readJson } from "../surroundings/manifests";
import type { Config } from "./config";
import { isInside } from "../surroundings/paths";

const sourceEnding = /(?<!\.d)\.[cm]?tsx?$/;

/** Undefined where there is none, or where the signs point to two files. */
export function sourceOf(folder: string, configs: readonly Config[], built: string): string | undefined {
  const [, stem, declared, run] = /^(.*?)\.(?:d\.([cm]?)ts|([cm]?)js)$/.exec(built) ?? [];
  if (stem === undefined) return undefined;
  // Declarations that people write for JavaScript are copied by the build.
  const endings = [`.${declared ?? run}ts`, ".ts", ".tsx", `.d.${declared ?? run}ts`, ".d.ts"];
  const existing = (stems: readonly string[]): string | undefined =>
    endings
      .flatMap((ending) => stems.map((path) => path + ending))
      .find((path) => path !== built && ts.sys.fileExists(path));

  const entries = entriesFor(folder, stem);
  const stated = entries.flatMap(({ sources }) => sources).find((path) => ts.sys.fileExists(path));
  const compiled = existing(
    configs.flatMap(({ commandLine: { options }, folder: own }) =>
      [options.declarationDir, options.outDir].flatMap((out) => {
        const roots = options.rootDir ? [options.rootDir] : [`${own}/src`, own];
        return out && isInside(out, stem) ? roots.map((root) => root + stem.slice(out.length)) : [];
      }),
    ),
  );
  if (stated ?? compiled) return stated ?? compiled;

  // A bundler's config is a script. What is left to go by is the name of the output, and that of the entry.
  const [, output, formats = "", rest = ""] =
    /^(\/(?:dist|lib|build|out)(?=\/))?((?:\/(?:esm|cjs|es|types|src))*)(\/.*)/.exec(stem.slice(folder.length)) ?? [];
  // A package that is published from its build folder names its files as if they lay beside the manifest.
  const isOutput = output !== undefined || (formats === "" && !existing([stem]) && !ts.sys.fileExists(built));
  if (!isOutput) return mappedSourceOf(built);
  const inSources = (path: string): string | undefined =>
    existing([path, `${path}/index`].map((end) => posix.join(folder, "src", end)));
  // A folder such as `types` may be the build's, or one of the sources' own.
  const tails = formats.split("/").map((_, index, parts) => parts.slice(index + 1).join("/") + rest);
  const guesses = [
    tails.reverse().map(inSources).find(Boolean),
    ...entries.map(({ subpath }) => inSources(subpath === "." ? "index" : subpath)),
  ];
  const [guess, ...others] = new Set(guesses.filter(Boolean));
  return mappedSourceOf(built) ?? (others.length === 0 ? guess : undefined);
}

/** The subpaths that lead to a built file, each with the sources that the manifest names beside it. */
function entriesFor(folder: string, stem: string): { subpath: string; sources: string[] }[] {
  const { exports, source, main, module, types, typings } = readJson(`${folder}/package.json`) ?? {};
  const subpaths = Object.entries(exports ?? {}).filter(([key]) => key.startsWith("."));
  const all: [string, unknown][] = [
    ...subpaths,
    [".", [subpaths.length > 0 ? [] : exports, main, module, types, typings]],
  ];
  const pathsIn = (value: unknown): string[] =>
    typeof value === "string" ? [posix.join(folder, value)] : Object.values(value ?? {}).flatMap(pathsIn);
  return all
    .filter(([, targets]) => pathsIn(targets).some((path) => path.replace(/(\.d)?\.[cm]?[jt]s$/, "") === stem))
    .map(([subpath, targets]) => ({
      subpath,
      sources: pathsIn([targets, subpath === "." ? source : []]).filter((path) => sourceEnding.test(path)),
    }));
}

/** The one source that a declaration map names. */
function mappedSourceOf(built: string): string | undefined {
  const { sources, sourceRoot } = (built.endsWith("ts") && readJson(`${built}.map`)) || {};
  const [only, ...others] = Array.isArray(sources) ? (sources as unknown[]) : [];
  if (typeof only !== "string" || others.length > 0) return undefined;
  const path = posix.join(posix.dirname(built), typeof sourceRoot === "string" ? sourceRoot : "", only);
  return sourceEnding.test(path) && ts.sys.fileExists(path) ? path : undefined;
}
