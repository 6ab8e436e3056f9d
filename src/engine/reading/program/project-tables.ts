import type ts from "typescript";
import { append } from "../../basics/collections";
import { cached, type Model } from "./model";

/** About as many searches as one merged table costs. An editor goes on for longer, since it keeps what each one finds. */
const searchesWorthMerging = { once: 50, kept: 400 };

/**
 * Looks a name up in a table that each file has. A keystroke asks for few names, and searches the files for each.
 * Once a scan has asked for many, it merges the tables instead. It waits longer with tables that are large.
 */
export function acrossFiles<V>(
  tableOf: (file: ts.SourceFile) => ReadonlyMap<string, readonly V[]>,
  isLarge = false,
): (model: Model, name: string) => readonly V[] {
  const searchesIn = cached((model) => ({ tables: model.files.map(tableOf), found: new Map<string, V[]>() }));
  const merged = cached((model) => {
    const table = new Map<string, V[]>();
    for (const own of searchesIn(model).tables)
      for (const [name, values] of own) for (const value of values) append(table, name, value);
    return table;
  });

  return (model, name) => {
    const { tables, found } = searchesIn(model);
    if (!found.has(name) && found.size < searchesWorthMerging[model.facts || isLarge ? "kept" : "once"]) {
      const values = tables.filter((table) => table.has(name)).flatMap((table) => table.get(name) ?? []);
      found.set(name, values);
    }
    return found.get(name) ?? merged(model).get(name) ?? [];
  };
}
