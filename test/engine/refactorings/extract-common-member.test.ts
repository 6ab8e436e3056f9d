import assert from "node:assert/strict";
import { test } from "node:test";
import { refactoringWithId } from "../../../src/engine";
import { assertHas, assertLacks, load, refactored } from "../../support/project";
import { refusals } from "../../support/refusals";

const id = "extract-common-member";
const files = {
  "queue.ts":
    "export interface Queue {\n  count(of: string): number;\n  take(): void;\n}\nexport interface Heap { count(of: string): string }\n",
  "stack.ts":
    "export interface Stack {\n  count(kind: string): number\n}\nexport interface Vote {\n  /** Of ballots. */\n  count(of: string): number\n}\n",
};

test("the question lists the interfaces with the same signature", () => {
  const { model, nodeOf } = load(files);
  const [place] = refactoringWithId(id).at(model, nodeOf("Queue.count"), true);
  assert.equal(place.refusal, undefined);
  assert.deepEqual(place.question.options, ["Stack", "Vote"]);
});

test("the picked interfaces share one base, and a commented member stays", () => {
  const after = refactored(id, files, "Queue.count", { choices: { picked: ["Stack", "Vote"] } });
  assertHas(
    after["queue.ts"],
    "export interface HasCount {\n  count(of: string): number;\n}",
    "Queue extends HasCount {\n  take",
    "interface Heap {",
  );
  assertHas(
    after["stack.ts"],
    "import type { HasCount }",
    "Stack extends HasCount {}",
    "Vote extends HasCount {\n  /** Of ballots. */",
  );
});

test("with no answer, it takes the interfaces beside the target", () =>
  assertLacks(refactored(id, files, "Stack.count")["queue.ts"], "HasCount"));

test("type parameters are passed to the base under each interface's own names", () =>
  assertHas(
    refactored(id, "interface Queue<K, T> { key: K; peek(): T }\ninterface Stack<E> { peek(): E }\n", "Queue.peek"),
    "interface HasPeek<T> {",
    "Queue<K, T> extends HasPeek<T>",
    "Stack<E> extends HasPeek<E>",
  ));

test("--all passes over an interface that shares its name with an import", () => {
  const sources = {
    "scope.ts": "export const make = 1;\n",
    "use.ts":
      'import * as Scope from "./scope";\ninterface Scope { id: 1 }\nexport interface A { id: 1 }\nexport interface B { id: 1 }\nexport interface C { id: 1 }\n',
  };
  assertHas(refactored(id, sources, "--all")["use.ts"], "interface Scope { id: 1 }", "C extends HasId");
});

refusals(id, "Queue.count", {
  "no answer, and none beside it": [files, /no proof of the same meaning. Pick from Stack and Vote/],
  "a pick with another type": [files, /'Heap' is not one of/, { choices: { picked: ["Heap"] } }],
  "a type made from another member": [
    'interface Queue { size: 1; count: this["size"] }\ninterface Stack { size: 1; count: this["size"] }',
    /typed by another member/,
  ],
  "related interfaces": [
    "interface Queue { count: number }\ninterface Deque extends Queue { count: number }",
    /No unrelated interface/,
  ],
  "types that only share a name": [
    {
      "a.ts": "type N = 1;\nexport interface Queue { count: N }",
      "b.ts": "type N = 2;\nexport interface Stack { count: N }",
    },
    /No unrelated interface/,
  ],
});
