import { test } from "node:test";

/** One test for each entry of a table. */
export function cases(prefix, table, check) {
  for (const [name, value] of Object.entries(table)) test(`${prefix}: ${name}`, () => check(value, name));
}
