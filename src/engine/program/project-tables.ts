import type ts from "typescript";
import { append } from "../basics/collections";
import { cachedOnce, type Model } from "./model";

/** About as many searches as one merged table costs. */
const searchesWorthMerging = 400;

/**
 * Looks a name up in a table that each file has. It searches file by file, as suits the few names that a keystroke
 * needs, until a scan has asked for so many that merging the tables is cheaper.
 */
export function acrossFiles<V>(
  tableOf: (file: ts.SourceFile) => ReadonlyMap<string, readonly V[]>,
  search = (file: ts.SourceFile, name: string): readonly V[] => tableOf(file).get(name) ?? [],
): (model: Model, name: string) => readonly V[] {
  const searched = cachedOnce(() => new Map<string, V[]>());
  const merged = cachedOnce((model) => {
    const table = new Map<string, V[]>();
    for (const file of model.files)
      for (const [name, values] of tableOf(file)) for (const value of values) append(table, name, value);
    return table;
  });
  return (model, name) => {
    const known = searched(model);
    if (!known.has(name) && known.size < searchesWorthMerging)
      known.set(
        name,
        model.files.flatMap((file) => search(file, name)),
      );
    return known.get(name) ?? merged(model).get(name) ?? [];
  };
}
