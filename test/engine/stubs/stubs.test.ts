import assert from "node:assert/strict";
import { test } from "node:test";
import { cases } from "../../support/cases";
import { explained, findings, reported } from "../../support/project";

const withBody = (member, before = "") =>
  `${before}\ninterface Job { run(input: string): unknown }\nexport class Idle implements Job { ${member} }`;

cases(
  "a stub",
  {
    throws: withBody(`run() { throw new Error("x"); }`),
    rejects: withBody(`run() { return Promise.reject(new Error("x")); }`),
    "rejects in an executor": withBody(`run() { return new Promise((_, reject) => reject(new Error("x"))); }`),
    "calls a never helper": withBody(`run() { return fail(); }`, `declare function fail(): never;`),
    "calls a helper that always throws": withBody(
      `run() { outer(); }`,
      `function inner() { throw new Error("x"); } const outer = () => { inner(); };`,
    ),
    "calls a private helper": withBody(`run() { this.#no(); } #no() { throw new Error("x"); }`),
    "calls a static helper": withBody(
      `run() { Errors.raise(); }`,
      `class Errors { static raise() { throw new Error("x"); } }`,
    ),
    "calls a helper of a field": withBody(
      `private errors = new Errors(); run() { this.errors.raise(); }`,
      `class Errors { raise(): never { throw new Error("x"); } }`,
    ),
    "asserts false": withBody(
      `run() { check(false, "x"); }`,
      `declare function check(value: unknown, text: string): asserts value;`,
    ),
    "asserts false with a plain helper": withBody(
      `run() { check(false); }`,
      `function check(value: boolean) { if (!value) throw new Error("x"); }`,
    ),
    "throws a shared constant": withBody(`run() { throw failure; }`, `const failure = new Error("x");`),
    "logs first": withBody(
      `run(input: string) { const text = "no " + input; console.warn("idle", text); throw new Error(text); }`,
    ),
    "logs a variable first": withBody(
      `run(input: string) { const text = "no " + input; console.warn(text); throw new Error(text); }`,
    ),
    "throws in both branches": withBody(
      `run(input: string) { if (input) throw new Error("a"); else return Promise.reject("b"); }`,
    ),
    "is an arrow property": withBody(`run = () => { throw new Error("x"); };`),
    "names a throwing function": withBody(`run = fail;`, `function fail(): never { throw new Error("x"); }`),
    "is made by a factory": withBody(
      `run = failing("run");`,
      `const failing = (name: string) => () => { throw new Error(name); };`,
    ),
    "mentions its argument": withBody("run(input: string) { throw new Error(`cannot run ${input}`); }"),
  },
  (source) => assert.deepEqual(reported("throwing-stub", source), ["Idle.run"]),
);

cases(
  "not a stub",
  {
    "throws on one path": withBody(`run(input: string) { if (input) return 1; throw new Error("not supported"); }`),
    "catches what it throws": withBody(`run() { try { throw new Error("x"); } catch { return 1; } }`),
    "drops a rejection": withBody(`run() { void fail(); fail(); }`, `async function fail() { throw new Error("x"); }`),
    "rethrows its argument": withBody(`run(input: string) { throw input; }`),
    "cleans up, then throws": withBody(`done = false; run() { this.done = true; throw new Error("aborted"); }`),
    "has its own Promise": withBody(`run() { return Promise.reject(); }`, `const Promise = { reject: () => 1 };`),
    "is filled in at run time": withBody(
      `run = (): number => { throw new Error("x"); }; start() { this.run = () => 1; }`,
    ),
    "is in a class whose constructor returns another object": `interface File { read(): number } declare const Real: new () => File;
      export class Facade implements File { constructor() { return new Real(); } read(): number { throw new Error("not supported"); } }`,
    "is a throw helper": `export abstract class Base { protected fail(text: string) { throw new Error(text); } go() { if (Date.now()) this.fail("x"); } }`,
    "is promised to throw": `interface Reporter { fail(): never } export class Loud implements Reporter { fail(): never { throw new Error("x"); } }`,
    "is a Proxy trap": `export const frozen = new Proxy({}, { set() { throw new Error("not supported"); } });`,
    "has no contract": `export class Alone { run() { throw new Error("not supported"); } }`,
    "throws the error that it holds": `interface Result { get(): number } export class Failed implements Result { constructor(private error: Error) {} get(): number { throw this.error; } }`,
  },
  (source) => assert.deepEqual(reported("throwing-stub", source), []),
);

