import type ts from "typescript";
import { append, unique } from "../../basics/collections";
import { remembered } from "../../basics/memo";
import { cached, type Model } from "./model";

/** About as many searches as one merged table costs. An editor goes on for longer, since it keeps what each one finds. */
const searchesWorthMerging = { once: 50, kept: 400 };
/** With more files changed than this, what is known of the others is not worth keeping. */
const mostChanged = 50;

/** The files that all the programs of a project have had so far, and which of them have a name. It holds no node. */
interface Unchanged {
  readonly versions: Map<string, number>;
  readonly containers: Map<object, Map<string, string[]>>;
}

const unchangedByRoot = new Map<string, Unchanged>();
let versionCount = 0;
const versionOf = remembered<ts.SourceFile, number>(() => versionCount++);

const filesOf = cached((model) => {
  const byName = new Map(model.files.map((file, order) => [file.fileName, { file, order }]));
  const known = unchangedByRoot.get(model.settings.root);
  const isKept = (file: ts.SourceFile): boolean => known?.versions.get(file.fileName) === versionOf(file);
  const kept = model.files.filter(isKept);
  const isClose = known && model.files.length - kept.length <= mostChanged;
  const files = isClose ? kept : model.files;
  // Earlier models go on with their own, so nothing that they learn from a file which has changed since gets in here.
  const unchanged: Unchanged =
    isClose && kept.length === known.versions.size
      ? known
      : {
          versions: new Map(files.map((file) => [file.fileName, versionOf(file)])),
          containers: new Map(isClose ? [...known.containers].map(([table, names]) => [table, new Map(names)]) : []),
        };
  unchangedByRoot.set(model.settings.root, unchanged);
  return { byName, unchanged, files, changed: model.files.filter(({ fileName }) => !unchanged.versions.has(fileName)) };
});

/** One model's use of one kind of table. */
interface Lookups<V> {
  readonly found: Map<string, V[]>;
  searches: number;
  /** Those of the unchanged files. */
  tables?: ReadonlyMap<string, readonly V[]>[];
}

/**
 * Looks a name up in a table that each file has. Which files have the name is kept from one program to the next, so a
 * keystroke searches only the files that changed. Once a scan has asked for many names, it merges the tables instead.
 * It waits longer with tables that are large.
 */
export function acrossFiles<V>(
  tableOf: (file: ts.SourceFile) => ReadonlyMap<string, readonly V[]>,
  isLarge = false,
): (model: Model, name: string) => readonly V[] {
  const search = (file: ts.SourceFile, name: string): readonly V[] => tableOf(file).get(name) ?? [];
  const stateOf = cached((): Lookups<V> => ({ found: new Map(), searches: 0 }));
  const merged = cached((model) => {
    const table = new Map<string, V[]>();
    for (const file of model.files)
      for (const [name, values] of tableOf(file)) for (const value of values) append(table, name, value);
    return table;
  });

  return (model, name) => {
    const state = stateOf(model);
    const known = state.found.get(name);
    if (known) return known;

    const { byName, unchanged, files, changed } = filesOf(model);
    const containers = unchanged.containers.get(tableOf) ?? new Map<string, string[]>();
    unchanged.containers.set(tableOf, containers);
    if (!containers.has(name)) {
      const most = searchesWorthMerging[model.facts || isLarge ? "kept" : "once"];
      if (state.searches++ >= most) return merged(model).get(name) ?? [];
      const tables = (state.tables ??= files.map(tableOf));
      containers.set(
        name,
        files.filter((_, index) => tables[index]?.has(name)).map(({ fileName }) => fileName),
      );
    }

    const values = unique([...(containers.get(name) ?? []), ...changed.map(({ fileName }) => fileName)])
      .flatMap((fileName) => byName.get(fileName) ?? [])
      .sort((a, b) => a.order - b.order)
      .flatMap(({ file }) => search(file, name));
    state.found.set(name, values);
    return values;
  };
}
