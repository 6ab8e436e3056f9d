import assert from "node:assert/strict";
import { test } from "node:test";
import { cases } from "../../support/cases";
import { example, withStream } from "../../support/fixtures";
import { assertHas, assertLacks, attempt, errorsOf, refactored, refusal, reported } from "../../support/project";

const id = "remove-stubs";
const unused = { compilerOptions: { noUnusedLocals: true } };

test("the example's HexLog loses its stubs, their helper and its import", () => {
  const after = refactored(id, example, "HexLog", unused);
  assertHas(
    after["hex-log.ts"],
    'import type { Writable } from "./stream.js";\n\n/** Prints',
    "class HexLog implements Writable {",
  );
  assertLacks(after["hex-log.ts"], "writeOnly", "seek(");
  assertHas(
    after["copy.ts"],
    "copyAll(from: Readable & Writable, to: Writable)",
    "describe(stream: Writable)",
    "isSeekable(stream)",
  );
  assert.ok(attempt(id, example, "HexLog").summary.exportsChanged.includes("HexLog"));
});

test("migrate finishes the example, and a second run changes nothing", () => {
  const after = refactored("migrate", example, "Stream", unused);
  assert.deepEqual(reported("throwing-stub", after), []);
  assertLacks(after["inverting-stream.ts"], "flush");
  assertHas(after["inverting-stream.ts"], "if (!source.canRead) throw", "source: Readable");
  assert.match(
    errorsOf({ ...after, "main.ts": `${after["main.ts"]}lastByte(new HexLog());` }).join(),
    /'HexLog' is not assignable to parameter of type 'Readable & Seekable'/,
  );
  assert.match(refusal("migrate", after, "Stream"), /no stub to remove/);
});

cases(
  "what a Pipe flows through is weakened",
  {
    "a variable": [`const s: Stream = new Pipe(); s.read();`, "const s: Writable ="],
    "a result": [`function make(): Stream { return new Pipe(); } make().write(1);`, "make(): Writable"],
    "a promise": [
      `async function make(): Promise<Stream> { return new Pipe(); } void make().then((s) => s.read());`,
      "Promise<Writable>",
    ],
    "a field": [`class Holder { s: Stream = new Pipe(); } new Holder().s.read();`, "s: Writable ="],
    "an array, with its check": [
      `const all: Stream[] = [new Memory(), new Pipe()]; for (const s of all) if (s.canSeek) s.seek(0);`,
      "all: Writable[]",
      "isSeekable(s)",
    ],
    "a map": [
      `const all = new Map<string, Stream>(); all.set("a", new Pipe()); all.get("a")?.read();`,
      "new Map<string, Writable>()",
    ],
    "a callback's type": [
      `function using(work: (s: Stream) => void) { work(new Pipe()); } using((s: Stream) => s.read());`,
      "work: (s: Writable)",
      "using((s: Writable)",
    ],
    "an options object": [
      `interface Options { from: Stream } function run(o: Options) { o.from.read(); } run({ from: new Pipe() });`,
      "from: Writable",
    ],
    "a constraint": [
      `function same<T extends Stream>(s: T): T { s.read(); return s; } same(new Pipe());`,
      "T extends Writable",
    ],
    "a contract's method": [
      `interface Sink { take(s: Stream): void } const sink: Sink = { take(s: Stream) { s.read(); } }; sink.take(new Pipe());`,
      "{ take(s: Writable): void }",
    ],
    "a parameter of its own type": [
      `function g(s: Stream) { s.read(); } export function f(p: Pipe) { g(p); }`,
      "g(s: Writable)",
      "f(p: Pipe)",
    ],
  },
  ([code, ...expected]) =>
    assertHas(refactored(id, withStream(code), "Pipe"), "class Pipe implements Writable {", ...expected),
);

cases(
  "where a Pipe can come to a use, that use gets a check",
  {
    "through two calls":
      "function inner(s: Stream) { s.seek(0); } function outer(s: Stream) { inner(s); } outer(new Pipe());",
    "inside an untyped object":
      "const services = { open: () => new Pipe() }; function start(given: { open: () => Stream }) { given.open().seek(0); } start(services);",
    "behind a filter for those that cannot":
      "function f(all: Stream[]) { all.filter((s) => !s.canSeek).forEach((s) => s.seek(0)); } f([new Pipe()]);",
  },
  (code) => assert.match(refactored(id, withStream(code), "Pipe"), /asSeekable\(.*\)\.seek\(0\)/),
);

test("an any that never names the member is no obstacle", () =>
  assertLacks(refactored(id, withStream("export const hidden: any = new Pipe();"), "Pipe"), "no position"));

