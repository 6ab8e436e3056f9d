import assert from "node:assert/strict";
import { test } from "node:test";
import { cases } from "../../support/cases";
import { example, withStream } from "../../support/fixtures";
import { assertHas, assertLacks, errorsOf, refactored, refusal } from "../../support/project";

const id = "narrow-check";
const calls = "for (const s of [new Memory(), new Pipe(), new Zero()]) console.log(f(s));";

test("on the example, the use without the check stops compiling", () => {
  const after = refactored(id, example, "copyAll");
  assertHas(
    after["copy.ts"],
    "copyAll(from: Readable, to: Stream)",
    "pump(from: Readable, to: Stream)",
    "if (isSeekable(from)) from.seek(0);",
  );
  assertHas(
    after["stream.ts"],
    "export function isSeekable<T extends StreamCore>(stream: T): stream is T & Seekable {\n  return stream.canSeek;\n}",
  );
  assert.match(
    errorsOf({ ...after, "copy.ts": after["copy.ts"].replace("if (isSeekable(from)) ", "") }).join(),
    /Property 'seek' does not exist/,
  );
  assert.equal(refactored(id, after, "describe")["stream.ts"], after["stream.ts"], "the guard is reused");
});

cases(
  "a check",
  {
    "with an early exit": [`if (!s.canSeek) return s.read(); s.seek(0);`, "if (!isSeekable(s)) return"],
    "that throws": [
      `try { if (!s.canSeek) throw new Error("x"); s.seek(0); } catch { return 1; }`,
      "if (!isSeekable(s)) throw",
    ],
    "with &&": [`s.canSeek && s.seek(0);`, "isSeekable(s) && s.seek(0)"],
    "with ||": [`!s.canSeek || s.seek(0);`, "!isSeekable(s) || s.seek(0)"],
    "with ?:": [`return s.canSeek ? s.seek(0) : s.read();`, "isSeekable(s) ? s.seek(0) : s.read()"],
    "in a loop": [`for (let i = 0; i < 2 && s.canSeek; i++) s.seek(i);`, "i < 2 && isSeekable(s);"],
    "=== false": [`if (s.canSeek === false) return; s.seek(0);`, "if (!isSeekable(s)) return"],
    "negated twice": [`if (!(s.canSeek !== true)) s.seek(0);`, "if (isSeekable(s)) s.seek"],
    "in a const": [`const ok = s.canSeek; if (ok) s.seek(0);`, "const ok = isSeekable(s);"],
    destructured: [`const { canSeek } = s; if (canSeek) s.seek(0);`, "const canSeek = isSeekable(s);"],
    "destructured with others": [
      `const { canSeek: ok, canWrite } = s; if (ok) s.seek(Number(canWrite));`,
      "const { canWrite } = s;",
      "const ok = isSeekable(s);",
    ],
    "around a closure": [`if (s.canSeek) [1].forEach((n) => s.seek(n));`, "if (isSeekable(s)) [1]"],
    "with a comment inside": [`if (s./* why */canSeek) s.seek(0);`, "isSeekable(s) /* why */"],
    "with a second one inside": [
      `if (s.canSeek) { s.seek(0); if (!s.canSeek) return s.read(); }`,
      "if (isSeekable(s)) { s.seek(0); if (!s.canSeek)",
    ],
    "of two capabilities": [
      `if (s.canSeek && s.canWrite) { s.seek(0); s.write(1); }`,
      "isSeekable(s) && isWritable(s)",
    ],
    "on a copy": [`const t = s; if (t.canSeek) t.seek(0);`, "isSeekable(t)"],
  },
  ([body, ...expected]) =>
    assertHas(
      refactored(id, withStream(`function f(s: Stream) { ${body} } ${calls}`), "f"),
      "f(s: StreamCore)",
      ...expected,
    ),
);

cases(
  "an optional chain",
  {
    plain: [`if (s?.canSeek) s.seek(0);`, "if (s && isSeekable(s))"],
    negated: [`if (!s?.canSeek) return 1; s.seek(0);`, "if (!s || !isSeekable(s))"],
    compared: [
      `if (s?.canSeek !== true && Date.now()) return 1; if (s?.canSeek === true) s.seek(0);`,
      "if (s && isSeekable(s)) s.seek",
    ],
  },
  ([body, expected]) =>
    assertHas(
      refactored(id, withStream(`function f(s?: Stream) { ${body} } ${calls} console.log(f());`), "f"),
      "s?: StreamCore",
      expected,
    ),
);

test("a callee under the check is weakened with it", () => {
  const source = withStream(
    `function g(t: Stream) { t.seek(0); } function f(s: Stream) { if (s.canSeek) g(s); } ${calls}`,
  );
  assertHas(refactored(id, source, "f"), "g(t: Seekable)", "f(s: StreamCore)");
});

