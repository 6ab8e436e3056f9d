// Generates small programs around one contract, in the forms in which an edit can compile and still change what runs.
import fc from "fast-check";
import { hazards } from "./hazards";
import { useForms } from "./uses";

const verbs = ["read", "write", "seek"];
const title = (verb) => verb[0].toUpperCase() + verb.slice(1);

/** How a contract declares its flags, how an implementer answers, and how a client asks. */
const flagForms = {
  none: { declare: () => [], give: () => [], ask: (verb) => `s.name().includes("${verb}")` },
  property: {
    declare: () => verbs.map((verb) => `readonly can${title(verb)}: boolean`),
    give: (has) => verbs.map((verb) => [`can${title(verb)}`, has(verb)]),
    ask: (verb) => `s.can${title(verb)}`,
  },
  method: {
    declare: () => ["supports(feature: string): boolean"],
    give: (has) => [
      `supports(feature: string): boolean { return ${JSON.stringify([...verbs.filter(has), ""])}.includes(feature); }`,
    ],
    ask: (verb) => `s.supports("${verb}")`,
  },
  table: {
    declare: () => ["readonly features: Record<string, boolean>"],
    give: (has) => [["features", JSON.stringify(Object.fromEntries(verbs.map((verb) => [verb, has(verb)])))]],
    ask: (verb) => `s.features["${verb}"]`,
  },
  promised: {
    declare: () => verbs.map((verb) => `can${title(verb)}(): Promise<boolean>`),
    give: (has) => verbs.map((verb) => `async can${title(verb)}(): Promise<boolean> { return ${has(verb)}; }`),
    ask: (verb) => `(await s.can${title(verb)}())`,
  },
};

const stubForms = [
  (verb) => `throw new Error("${verb} is not supported");`,
  (verb) => `throw new Unsupported("${verb}");`,
  () => `return refuse();`,
  () => `throw new RangeError(this.name() + " does not support that");`,
];

/** Whether a design's stubs throw errors of several classes. One check in their place throws the class that they share. */
export function mixesErrors({ implementers }) {
  return new Set(implementers.map(({ stub }) => ["Error", "Unsupported", "Unsupported", "RangeError"][stub])).size > 1;
}

const verb = fc.constantFrom(...verbs);
export const designs = fc.record({
  contract: fc.constantFrom("interface", "interface", "alias", "abstract class", "defaults"),
  flag: fc.constantFrom("none", "property", ...Object.keys(flagForms)),
  promised: fc.subarray(verbs),
  hasHooks: fc.boolean(),
  implementers: fc.array(
    fc.record({
      has: fc.subarray(verbs, { maxLength: 2 }),
      isLiteral: fc.boolean(),
      stub: fc.nat(stubForms.length - 1),
    }),
    { minLength: 1, maxLength: 2 },
  ),
  clients: fc.array(
    fc.array(fc.record({ verb, form: fc.constantFrom(...Object.keys(useForms)) }), { minLength: 1, maxLength: 2 }),
    {
      minLength: 1,
      maxLength: 3,
    },
  ),
  /** Whether every client meets every value, or only the one that has everything. */
  arrives: fc.boolean(),
  lacksMember: fc.constantFrom(false, false, false, false, false, true),
  hazards: fc.shuffledSubarray(Object.keys(hazards), { maxLength: 3 }),
});

export const settings = {
  compilerOptions: { module: "commonjs", lib: ["es2020"], experimentalDecorators: true, emitDecoratorMetadata: true },
};

