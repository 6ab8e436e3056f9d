import assert from "node:assert/strict";
import { test } from "node:test";
import { readOptions, ruleIds } from "../../../src/engine";
import { cases } from "../../support/cases";
import { example, withStream } from "../../support/fixtures";
import { findings, refactored, reported } from "../../support/project";

function lineOf(node) {
  const file = node.getSourceFile();
  return file.text.split("\n")[file.getLineAndCharacterOfPosition(node.getStart()).line].trim();
}

test("the example's hints", () => {
  assert.deepEqual(reported("capability-check", example), ["copyAll", "describe"]);
  assert.deepEqual(reported("wide-parameter", example), [
    "pump.from",
    "pump.to",
    "copyAll.from",
    "copyAll.to",
    "lastByte.stream",
    "InvertingStream.constructor.source",
  ]);
  assert.deepEqual(reported("empty-stub", example), ["InvertingStream.flush"]);
  assert.deepEqual(reported("unchecked-capability", example), ["pump", "pump", "lastByte", "lastByte"]);
});

test("every finding shows its evidence, and none is left after a migration", () => {
  for (const { message, related } of findings(example)) assert.ok(related.length > 0, message);
  assert.deepEqual(
    findings(refactored("migrate", example, "Stream")).map(({ message }) => message),
    [],
  );
});

test("levels and excludes", () => {
  const found = findings(example, {
    rules: { "throwing-stub": "error", "wide-parameter": "off" },
    exclude: ["hex-*.ts"],
  });
  const stubs = found.filter(({ rule }) => rule.id === "throwing-stub");
  assert.deepEqual(
    stubs.map(({ symbol, severity }) => `${symbol} ${severity}`),
    ["write", "seek", "length"].map((name) => `InvertingStream.${name} error`),
  );
  assert.ok(found.every(({ rule }) => rule.id !== "wide-parameter"));
});

test("wrong options are named, and the rest is kept", () => {
  const { options, problems } = readOptions(
    { rules: { nope: "off", "empty-stub": "loud", "stale-check": "off" }, minMembers: -1, exclude: "x" },
    ruleIds,
  );
  assert.equal(problems.length, 4);
  assert.deepEqual([options.rules, options.minMembers], [{ "stale-check": "off" }, 10]);
});

test("an ignore comment silences one finding of the rule that it names", () => {
  const source = `
    // capabilities-ignore oversized-interface -- published
    export interface Job { a(): void; b(): void; c(): void; d(): void }
    // capabilities-ignore throwing-stub
    export class Idle implements Job {
      /** Documented. */
      // capabilities-ignore throwing-stub
      a() { throw new Error("x"); }
      // capabilities-ignore wide-parameter
      b() { throw new Error("x"); }
      c() { throw new Error("x"); }
      d() { console.log(1); }
    }`;
  assert.deepEqual(
    findings(source).map(({ symbol }) => symbol),
    ["Idle.b", "Idle.c"],
  );
});

const rewind = `function rewind(s: Stream) { s.seek(0); }`;

