import assert from "node:assert/strict";
import { test } from "node:test";
import { cases } from "../../support/cases";
import { example, withStream } from "../../support/fixtures";
import { assertHas, attempt, errorsOf, refactored, refusal } from "../../support/project";

const id = "intersection-parameter";

test("the example's lastByte asks for what it uses, after the split that this needs", () => {
  const after = refactored(id, example, "lastByte.stream");
  assertHas(
    after["copy.ts"],
    'import type { Readable, Seekable, Stream } from "./stream.js";',
    "lastByte(stream: Readable & Seekable)",
  );
  assertHas(after["stream.ts"], "interface Stream extends Readable, Writable, Seekable {}");
});

test("a use under a flag check keeps its capability, and says so", () => {
  assertHas(
    refactored(id, example, "copyAll")["copy.ts"],
    "pump(from: Readable, to: Writable)",
    "copyAll(from: Readable & Seekable, to: Writable)",
  );
  assert.match(attempt(id, example, "copyAll").notes.join(), /only under a check/);
  assert.match(refusal(id, example, "describe.stream"), /only under a check/);
});

cases(
  "a parameter is weakened",
  {
    "with the functions that it reaches": [
      `function g(t: Stream) { t.write(1); } export function f(‸s: Stream) { g(s); }`,
      "g(t: Writable)",
      "f(s: Writable)",
    ],
    "through recursion": [
      `function g(t: Stream) { f(t); t.seek(0); } export function f(‸s: Stream) { g(s); }`,
      "g(t: Seekable)",
      "f(s: Seekable)",
    ],
    "with its variables": [
      `export function f(‸s: Stream) { const a: Stream = s; const b = a; b.seek(0); }`,
      "a: Seekable",
      "f(s: Seekable)",
    ],
    "with its field": [
      `export class C { private held: Stream; constructor(‸s: Stream) { this.held = s; } go() { this.held.seek(0); } }`,
      "held: Seekable",
      "(s: Seekable)",
    ],
    "as a constructor property": [
      `export class C { constructor(private readonly ‸s: Stream) {} go() { const { s } = this; s.write(1); } }`,
      "s: Writable)",
    ],
    "through destructuring and closures": [
      `export function f(‸s: Stream) { const { read } = s; return () => read() + Number(s["canSeek"]); }`,
      "f(s: StreamCore)",
    ],
    "that is a pattern": [`export function f(‸{ seek }: Stream) { seek(0); }`, "({ seek }: Seekable)"],
    "keeping undefined": [`export function f(‸s: Stream | undefined) { s?.seek(0); }`, "s: Seekable | undefined"],
    "keeping ? and a default": [
      `export function f(‸s: Stream = new Memory(), t?: Stream) { s.seek(0); return t; }`,
      "s: Seekable = new Memory(), t?: Stream",
    ],
    "as a rest": [`export function f(...‸all: Stream[]) { all.forEach((s) => s.seek(0)); }`, "...all: Seekable[]"],
    "in a map and a promise": [
      `export async function f(‸all: Promise<Map<string, Stream>>) { (await all).get("a")?.write(1); }`,
      "Promise<Map<string, Writable>>",
    ],
    "that is logged": [`export function f(‸s: Stream) { console.log(s); s.seek(0); }`, "s: Seekable"],
    "that is returned, as a constraint": [
      `export function f(‸s: Stream): Stream { s.seek(0); return s; } f(new Memory()).write(1);`,
      "f<T extends Seekable>(s: T): T",
    ],
    "that is returned with an inferred type": [
      `export const f = async (‸s: Stream) => { s.seek(0); return s; }; void f(new Memory()).then((s) => s.write(1));`,
      "async <T extends Seekable>(s: T) =>",
    ],
    "that comes back from a callee": [
      `function g(t: Stream) { t.seek(0); return t; } export function f(‸s: Stream) { g(s).read(); }`,
      "g<T extends Seekable>(t: T)",
      "f(s: Seekable)",
    ],
    "beside other type parameters": [
      `export function f<T>(‸s: Stream, x: T) { s.seek(Number(x)); return s; } f<number>(new Memory(), 1).write(1);`,
      "f<T, S extends Seekable = Stream>(s: S, x: T)",
    ],
    "that is generic already": [
      `export function f<T extends Stream>(‸s: T): T { s.seek(0); return s; }`,
      "f<T extends Seekable>(s: T): T",
    ],
    "in every overload": [
      `export function f(s: Stream): void; export function f(s: Stream, n: number): void; export function f(‸s: Stream, n = 0) { s.seek(n); }`,
      "f(s: Seekable): void",
      "f(s: Seekable, n: number)",
      "f(s: Seekable, n = 0)",
    ],
    "with what its overrides need": [
      `export class A { go(‸s: Stream) { s.read(); } } export class B extends A { go(s: Stream) { s.seek(0); } }`,
      "A { go(s: Seekable)",
      "A { go(s: Seekable) { s.seek",
    ],
    "of a function given to a function type": [
      `function f(‸s: Stream) { s.seek(0); } export const g: (s: Stream) => void = f;`,
      "function f(s: Seekable)",
      "g: (s: Stream)",
    ],
    "that a caller gives a literal": [
      `function f(‸s: Stream) { s.seek(0); } f({ canSeek: true, canWrite: true, read: () => 1, seek(n) { console.log(n); }, write(n) { console.log(n); } });`,
      "f<T extends Seekable>(s: T)",
      "} satisfies Stream);",
    ],
    "from a concrete class": [`export function f(‸s: Memory) { s.seek(s.read()); }`, "f(s: Seekable)"],
    "from a concrete class to the whole contract": [
      `export function f(‸s: Memory) { s.seek(0); s.write(1); }`,
      "f(s: Stream)",
    ],
    "from a class with no interface": [
      `class Clock { now() { return 1; } tick() {} } export function f(‸c: Clock) { return c.now(); }`,
      'f(c: Pick<Clock, "now">)',
    ],
    "from a class that is more exact than its interface": [
      `class Exact extends Memory { read() { return 1 as const; } } export function f(‸s: Exact): 1 { return s.read(); }`,
      'Pick<Exact, "read">',
    ],
    "from a lib type, to Pick": [
      `export function f(‸d: Date) { return d.getTime() + d.getDay(); }`,
      'f(d: Pick<Date, "getTime" | "getDay">)',
    ],
    "from a lib type, to its base": [
      `export function f(‸e: RangeError) { return e.message; }`,
      'f(e: Pick<RangeError, "message">)',
    ],
  },
  ([code, ...expected]) => assertHas(refactored(id, withStream(code)), ...expected),
);

