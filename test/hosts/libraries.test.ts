import assert from "node:assert/strict";
import { test } from "node:test";
import { cli, folderWith, tsconfig } from "../support/disk";

const entry = (options) => tsconfig({ plugins: [{ name: "ts-capabilities", ...options }] });
const fails = `{ throw new Error("Not supported"); }`;
const printers = `
export interface Printer {
  print(): string;
  /** Staples the last job. */
  staple(): string;
  "a|<b>"(): string;
  fold?(): string;
  /** @internal */
  reset(): void;
}
abstract class Base {
  print() { return "page"; }
  reset() {}
}
export class Laser extends Base implements Printer {
  staple() { return "stapled"; }
  "a|<b>"(): string { throw new Error("TODO"); }
  fold() { return "folded"; }
}
export class PosOld extends Base implements Printer {
  staple(): string ${fails}
  "a|<b>"(): string ${fails}
}
export class PosNew extends Base implements Printer {
  staple(): string ${fails}
  "a|<b>"() { return "b"; }
}
`;

test("explain gives a table for a docs site, with the labels, in which names stay text", () => {
  const folder = folderWith({
    "tsconfig.json": entry({ labels: { "Pos*": "[Tills](x) | *all*" } }),
    "printer.ts": printers,
  });
  assert.deepEqual(cli(folder, "explain", "printer.ts#Printer", "--format", "markdown").stdout.split("\n"), [
    String.raw`| Printer | \[Tills\](x) \| \*all\* | Laser |`,
    "| --- | --- | --- |",
    "| staple | ✗ no | ✓ yes |",
    String.raw`| a\|\<b\> | ◐ partly | ✗ not yet |`,
    "| fold | ✗ no | ✓ yes |",
    "| print | ✓ yes | ✓ yes |",
    "",
  ]);
});

test("a wrong label stops the CLI with its name", () => {
  const { status, stderr } = cli(
    folderWith({ "tsconfig.json": entry({ labels: { Pos: 1 } }), "printer.ts": printers }),
    "scan",
  );
  assert.equal(status, 2);
  assert.match(stderr, /the label of "Pos" must be one line of text/);
});