cases(
  "unsupported-call",
  {
    directly: [`const pipe = new Pipe();\npipe.seek();`, "seek"],
    "through an annotation": [`const pipe: Stream = new Pipe();\npipe.seek(0);`, "seek"],
    "several calls deep": [
      `${rewind} function outer(s: Stream) { s.read(); rewind(s); }\nconst pipe = new Pipe();\nouter(pipe);`,
      "pipe",
    ],
    "through recursion": [
      `function again(s: Stream, n: number) { s.seek(n); again(s, n); }\nagain(new Pipe(), 0);`,
      "new Pipe()",
    ],
    "from a factory": [`${rewind} function make(): Stream { return new Pipe(); }\nrewind(make());`, "make()"],
    "through a generic": [
      `function same<T>(value: T): T { return value; }\nsame<Stream>(new Memory()).seek(0); const s: Stream = same(new Pipe()); s.seek(0);`,
      "seek",
    ],
    "through an array": [
      `function all(list: Stream[]) { for (const s of list) s.seek(0); }\nall([new Memory(), new Pipe()]);`,
      "[new Memory(), new Pipe()]",
    ],
    "through forEach": [`const list: Stream[] = []; list.push(new Pipe());\nlist.forEach((s) => s.seek(0));`, "seek"],
    "through a map": [
      `const map = new Map<string, Stream>(); map.set("a", new Pipe()); map.set("b", new Memory());\nmap.get("b")?.seek(0); map.get("a")?.seek(1);`,
      "seek",
    ],
    "through a promise": [
      `async function open(): Promise<Stream> { return new Pipe(); }\nexport async function go() { (await open()).seek(0); }`,
      "seek",
    ],
    "through then": [
      `Promise.resolve<Stream>(new Memory()); void Promise.resolve(new Pipe()).then((s: Stream) => s.seek(0));`,
      "seek",
    ],
    "through a callback": [
      `function using(work: (s: Stream) => void) { work(new Pipe()); }\nusing((s) => s.seek(0));`,
      "new Pipe()",
    ],
    "through a constructor property": [
      `class Player { constructor(private s: Stream) {} restart() { this.s.seek(0); } }\nnew Player(new Pipe()).restart();`,
      "new Pipe()",
    ],
    "through an options object": [
      `function run({ from }: { from: Stream }) { from.seek(0); }\nrun({ from: new Pipe() });`,
      "seek",
    ],
    "after a check of something else": [
      `function f(s: Stream) { if (s.canWrite) s.seek(0); }\nf(new Pipe());`,
      "new Pipe()",
    ],
    "after a check that does not protect it": [
      `function f(s: Stream) { if (s.canSeek) console.log(1); s.seek(0); }\nf(new Pipe());`,
      "new Pipe()",
    ],
    "with a literal argument": [
      `function pack(mode: "gzip" | "zstd") { if (mode === "zstd") throw new Error("zstd is not supported"); }\npack("gzip"); pack("zstd");`,
      '"zstd"',
    ],
    "with an enum argument, passed on": [
      `enum From { Start, End } function move(from: From) { switch (from) { case From.Start: return 0; default: throw new Error("unsupported origin"); } }
       function go(from: From) { move(from); }\ngo(From.Start); go(From.End);`,
      "From.End",
    ],
  },
  ([code, expected]) => {
    reported("unsupported-call", withStream(code));
    assert.deepEqual(
      findings(withStream(code)).flatMap(({ rule, node }) => (rule.id === "unsupported-call" ? [node.getText()] : [])),
      [expected],
    );
  },
);

test("unsupported-call shows the path, and reports each wrong argument", () => {
  const source = withStream(
    `${rewind}\nfunction outer(s: Stream) { rewind(s); }\nconst pipe = new Pipe();\nouter(pipe);\nouter(new Memory());\nouter(pipe);`,
  );
  const found = findings(source).filter(({ rule }) => rule.id === "unsupported-call");
  assert.equal(found.length, 2);
  assert.deepEqual(
    found[0].related.map(({ node }) => lineOf(node)),
    ["function outer(s: Stream) { rewind(s); }", rewind, 'seek(): void { throw new Error("pipes have no position"); }'],
  );
});

cases(
  "unsupported-call is quiet",
  {
    "under a flag": `function f(s: Stream) { if (s.canSeek) s.seek(0); } f(new Pipe());`,
    "after an early exit": `${rewind} function f(s: Stream) { if (!s.canSeek) return; rewind(s); } f(new Pipe());`,
    "after a never helper": `function no(): never { throw new Error("x"); } function f(s: Stream) { if (!s.canSeek) no(); s.seek(0); } f(new Pipe());`,
    "under a helper": `const ok = (s: Stream) => s.canSeek; function f(s: Stream) { if (ok(s)) s.seek(0); } f(new Pipe());`,
    "after a precondition helper": `function need(s: Stream) { if (!s.canSeek) throw new Error("x"); } function f(s: Stream) { need(s); s.seek(0); } f(new Pipe());`,
    "under an alias": `function f(s: Stream) { const { canSeek } = s; if (canSeek) s.seek(0); } f(new Pipe());`,
    "under instanceof": `function f(s: Stream) { if (s instanceof Memory) s.seek(0); } f(new Pipe());`,
    "under a mode": `function f(s: Stream, rewind: boolean) { if (rewind) s.seek(0); } f(new Pipe(), false);`,
    "after a filter": `const list: Stream[] = [new Pipe()]; list.filter((s) => s.canSeek).forEach((s) => s.seek(0));`,
    "in a try": `${rewind} try { rewind(new Pipe()); } catch { console.log("no"); }`,
    "in a try further in": `function f(s: Stream) { try { s.seek(0); } catch { return; } } f(new Pipe());`,
    "in a test that expects it": `declare function expect(f: () => void): { toThrow(): void }; expect(() => new Pipe().seek()).toThrow();`,
    "for a variable that is assigned again": `let s: Stream = new Pipe(); s = new Memory(); s.seek(0);`,
    "for one of two results": `function open(fast: boolean): Stream { if (fast) return new Memory(); return new Pipe(); } open(true).seek(0);`,
    "for another call's result": `function same(s: Stream): Stream { return s; } same(new Pipe()).read(); same(new Memory()).seek(0);`,
    "for another element": `const list: Stream[] = [new Memory(), new Pipe()]; list[0].seek(0);`,
    "for another instance": `class Player { constructor(private s: Stream) {} next() { this.s.read(); } restart() { this.s.seek(0); } } new Player(new Pipe()).next(); new Player(new Memory()).restart();`,
    "for an instance that checks what it holds": `class Player { constructor(private s: Stream) {} restart() { if (this.s.canSeek) this.s.seek(0); } } new Player(new Pipe()).restart();`,
    "where the flow is unknown": `${rewind} const hidden: any = new Pipe(); hidden.read();`,
    "for a subclass that fixes it": `class Buffered extends Pipe { seek() { console.log(1); } } ${rewind} rewind(new Buffered());`,
    "for validation": `function pack(mode: "a" | "b") { if (mode === "b") throw new Error("disk full"); } pack("b");`,
  },
  (code) => assert.deepEqual(reported("unsupported-call", withStream(code)), []),
);

