// The package that a file belongs to, and the entries that its package.json names.
import type ts from "typescript";
import { closure } from "../../basics/collections";
import { folderOf, isWithin } from "../../basics/paths";
import { manifestIn } from "./host-files";
import { cached, type Model } from "./model";
import { readEntry } from "./options";

/** One way to import a package. In a pattern, `*` stands for the same text in the subpath and in the targets. */
export interface Entry {
  readonly subpath: string;
  /** The files of all its conditions, relative to the package. None where the subpath is closed with `null`. */
  readonly targets: readonly string[];
}

export interface Package {
  readonly name: string;
  readonly folder: string;
  readonly isPublished: boolean;
  readonly entries: readonly Entry[];
  /** The options of the projects that may build it. */
  readonly builds: readonly ts.CompilerOptions[];
}

export function packageOf(model: Model, file: ts.SourceFile): Package {
  return packageAround(model, folderOf(file.fileName)) ?? withoutManifest(model, model.settings.root);
}

const withoutManifest = cached((model, folder: string): Package => packageIn(model, folder, {}));

const packageAround: (model: Model, folder: string) => Package | undefined = cached((model, folder: string) => {
  const manifest = manifestIn(model, folder);
  // A package.json among the sources that only sets `type` or `sideEffects` starts no package.
  const isMarker = folder.startsWith(`${model.settings.root}/`) && manifest?.name === undefined;
  if (manifest && !isMarker) return packageIn(model, folder, manifest);
  return folder === "" ? undefined : packageAround(model, folderOf(folder));
});

function packageIn(model: Model, folder: string, manifest: Readonly<Record<string, unknown>>): Package {
  const { root } = model.settings;
  const isThisProject = isWithin(folder, root) || isWithin(root, folder);
  const referenced = closure(
    model.program.getResolvedProjectReferences() ?? [],
    (one) => one?.references ?? [],
  ).flatMap((one) => (one && isWithin(folder, one.sourceFile.fileName) ? [one.commandLine.options] : []));
  const chosen = [
    isThisProject ? model.options.published : null,
    ...referenced.map((options) => readEntry(options).options.published),
  ].find((value) => value !== null);
  // pnpm and Yarn lay `publishConfig` over the other fields when they publish.
  const entries = entriesOf([manifest, fieldsOf(manifest.publishConfig)]);
  return {
    name: typeof manifest.name === "string" ? manifest.name : "",
    folder,
    isPublished: chosen ?? (!manifest.private && entries.some(({ targets }) => targets.length > 0)),
    entries,
    builds: [...(isThisProject ? [model.program.getCompilerOptions()] : []), ...referenced],
  };
}

function entriesOf(manifests: readonly Readonly<Record<string, unknown>>[]): Entry[] {
  const targets = new Map<string, string[]>();
  const add = (subpath: string, value: unknown): void =>
    void targets.set(subpath, [...(targets.get(subpath) ?? []), ...pathsIn(value)]);
  for (const { exports, main, module, types, typings } of manifests) {
    const subpaths = Object.entries(fieldsOf(exports)).filter(([key]) => key.startsWith("."));
    for (const [subpath, value] of subpaths) add(subpath, value);
    const own = [subpaths.length > 0 ? undefined : exports, main, module, types, typings];
    if (pathsIn(own).length > 0) add(".", own);
  }
  // Microbundle and Parcel are told in `source` what `main` is built from.
  if (targets.has(".")) add(".", manifests[0]?.source);
  return [...targets].map(([subpath, paths]) => ({ subpath, targets: paths }));
}

function pathsIn(value: unknown): string[] {
  if (typeof value === "string") return value === "" ? [] : [value.replace(/^\.(\/|$)/, "")];
  return Object.values(fieldsOf(value)).flatMap(pathsIn);
}

function fieldsOf(value: unknown): Readonly<Record<string, unknown>> {
  return typeof value === "object" ? { ...value } : {};
}
