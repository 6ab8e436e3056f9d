import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import ts from "typescript";
import { attempt, emitOf, errorsOf, findings, outputOf } from "../support/project";

const verbs = ["read", "write", "seek"];
const title = (verb) => verb[0].toUpperCase() + verb.slice(1);

const flagForms = {
  property: {
    declare: (verb) => `readonly can${title(verb)}: boolean;`,
    give: (verb, yes) => [`can${title(verb)}`, yes],
    ask: (verb) => `s.can${title(verb)}`,
  },
  method: {
    declare: (verb) => `supports${title(verb)}(): boolean;`,
    give: (verb, yes) => [`supports${title(verb)}`, `() => ${yes}`],
    ask: (verb) => `s.supports${title(verb)}()`,
  },
  negative: {
    declare: (verb) => `readonly no${title(verb)}: boolean;`,
    give: (verb, yes) => [`no${title(verb)}`, !yes],
    ask: (verb) => `!s.no${title(verb)}`,
  },
};
const stubForms = [`{ throw new Error("no"); }`, `{ return refuse(); }`, `{ console.warn("refused"); throw failure; }`];
const checkForms = [
  (ask, use) => `if (${ask}) ${use};`,
  (ask, use) => `if (!(${ask})) return; ${use};`,
  (ask, use) => `void (${ask} && ${use});`,
  (ask, use) => `console.log(${ask} ? ${use} : s.name());`,
  (ask, use, index) => `const ok${index} = ${ask}; if (ok${index}) { ${use}; }`,
  (ask, use) => `if (${ask}) [1].forEach(() => ${use});`,
];
const passForms = [
  (call) => `${call}(s);`,
  (call) => `{ const copy: Channel = s; ${call}(copy); }`,
  (call) => `for (const each of [s]) ${call}(each);`,
];

const verb = fc.constantFrom(...verbs);
const action = fc.oneof(
  fc.record({ verb, check: fc.nat(checkForms.length - 1) }),
  fc.record({ verb }),
  fc.record({ callee: fc.nat(), pass: fc.constantFrom(...passForms) }),
);
const design = fc.record({
  flag: fc.constantFrom(...Object.keys(flagForms)),
  contract: fc.constantFrom("interface", "alias"),
  properties: fc.boolean(),
  implementers: fc.array(
    fc.record({
      has: fc.subarray(verbs, { maxLength: 2 }),
      literal: fc.boolean(),
      stub: fc.constantFrom(...stubForms),
    }),
    { minLength: 1, maxLength: 3 },
  ),
  clients: fc.array(fc.record({ arrow: fc.boolean(), actions: fc.array(action, { minLength: 1, maxLength: 3 }) }), {
    minLength: 1,
    maxLength: 4,
  }),
});