cases(
  "a parameter is refused",
  {
    spread: [`export function f(‸s: Stream) { s.read(); return { ...s }; }`, /spread/],
    "dynamic index": [
      `export function f(‸s: Stream, k: keyof Stream) { s.read(); return s[k]; }`,
      /indexed dynamically/,
    ],
    any: [`declare function send(value: any): void; export function f(‸s: Stream) { s.read(); send(s); }`, /'any'/],
    cast: [`export function f(‸s: Stream) { (s as Memory).read(); }`, /cast/],
    "a callee's spread": [
      `function g(t: Stream) { return { ...t }; } export function f(‸s: Stream) { s.read(); g(s); }`,
      /reaches 't', which is spread/,
    ],
    "one of several results": [
      `export function f(‸s: Stream): Stream { s.read(); return s.canSeek ? s : new Memory(); }`,
      /every member/,
    ],
    "every capability": [`export function f(‸s: Stream) { s.seek(0); s.write(1); }`, /needs all/],
    unused: [`export function f(‸s: Stream) { return 1; }`, /uses no member/],
    "an array that it adds to": [
      `export function f(‸all: Stream[]) { all[0].read(); all.push(new Memory()); }`,
      /belongs to the caller/,
    ],
    "a private member": [
      `export class Box { private n = 1; size() { return 1; } same(‸other: Box) { return other.n; } }`,
      /non-public/,
    ],
  },
  ([code, reason]) => assert.match(refusal(id, withStream(code)), reason),
);

