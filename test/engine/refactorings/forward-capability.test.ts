import assert from "node:assert/strict";
import { cases } from "../../support/cases";
import { attempt, errorsOf, outputOf, refusal, reported } from "../../support/project";
import { test } from "node:test";

const pipes = `
export interface Pipe { push(text: string): void; flush?(): void }
export class Tank implements Pipe { push(text: string) { console.log(text); } flush() { console.log("flushed"); } }
export class Hose implements Pipe { push(text: string) { console.log(text); } }
function end(pipe: Pipe) { if (pipe.flush) pipe.flush(); else console.log("nothing to flush"); }
`;
const meter = (field = "private readonly inner: Pipe") =>
  `class Meter implements Pipe {\n  constructor(${field}) {}\n  push(text: string) { this.inner.push(text); }\n}\n`;
const both = (wrap) => `end(${wrap("new Tank()")}); end(${wrap("new Hose()")});`;
const tee = `
interface Pipe { push(text: string): void; flush(): void }
class Tank implements Pipe { push(text: string) { console.log(text); } flush() { console.log("flushed"); } }
class Tee implements Pipe {
  constructor(private readonly all: Pipe[]) {}
  push(text: string) { for (const pipe of this.all) pipe.push(text); }
  flush() {}
}
new Tee([new Tank(), new Tank()]).flush();`;

cases(
  "a wrapper has a member exactly when its inner value does",
  {
    "a class": [pipes + meter() + both((inner) => `new Meter(${inner})`), ["flushed", "nothing to flush"]],
    "a class whose inner value changes": [
      `${pipes}${meter("public inner: Pipe")}const meter = new Meter(new Tank()); end(meter); meter.inner = new Hose(); end(meter);`,
      ["flushed", "nothing to flush"],
    ],
    "a literal": [
      `${pipes}const metered = (inner: Pipe): Pipe => ({ push: (text) => inner.push(text) });\n${both((inner) => `metered(${inner})`)}`,
      ["flushed", "nothing to flush"],
    ],
    "a composite that did nothing": [tee, ["flushed", "flushed"]],
    "a class that inherits a throwing default": [
      `class Pipe { push(text: string) { console.log(text); } flush(): void { throw new Error("not supported"); } }
class Tank extends Pipe { flush() { console.log("flushed"); } }
class Meter extends Pipe {\n  constructor(private readonly inner: Pipe) { super(); }\n  push(text: string) { this.inner.push(text); }\n}
new Meter(new Tank()).flush();`,
      ["flushed"],
    ],
  },
  ([source, printed]) => {
    assert.equal(reported("dropped-capability", source).length, 1);
    const { before, after } = attempt("forward-capability", source, "--all");
    assert.notDeepEqual(outputOf(before), printed);
    assert.deepEqual(errorsOf(after), []);
    assert.deepEqual(outputOf(after), printed);
    assert.deepEqual(reported("dropped-capability", after), []);
  },
);

cases(
  "a wrapper that restricts on purpose is not reported",
  {
    "by its name": pipes + meter().replace("Meter", "WriteOnlyPipe"),
    "by its comment": `${pipes}/** Deliberately keeps callers from ending the pipe. */\n${meter()}`,
    "over a class that lacks the member": pipes + meter("private readonly inner: Hose"),
  },
  (source) => assert.deepEqual(reported("dropped-capability", source), []),
);

test("a composite's result is for its author to combine", () => {
  const source = `
    interface Pipe { push(text: string): void; level?(): number }
    export class Tank implements Pipe { push(text: string) { console.log(text); } level() { return 1; } }
    export class Tee implements Pipe { constructor(private all: Pipe[]) {} push(text: string) { this.all.forEach((pipe) => pipe.push(text)); } }`;
  assert.match(refusal("forward-capability", source, "Tee"), /how to combine the results of 'level'/);
});
