import assert from "node:assert/strict";
import { attempt, dedent, errorsOf, outputOf } from "./project";
import { castsIn } from "./scenarios";

/** A vault that can lock, and one that cannot. Which one a program gets is decided when it runs. */
export const vaults = dedent(`
  export interface Vault {
    readonly canLock: boolean;
    open(): string;
    lock(code: number): void;
  }
  export class Steel implements Vault {
    readonly canLock = true;
    open(): string { return "steel"; }
    lock(code: number): void { console.log("locked", code); }
  }
  export class Paper implements Vault {
    readonly canLock = false;
    open(): string { return "paper"; }
    lock(): void { throw new RangeError("Paper does not support locking"); }
  }
`);

/** One file: the vaults, `code`, and a run of its `use` on each vault through a registry that no flow can follow. */
export function withVaults(code, types = vaults) {
  return `${types}${dedent(code)}
const kinds: (new () => Vault)[] = [Steel, Paper];
async function main(): Promise<void> {
  for (const kind of kinds) {
    try { await use(new kind()); } catch (error) { console.log("caught", String(error)); }
  }
}
void main();
`;
}

/**
 * Applies a refactoring, by default `migrate --all`. The result must compile, add no cast, and print the same,
 * which must be something. `text` is all the files afterwards.
 */
export function migrated(sources, { id = "migrate", target = "--all", ...settings } = {}) {
  const outcome = attempt(id, sources, target, settings);
  const { before, after } = outcome;
  assert.deepEqual(errorsOf(before, settings), [], "the fixture must compile");
  assert.deepEqual(errorsOf(after, settings), []);
  const printed = outputOf(before, settings);
  assert.notDeepEqual(printed, [], "the fixture must print something");
  assert.deepEqual(outputOf(after, settings), printed);
  const text = Object.values(after).join("\n");
  assert.ok(castsIn(text) <= castsIn(Object.values(before).join("\n")), text);
  return { ...outcome, text, reasons: outcome.refused.map(({ reason }) => reason) };
}

/** The same, where every stub must go. */
export function withoutStubs(sources, settings) {
  const result = migrated(sources, settings);
  assert.deepEqual(result.reasons, []);
  assert.equal(result.summary.stubsLeft, 0);
  assert.ok(result.summary.stubsRemoved > 0);
  return result;
}
