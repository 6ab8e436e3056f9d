import assert from "node:assert/strict";
import { test } from "node:test";
import { refactorings, refactoringWithId } from "../../../src/engine";
import { errorFixed, fixRefusal } from "../../support/error-fixes";
import { assertHas, assertLacks, attempt, load } from "../../support/project";
import { refusals } from "../../support/refusals";

const id = "implement-capabilities";
const stream = `export interface Stream<T> {
  readonly canSeek: boolean;
  readonly canWrite: boolean;
  read(): T;
  write(value: T): void;
  /** From the start. */
  seek(offset: number): void;
  close(): void;
}
`;

test("the contract is split, and the flags tell the truth", () => {
  const after = errorFixed(
    id,
    {
      "stream.ts": stream,
      "log.ts": `import type { Stream } from "./stream";\nexport class Log implements Stream<string> {\n  write(value: string) { console.log(value); }\n  close() {}\n}\n`,
    },
    "Log",
  );
  assertHas(
    after["log.ts"],
    "class Log implements Writable<string> {",
    "readonly canSeek = false;",
    "readonly canWrite = true;",
  );
  assertLacks(after["log.ts"], "throw");
  assertHas(after["stream.ts"], "/** From the start. */\n  seek(");
});

test("a flag is known by what it guards, where its name says nothing", () => {
  const source = `
    interface Shelf { readonly canWrite: boolean; get(): string; put(): void }
    class Rom implements Shelf { get() { return "r"; } }
    export function fill(shelf: Shelf) { if (shelf.canWrite) shelf.put(); }
    fill(new Rom());`;
  assertHas(errorFixed(id, source, "Rom"), "readonly canWrite = false");
});

test("capabilities that exist are reused", () => {
  const after = errorFixed(
    id,
    `
    interface A { a(): void }
    interface B { b(): void }
    interface C { c(): void }
    export interface All extends A, B, C {}
    export class Two implements All { a() {} c() {} }`,
    "Two",
  );
  assertHas(after, "class Two implements A, C {", "interface All extends A, B, C {}");
});

test("a base's members are split in the base", () => {
  const after = errorFixed(
    id,
    `
    export interface Base {
      open(): void;
      lock(): void;
    }
    export interface Door extends Base {
      knock(): void;
      ring(): void;
    }
    export class Gate implements Door { open() {} }`,
    "Gate",
  );
  assertHas(after, "Gate implements BaseCore {", "Door extends Base {\n  knock(): void;\n  ring(): void;");
});

test("a type of a dependency gives way to Pick", () => {
  const after = errorFixed(
    id,
    {
      "node_modules/io/index.d.ts": "export interface Io { get(): number; put(value: number): void }",
      "main.ts": `import type { Io } from "io";\nexport class In implements Io { get() { return 1; } }\n`,
    },
    "In",
  );
  assertHas(after["main.ts"], 'implements Pick<Io, "get">');
});

test("only the two fixes are offered unasked, and only on the header of a class that lacks members", () => {
  const offered = (body) => {
    const { model, nodeOf } = load(`interface P { a(): void; b(): void }\n${body}`);
    const moves = refactorings.slice(refactorings.indexOf(refactoringWithId(id)));
    return moves.filter((move) => move.at(model, nodeOf(), false).length > 0).map((move) => move.id);
  };
  assert.deepEqual(offered("class ‸X implements P { a() {} }"), [id, "move-to-optional-capability"]);
  assert.deepEqual(offered("class X implements P { ‸a() {} }"), []);
  assert.deepEqual(offered("class ‸X implements P { a() {} b() {} }"), []);
});

test("the clients that the class reaches ask for less, and their checks narrow", () =>
  assertHas(
    errorFixed(
      id,
      `${stream}
export function rewind(from: Stream<number>) { if (from.canSeek) from.seek(0); return from.read(); }
class Pipe implements Stream<number> {
  read() { return 1; } // always
  write() {}
  close() {}
}
rewind(new Pipe());
`,
      "Pipe",
    ),
    "if (isSeekable(from)) from.seek(0);",
    "  read() { return 1; } // always\n  write() {}\n  close() {}\n}",
  ));

test("a client that only a subclass reaches keeps its type, which promises less", () =>
  assertHas(
    errorFixed(
      id,
      "interface P { a(): void; b(): void }\nclass X implements P { a() {} }\nclass Y extends X {}\nfunction use(p: P) { p.a(); }\nuse(new Y());\n",
      "X",
    ),
    "interface P { a(): void; }",
    "use(p: P)",
  ));

const port = `export abstract class Port {
  abstract send(): void;
  /** Stops it. */
  abstract cancel(): void;
}
export class Fast extends Port { send() {} cancel() {} }
export class Slow extends Port { send() {} }
export function stop(port: Port) { port.cancel(); }
`;

test("an abstract member moves to an interface of the subclasses that have it", () =>
  assertHas(
    errorFixed(id, port, "Slow"),
    "interface CancelablePort extends Port {\n  /** Stops it. */\n  cancel(): void;\n}",
    "class Port {\n  abstract send(): void;\n}",
    "Fast extends Port implements CancelablePort",
    "class Slow extends Port { send() {} }",
    "stop(port: CancelablePort)",
  ));

test("a cast is no obstacle", () =>
  assertLacks(errorFixed(id, `${port}export const slow = new Slow() as unknown;\n`, "Slow"), "abstract cancel"));

test("an error that only lists fewer missing members is no new one", () => {
  const pipe = "class Pipe implements Stream<1> { read() { return 1 as const; } write() {} close() {} }";
  const { after } = attempt(id, `${stream}${pipe}\nconst s: Stream<1> = new Pipe();\ns.seek(0);\n`, "Pipe");
  assertHas(after["main.ts"], "readonly canSeek = false;");
});

test("a use that the class can come to gets a check, with no flag", () => {
  const sources = `interface P { a(): void; stop(): void }\nclass X implements P { a() {} }\nconst p: P = new X();\np.stop();\n`;
  assert.match(errorFixed(id, sources, "X"), /as\w+\(p\)\.stop\(\)/);
});

test("a base that calls the member checks itself", () =>
  assertHas(
    errorFixed(id, port.replace("abstract send(): void;", "send() { this.cancel(); }"), "Slow"),
    "send() { asCancelablePort(this).cancel(); }",
  ));

refusals(
  id,
  "Empty",
  { "a class with no member yet": [`${stream}class Empty implements Stream<number> {}`, /no member of Stream yet/] },
  fixRefusal,
);

const lamp = `
  interface Lamp { name(): string; dim(by: number): void }
  class Led implements Lamp { name() { return "led"; } dim(by: number) { console.log(by); } }
  class Candle implements Lamp { name() { return "candle"; } }
  export const lamps: Lamp[] = [new Led(), new Candle()];`;

test("binding a missing method still fails at once", () => {
  const after = errorFixed(
    id,
    `${lamp}\nexport const dimmers = () => lamps.map((one) => one.dim.bind(one));`,
    "Candle",
  );
  assert.match(after, /as\w+\(one\)\.dim\.bind\(one\)/);
});

test("a test for the missing method is not made always true", () => {
  const source = `${lamp}\nfor (const one of lamps) if (typeof one.dim === "function") one.dim(1);`;
  assertHas(attempt(id, source, "Candle").after["main.ts"], `if (typeof one.dim === "function") one.dim(1);`);
});
