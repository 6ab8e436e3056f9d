import assert from "node:assert/strict";
import { test } from "node:test";
import { withStream } from "../../support/fixtures";
import { assertHas, assertLacks, errorsOf, outputOf, refactored } from "../../support/project";
import { refusals } from "../../support/refusals";

const id = "extract-capability";
const store = `export interface Store<K, V> {
  /** Looks up. */
  get(key: K): V; // may be slow
  lock(key: K): void;
  lock(key: K, wait: number): void;
  unlock(key: K): void;
}
`;

test("picked members move with their overloads and the type parameters that they use", () => {
  const after = refactored(id, store, "Store.lock", { choices: { picked: ["unlock"] } });
  assertHas(
    after,
    "StoreWithLocking<K> {\n  lock(key: K): void;\n  lock(key: K, wait: number): void;\n  unlock(key: K): void;\n}",
    "Store<K, V> extends StoreWithLocking<K>",
  );
});

test("comments move with their member", () =>
  assert.match(
    refactored(id, store, "Store.get"),
    /^export interface \w+<K, V> {\n {2}\/\*\* Looks up. \*\/\n {2}get\(key: K\): V; \/\/ may be slow\n}/,
  ));

test("a member that some implementer stubs gets a guard over its flag", () => {
  const after = refactored(id, withStream(""), "Stream.seek", { choices: { picked: ["+fallback"] } });
  assertHas(after, "Stream extends Seekable", "return stream.canSeek;", "function seekOr(");
});

test("no guard is written over a flag that lies", () =>
  assertLacks(
    refactored(id, withStream("").replace("canSeek = false", "canSeek = true"), "Stream.seek"),
    "function is",
  ));

test("the fallback runs only where the method is absent", () => {
  const after = refactored(
    id,
    "export interface Port<T> { send(value: T): void; cancel?(why: T): string }\n",
    "Port.cancel",
    { choices: { picked: ["+fallback"] } },
  );
  const calls = `const bare: Port<string> = { send() {} };
    console.log(cancelOr(bare, (why) => "no " + why, "a"), cancelOr({ ...bare, cancel: (why: string) => "yes " + why }, () => "no", "b"));`;
  assert.deepEqual(errorsOf(after + calls), []);
  assert.deepEqual(outputOf(after + calls), ["no a yes b"]);
});

test("an optional property that may hold data gets no guard for a function", () =>
  assertLacks(
    refactored(id, "export interface Job { wait?: number | (() => number); run(): void }\n", "Job.wait"),
    "typeof",
  ));

test("an alias stays an alias, and a class keeps its member", () => {
  assertHas(
    refactored(id, "export type File = { read(): string; close(): void };\n", "File.close"),
    "type ClosableFile = {",
    "File = ClosableFile & { read(): string; }",
  );
  assertHas(
    refactored(id, "export class File { read() { return 1; } close() {} }\n", "File.close"),
    "class File implements ClosableFile { read() { return 1; } close() {} }",
  );
});

test("under noUnusedLocals, a guard that nothing calls yet is exported", () =>
  assertHas(
    refactored(id, "interface Port { send(): void; cancel?(): void }\nexport let port: Port;\n", "Port.cancel", {
      compilerOptions: { noUnusedLocals: true },
    }),
    "export function isCancelablePort",
  ));

refusals(id, "A.a", {
  "the only member": ["interface A { a(): void }", /nothing but 'a'/],
  "an inherited member": [
    "interface B { a(): void }\ninterface A extends B { a(): void; b(): void }",
    /comes from a base/,
  ],
  "overloads in merged declarations": [
    "interface A { a(): void; b(): void }\ninterface A { a(x: 1): void }",
    /must stay together/,
  ],
  "an unknown pick": ["interface A { a(): void; b(): void }", /'c' is not one of/, { choices: { picked: ["c"] } }],
  "a fallback for a member that is always there": [
    "interface A { a(): void; b(): void }",
    /A fallback needs/,
    { choices: { picked: ["+fallback"] } },
  ],
  "a capability that exists": [
    "interface A { a?(): void; b(): void }\ninterface WithA extends A { a(): void }",
    /WithA stands for 'a' already/,
  ],
});
refusals(id, "Port.kind", {
  "a type made from another member": ['interface Port { send(): void; kind: this["send"] }', /through 'this'/],
});

test("the guard of a generic contract's capability keeps the type that it was given", () => {
  const source = `export interface Store<V = unknown> { readonly canWrite: boolean; get(): string; write(value: V): string }
    export class Disk implements Store { readonly canWrite = true; get() { return "a"; } write() { return "done"; } }
    export class Cdn implements Store { readonly canWrite = false; get() { return "b"; } write(): string { throw new Error("Not supported"); } }`;
  assertHas(refactored("extract-capability", source, "Store.write"), "function isWritable<V>(");
});

test("the guard has its capability's release tag, and is exported wherever that is", () => {
  const after = refactored(
    id,
    {
      "port.ts": "/** @beta */\nexport interface Port {\n  send(): void;\n  cancel?(): void;\n}\n",
      "index.ts": 'export type { Port } from "./port.js";\n',
    },
    "port.ts#Port.cancel",
  );
  assert.match(after["port.ts"], /@beta \*\/\nexport function isCancelablePort/);
  assertHas(after["index.ts"], "isCancelablePort");
});
