import assert from "node:assert/strict";
import { test } from "node:test";
import { refactoringWithId } from "../../../src/engine";
import { withStream } from "../../support/fixtures";
import {
  assertHas,
  capabilities,
  findings,
  load,
  outputOf,
  refactored,
  refusal,
  reported,
} from "../../support/project";
import { refusals } from "../../support/refusals";

const id = "generate-adapter";
const split = refactored("split-interface", withStream(""), "Stream");

test("the flags are true to the capability, and the rest is passed on", () => {
  const after = refactored(id, split, "Writable");
  const use = `const s = writableAsStream(new Memory()); s.write(1); console.log(s.canSeek, s.canWrite, s.read()); s.seek(0);`;
  assert.deepEqual(outputOf(after + use), ["write 1", "false true 1", "threw Writable does not support seek"]);
});

test("its stubs are not reported and are no evidence", () => {
  const after = refactored(id, split, "Writable");
  const symbols = (sources) =>
    findings(sources).flatMap(({ rule, message }) => (rule.id === "throwing-stub" ? [message] : []));
  assert.deepEqual(symbols(after), symbols(split));
  assert.deepEqual(capabilities(after, "Stream"), capabilities(split, "Stream"));
  assert.match(refusal(id, after, "Writable"), /adapts Writable to Stream already/);
});

test("a literal that adapts nothing is still reported", () => {
  const maker = `export function make(size: number): Stream {\n  return { canSeek: false, canWrite: true, read: () => size, write() {}, seek() { throw new Error("unsupported"); } };\n}\n`;
  assert.equal(reported("throwing-stub", split + maker).length, reported("throwing-stub", split).length + 1);
});

test("a field of a capabilities object is denied, and an async stub rejects", () => {
  const after = refactored(
    id,
    `
    export interface Reader<T> { readonly capabilities: { read: boolean; write: boolean }; position: number; read(): T }
    export interface Writer<T> { write(value: T): Promise<void> }
    export interface File<T> extends Reader<T>, Writer<T> {}`,
    "Reader",
  );
  assertHas(
    after,
    "readerAsFile<T>(source: Reader<T>): File<T>",
    "{ ...source.capabilities, write: false }",
    "set position(value)",
    "return Promise.reject(",
  );
});

const sink = "export interface Sink<T> { add(item: T): void; readonly size: number }\n";
const queue = {
  "node_modules/queue/index.d.ts":
    "export declare class Queue<E> { enqueue(item: E): boolean; dequeue(): E; readonly length: number }",
  "sink.ts": sink,
  "jobs.ts": 'import { Queue } from "queue";\nexport const jobs = new Queue<string>();\n',
};

test("--from matches by signature, in the file that imports the type", () =>
  assertHas(
    refactored(id, queue, "Sink", { choices: { from: "Queue" } })["jobs.ts"],
    "queueAsSink<T>(source: Queue<T>): Sink<T>",
    "add: (item) => source.enqueue(item),",
    "return source.length;",
  ));

test("--from takes the user's pick", () => {
  const after = refactored(id, sink, "Sink", { choices: { from: "Array", picked: ["add=push"] } });
  assert.deepEqual(outputOf(`${after}const sink = arrayAsSink([1]); sink.add(2); console.log(sink.size);`), ["2"]);
});

const placeAt = (sources, target) => {
  const { model, nodeOf } = load(sources);
  return refactoringWithId(id).at(model, nodeOf(target), true)[0];
};

test("the question lists the types to adapt from, and an answer needs no --from", () => {
  const { options } = placeAt(queue, "Sink").question;
  assert.equal(options[0], "from Queue");
  assert.ok(options.includes("from Array: add=push"));
  assertHas(refactored(id, queue, "Sink", { choices: { picked: ["from Queue"] } })["jobs.ts"], "source.enqueue(item)");
  assertHas(refactored(id, sink, "Sink", { choices: { picked: ["from Array: add=push"] } }), "source.push(item)");
  assert.match(refusal(id, queue, "Sink", { choices: { picked: ["from Queue", "from Set"] } }), /only one/);
});

test("an imported type comes before a global of its name", () => {
  const files = Object.fromEntries(
    Object.entries(queue).map(([name, text]) => [name, text.replaceAll("Queue", "Set")]),
  );
  assertHas(refactored(id, files, "Sink", { choices: { from: "Set" } })["jobs.ts"], "source.enqueue(item)");
});

test("it is not offered where nothing can be adapted", () =>
  assert.match(placeAt("interface Clock { now(): Date }", "Clock").refusal.message, /No wider interface/));

test("a wider contract that cannot be given is passed over", () => {
  const sources =
    "interface In { get(): 1 }\ninterface Io extends In { put(): 1 }\ninterface Fn extends Io { (): 1; n: 1 }\n";
  assertHas(refactored(id, sources, "In"), "function inAsIo(");
});

test("under exactOptionalPropertyTypes, what the source lacks is left out", () => {
  const sources =
    "export interface In { size?: number; close?(): void }\nexport interface Io extends In { put(): void }\n";
  const after = refactored(id, sources, "In", { compilerOptions: { exactOptionalPropertyTypes: true } });
  assert.deepEqual(outputOf(`${after}console.log(Object.keys(inAsIo({ size: 1 })));`), ["put,size"]);
});

refusals(id, "Sink", {
  "no wider contract": [sink, /No wider interface extends Sink/],
  "a member that returns this": [
    "interface Sink { add(): this }\ninterface Pipe extends Sink { take(): void }",
    /promises more with 'add'/,
  ],
  "a type that its namespace hides": [
    "namespace io { interface Sink { add(): void }\nexport interface Pipe extends Sink { take(): void } }",
    /Sink is not exported/,
  ],
  "a property that an intersection widens": [
    "type Sink = { parts: { a: 1 } }\ntype More = { parts: { b: 1 }; n: 1 }\ntype Pipe = Sink & More",
    /promises more with 'parts'/,
  ],
  "an unknown type": [sink, /No class or interface named Nope/, { choices: { from: "Nope" } }],
  "several members that fit": [sink, /push.* all fit 'add'. Choose with --pick add=/, { choices: { from: "Array" } }],
  "no member that fits": [sink, /No member of Error fits 'add'/, { choices: { from: "Error" } }],
  "a pick that names nothing": [sink, /A pick must be/, { choices: { from: "Array", picked: ["add=shove"] } }],
  "a pick that does not fit": [
    sink,
    /'pop' of Array does not fit 'add'/,
    { choices: { from: "Array", picked: ["add=pop"] } },
  ],
});
