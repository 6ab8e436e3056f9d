import assert from "node:assert/strict";
import { test } from "node:test";
import { planAt, refactoringWithId, qualifiedName, summaryAt } from "../../../src/engine";
import { keyOf, withChange } from "../../../src/extension/plan-view/choices";
import { cases } from "../../support/cases";
import { example } from "../../support/fixtures";
import { assertHas, load, refactored } from "../../support/project";

const fails = '{ throw new Error("Not supported"); }';

/** The plan after each change in turn, as the panel would make it. A step is given by a member of its own. */
function planAfter(sources, target, goal, ...changes) {
  const { model, nodeOf } = load(sources);
  let choices = [];
  const plan = () => planAt(model, nodeOf(target), { goal, choices });
  for (const [what, member, value] of changes) {
    const shown = plan();
    const keyWith = (name) => shown.steps.filter(({ members }) => members.includes(name)).map(keyOf)[0];
    const change = {
      what,
      step: keyWith(member) ?? "",
      item: member,
      value: (what === "move" && keyWith(value)) || value,
    };
    choices = withChange(shown, choices, change);
  }
  return plan();
}

const linesOf = ({ steps }) =>
  steps.map(({ apply, action, name, members }) => `${apply ? "+" : "-"} ${name ?? action}: ${members.join(" ")}`);

cases(
  "a plan follows the user's choices",
  {
    "with none": ["migrate", [], ["+ Readable: read readByte", "+ Writable: write flush", "+ Seekable: seek length"]],
    "a step that is off is documented": [
      "migrate",
      [
        ["apply", "seek", false],
        ["name", "read", "Source"],
      ],
      ["+ Source: read readByte", "+ Writable: write flush", "- Seekable: seek length", "+ document: seek length"],
    ],
    "a member of the core joins a step": [
      "split",
      [["move", "close", "write"]],
      ["+ Readable: read readByte", "+ Writable: write flush close", "+ Seekable: seek length"],
    ],
    "one name makes one step": [
      "split",
      [["name", "seek", "Readable"]],
      ["+ Readable: read readByte seek length", "+ Writable: write flush"],
    ],
    "a member that stays behind is a step that is off": [
      "split",
      [["move", "flush", "core"]],
      ["+ Readable: read readByte", "+ Writable: write", "+ Seekable: seek length", "- narrow: flush"],
    ],
  },
  ([goal, changes, expected]) => assert.deepEqual(linesOf(planAfter(example, "Stream", goal, ...changes)), expected),
);

test("a plan that was changed is applied as it is shown", () => {
  const { steps } = planAfter(example, "Stream", "migrate", ["name", "read", "Source"], ["move", "close", "write"]);
  const after = Object.values(refactored("migrate", example, "Stream", { choices: { plan: steps } })).join("\n");
  assertHas(after, "InvertingStream implements Source");
  assert.match(after, /interface Writable [^}]*close\(\)/);
});

test("a split says what keeps it from being applied", () => {
  const problemAfter = (...changes) => planAfter(example, "Stream", "split", ...changes).problem;
  assert.equal(problemAfter(), undefined);
  assertHas(problemAfter(["name", "read", "HexLog"]), "'HexLog' is taken");
  assertHas(problemAfter(["move", "close", "own"]), "a name");
});

const port = `export interface Port { id: number; send(): void }
export class Wire implements Port { id = 1; send() { console.log(1); } }\n`;
cases(
  "Migrate finds the contract from a stub",
  {
    "on its name": [`${port}export class Tap implements Port { id = 2; ‸send(): void ${fails} }`, ["Port"]],
    "in its body": [
      `${port}export class Tap implements Port { id = 2; send(): void { ‸throw new Error("No"); } }`,
      ["Port"],
    ],
    "on an object that has one": [`${port}export const ‸tap: Port = { id: 2, send() ${fails} };`, ["Port"]],
    "and not from a member that works": [
      `${port}export class Tap implements Port { id = 2; send() { ‸console.log(2); } }`,
      [],
    ],
  },
  ([source, expected]) => {
    const { model, nodeOf } = load(source);
    const places = refactoringWithId("migrate").at(model, nodeOf(), true);
    assert.deepEqual(
      places.map(({ node }) => qualifiedName(node)),
      expected,
    );
  },
);

const player = `export interface Player { play(): void; record(): void }
export interface Store { get(): number; erase(): void }
export class Deck implements Player, Store {
  play() { console.log(1); } record() { console.log(2); } get() { return Date.now(); } erase() { console.log(3); }
}
export class Both implements Store, Player {
  play() { console.log(1); } record(): void ${fails} get() { return Date.now(); } erase() { console.log(3); }
}
export class Archive implements Store { get() { return Date.now(); } erase(): void ${fails} }\n`;
cases(
  "the summary covers every contract",
  {
    "of an implementer": [player.replace("Both", "‸Both"), /^Both: has \w+ · lacks \w+$/],
    "of a parameter, at a use": [
      `${player}export const use = (deck: Store & Player) => [deck.‸erase(), deck.record()];`,
      /^deck: uses \w+, \w+ ·/,
    ],
    "of a field, at a use": [
      `${player}export class User { constructor(private deck: Store & Player) {} use() { this.‸deck.record(); } }`,
      /^deck: uses \w*Record\w* ·/,
    ],
  },
  ([source, text]) => {
    const { model, nodeOf } = load(source);
    const summary = summaryAt(model, nodeOf());
    assert.match(summary.text, text);
    assert.deepEqual(
      [summary, ...summary.others].map(({ contract }) => contract),
      ["Store", "Player"],
    );
  },
);