test("a check of a flag that may say yes over a stub stays, and the use under it is checked", () => {
  const odd = `class ‸Odd implements Stream { canSeek = Date.now() > 0; canWrite = true; read() { return 1; } write() { console.log(1); } seek() { throw new Error("pipes have no position"); } }`;
  const code = `${odd}\nfunction f(s: Stream) { if (s.canSeek) s.seek(0); } f(new Memory()); f(new Odd());`;
  assertHas(refactored(id, withStream(code)), "if (s.canSeek) asSeekable(s).seek(0);");
});

cases(
  "stubs stay",
  {
    "over a working member": [
      `export class ‸Stuck extends Zero { read(): number { throw new Error("x"); } }`,
      /switch that member on/,
    ],
    "that a subclass calls": [
      `export class Sub extends Pipe { seek() { console.log(1); if (Date.now()) super.seek(); } }`,
      /super/,
      "Pipe",
    ],
    "that a lib's type demands": [
      `export class ‸Once implements Iterator<number> { next(): IteratorResult<number> { throw new Error("x"); } }`,
      /does not own/,
    ],
  },
  ([code, reason, target]) => assert.match(refusal(id, withStream(code), target), reason),
);

test("a noop that is called stays", () => {
  const sources = {
    ...example,
    "use.ts": `import { InvertingStream } from "./inverting-stream.js"; export const end = (s: InvertingStream) => s.flush();`,
  };
  assertHas(
    refactored(id, sources, "InvertingStream")["inverting-stream.ts"],
    "flush(): void {}",
    "implements Readable {",
  );
});

test("a subclass that fixes a stub takes the capability", () => {
  const after = refactored(
    id,
    withStream(`export class Buffered extends Pipe { override seek() { console.log(1); } } new Pipe();`),
    "Pipe",
  );
  assertHas(after, "class Buffered extends Pipe implements Seekable { seek()");
});

test("object literals declare what they have left", () => {
  const literal = `{\n  canSeek: false,\n  canWrite: true,\n  read: () => 1,\n  write(n) { console.log(n); },\n  seek() { throw new Error("x"); }, // never\n}`;
  const kept = `{\n  canSeek: false,\n  canWrite: true,\n  read: () => 1,\n  write(n) { console.log(n); },\n}`;
  assertHas(refactored(id, withStream(`export const out: Stream = ${literal};`), "out"), `out: Writable = ${kept};`);
  assertHas(
    refactored(id, withStream(`export const out = ${literal} satisfies Stream;`), "out"),
    `${kept} satisfies Stream;`,
  );
});

const device = (clients) => `
  export abstract class Device {
    abstract readonly canWrite: boolean;
    name() { return "device"; }
    /** Stores a value. */
    write(value: number): void { throw new Error("not supported"); }
  }
  export class Disk extends Device { readonly canWrite = true; override write(value: number) { console.log(value); } }
  export class Rom extends Device { readonly canWrite = false; }
  ${clients}`;

test("a base class's default moves to an interface that the supporting subclasses implement", () => {
  const clients = `
  function maybe(d: Device) { if (d.canWrite) d.write(1); else console.log(d.name()); }
  function surely(d: Device) { d.write(2); }
  maybe(new Rom()); maybe(new Disk()); surely(new Disk());`;
  for (const refactoring of [id, "migrate"]) {
    const after = refactored(refactoring, device(clients), "Device");
    assertHas(
      after,
      "  /** Stores a value. */\n  write(value: number): void;",
      "class Disk extends Device implements Writable { readonly canWrite = true; write(",
    );
    assertHas(after, "maybe(d: Device) { if (isWritable(d))", "surely(d: Writable)");
    assertLacks(after, "not supported");
    assert.match(errorsOf(`${after}surely(new Rom());`).join(), /'Rom' is not assignable/);
  }
  assertHas(
    refactored(id, device(`function surely(d: Device) { d.write(2); } surely(new Rom());`), "Device"),
    "asWritable(d).write(2)",
  );
});

test("an abstract member that forced a stub moves too", () => {
  const source = `
    export abstract class Shape { abstract area(): number; abstract volume(): number; }
    export class Cube extends Shape { area() { return 6; } volume() { return 1; } }
    export class Square extends Shape { area() { return 1; } volume(): number { throw new Error("flat"); } }`;
  assertHas(
    refactored(id, source, "Square"),
    "class Shape { abstract area(): number; }",
    "Cube extends Shape implements ShapeWithVolume",
    "Square extends Shape { area() { return 1; } }",
  );
});

test("conditional members stay, and their callers narrow", () => {
  const source = `
    export interface Handle { readonly canWrite: boolean; close(): void; write(): void }
    class FileHandle implements Handle {
      constructor(private readonly mode: "r" | "w") {}
      get canWrite() { return this.mode === "w"; }
      close() { console.log("closed"); }
      write() { if (!this.canWrite) throw new Error("opened for reading"); console.log("written"); }
    }
    function save(h: Handle) { if (h.canWrite) h.write(); h.close(); }
    save(new FileHandle("r")); save(new FileHandle("w"));`;
  assertHas(
    refactored("migrate", source, "Handle"),
    "FileHandle implements Handle",
    "write() { if (!this.canWrite)",
    "save(h: HandleCore) { if (isWritable(h))",
  );
});