test("flag-mismatch points at the flag that lies", () => {
  const liar = `export class Liar implements Stream { canSeek = true; canWrite = true; read() { return 1; } write() { console.log(1); } seek() { throw new Error("x"); } }`;
  assert.deepEqual(reported("flag-mismatch", withStream(liar)), ["Liar.canSeek"]);
  assert.deepEqual(
    reported("flag-mismatch", withStream(liar.replace("canSeek = true", "canSeek = Date.now() > 0"))),
    [],
  );
  assert.deepEqual(
    reported("flag-mismatch", withStream(`export class Stuck extends Memory { seek() { throw new Error("x"); } }`)),
    ["Stuck.canSeek"],
  );
});

cases(
  "stale-check",
  {
    "after close": [`if (s.canSeek) { s.close(); s.seek(0); }`, 1],
    "after an early exit": [`if (!s.canRead) return; s.close(); s.readByte(); s.readByte();`, 1],
    "not before close": [`if (s.canSeek) { s.seek(0); s.close(); }`, 0],
    "not after a second check": [`if (s.canSeek) { s.close(); if (s.canSeek) s.seek(0); }`, 0],
    "not after a close that returns": [`if (s.canSeek) { if (Date.now()) { s.close(); return; } s.seek(0); }`, 0],
    "not after another member": [`if (s.canSeek) { s.flush(); s.seek(0); }`, 0],
    "not after closing another": [`if (s.canSeek) { other.close(); s.seek(0); }`, 0],
  },
  ([code, count]) => {
    const use = `import type { Stream } from "./stream.js"; export function use(s: Stream, other: Stream) { ${code} }`;
    assert.equal(reported("stale-check", { ...example, "use.ts": use }).length, count);
  },
);

test("unchecked-capability is quiet where the function, its callers or its constructor check", () => {
  const source = withStream(`
    export function own(s: Stream) { s.canSeek && s.seek(0); }
    function inner(s: Stream) { s.seek(0); }
    export function outer(s: Stream) { if (s.canSeek) inner(s); }
    export class Player { constructor(private s: Stream) { if (!s.canSeek) throw new Error("x"); } restart() { this.s.seek(0); } }
    export function bare(s: Stream) { s.seek(0); s.seek(1); }`);
  assert.deepEqual(reported("unchecked-capability", source), ["bare"]);
});

test("wide-parameter leaves signatures alone that another one dictates", () => {
  const source = withStream(`
    interface Sink { take(s: Stream): void }
    export class Real implements Sink { take(s: Stream) { s.seek(0); } }
    export const typed: (s: Stream) => void = (s: Stream) => s.seek(0);
    export const own = (s: Stream) => s.seek(0);`);
  assert.deepEqual(reported("wide-parameter", source), ["own.s"]);
});

test("empty-stub reports a member that others really implement", () => {
  const source = `
    interface Worker { work(): void; eat(): void; dispose(): void }
    export class Human implements Worker { work() { console.log(1); } eat() { console.log(2); } dispose() { console.log(3); } }
    export class Robot implements Worker { work() { console.log(1); } eat() {} dispose() {} }`;
  assert.deepEqual(reported("empty-stub", source), ["Robot.eat"]);
});

test("unchecked-capability is quiet for a client that asks for the capability", () => {
  assert.deepEqual(reported("unchecked-capability", refactored("intersection-parameter", example, "--all")), []);
});

test("the links of a very long chain are read like those of a short one", () => {
  const chain = (last) => `${Array(400).fill("s.read()").join(" + ")} + ${last}`;
  const source = withStream(`
    const all = (s: Stream) => { s.write(1); s.seek(0); return 1; };
    export const reads = (s: Stream) => ${chain("1")};
    export const handsOn = (s: Stream) => all(s) + ${chain("1")};`);
  assert.deepEqual(reported("wide-parameter", source), ["reads.s"]);
});
