import assert from "node:assert/strict";
import { test } from "node:test";
import { assertHas, assertLacks, refactored } from "../../support/project";
import { refusals } from "../../support/refusals";

const id = "inline-mirror";
const mirror = "export interface IBox<T> {\n  get(): T;\n}\n";
const box =
  "export class Box<T> implements IBox<T> {\n  constructor(private value: T) {}\n  get(): T { return this.value; }\n}\n";

test("uses in other files import the class as a type, and comments move to it", () => {
  const after = refactored(
    id,
    {
      "types.ts":
        "export interface Named { name(): string }\n/** Holds one value. */\nexport interface IBox<T> extends Named {\n  /** The value. */\n  get(): T;\n}\n",
      "box.ts": `import type { IBox } from "./types";\n${box.replace("  get", '  name(): string { return ""; }\n  get')}`,
      "use.ts": 'import type { IBox } from "./types";\nexport const open = (box: IBox<number>) => box.get();\n',
    },
    "IBox",
    { compilerOptions: { noUnusedLocals: true, verbatimModuleSyntax: true } },
  );
  assertHas(
    after["box.ts"],
    "/** Holds one value. */\nexport class Box<T> implements Named {",
    "/** The value. */\n  get()",
  );
  assert.equal(
    after["use.ts"],
    'import type { Box } from "./box";\nexport const open = (box: Box<number>) => box.get();\n',
  );
  assertLacks(after["types.ts"], "IBox");
});

test("an abstract base takes the interface's place", () => {
  const after = refactored(
    id,
    `
    export interface IJob { run(): void }
    export abstract class Job implements IJob { abstract run(): void }
    export class Print extends Job implements IJob { run() { console.log(1); } }
    export const jobs: IJob[] = [new Print()];`,
    "IJob",
  );
  assertHas(after, "abstract class Job {", "Print extends Job {", "jobs: Job[]");
});

test("a class that is its module's default export is imported as that", () => {
  const after = refactored(
    id,
    {
      "cell.ts":
        "export interface ICell { get(): 1 }\nexport default class Cell implements ICell { get(): 1 { return 1; } }\n",
      "use.ts": 'import type { ICell } from "./cell";\nexport let cell: ICell;\n',
    },
    "cell.ts#ICell",
  );
  assertHas(after["use.ts"], 'import type Cell from "./cell";\nexport let cell: Cell;');
});

refusals(id, "IBox", {
  "a second class": [
    `${mirror}${box}class Crate implements IBox<1> { get() { return 1 as const; } }`,
    /is an IBox too/,
  ],
  "a fake in a test": [
    {
      "box.ts": mirror + box,
      "box.test.ts": 'import type { IBox } from "./box";\nexport const fake: IBox<number> = { get: () => 1 };',
    },
    /fake is an IBox too/,
  ],
  "a member that the interface hides": [mirror + box.replace("private", "public"), /hides 'value'/],
  "no class": [mirror, /No class declaration/],
  "decorator metadata": [
    `${mirror}${box}declare const inject: ClassDecorator;\n@inject export class User { constructor(box: IBox<1>) {} }`,
    /dependency injection/,
    { compilerOptions: { experimentalDecorators: true, emitDecoratorMetadata: true } },
  ],
});
refusals(id, "ICell", {
  "a property that the class makes readonly": [
    "interface ICell { n: number }\nclass Cell implements ICell { readonly n: number = 1 }",
    /not the same/,
  ],
  "a method that takes less": [
    "interface ICell { set(n: 1 | 2): void }\nclass Cell implements ICell { set(n: 1) {} }",
    /not the same/,
  ],
  "a copy by spread": [
    "interface ICell { n: number }\nclass Cell implements ICell { n = 1 }\nconst copy = (cell: ICell): ICell => ({ ...cell });",
    /is an ICell too/,
  ],
  "a class that the interface hides": [
    "export interface ICell { n: number }\nclass Cell implements ICell { n = 1 }",
    /keeps it hidden/,
  ],
});
