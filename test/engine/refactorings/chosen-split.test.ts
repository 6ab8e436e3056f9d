import assert from "node:assert/strict";
import { test } from "node:test";
import { cli, exampleFolder } from "../../support/disk";
import { assertHas, assertLacks, refactored, refusal } from "../../support/project";

const store = `
  interface Named { name(): string }
  export interface Store extends Named {
    get(): string;
    /** Overwrites. */
    put(text: string): void;
    drop(): void;
    watch?(): void;
  }
  export interface Taken { taken: true }
`;
const choosing = (...capabilities) => ({
  choices: { capabilities: capabilities.map(([name, ...members]) => ({ name, members })) },
});

test("a chosen split needs no evidence, and leaves the rest in the core", () => {
  assertHas(
    refactored("split-interface", store, "Store", choosing(["Reader", "get"], ["Writer", "put"], ["Watched", "watch"])),
    "interface StoreCore extends Named {\n  drop(): void;\n  watch?(): void;\n}",
    "interface Writer extends StoreCore {\n  /** Overwrites. */\n  put(text: string): void;\n}",
    "interface Store extends Reader, Writer {}",
    "interface Watched extends StoreCore {\n  watch(): void;\n}",
  );
});

test("a class keeps its members, and implements the chosen capabilities", () => {
  const source = "export abstract class Disk { abstract load(): string; abstract save(text: string): void }";
  assertHas(refactored("split-interface", source, "Disk", choosing(["Saver", "save"])), "class Disk implements Saver");
});

for (const [chosen, reason] of [
  [[["two words", "get"]], /cannot be the name of a type/],
  [[["string", "get"]], /cannot be the name of a type/],
  [[["Taken", "get"]], /'Taken' is taken/],
  [[["Promise", "get"]], /'Promise' is taken/],
  [
    [
      ["A", "get"],
      ["A", "put"],
    ],
    /Two capabilities are named 'A'/,
  ],
  [[["A", "got"]], /Store has no member 'got'\. It has get, put/],
  [
    [
      ["A", "get"],
      ["B", "get"],
    ],
    /'get' is listed in both A and B/,
  ],
  [[["A"]], /A has no members/],
  [[["A", "name"]], /comes from a base/],
  [[["A", "get", "put", "drop", "watch"]], /in one piece/],
]) {
  test(`${JSON.stringify(chosen)} is refused`, () =>
    assert.match(refusal("split-interface", store, "Store", choosing(...chosen)), reason));
}

test("the CLI takes the choice, and names a malformed one", () => {
  const folder = exampleFolder();
  const split = (...args) => cli(folder, "refactor", "split-interface", ...args);
  const { stdout } = split(
    "src/stream.ts#Stream",
    "--capability",
    "Source=read,readByte,seek,length",
    "--capability",
    "Sink=write, flush",
  );
  assertHas(stdout, "+export interface Stream extends Source, Sink {}");
  assertLacks(stdout, "Seekable");
  const [malformed, everywhere] = [
    split("src/stream.ts#Stream", "--capability", "Source"),
    split("--all", "--capability", "A=read"),
  ];
  assert.deepEqual([malformed.status, everywhere.status], [2, 2]);
  assertHas(malformed.stderr, "write --capability Name=member,member");
});
