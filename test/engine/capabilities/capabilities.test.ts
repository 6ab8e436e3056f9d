import assert from "node:assert/strict";
import { test } from "node:test";
import { cases } from "../../support/cases";
import { example, withStream } from "../../support/fixtures";
import { capabilities, explained, findings, refactored, reported } from "../../support/project";

test("the example has three capabilities over a core", () => {
  assert.deepEqual(capabilities(example, "Stream"), [
    "Readable(canRead): read readByte",
    "Writable(canWrite): write flush",
    "Seekable(canSeek): seek length",
  ]);
  assert.deepEqual(explained(example, "Stream").core, ["canRead", "canWrite", "canSeek", "close"]);
});

test("the capabilities are the same after a split, and after the stubs are gone", () => {
  for (const id of ["split-interface", "migrate"]) {
    assert.deepEqual(capabilities(refactored(id, example, "Stream"), "Stream"), capabilities(example, "Stream"));
  }
});

const withFlag = (declaration, yes, no, before = "") => `
  ${before}
  export interface File { ${declaration}; name(): string; write(): void }
  export class Open implements File { ${yes}; name() { return "a"; } write() { console.log(1); } }
  export class Locked implements File { ${no}; name() { return "b"; } write() { throw new Error("x"); } }`;

cases(
  "a flag",
  {
    property: [withFlag("canWrite: boolean", "canWrite = true", "canWrite = false"), "Writable(canWrite)"],
    getter: [
      withFlag(
        "supportsWriting: boolean",
        "get supportsWriting() { return true; }",
        "get supportsWriting() { return false; }",
      ),
      "Writable(supportsWriting)",
    ],
    method: [
      withFlag(
        "isWriteSupported(): boolean",
        "isWriteSupported() { return true; }",
        "isWriteSupported() { return false; }",
      ),
      "Writable(isWriteSupported)",
    ],
    negative: [withFlag("isReadOnly: boolean", "isReadOnly = false", "isReadOnly = true"), "Writable(isReadOnly)"],
    field: [
      withFlag(
        "capabilities: { write: boolean; watch: boolean }",
        "capabilities = { write: true, watch: true }",
        "capabilities = { write: false, watch: true }",
      ),
      "Writable(capabilities.write)",
    ],
    "bit mask": [
      withFlag(
        "caps: Cap",
        "caps = Cap.Watch | Cap.Write",
        "caps = Cap.Watch",
        "export enum Cap { Watch = 1, Write = 1 << 1 }",
      ),
      "Writable(caps & Cap.Write)",
    ],
    "known by the checks that guard its uses": [
      withFlag(
        "isLive: boolean",
        "isLive = true",
        "isLive = false",
        "export const f = (file: File) => file.isLive && file.write();",
      ),
      "LiveFile(isLive)",
    ],
    "whose values agree by chance is none": [
      withFlag("isLive: boolean", "isLive = true", "isLive = false"),
      "WritableFile",
    ],
    "set in the constructor": [
      withFlag("canWrite: boolean", "canWrite = true", "canWrite: boolean; constructor() { this.canWrite = false; }"),
      "Writable(canWrite)",
    ],
    "that predicts nothing is none": [withFlag("hidden: boolean", "hidden = false", "hidden = false"), "WritableFile"],
  },
  ([source, expected]) => assert.deepEqual(capabilities(source, "File"), [`${expected}: write`]),
);

test("evidence comes before a flag's name", () => {
  const source = `
    export interface Disk { canRead: boolean; canWrite: boolean; fetch(): void; store(): void }
    export class A implements Disk { canRead = true; canWrite = false; fetch() { console.log(1); } store() { throw new Error("x"); } }
    export class B implements Disk { canRead = false; canWrite = true; fetch() { throw new Error("x"); } store() { console.log(1); } }`;
  assert.deepEqual(capabilities(source, "Disk"), ["Readable(canRead): fetch", "Writable(canWrite): store"]);
});

