// Which fixes a scan lists, and what it takes for a test.
import assert from "node:assert/strict";
import { test } from "node:test";
import ts from "typescript";
import { findingsIn, Model } from "../../../src/engine";
import { cases } from "../../support/cases";
import { assertJudged } from "../../support/judged";
import { attempt, explained, findings, load } from "../../support/project";

const bankWith = (body, more = "") => `
  export interface Bank { balance(): number; lend(sum: number): number; }
  export class Branch implements Bank { balance() { return 1; } lend(sum: number) { return sum; } }
  export class Jar implements Bank {
    private readonly why = "A jar lends nothing";
    balance() { return this.why.length; }
    lend(sum: number): number { ${body} }
  }
  ${more}
  const banks: Bank[] = [new Branch(), new Jar()];
  export const borrow = (index: number) => banks[index].lend(1);`;

cases(
  "a removal is listed only where it gives an edit",
  {
    "a plain error": [bankWith(`throw new Error("Not supported");`), true],
    "an error from a private field": [bankWith(`throw new Error(this.why);`), false],
    "an error from a parameter": [bankWith("throw new Error(`Cannot lend ${sum}`);"), false],
    "a log before the error": [bankWith(`console.log("no"); throw new Error("Not supported");`), false],
    "errors of two classes": [
      bankWith(
        `throw new Error("Not supported");`,
        `export class Sock implements Bank {
          balance() { return 2; }
          lend(): number { throw new TypeError("Not supported"); }
        }`,
      ),
      false,
    ],
    "a member that the language calls": [
      bankWith(`throw new Error("Not supported");`).replace(/lend\b/g, "toJSON"),
      false,
    ],
  },
  ([sources, works]) => {
    const fixes = findings(sources).flatMap((finding) => finding.fixes);
    assert.equal(attempt("remove-stubs", sources, "Jar").files.length > 0, works);
    assert.deepEqual([fixes.includes("remove-stubs"), fixes.includes("migrate")], [works, works]);
    assert.ok(fixes.includes("document-support"));
  },
);

cases(
  "findings",
  {
    "a certain crash is a warning, though only its author can write the member": {
      sources: bankWith(`throw new Error("Method not implemented.");`, "export const sum = new Jar().lend(1) + 1;"),
      says: [/^warning unsupported-call Jar.lend/m],
      omits: [/^warning throwing-stub/m],
    },
    "a message that the thing is not there is an answer": {
      sources: bankWith("throw new Error(`No such account: ${sum}`);"),
      says: [/^hint throwing-stub Jar.lend/m],
      omits: [/^warning/m],
    },
    "the name of an error class alone makes no answer": {
      sources: bankWith("throw new NoSuchLoanError();", "class NoSuchLoanError extends Error {}"),
      says: [/^warning throwing-stub Jar.lend/m],
    },
    "a stub of a required method passes a check for it": {
      sources: bankWith(
        `throw new Error("Not supported");`,
        `export const offer = (bank: Bank) => (typeof bank.lend === "function" ? bank.lend(1) : 0);`,
      ),
      says: [/flag-mismatch Jar.lend .* will crash\.$/m],
    },
    "a flag speaks for the members that have its word in the singular": {
      sources: `
        export interface Team { allowPeople: boolean; name(): string; addPerson(): void; listPeople(): string[]; }
        export class Crew implements Team {
          allowPeople = true;
          name() { return "crew"; }
          addPerson() { console.log(1); }
          listPeople() { return ["a"]; }
        }
        export class Fleet implements Team {
          allowPeople = false;
          name() { return "fleet"; }
          addPerson(): void { throw new Error("Not supported"); }
          listPeople(): string[] { throw new Error("Not supported"); }
        }`,
      explain: ["Team"],
      says: [/^capability \w+ = addPerson listPeople; flag allowPeople$/m],
    },
    "a TODO comment marks a stub as unfinished": {
      sources: bankWith(`/* TODO: ask the owner */ throw new Error("lend");`),
      says: [/^info throwing-stub Jar.lend .* not written yet/m],
      omits: [/^warning/m],
    },
    "a TODO comment does not outweigh a message": {
      sources: bankWith(`/* TODO: say it better */ throw new Error("Not supported");`),
      says: [/^warning throwing-stub Jar.lend/m],
    },
    "a wrapper is returned by way of a constant": {
      sources: `
        export interface Feed { read(): string; tail?(): string[]; }
        export class Live implements Feed { read() { return "a"; } tail() { return ["a"]; } }
        export function traced(feed: Feed): Feed {
          const wrapped = { read: () => feed.read() };
          return wrapped;
        }
        export const show = (feed: Feed) => (feed.tail ? feed.tail() : [feed.read()]);
        show(traced(new Live()));`,
      says: [/^warning dropped-capability .*'tail'/m],
    },
    "a wrapper fails a guard of several statements": {
      sources: `
        export interface Cache { get(key: string): string; }
        export interface Expiring extends Cache { age(key: string): number; }
        export function isExpiring(cache: Cache): cache is Expiring {
          if (!cache) return false;
          const candidate = cache as Partial<Expiring>;
          return typeof candidate.age === "function";
        }
        export class Remote implements Expiring { get(key: string) { return key; } age() { return Date.now(); } }
        export class Timed implements Cache {
          constructor(private readonly inner: Cache) {}
          get(key: string) { return this.inner.get(key); }
        }
        export const ageOf = (cache: Cache) => (isExpiring(cache) ? cache.age("a") : -1);
        ageOf(new Timed(new Remote()));`,
      says: [/^warning dropped-capability Timed .*'age'/m],
    },
  },
  assertJudged,
);

