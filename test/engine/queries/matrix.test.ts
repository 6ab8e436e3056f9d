import assert from "node:assert/strict";
import { test } from "node:test";
import { descriptionAt, matrixAt } from "../../../src/engine";
import { table } from "../../../src/cli/matrix-table";
import { arranged } from "../../../src/matrix/arrange";
import { renderMatrix } from "../../../src/matrix/render";
import { contractSource } from "../../editor/contracts.mjs";
import { load } from "../../support/project";
import { example } from "../../support/fixtures";

function matrixOf(source, target) {
  const { model, nodeOf } = load(source);
  return matrixAt(model, nodeOf(target));
}

const ports = `
  interface Closable { close(): void }
  export interface Port extends Closable { readonly canSend: boolean; send(text: string): void; poll(): string }
  class Base { close() { console.log("closed"); } }
  export class Wire extends Base implements Port {
    readonly canSend = true;
    send(text: string) { console.log(text); }
    poll() { return "x"; }
  }
  export class Tap extends Base implements Port {
    readonly canSend = false;
    send(): void { throw new Error("read-only"); }
    poll() { return "y"; }
  }
  export function greet(port: Port) { port.send("hi"); }
  export function tryGreet(port: Port) { if (port.canSend) port.send("hi"); }
  export function end(port: Port) { port.close(); }
`;

test("a matrix has each capability's flag, cells and clients", () => {
  const { implementers, groups } = matrixOf(ports, "Port");
  const [sending, core] = groups;
  assert.deepEqual(
    implementers.map(({ name }) => name),
    ["Wire", "Tap"],
  );
  assert.deepEqual([sending.flag, sending.proposed], ["canSend", true]);
  assert.deepEqual(
    sending.members[0].cells.map(({ level, at }) => `${level} ${at.line}:${at.offset}`),
    ["implemented 6:3", "stub 11:3"],
  );
  assert.deepEqual(
    [...sending.clients, ...core.clients].map(({ name, checked }) => [name, checked]),
    [
      ["greet.port", false],
      ["tryGreet.port", true],
      ["end.port", false],
    ],
  );
});

test("inherited members and bodies name their origin", () => {
  const close = matrixOf(ports, "Tap").groups[1].members.find(({ name }) => name === "close");
  assert.deepEqual([close.origin, ...close.cells.map(({ origin }) => origin)], ["Closable", "Base", "Base"]);
});

test("names stay text in the HTML, and places appear only where asked for", () => {
  const name = `"<img src=x onerror='go()'>"`;
  const matrix = matrixOf(
    `export interface A { id: number; ${name}(): void } export const a: A = { id: 1, ${name}() { throw new Error("x"); } };`,
    "A",
  );
  assert.match(renderMatrix(matrix), /&#60;img src=x onerror=&#39;go\(\)&#39;&#62;/);
  assert.doesNotMatch(renderMatrix(matrix), /<img|main\.ts/);
  assert.match(renderMatrix(matrix, { linked: true }), /data-at="\{&#34;file&#34;:&#34;\/project\/main\.ts/);
});

test("a hover tells apart bases that share a name, and a lone capability is named before its combination", () => {
  const { model, nodeOf } = load(`
    namespace Base { export interface Manager { close(): void } }
    export interface Core extends Base.Manager { id(): number }
    export interface Startable extends Core { start(): void }
    export interface Manager extends Startable {}
    export class Real implements Manager { close() { console.log(1); } id() { return 1; } start() { console.log(1); } }
    export class Idle extends Real { start(): void { throw new Error("not supported"); } }`);
  const { inherits, capabilities } = descriptionAt(model, nodeOf("Real").name ?? nodeOf("Real"));
  assert.deepEqual(
    inherits.map(({ name }) => name),
    ["Manager (main.ts)", "Startable", "Core", "Base.Manager"],
  );
  assert.deepEqual(
    capabilities.map(({ name }) => name),
    ["Startable"],
  );
});

test("a flag's row says what each implementer answers", () => {
  const { model, nodeOf } = load(example);
  const { members } = matrixAt(model, nodeOf("Stream")).groups.at(-1);
  const answers = Object.fromEntries(members.map(({ name, cells }) => [name, cells.map(({ answer }) => answer)]));
  assert.deepEqual(answers.canSeek, ["false", "false", "varies"]);
  assert.deepEqual(answers.close, [undefined, undefined, undefined]);
});

test("the problem comes first: who fails, then equal columns as one, with no abstract class and a folded core", () => {
  const core = [..."abcdefg"].map((name) => `${name}() { return Date.now(); }`).join(" ");
  const matrix = matrixOf(
    `export abstract class Page { ${core} abstract heap(): number }
    export class One extends Page { heap() { return Date.now(); } }
    export class Two extends Page { heap() { return Date.now(); } }
    export class Bidi extends Page { heap(): number { throw new Error("Not supported"); } }`,
    "Page",
  );
  assert.equal(matrix.groups[0].members[0].cells[0].level, "abstract");
  const { columns, groups } = arranged(matrix);
  assert.deepEqual(
    columns.map((column) => column.map(({ name }) => name)),
    [["Bidi"], ["One", "Two"]],
  );
  assert.deepEqual(
    groups.map(({ members, folded }) => [members.length, folded.length]),
    [
      [1, 0],
      [0, 7],
    ],
  );
  assert.deepEqual(
    groups[0].members[0].cells.map(({ level }) => level),
    ["stub", "implemented"],
  );
});

test("a table fits any width, and loses no implementer, member or stub", () => {
  const matrix = matrixOf(contractSource("Disk", 24, 20, true), "Disk");
  const stubs = matrix.groups
    .flatMap(({ members }) => members.flatMap(({ cells }) => cells))
    .filter(({ level }) => level === "stub");
  for (const width of [40, 80, 120]) {
    const text = table(matrix, width);
    assert.deepEqual(
      text.split("\n").filter((line) => line.length > width),
      [],
    );
    assert.deepEqual([new Set(text.match(/RemoteDisk\d+/g)).size, new Set(text.match(/Part\d+\b/g)).size], [20, 24]);
    assert.equal(text.match(/✗(?! stub)/g).length, stubs.length);
  }
});