test("an intersection in an array keeps its parentheses, and type arguments are kept", () => {
  const source = `
    export interface Queue<T> { size: number; put(value: T): void; take(): T; clear(): void }
    const no = (): never => { throw new Error("x"); };
    export class A<T> implements Queue<T> { size = 1; put = no; take(): T { return JSON.parse("1"); } clear() { console.log(1); } }
    export class B<T> implements Queue<T> { size = 1; put() { console.log(1); } take = no; clear() { console.log(1); } }
    export class C<T> implements Queue<T> { size = 1; put() { console.log(1); } take(): T { return JSON.parse("1"); } clear = no; }
    export function f(‸all: readonly Queue<string | number>[]) { for (const q of all) { q.put(1); q.clear(); } }`;
  assertHas(refactored(id, source), "all: readonly (QueueWithPut<string | number> & ClearableQueue)[]");
});

test("a member that returns this keeps what is chained on it", () => {
  const source = withStream(`export function f(‸s: Stream) { s.reset().seek(0); }`)
    .replace("read(): number;", "reset(): this;")
    .replace(/read\(\) \{ return \d; \}/g, "reset() { return this; }");
  assertHas(refactored(id, source), "f(s: Seekable)");
});

test("a dependency's super-interfaces are used where it exports them", () => {
  const sources = (code) => ({
    "node_modules/io/index.d.ts": `export interface Reader { read(): number } interface Hidden { peek(): number } export interface Socket extends Reader, Hidden { end(): void } export {};`,
    "use.ts": `import type { Socket } from "io";\nexport function f(‸s: Socket) { ${code} }\n`,
  });
  assert.equal(
    refactored(id, sources("s.read();"))["use.ts"],
    `import type { Reader } from "io";\nexport function f(s: Reader) { s.read(); }\n`,
  );
  assertHas(refactored(id, sources("s.read(); s.peek();"))["use.ts"], `Pick<Socket, "read" | "peek">`);
});

test("an injected parameter keeps its class, with or without emitted metadata", () => {
  const source = withStream(
    `declare const injectable: ClassDecorator; @injectable export class Service { constructor(‸s: Memory) { s.read(); } }`,
  );
  for (const emitDecoratorMetadata of [true, false]) {
    const compilerOptions = { experimentalDecorators: true, emitDecoratorMetadata };
    assert.match(refusal(id, source, undefined, { compilerOptions }), /inject/);
  }
});

test("the final type check rejects an edit that breaks code, and ignores old errors", () => {
  const breaks = attempt(
    id,
    withStream(`function f(‸s: Stream) { s.seek(0); } export const g = (s: Parameters<typeof f>[0]) => s.write(1);`),
  );
  assert.deepEqual([breaks.files, breaks.refused[0].rejected], [[], true]);
  assert.match(breaks.refused[0].reason, /Property 'write' does not exist/);

  const broken = attempt(
    id,
    withStream(
      `export function f(‸s: Stream) { s.seek("start"); const n: number = s; }`.replace(
        "const n: number = s;",
        "missing();",
      ),
    ),
  );
  assertHas(broken.after["main.ts"], "f(s: Seekable)");
  assert.equal(errorsOf(broken.after).length, 2);
});

test("--all goes on past a place that the check rejects", () => {
  const source = withStream(`
    export function a(s: Stream) { s.seek(0); }
    function b(s: Stream) { s.seek(0); }
    export function c(s: Stream) { s.write(0); }
    export const tied = (s: Parameters<typeof b>[0]) => s.write(1);`);
  const { applied, refused, after } = attempt(id, source, "--all");
  assert.deepEqual(
    [applied.map(({ name }) => name), refused.map(({ target }) => target.name)],
    [["a.s", "c.s"], ["b.s"]],
  );
  assert.deepEqual(errorsOf(after), []);
});

test("a this parameter needs what its function does with this", () => {
  const source = withStream(`
    export function f(‸this: Stream) { const later = () => this.seek(0); later(); return function (this: Stream) { this.write(1); }; }`);
  assertHas(refactored("intersection-parameter", source), "function f(this: Seekable)");
});

test("a parameter that uses only optional members is refused, since their type would turn callers away", () => {
  const source = `export interface Port { send(): void; pause?(): void; resume?(): void }
    export function halt(port: Port) { port.pause!(); }`;
  assert.match(refusal("intersection-parameter", source, "halt.port"), /only optional members/);
});