cases(
  "a name that only repeats a member is a stand-in",
  {
    "a word of no dictionary": ["mpurge", "ShelfWithMpurge"],
    "a verb and a noun that other members have too": ["getLabels", "ShelfWithGetLabels"],
  },
  ([member, standIn]) => {
    const sources = `
      export interface Shelf { addLabel(): void; ${member}(): void; }
      export class Oak implements Shelf { addLabel() { console.log(1); } ${member}() { console.log(2); } }
      export class Pine implements Shelf { addLabel() { console.log(3); } ${member}() { throw new Error("Not supported"); } }`;
    const named = explained(sources, "Shelf").capabilities.map(({ name, needsName }) => [name, needsName]);
    assert.deepEqual(named, [[standIn, true]]);
  },
);

test("no removal is listed where the project extends a config that is missing", () => {
  const { program, host } = load(bankWith(`throw new Error("Not supported");`));
  const { errors } = ts.parseJsonConfigFileContent({ extends: "@absent/config" }, { ...ts.sys, ...host }, "/project");
  const incomplete = ts.createProgram(
    program.getRootFileNames(),
    program.getCompilerOptions(),
    host,
    undefined,
    errors,
  );
  const model = new Model(incomplete, { root: "/project" });
  const stubs = model.files
    .flatMap((file) => findingsIn(model, file))
    .filter(({ rule }) => rule.id === "throwing-stub");
  assert.deepEqual(
    stubs.map(({ fixes }) => fixes),
    [["document-support"]],
  );
});

test("a project in a test folder holds fakes if it reaches out for what it tests", () => {
  const contract = "export interface Remote { get(): string; put(): void; }";
  const fake = `export class Fake implements Remote { get() { return "a"; } put(): void { throw new Error("Not supported"); } }`;
  const stubsIn = (sources) => {
    const model = new Model(load(sources).program, { root: "/project/tests" });
    const found = model.files.flatMap((file) => findingsIn(model, file));
    return found.filter(({ rule }) => rule.id === "throwing-stub").map(({ symbol }) => symbol);
  };
  const reaching = {
    "src/remote.ts": contract,
    "tests/fake.ts": `import type { Remote } from "../src/remote";\n${fake}`,
  };
  assert.deepEqual(stubsIn(reaching), []);
  assert.deepEqual(stubsIn({ "tests/fake.ts": `${contract}\n${fake}` }), ["Fake.put"]);
  assert.deepEqual(stubsIn({ ...reaching, "tests/package.json": `{ "name": "tests" }` }), ["Fake.put"]);
});
