// The packages of a workspace, and the names under which its files import them.
import { builtinModules } from "node:module";
import { posix } from "node:path";
import type { Model } from "../engine";
import { readJson } from "./manifests";

export type Packages = Required<Omit<Model["surroundings"], "files">>;

const manifestName = /\/(package\.json|(deno|jsr)\.jsonc?)$/;

/** Packages come outermost first. A fixture may have any name, so it is no package of the workspace. */
export function packagesAmong(root: string, paths: readonly string[]): Packages {
  const manifests = paths
    .filter((path) => manifestName.test(path) && !/\/_*(fixtures?|mocks)_*\//.test(path.slice(root.length)))
    .sort((a, b) => a.length - b.length)
    .map((path) => ({
      folder: posix.dirname(path),
      isNpm: path.endsWith("/package.json"),
      fields: readJson(path) ?? {},
    }));
  const packages = manifests.flatMap(({ folder, fields: { name, version } }) =>
    typeof name === "string" && name !== "" ? [{ name, folder, version }] : [],
  );
  const entries = manifests.flatMap(({ folder, isNpm, fields }) => {
    const { dependencies, devDependencies, peerDependencies, optionalDependencies, imports, importMap } = fields;
    const map = typeof importMap === "string" ? readJson(posix.join(folder, importMap))?.imports : imports;
    const all = isNpm ? { ...peerDependencies, ...optionalDependencies, ...devDependencies, ...dependencies } : map;
    return Object.entries(all ?? {}).map(([name, target]) => ({
      name: name.replace(/\/$/, ""),
      scope: folder,
      target,
    }));
  });

  /** The folder or file that a dependency's version, or an import map's value, stands for. */
  const pathOf = ({ name, scope, target }: (typeof entries)[number]): string | undefined => {
    if (typeof target !== "string") return undefined;
    const [, protocol, rest = ""] = /^(?:(\w+):)?(.*)$/s.exec(target) ?? [];
    if (/^(file|link|portal)$/.test(protocol ?? "") || /^\.\.?(\/|$)/.test(rest)) {
      const path = posix.join(scope, rest).replace(/\/$/, "");
      // A package that is published from its build folder is linked by that folder.
      const isMeant = (one: (typeof packages)[number]): boolean =>
        one.name === name && (protocol === "workspace" || one.folder === posix.dirname(path));
      return packages.some(({ folder }) => folder === path) ? path : (packages.find(isMeant)?.folder ?? path);
    }
    const [other] = /^(@[^/@]+\/)?[a-z][^@]*/i.exec(rest) ?? [];
    const named = (wanted: string | undefined): string | undefined =>
      packages.find((one) => one.name === wanted)?.folder;
    if (protocol === "workspace") return named(other) ?? named(name);
    // With Deno and Yarn, a member of the workspace wins over the registry.
    return protocol === "jsr" || (protocol === "npm" && other !== name) ? named(other) : undefined;
  };
  const aliases = entries.flatMap((entry) => {
    const path = pathOf(entry);
    return path === undefined ? [] : [{ name: entry.name, scope: entry.scope, path }];
  });
  return { packages, aliases, dependencies: new Set([...builtinModules, ...entries.map(({ name }) => name)]) };
}
