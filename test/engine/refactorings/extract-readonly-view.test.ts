import { test } from "node:test";
import { assertHas, refactored } from "../../support/project";
import { refusals } from "../../support/refusals";

const id = "extract-readonly-view";
const table = `export interface Table<K, V> {
  readonly isReadOnly: boolean;
  title: string;
  /** Finds a row. */
  find(key: K): V;
  forEach(visit: (row: V) => void): void;
  insert(key: K, row: V): boolean;
  next(): number;
}
export class Rows implements Table<string, number> {
  isReadOnly = false;
  title = "";
  cursor = 0;
  find() { return 1; }
  forEach() {}
  insert() { return true; }
  next() { return this.cursor++; }
}
`;

test("readers move to the view, which is covariant where it can be", () =>
  assertHas(
    refactored(id, table, "Table"),
    "ReadonlyTable<K, out V> {\n  readonly isReadOnly: boolean;\n  readonly title: string;\n  /** Finds a row. */\n  find(key: K): V;\n  forEach(",
    "extends ReadonlyTable<K, V> {\n  title: string;\n  insert(key: K, row: V): boolean;\n  next(): number;\n}",
  ));

test("only the clients that read take it", () => {
  const after = refactored(
    id,
    {
      "table.ts": table,
      "use.ts": `
      import type { Table } from "./table";
      export class Report {
        constructor(private readonly rows: Table<string, 1>) {}
        print() { return this.rows.find(this.rows.title); }
      }
      export function report(shown: Table<string, 1>) { new Report(shown).print(); }
      export function rename(named: Table<string, 1>) { const alias = named; alias.title = "x"; }
      export function relay(relayed: Table<string, 1>) { rename(relayed); }
      export function keep(kept: Table<string, 1>) { return kept; }
      export function step(stepped: Table<string, 1>) { stepped.next(); }`,
    },
    "Table",
  );
  assertHas(
    after["use.ts"],
    "rows: ReadonlyTable<string, 1>",
    "shown: ReadonlyTable",
    "named: Table",
    "relayed: Table",
    "kept: Table",
    "stepped: Table",
  );
});

test("the user can name the mutators", () =>
  assertHas(
    refactored(id, table, "Table", { choices: { picked: ["insert"] } }),
    "  next(): number;\n}\n\nexport interface Table",
  ));

test("a class implements its view", () =>
  assertHas(
    refactored(
      id,
      "export class Bag {\n  private n = 0;\n  size() { return this.n; }\n  grow() { this.n++; }\n}\nexport const show = (bag: Bag) => bag.size();\n",
      "Bag",
    ),
    "class Bag implements ReadonlyBag",
    "bag: ReadonlyBag",
  ));

test("an optional property keeps its null, and an invariant type parameter becomes covariant", () =>
  assertHas(
    refactored(id, "export interface Cell<in out T> { value?: T | null; id: 1 }\n", "Cell"),
    "ReadonlyCell<out T> {\n  readonly value?: T | null",
  ));

test("an override that takes a subtype of its base's parameter keeps it", () =>
  assertHas(
    refactored(
      id,
      `
      export class Clock { ticks = 0 }
      export class Virtual extends Clock { frame = 0 }
      export class Action { run(clock: Clock) { return clock.ticks; } }
      export class Step extends Action { run(clock: Virtual) { return clock.frame; } }`,
      "Virtual",
    ),
    "run(clock: Virtual)",
  ));

test("a client that indexes, or assigns through a pattern, keeps its type", () =>
  assertHas(
    refactored(
      id,
      `
      export interface Row { size: number; [index: number]: string; clear(): void }
      export const size = (a: Row) => a.size;
      export const first = (b: Row) => b[0];
      export const fill = (c: Row) => void ([c.size] = [1]);`,
      "Row",
    ),
    "(a: ReadonlyRow)",
    "(b: Row)",
    "(c: Row)",
  ));

refusals(id, "A", {
  "no mutator": ["interface A { readonly a: 1; get(): 1 }", /nothing that changes it/],
  "only optional readers": ["interface A { stop(): void; interval?: number }", /only optional members/],
  "no reader": ["interface A { add(): void; clear(): void }", /Every member of A changes it/],
});