test("a member that calls a base class's hook is not a stub itself", () => {
  const source = `export abstract class Texture { write(data: string): void { throw new Error("not implemented"); } copy(data: string): void { this.write(data); } }`;
  assert.deepEqual(reported("throwing-stub", source), ["Texture.write"]);
});

test("each kind of stub has its severity", () => {
  const found = findings(`
    interface Job { a(): void; b(): void; works(): void }
    export class Idle implements Job {
      works() { console.log(1); }
      a() { throw new Error("There is no queue."); }
      b() { throw new Error("Method not implemented."); }
    }
    class Base {
      c() { throw new Error("Subclasses must override this."); }
      d() { throw new Error("no"); }
      e() { throw new Error("no"); }
    }
    export class One extends Base { c() {} d() {} e() {} }
    export class Two extends Base { c() {} e() {} }
  `).filter(({ rule }) => rule.id === "throwing-stub");
  assert.deepEqual(
    found.map(({ symbol, kind, severity }) => `${symbol} ${kind} ${severity}`),
    [
      "Idle.a unsupported warning",
      "Idle.b todo info",
      "Base.c abstract info",
      "Base.d default info",
      "Base.e abstract info",
    ],
  );
});

test("every kind of implementer is found, through renamed imports", () => {
  const stub = `{ run() { throw new Error("x"); }, id: 1 }`;
  const sources = {
    "job.ts": `export type Job = { run(): void; id: number }; export interface Task extends Job {}`,
    "main.ts": `
      import type { Job as Work, Task } from "./job.js";
      export const annotated: Work = ${stub};
      export const satisfying = ${stub} satisfies Work;
      export function make(): Task { return ${stub}; }
      export async function later(): Promise<Work> { return ${stub}; }
      export function give(take: (job: Work) => void) { take(${stub}); }
      export const Expression = class implements Work { id = 1; run() { throw new Error("x"); } };
      abstract class Middle implements Task { id = 1; abstract run(): void; }
      export class Deep extends Middle { run() { throw new Error("x"); } }
      export const untyped = ${stub};
    `,
  };
  const expected = [
    "annotated",
    "satisfying",
    "object in make",
    "object in later",
    "object in give",
    "Expression",
    "Deep",
  ];
  assert.deepEqual(
    reported("throwing-stub", sources),
    expected.map((name) => `${name}.run`),
  );
});

test("an interface of the same name in another file is another contract", () => {
  const sources = {
    "a.ts": `export interface Job { run(): void; stop(): void } export class A implements Job { run() {} stop() { throw new Error("x"); } }`,
    "b.ts": `export interface Job { run(): void; stop(): void } export class B implements Job { run() {} stop() { console.log(1); } }`,
  };
  assert.deepEqual(
    explained(sources, "b.ts#Job").implementers.map(({ name }) => name),
    ["B"],
  );
});

test("support has five levels, and inherited bodies count", () => {
  const { implementers } = explained(
    `
    interface Port { a(): void; b(): void; c(): void; d(): number[]; e?(): void; f(mode: "x" | "y"): void }
    class Base { a() { throw new Error("x"); } }
    class Real extends Base implements Port {
      constructor(private readonly mode: "r" | "w") { super(); }
      b() { console.log(1); }
      c() { if (this.mode !== "w") throw new Error("opened for reading"); console.log(1); }
      d() { return []; }
      f(mode: "x" | "y") { if (mode === "y") throw new Error("y is not supported"); }
    }`,
    "Port",
  );
  assert.deepEqual(implementers[0].support, {
    a: "stub",
    b: "implemented",
    c: "conditional",
    d: "noop",
    e: "absent",
    f: "conditional",
  });
});

test("fakes in tests are passed over unless a setting says otherwise", () => {
  const sources = {
    "job.ts": `export interface Job { run(): void; stop(): void }`,
    "job.test.ts": `import type { Job } from "./job.js"; export const fake: Job = { run() {}, stop() { throw new Error("x"); } };`,
  };
  assert.deepEqual(findings(sources), []);
  assert.deepEqual(reported("throwing-stub", sources, { includeTests: true }), ["fake.stop"]);
});
