import assert from "node:assert/strict";
import { test } from "node:test";
import { cases } from "../../support/cases";
import { assertHas, assertLacks, findings, refactored } from "../../support/project";
import { refusals } from "../../support/refusals";

const id = "make-abstract";
const fail = 'throw new Error("Subclasses must override this");';
const shapes = (base, derived, rest = "") =>
  `export class Shape {\n  ${base}\n}\nexport class Square extends Shape {\n  ${derived}\n}\n${rest}`;
const area = [`area(): number { ${fail} }`, "area() { return 4; }"];

cases(
  "the stub becomes a signature",
  {
    "an async method with a default": [
      `protected async area(scale = 1): Promise<number> { ${fail} }`,
      "protected async area() { return 4; }",
      "protected abstract area(scale?: number): Promise<number>;",
    ],
    "a getter": [`get area(): number { ${fail} }`, "get area() { return 4; }", "abstract get area(): number;"],
    "a property": [`area = (): number => { ${fail} };`, "area = () => 4;", "abstract area: () => number;"],
    overloads: [
      `area(): number;\n  area(unit: string): number;\n  area(unit?: string): number { ${fail} }`,
      "area() { return 4; }",
      "abstract area(): number;\n  abstract area(unit: string): number;\n}",
    ],
    "a comment in the body": [
      `area(): number {\n    // Each shape knows.\n    ${fail}\n  }`,
      area[1],
      "// Each shape knows.\n  abstract area(): number;",
    ],
  },
  ([base, derived, expected]) =>
    assertHas(refactored(id, shapes(base, derived), "Shape.area"), "export abstract class Shape", expected),
);

test("the helper that only the stub called goes too", () => {
  const sources = shapes("area(): number { return override(); }", area[1], `function override(): never { ${fail} }\n`);
  assertLacks(refactored(id, sources, "Shape.area", { compilerOptions: { noUnusedLocals: true } }), "override");
});

test("it is the finding's fix, unless the class is instantiated", () => {
  const fixes = (rest) => findings(shapes(area[0], area[1], rest)).find(({ kind }) => kind === "abstract").fixes;
  assert.equal(fixes("")[0], id);
  assert.ok(!fixes("new Shape();").includes(id));
});

refusals(id, "Shape.area", {
  "an instance": [shapes(area[0], area[1], "new Shape();"), /Shape is instantiated here/],
  "new this": [shapes(`${area[0]}\n  static make() { return new this(); }`, area[1]), /instantiated here/],
  "a constructor that is handed on": [shapes(area[0], area[1], "export const kinds = [Shape];"), /handed on/],
  "a subclass that inherits the stub": [
    shapes(area[0], area[1], "export class Dot extends Shape {}"),
    /Dot does not override/,
  ],
  "a call through super": [shapes(area[0], "area() { return Date.now() > 0 ? 4 : super.area(); }"), /through 'super'/],
  "a member that works": [shapes("area(): number { return 1; }", area[1]), /not a stub/],
});
refusals(id, "Shape.area", {
  "a class from a dynamic import": [
    {
      "shape.ts":
        'export class Shape { area(): number { throw new Error("abstract"); } }\nexport class Dot extends Shape { area() { return 0; } }',
      "lazy.ts":
        'export async function make() { const { Shape: Loaded } = await import("./shape"); return new Loaded(); }',
    },
    /handed on here/,
  ],
  "a property that an initializer reads": [
    'class Shape { area = (): number => { throw new Error("abstract"); }; size = this.area; }\nclass Dot extends Shape { area = () => 0 }',
    /while the object is made/,
  ],
});