test("two flags keep members apart that the same implementer lacks", () => {
  const source = `
    export interface Tape { canRead: boolean; canSeek: boolean; read(): void; peek(): void; seek(): void; close(): void }
    export class Sink implements Tape {
      canRead = false; canSeek = false; close() {}
      read() { throw new Error("x"); } peek() { throw new Error("x"); } seek() { throw new Error("x"); }
    }`;
  assert.deepEqual(capabilities(source, "Tape"), ["Readable(canRead): read peek", "Seekable(canSeek): seek"]);
});

test("a mode that is set when the object is made gives conditional members, which a flag groups", () => {
  const source = `
    export interface Handle { readonly canRead: boolean; readonly canWrite: boolean; read(): void; write(): void }
    export class FileHandle implements Handle {
      constructor(private readonly mode: "r" | "w") {}
      get canRead() { return this.mode === "r"; }
      get canWrite() { return this.mode === "w"; }
      read() { if (this.mode !== "r") throw new Error("opened for writing"); }
      write() { if (!this.canWrite) throw new Error("opened for reading"); }
    }`;
  assert.deepEqual(capabilities(source, "Handle"), ["Readable(canRead): read", "Writable(canWrite): write"]);
});

const twelve = Array.from({ length: 12 }, (_, index) => index);

cases(
  "no finding",
  {
    "state is no flag": `
      export interface Editor { readonly canUndo: boolean; undo(): void; type(text: string): void }
      export class Plain implements Editor {
        private stack: string[] = [];
        get canUndo() { return this.stack.length > 0; }
        undo() { if (!this.canUndo) throw new Error("nothing to undo"); this.stack.pop(); }
        type(text: string) { this.stack.push(text); }
      }
      export function back(editor: Editor) { if (editor.canUndo) editor.undo(); }`,
    "nor is being disposed": `
      export interface Comm { readonly isDisposed: boolean; send(): void; id(): number }
      export class Real implements Comm { readonly isDisposed: boolean = Date.now() > 0; id() { return 1; } send() { if (this.isDisposed) throw new Error("gone"); } }`,
    "a record": `export interface Row { ${twelve.map((n) => `f${n}: number;`).join(" ")} } ${twelve.map((n) => `export const g${n} = (row: Row) => row.f${n};`).join(" ")}`,
    "an option bag": `
      export interface Options { a?(): void; b?(): void; c?(): void; d?: number }
      export const given: Options = { a() { console.log(1); } };
      export function run(options: Options) { if (options.a) options.a(); options.b?.(); }`,
    "optional handlers of events": `
      interface KeyEvent { key: string }
      export interface Handler { reset(): void; keydown?(e: KeyEvent): void; keyup?(e: KeyEvent): void; keypress?: (e: KeyEvent) => void }
      export class Some implements Handler { reset() { console.log(1); } keyup() { console.log(1); } }
      export function go(handler: Handler) { if (handler.keyup) handler.keyup({ key: "a" }); }`,
    "two optional hooks": `
      export interface Plugin { run(): void; start?(): void; stop?(): void }
      export class Some implements Plugin { run() { console.log(1); } start() { console.log(1); } }
      export function go(plugin: Plugin) { if (plugin.start) plugin.start(); }`,
    "a large interface that is used as a whole": `
      export interface Api { ${twelve.map((n) => `m${n}(): void;`).join(" ")} }
      export function a(api: Api) { ${twelve
        .slice(0, 10)
        .map((n) => `api.m${n}();`)
        .join(" ")} }
      export function b(api: Api) { ${twelve
        .slice(2)
        .map((n) => `api.m${n}();`)
        .join(" ")} }`,
  },
  (source) =>
    assert.deepEqual(
      findings(source).map(({ message }) => message),
      [],
    ),
);

cases(
  "not oversized",
  {
    "a visitor": `export interface Walker { visitA(): void; visitB(): void } export class One implements Walker { visitA() { console.log(1); } visitB() { throw new Error("x"); } }`,
    "unfinished work": `export interface Api { a(): void; b(): void } export class One implements Api { a() { console.log(1); } b() { throw new Error("TODO"); } }`,
    "a null object that stubs everything": `export interface Api { a(): void; b(): void } export class None implements Api { a() { throw new Error("x"); } b() { throw new Error("x"); } }`,
    "a default that every subclass overrides": `
      export abstract class Base { a() { console.log(1); } b(): number { throw new Error("unsupported"); } }
      export class One extends Base { b() { return 1; } }`,
  },
  (source) => assert.deepEqual(reported("oversized-interface", source), []),
);