test("fields and the elements of arrays are weakened", () => {
  const source = withStream(`
    export class Player { constructor(private readonly s: Stream) {} restart() { if (this.s.canSeek) this.s.seek(0); } }
    export function all(list: Stream[]) { for (const s of list) if (s.canSeek) s.seek(0); }`);
  assertHas(refactored(id, source, "--all"), "s: StreamCore) {}", "isSeekable(this.s)", "list: StreamCore[]");
});

test("where the type must stay, the else branch is not never", () => {
  const after = refactored(
    id,
    withStream(
      `function f(s: Stream) { if (s.canSeek) s.seek(0); else s.read(); return Object.keys({ ...s }); } ${calls}`,
    ),
    "f",
  );
  assertHas(after, "f(s: Stream)", "stream is T & Seekable & { readonly canSeek: true }");
});

test("a field that is used in a callback keeps its type", () => {
  const source = withStream(
    `export class P { constructor(private s: Stream) {} go() { if (this.s.‸canSeek) [1].forEach((n) => this.s.seek(n)); } }`,
  );
  assertHas(refactored(id, source), "private s: Seekable", "isSeekable(this.s)");
});

test("a use in a local class's field, which no narrowing reaches, keeps the type", () => {
  const source = withStream(
    `export function f(s: Stream) { if (s.‸canSeek) { s.seek(1); class Job { done = s.seek(0); } new Job(); } }`,
  );
  assertHas(refactored(id, source), "isSeekable(s)", "done = s.seek(0)");
});

test("a guard that somebody wrote is reused, and one that tests presence is not", () => {
  const types = `export interface Rewindable { seek(offset: number): void }`;
  const use = `function f(s: Stream) { if (s.canSeek) s.seek(0); } ${calls}`;
  const own = refactored(
    id,
    withStream(
      `${types} const rewinds = <T extends { canSeek: boolean }>(s: T): s is T & Rewindable => s.canSeek; ${use}`,
    ),
    "f",
  );
  assertHas(own, "if (rewinds(s))");
  assertLacks(own, "isRewindable");
  assertHas(
    refactored(
      id,
      withStream(`${types} export function has(s: object): s is Rewindable { return "seek" in s; } ${use}`),
      "f",
    ),
    "if (isRewindable(s))",
  );
});

const withFlag = (declaration, yes, no, check, before = "") => `
  ${before}
  export interface File { ${declaration}; name(): string; write(): void }
  class Open implements File { ${yes}; name() { return "a"; } write() { console.log(1); } }
  class Locked implements File { ${no}; name() { return "b"; } write() { throw new Error("x"); } }
  function f(file: File) { ${check} file.write(); }
  f(new Open()); f(new Locked());`;

cases(
  "the guard reads a flag that is",
  {
    negative: [
      withFlag(
        "isReadOnly: boolean",
        "isReadOnly = false",
        "isReadOnly = true",
        "if (file.isReadOnly) return file.name();",
      ),
      "return !file.isReadOnly;",
      "if (!isWritable(file))",
    ],
    "a method": [
      withFlag(
        "canWrite(): boolean",
        "canWrite() { return true; }",
        "canWrite() { return false; }",
        "if (!file.canWrite()) return;",
      ),
      "return file.canWrite();",
    ],
    "a field": [
      withFlag(
        "caps: { write: boolean }",
        "caps = { write: true }",
        "caps = { write: false }",
        "if (!file.caps.write) return;",
      ),
      "return file.caps.write;",
    ],
    optional: [
      withFlag("canWrite?: boolean", "canWrite = true", "", "if (!file.canWrite) return;"),
      "return file.canWrite === true;",
    ],
    "a mask": [
      withFlag(
        "caps: number",
        "caps = 3",
        "caps = 1",
        "if ((file.caps & Cap.Write) === 0) return;",
        "export enum Cap { Read = 1, Write = 2 }",
      ),
      "return (file.caps & Cap.Write) !== 0;",
      "if (!isWritable(file))",
    ],
    "asked by name": [
      withFlag(
        "supports(what: string): boolean",
        "supports() { return true; }",
        "supports() { return false; }",
        'if (!file.supports("write")) return;',
      ),
      'return file.supports("write");',
    ],
  },
  ([source, ...expected]) => assertHas(refactored(id, source, "f"), "f(file: FileCore)", ...expected),
);