/** A project in which every call works: each client is given only the implementers that have what it needs. */
function projectOf({ flag, contract, properties, implementers, clients }) {
  const { declare, give, ask } = flagForms[flag];
  const members = [
    ...verbs.map(declare),
    "name(): string;",
    ...verbs.map((name) => `/** Does ${name}. */\n  ${name}${properties ? ": () => number" : "(): number"};`),
  ];
  const all = [{ has: verbs }, ...implementers];
  const implementerText = ({ has, literal, stub }, index) => {
    const values = verbs
      .map((name) => give(name, has.includes(name)))
      .map(([name, value]) => (literal ? `${name}: ${value}` : `readonly ${name} = ${value};`));
    const methods = verbs.map(
      (name) => `${name}(): number ${has.includes(name) ? `{ console.log("${name}", ${index}); return 1; }` : stub}`,
    );
    const body = [...values, `name() { return "c${index}"; }`, ...methods].join(literal ? ",\n  " : "\n  ");
    return literal
      ? `export const C${index}: Channel = {\n  ${body},\n};`
      : `export class C${index} implements Channel {\n  ${body}\n}`;
  };

  const needs = [];
  const clientText = ({ arrow, actions }, index) => {
    needs[index] = [];
    const statements = actions.map(({ verb: name, check, callee, pass }, at) => {
      if (check !== undefined) return checkForms[check](ask(name), `s.${name}()`, at);
      if (!name && index === 0) return "s.name();";
      needs[index].push(...(name ? [name] : needs[callee % index]));
      return name ? `s.${name}();` : pass(`use${callee % index}`);
    });
    const body = `{\n  ${statements.join("\n  ")}\n}`;
    return arrow
      ? `export const use${index} = (s: Channel): void => ${body};`
      : `export function use${index}(s: Channel): void ${body}`;
  };
  const header = `import type { Channel } from "./channel.js";\n`;
  const clientsFile = header + clients.map(clientText).join("\n");
  const calls = needs.flatMap((needed, client) =>
    all.flatMap(({ has, literal }, index) =>
      needed.every((name) => has.includes(name))
        ? [`clients.use${client}(${literal ? `made.C${index}` : `new made.C${index}()`});`]
        : [],
    ),
  );
  return {
    "channel.ts": `export ${contract === "alias" ? "type Channel =" : "interface Channel"} {\n  ${members.join("\n  ")}\n}\n`,
    "made.ts": `${header}const failure = new Error("no");\nfunction refuse(): never { throw failure; }\n${all.map(implementerText).join("\n")}\n`,
    "clients.ts": `${clientsFile}\n`,
    "main.ts": `import * as clients from "./clients.js";\nimport * as made from "./made.js";\n${calls.join("\n")}\n`,
  };
}

const forAll = (numRuns, check) =>
  fc.assert(fc.property(design.map(projectOf), check), {
    seed: Number(process.env.SEED ?? 20261221),
    numRuns: Number(process.env.RUNS ?? numRuns),
    endOnFailure: true,
  });

for (const id of ["split-interface", "narrow-check", "intersection-parameter", "remove-stubs", "migrate"]) {
  test(`${id} keeps a generated project's behaviour, and a second run changes nothing`, () => {
    let edited = 0;
    forAll(12, (project) => {
      assert.deepEqual(errorsOf(project), []);
      const { after, refused, files } = attempt(id, project, "--all");
      edited += Number(files.length > 0);
      assert.deepEqual(
        refused.map(({ reason }) => reason),
        [],
      );
      assert.deepEqual(errorsOf(after), []);
      assert.deepEqual(outputOf(after), outputOf(project));
      if (id === "split-interface" || id === "intersection-parameter") assert.deepEqual(emitOf(after), emitOf(project));
      assert.deepEqual(attempt(id, after, "--all").files, []);
      if (id === "migrate")
        assert.deepEqual(
          findings(after)
            .filter(({ severity }) => severity !== "hint")
            .map(({ message }) => message),
          [],
        );
    });
    assert.ok(edited > 5);
  });
}

test("calls that work are never reported, and neither renaming nor reformatting changes the findings", () =>
  forAll(20, (project) => {
    const summary = (sources) =>
      findings(sources).map(({ rule, severity, related }) => `${rule.id} ${severity} ${related.length}`);
    const rewritten = (change) =>
      Object.fromEntries(Object.entries(project).map(([name, text]) => [name, change(text)]));
    const expected = summary(project);
    assert.deepEqual(
      expected.filter((line) => /unsupported-call|flag-mismatch|stale-check/.test(line)),
      [],
    );
    assert.deepEqual(
      summary(
        rewritten((text) =>
          text
            .replace(/\bChannel\b/g, "Zed")
            .replace(/\bs\b/g, "value")
            .replace(/\b(C|use)(\d)/g, "$1x$2")
            .replace(/refuse\(/g, "bail("),
        ),
      ),
      expected,
    );
    const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.CarriageReturnLineFeed });
    assert.deepEqual(
      summary(rewritten((text) => printer.printFile(ts.createSourceFile("a.ts", text, ts.ScriptTarget.Latest)))),
      expected,
    );
  }));
