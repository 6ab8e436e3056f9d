import { test } from "node:test";
import { assertHas, refactored } from "../../support/project";
import { refusals } from "../../support/refusals";

const id = "interface-to-function";
const rule = "export interface Rule<T> {\n  /** True if it holds. */\n  check(value: T): boolean;\n}\n";
const even =
  "export class Even implements Rule<number> {\n  // By remainder.\n  check(value: number) {\n    return value % 2 === 0;\n  }\n}\n";

test("classes, literals and calls are rewritten across files", () => {
  const after = refactored(
    id,
    {
      "rule.ts": rule + even,
      "index.ts": 'export { Even, type Rule } from "./rule";\n',
      "main.ts": `
      import { Even, type Rule } from "./index";
      const check = (value: number) => value > 1;
      function not(rule: Rule<number>): Rule<number> {
        return { check(value) { return !rule.check(value); } };
      }
      function run(rule?: Rule<number>) { console.log(rule?.check(2)); }
      run(new Even());
      run(not({ check }));
      run({ check: (value) => not({ check(inner) { return inner > 5; } }).check(value) } satisfies Rule<number>);
      run();`,
    },
    "Rule",
  );
  assertHas(
    after["rule.ts"],
    "/** True if it holds. */\nexport type Rule<T> = (value: T) => boolean;",
    "// By remainder.\nexport function even(value: number) {\n  return",
  );
  assertHas(
    after["main.ts"],
    "import { even,",
    "return (value) => { return !rule(value); };",
    "rule?.(2)",
    "run(even)",
    "not(check)",
  );
});

refusals(id, "Rule", {
  "two methods": ["interface Rule { a(): void; b(): void }", /one required method/],
  "a method that functions have": ["interface Rule { call(value: number): void }", /Every function has/],
  "no implementer in the project": [rule, /comes from outside/],
  "a cast": [`${rule}${even}export const load = (x: unknown) => x as Rule<1>;`, /comes from outside/],
  "a presence test": [`${rule}${even}export const fits = (r: Rule<1>) => typeof r.check;`, /'check' is tested for/],
  state: [
    `${rule}class Above implements Rule<number> { limit = 1; check(n: number) { return n > this.limit; } }`,
    /Above has more to it/,
  ],
  this: [
    `${rule}const odd: Rule<number> = { check(n) { return n === 1 || (n > 1 && this.check(n - 2)); } };`,
    /uses 'this'/,
  ],
  instanceof: [`${rule}${even}export const f = (x: unknown) => x instanceof Even;`, /needed as a class/],
  identity: [`${rule}${even}new Set<Rule<number>>().add(new Even());`, /identity of a Rule matters/],
  "a union that typeof takes apart": [`${rule}export let r: Rule<1> | (() => void);`, /change its meaning/],
  "a sub-interface": [`${rule}interface Named extends Rule<1> { name: string }`, /Named extends Rule/],
  "an implementer that does not say so": [`${rule}export const r = { check: () => true };`, /without saying so/],
});

const literal = "interface Rule { check(): boolean }\nconst rule: Rule = { check: () => true };\n";
refusals(id, "Rule", {
  "a spread": [`${literal}const copy = { ...rule };`, /used as an object/],
  "a type with the same method": [
    `${literal}function run({ check }: { check(): boolean }) {}\nrun(rule);`,
    /of its own/,
  ],
  "its keys": [`${literal}Object.keys(rule);`, /used as an object/],
  typeof: [`${literal}console.log(typeof rule);`, /used as an object/],
  "a parameter for any object": [`${literal}function save(value: unknown) {}\nsave(rule);`, /used as an object/],
});