test("a contract is reported where its members first appear", () => {
  const source = withStream(
    `export interface Named extends Stream { name(): string } export abstract class Base extends Pipe {}`,
  );
  assert.deepEqual(reported("oversized-interface", source), ["Stream"]);
});

test("noops are the core of an implementer that has nothing else", () => {
  const source = `
    export interface Files {
      exists(): boolean;
      readText(): string;
      readBytes(): number[];
    }
    export class Empty implements Files { exists() { return false; } readText(): string { throw new Error("x"); } readBytes(): number[] { throw new Error("x"); } }
    export function load(files: Files) { return files.exists() && files.readText(); }`;
  assert.deepEqual(capabilities(source, "Files"), ["ReadableFiles: readText readBytes"]);
});

test("optional methods that are present together form a capability", () => {
  const source = `
    export interface Port { send(): void; cancel?(): void; pause?(): void; resume?(): void }
    export class A implements Port { send() { console.log(1); } cancel() { console.log(1); } }
    export class B implements Port { send() { console.log(1); } pause() { console.log(1); } resume() { console.log(1); } }
    export function stop(port: Port) { if ("cancel" in port) port.cancel?.(); }`;
  assert.deepEqual(capabilities(source, "Port"), ["CancelablePort: cancel", "PortWithPauseAndResume: pause resume"]);
  assert.deepEqual(
    findings(source).flatMap(({ rule, severity }) => (rule.id === "oversized-interface" ? [severity] : [])),
    ["info"],
  );
});

test("with no stubs, clients split a dependencies interface", () => {
  const topics = ["User", "Order", "Invoice", "Ticket", "Report", "Coupon", "Address"];
  const verbs = ["get", "list", "create", "update", "delete", "find", "count", "archive", "export", "merge"];
  const source = `
    export interface Deps { log(text: string): void; ${topics.flatMap((topic) => verbs.map((verb) => `${verb}${topic}(): void;`)).join("\n")} }
    ${topics.map((topic) => [verbs.slice(0, 7), verbs.slice(3)].map((some, index) => `export function work${topic}${index}(deps: Deps) { deps.log("x"); ${some.map((verb) => `deps.${verb}${topic}();`).join(" ")} }`).join("\n")).join("\n")}`;
  assert.deepEqual(
    explained(source, "Deps").capabilities.map(({ name, members }) => `${name} ${members.length}`),
    topics.map((topic) => `${topic}Deps 10`),
  );
  assert.deepEqual(reported("oversized-interface", source), ["Deps"]);
  assert.match(refactored("intersection-parameter", source, "workOrder0"), /workOrder0\(deps: OrderDeps\)/);
});

test("names follow the file's convention, and clash with nothing", () => {
  const source = withFlag("canWrite: boolean", "canWrite = true", "canWrite = false");
  assert.deepEqual(capabilities(source.replaceAll("File", "IFile"), "IFile"), ["IWritable(canWrite): write"]);
  assert.deepEqual(capabilities({ "main.ts": source, "other.ts": "export class Writable {}" }, "File"), [
    "WritableFile(canWrite): write",
  ]);
  assert.deepEqual(capabilities(`${source.replaceAll("File", "Stream")} type Writable = 1;`, "Stream"), [
    "StreamWritable(canWrite): write",
  ]);
});

test("an optional member that may hold a plain value is no optional method", () => {
  const source = `export interface Port { send(): void; size?: number | (() => number) } export const port: Port = { send() { console.log(1); } };`;
  assert.deepEqual(capabilities(source, "Port"), []);
});

test("a client that uses only a noop does not move it to the core", () => {
  const use = `import type { Stream } from "./stream.js"; export const end = (stream: Stream) => stream.flush();`;
  assert.deepEqual(capabilities({ ...example, "use.ts": use }, "Stream"), capabilities(example, "Stream"));
});