test("a generic capability keeps its type argument", () => {
  const source = `
    export interface Feed<T> { readonly canRead: boolean; close(): void; read(): T }
    class Empty implements Feed<string> { canRead = false; close() {} read(): string { throw new Error("x"); } }
    function f(feed: Feed<string>) { return feed.canRead ? feed.read().length : 0; }
    console.log(f(new Empty()));`;
  assertHas(
    refactored(id, source, "f"),
    "f(feed: FeedCore & Partial<Readable<string>>)",
    "isReadable<T>(feed: FeedCore & Partial<Readable<T>>): feed is Readable<T>",
  );
});

test("a class contract is narrowed to its interface", () => {
  const source = `
    export abstract class Device { abstract readonly canWrite: boolean; write(): void { throw new Error("not supported"); } }
    class Disk extends Device { canWrite = true; write() { console.log(1); } }
    class Rom extends Device { canWrite = false; }
    function f(device: Device) { if (device.canWrite) device.write(); }
    f(new Disk()); f(new Rom());`;
  assertHas(refactored(id, source, "f"), "f(device: DeviceCore) { if (isWritable(device))");
});

cases(
  "a presence check",
  {
    truthy: [`if (port.cancel) port.cancel();`, "if (isCancelablePort(port)) port.cancel();"],
    in: [`if ("cancel" in port && port.cancel) port.cancel();`, "if (isCancelablePort(port)) port.cancel();"],
    typeof: [
      `if (typeof port.cancel !== "function") return port.send(); port.cancel();`,
      "if (!isCancelablePort(port)) return",
    ],
    "an optional call": [`port.cancel?.();`, "if (isCancelablePort(port)) port.cancel();"],
    "an optional call with a value": [
      `return port.cancel?.() ?? 5;`,
      "(isCancelablePort(port) ? port.cancel() : undefined) ?? 5",
    ],
    "an optional call in a branch with no braces": [
      `if (Date.now() < 0) port.cancel?.(); else port.cancel?.();`,
      "if (Date.now() < 0) { if (isCancelablePort(port)) port.cancel(); } else if (isCancelablePort(port)) port.cancel();",
    ],
    "an optional call that is assigned": [
      `let got; got = port.cancel?.(); return got;`,
      "got = isCancelablePort(port) ? port.cancel() : undefined;",
    ],
    "an optional call on a value that may be missing": [
      `const maybe = [port].at(Date.now() < 0 ? 1 : 0); maybe?.cancel?.();`,
      "if (maybe && isCancelablePort(maybe)) maybe.cancel();",
    ],
    "of two members": [
      `if (port.pause && port.resume) { port.pause(); port.resume(); }`,
      "if (isPortWithPauseAndResume(port)) {",
      'typeof port.pause === "function" && typeof port.resume === "function"',
    ],
  },
  ([body, ...expected]) => {
    const source = `
      export interface Port { send(): void; cancel?(): number; pause?(): void; resume?(): void }
      class A implements Port { send() { console.log("a"); } cancel() { return 1; } }
      class B implements Port { send() { console.log("b"); } pause() { console.log("p"); } resume() { console.log("r"); } }
      function f(port: Port) { ${body} }
      console.log(f(new A()), f(new B()));`;
    assertHas(refactored(id, source, "f"), ...expected);
  },
);

test("a guard tests only the method that the check did, so a value with just that one still passes", () => {
  const source = `
    export interface Port { send(): void; pause?(): void; resume?(): void }
    export class A implements Port { send() { console.log("a"); } }
    export class B implements Port { send() { console.log("b"); } pause() { console.log("p"); } resume() { console.log("r"); } }
    export function f(port: Port) { port.pause?.(); }`;
  const fake = `import { f } from "./port"; const fake = { send() {}, pause() { console.log(1); } }; f(fake);`;
  assertHas(
    refactored(id, { "port.ts": source, "port.test.ts": fake }, "f")["port.ts"],
    'return typeof port.pause === "function";',
  );
});

test("a generic guard leaves out its capability's defaults, which may be any", () => {
  const source = `
    export interface Port<T = any> { send(value: T): void; cancel?(): T }
    export class A implements Port { send() { console.log("a"); } }
    export function f(port: Port) { port.cancel?.(); }`;
  assertHas(refactored(id, source, "f"), "function isCancelablePort<T>(port: Port<T>)");
});

test("refusals say why", () => {
  assert.match(
    refusal(id, withStream(`declare function get(): Stream; if (get().‸canSeek) get().seek(0);`)),
    /evaluated anew/,
  );
  assert.match(refusal(id, withStream(`export const f = (s: Stream) => s.‸canSeek ? 1 : 2;`)), /nothing to narrow/);
  const liar = `export class Liar extends Memory { seek() { throw new Error("x"); } }`;
  assert.match(
    refusal(id, withStream(`${liar} export function f(s: Stream) { if (s.‸canSeek) s.seek(0); }`)),
    /Liar says yes .* unsound/,
  );
});