test("fakes in tests keep compiling", () => {
  const fake = `import { lastByte } from "./copy.js";
    lastByte({ canRead: true, canWrite: false, canSeek: true, length: 1, read: (b) => b.length, readByte: () => 1, write(b) { throw new Error(String(b)); }, flush() {}, seek() {}, close() {} });`;
  assertHas(
    refactored("migrate", { ...example, "copy.test.ts": fake }, "Stream")["copy.ts"],
    "lastByte(stream: (Readable & Seekable) | Stream)",
  );
});

test("a stub that another module's helper throws for is found under any name, and not its namesake", () => {
  const sources = {
    "errors.ts": `function fail(): never { throw new Error("x"); }\nexport { fail as stop };\nexport default function () { fail(); }`,
    "results.ts": `export const fail = () => 1;`,
    "main.ts": `
      import refuse, { stop as halt } from "./errors.js";
      import * as errors from "./errors.js";
      import * as results from "./results.js";
      export interface Job { a(): void; b(): void; c(): void; d(): void }
      export class Idle implements Job { a() { halt(); } b() { errors.stop(); } c() { refuse(); } d() { results.fail(); } }`,
  };
  assert.deepEqual(reported("throwing-stub", sources), ["Idle.a", "Idle.b", "Idle.c"]);
});

test("a result that would be left with nothing is not weakened to object", () => {
  const source = `
    export interface Pipe { read(): number; write(): void }
    export class Real implements Pipe { read() { return 1; } write() { console.log(1); } }
    export class Half implements Pipe { read() { return 1; } write(): void { throw new Error("not supported"); } }
    export class Dead implements Pipe { read(): number { throw new Error("not supported"); } write(): void { throw new Error("not supported"); } }
    export function open(): Pipe { return Date.now() ? new Real() : new Dead(); }`;
  assertLacks(refactored(id, source, "Dead"), ": object");
});

cases(
  "migrate turns a filter's check into its guard",
  {
    filter: ["all.filter((s) => s.canSeek).forEach((s) => s.seek(0));", "all.filter(isSeekable).forEach("],
    "a loop over a filter": [
      "for (const s of all.filter((one) => one.canSeek)) s.seek(0);",
      "of all.filter(isSeekable))",
    ],
    "a filter that is kept": [
      "const some = all.filter((s) => s.canSeek).slice(0); some[0]?.seek(0);",
      "all.filter(isSeekable)",
    ],
    "a negated test": [
      "all.filter((s) => !(s.canSeek === false)).forEach((s) => s.seek(0));",
      "all.filter(isSeekable)",
    ],
    find: ["const s = all.find((one) => { return one.canSeek; }); s?.seek(0);", "all.find(isSeekable);"],
    "a filter that is handed on": ["rewind(all.filter((s) => s.canSeek));", "rewind(all.filter(isSeekable));"],
  },
  ([code, expected]) => {
    const rewind = code.includes("rewind")
      ? "function rewind(some: Stream[]) { for (const s of some) s.seek(0); }"
      : "";
    const source = withStream(`${rewind} function f(all: Stream[]) { ${code} } f([new Pipe(), new Memory()]);`);
    if (!rewind) assert.deepEqual(reported("unchecked-capability", source), []);
    const after = refactored("migrate", source, "Stream");
    assertHas(after, expected);
    assert.deepEqual(reported("throwing-stub", after), []);
    assert.deepEqual(attempt("migrate", after, "Stream").files, []);
  },
);

test("a helper that throws unless the flag says yes becomes an assertion", () => {
  const source = withStream(`
    function need(s: Stream) { if (!s.canSeek) throw new Error("cannot"); }
    export function f(s: Stream) { need(s); s.seek(0); } export const run = () => f(new Pipe());`);
  assertHas(refactored(id, source, "Pipe"), "need(s: Writable): asserts s is Stream", "need(s); s.seek(0);");
});

cases(
  "a value is followed through a computed key, and not into the key",
  {
    "a symbol": `const KEY = Symbol(); class Holder { private [KEY]: Stream; constructor(s: Stream) { this[KEY] = s; } go() { USE(this[KEY]); } } export const run = () => new Holder(new Pipe()).go();`,
    "a variable": `const all: Record<string, Stream> = {}; function put(key: string, s: Stream) { all[key] = s; } put("a", new Pipe()); export function go(key: string) { USE(all[key]); }`,
  },
  (code) => {
    const using = (member) => withStream(code.replace(/USE\((.*?)\);/, `$1.${member};`));
    assertHas(refactored(id, using("seek(0)"), "Pipe"), "asSeekable(");
    assertLacks(refactored("remove-stubs", using("read()"), "Pipe"), "class Pipe implements Stream ");
  },
);