/** The files of a design. `main.ts` prints all that happens, errors included. */
export function programOf(design) {
  const { contract, flag, promised, implementers, clients, hasHooks } = design;
  const { declare, give, ask } = flagForms[flag];
  const isClass = contract === "abstract class" || contract === "defaults";
  const resultOf = (name) => (promised.includes(name) ? "Promise<number>" : "number");
  const method = (name, body) =>
    `${promised.includes(name) ? "async " : ""}${name}(n: number): ${resultOf(name)} { ${body} }`;
  const working = (name, who) => method(name, `console.log("${name}", "${who}", n); return n;`);

  const promises = [...declare(), "name(): string", "label(): string", "reset(): void"];
  const members = [
    ...promises.map((text) => `${isClass ? "abstract " : ""}${text};`),
    ...verbs.map((name) =>
      contract === "defaults"
        ? method(name, stubForms[0](name))
        : `${isClass ? "abstract " : ""}${name}(n: number): ${resultOf(name)};`,
    ),
    ...(hasHooks ? ["pause?(): string;", "resume?(): string;", "drain?(): string;"] : []),
  ];
  const head = isClass ? "abstract class Channel" : contract === "alias" ? "type Channel =" : "interface Channel";

  /** The members of an implementer, as a class or as a literal. */
  const body = (who, has, isLiteral, written) =>
    [
      ...give(has).map((one) =>
        Array.isArray(one) ? (isLiteral ? `${one[0]}: ${one[1]}` : `readonly ${one[0]} = ${one[1]};`) : one,
      ),
      `name(): string { return "${who} ${verbs.filter(has).join(" ")}"; }`,
      `label(): string { return this.name() + "!"; }`,
      "reset(): void {}",
      ...written,
    ].join(isLiteral ? ",\n  " : "\n  ");
  const heritage = `${isClass ? "extends" : "implements"} Channel`;
  const hooks = hasHooks ? ["pause", "resume", "drain"].map((name) => `${name}(): string { return "${name}"; }`) : [];
  const fullBody = (who, isLiteral) =>
    body(who, () => true, isLiteral, [...verbs.map((name) => working(name, who)), ...hooks]);

  const made = implementers.map(({ has, isLiteral, stub }, index) => {
    const isLeftOut = contract === "defaults" || (design.lacksMember && index === 0);
    const literal = isLiteral && !isClass && !isLeftOut;
    const written = verbs.flatMap((name) =>
      has.includes(name) ? working(name, index) : isLeftOut ? [] : method(name, stubForms[stub](name)),
    );
    const text = body(index, (name) => has.includes(name), literal, written);
    return literal
      ? { text: `export const part${index}: Channel = {\n  ${text},\n};`, value: `made.part${index}` }
      : { text: `export class Part${index} ${heritage} {\n  ${text}\n}`, value: `new made.Part${index}()` };
  });

  const context = { isClass, hasHooks, heritage, method, working, fullBody, ask, made, promised };
  // A mock would take the base class that the cycle needs.
  const chosen = design.hazards.filter((name) => name !== "a cycle" || !design.hazards.includes("a mocked module"));
  const added = chosen.map((name) => hazards[name](context) ?? {});
  const all = (part) => added.flatMap((one) => one[part] ?? []).join("\n");
  const functions = clients.map((uses, index) => {
    const statements = uses.map((use) => `{ ${useForms[use.form](use.verb, ask(use.verb), context)} }`);
    return `export async function use${index}(s: Channel): Promise<void> {\n  ${statements.join("\n  ")}\n}`;
  });
  const values = [
    "new made.Full()",
    ...(design.arrives ? made.map(({ value }) => value) : []),
    ...added.flatMap((one) => one.value ?? []),
  ];
  const calls = values.flatMap((value) =>
    clients.map((_, index) => `await attempt(() => clients.use${index}(${value}));`),
  );
  const importChannel = `import { Channel } from "./channel";\n`;

  return {
    "channel.ts": `${all("channel")}\nexport ${head} {\n  ${members.join("\n  ")}\n}\n${all("afterChannel")}\n`,
    "made.ts": `${importChannel}export class Unsupported extends Error {}
export function refuse(): never { throw new Unsupported("unsupported"); }
export class Full ${heritage} {\n  ${fullBody("full", false)}\n}
${made.map(({ text }) => text).join("\n")}\n${all("made")}\n`,
    "clients.ts": `${importChannel}${all("clients")}
let count = 0;
export function next(): number { console.log("next"); return ++count; }
${functions.join("\n")}\n`,
    "main.ts": `${all("first")}
import * as clients from "./clients";
import * as made from "./made";
${importChannel}async function attempt(work: () => unknown): Promise<void> {
  try { console.log(await work()); } catch (error) { if (error instanceof Error) console.log("caught", error.constructor.name, error.message); }
}
${all("main")}
async function main(): Promise<void> {
  ${[...calls, ...made.map(({ value }) => `await attempt(() => ${value}.label());`), ...added.flatMap((one) => one.runs ?? []).map((code) => `await attempt(() => ${code});`)].join("\n  ")}
  console.log("done");
}
void main();
`,
    ...Object.assign({}, ...added.map(({ files }) => files)),
  };
}
