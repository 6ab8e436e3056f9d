// Writes the program of a design. Its main module registers probes, each of which calls one site with one implementer.
import { contracts, flags, shapes } from "./grammar/contracts";
import { extras } from "./grammar/extras";
import { gaps, implementers } from "./grammar/implementers";
import { options } from "./grammar/layouts";
import { callers, receivers } from "./grammar/receivers";
import { stubs } from "./grammar/stubs";
import { checks, places, uses, values } from "./grammar/uses";
import { modulesOf } from "./modules";

/** What execute.ts provides. */
const globals = `declare function probe(name: string, run: () => unknown): void;
declare function log(...values: unknown[]): undefined;
declare function arg(value: number): number;
declare function caught(error: unknown): void;
declare function unwinding(text: string): void;
declare function flip(): boolean;
declare function never(): boolean;
declare const console: { warn(text: string): void };
declare const settings: { db: { port: number } };
declare const jest: { mock(path: string, make: () => object): void };
declare function remote<T>(target: unknown): T;
declare function construct<T>(kind: unknown): T;
declare function evaluate<T>(run: (value: T) => unknown, value: T): unknown;
declare function pipe(sink: object): unknown;
`;

const names = ["Bundle", "Archive"];
const capability = ["write", "flush"];

/** The files by name, and the compiler options. */
export function programOf(design) {
  const contract = contracts[design.contract];
  const shape = shapes[design.shape];
  const added = design.extras.map(({ extra }) => extras[extra]);
  const shared = new Set();
  /** A stub, and the declarations that have to stand in its own module. */
  const stubFor = (kind, owner, member, isLiteral, local) => {
    const { body, needs } = stubs[kind]({ owner, member, isAsync: shape.isAsync });
    if (needs) (needs.startsWith("export") ? shared : local).add(needs);
    return body ? [shape.member(member, body, isLiteral)] : [];
  };

  const local = new Set();
  const text = contract.text({
    core: [
      ...(flags[design.flag] ? ["readonly canWrite: boolean"] : []),
      "get(key: string): string",
      ...added.flatMap(({ signature }) => signature ?? []),
    ],
    capability: capability.map(shape.signature),
    get defaults() {
      return capability.flatMap((member) =>
        stubFor(design.implementers[0]?.stub ?? "plain", "Store", member, false, local),
      );
    },
  });

  const made = [{ form: "class", gap: "none" }, ...design.implementers].map((one, index) =>
    implementerOf(design, one, index === 0 ? "Disk" : names[index - 1], stubFor),
  );
  const probes = [
    ...design.sites.flatMap(({ caller }, index) =>
      made.map(({ name, make, isAble }) => [
        `site${index} ${name}`,
        callers[caller](`site${index}`, make, "new Disk()", isAble),
      ]),
    ),
    ...added.flatMap(({ run, runOn }) =>
      runOn ? made.map(({ name, make }) => [`extra ${name}`, runOn(make)]) : [["extra", run]],
    ),
    ...made.slice(1).map(({ name, make }) => [`core ${name}`, `${make}.get("a")`]),
  ];
  const parts = {
    errors: [...shared].join("\n"),
    store: [...local, text].join("\n"),
    ...Object.fromEntries(made.map((one, index) => [`implementers${index}`, one.text])),
    sites: [
      ...design.sites.map((site, index) => siteOf(design, site, index)),
      ...added.flatMap(({ text }) => text ?? []),
    ].join("\n"),
    main: probes.flatMap(([name, call]) => (call ? [`probe("${name}", () => ${call});`] : [])).join("\n"),
  };
  const compilerOptions = {
    strict: true,
    target: "es2022",
    module: "esnext",
    moduleResolution: "bundler",
    lib: ["es2015", "es2020.promise"],
    types: [],
    skipLibCheck: true,
    removeComments: true,
    paths: { "@types-only/*": ["./*"] },
    ...options[design.options],
  };
  return { files: { "globals.d.ts": globals, ...modulesOf(design, parts) }, compilerOptions };
}

function implementerOf(design, { form, gap, stub }, name, stubFor) {
  const { isClass, isOptional, hasDefaults } = contracts[design.contract];
  const shape = shapes[design.shape];
  const lacks = gaps[gap];
  const local = new Set();
  const extra = design.extras.flatMap(({ extra }) => extras[extra].member?.(name) ?? []);
  const core = (says, isLiteral) => [
    ...(flags[design.flag] ? [flags[design.flag](says, isLiteral)] : []),
    `get(key: string): string { return "${name} " + key; }`,
    ...extra,
  ];
  const works = (member, isLiteral) =>
    shape.member(member, `log("${name} ${member}", value); return "done";`, isLiteral);
  const lacking = (isLiteral) => lacks.flatMap((member) => stubFor(stub, name, member, isLiteral, local));
  const forwarding = (member, to) =>
    `${shape.signature(member).replace("readonly ", "")} ${shape.signature(member).includes("=>") ? "= (value) =>" : ""} { return ${to}.${member}${isOptional ? "!" : ""}(value); }`;
  const written = implementers[form]({
    name,
    isClass,
    isOptional,
    heritage: `${isClass ? "extends" : "implements"} Store`,
    members: (isLiteral, standsAlone = isLiteral) => [
      ...core(lacks.length === 0, isLiteral),
      ...capability.filter((member) => !lacks.includes(member)).map((member) => works(member, isLiteral)),
      ...(isOptional || (hasDefaults && !standsAlone) ? [] : lacking(isLiteral)),
    ],
    working: (isLiteral) => [...core(true, isLiteral), ...capability.map((member) => works(member, isLiteral))],
    lacking,
    forwarding,
    wrapping: (to, dropsLacking) => [
      ...(flags[design.flag]
        ? [`get canWrite(): boolean { return ${dropsLacking ? lacks.length === 0 : `${to}.canWrite`}; }`]
        : []),
      `get(key: string): string { return ${to}.get(key); }`,
      ...extra,
      ...capability
        .filter((member) => !dropsLacking || !lacks.includes(member))
        .map((member) => forwarding(member, to)),
    ],
  });
  return { name, make: written.make, text: [...local, written.text].join("\n"), isAble: lacks.length === 0 };
}

function siteOf(design, site, index) {
  const { value, around } = receivers[site.receiver];
  const mark = contracts[design.contract].isOptional ? "!" : "";
  const use = uses[site.use](value, values[site.value], `write${mark}`, `flush${mark}`);
  const check = checks[site.check].needsFlag && !flags[design.flag] ? checks.none : checks[site.check];
  const statements = check(value, places[site.place](use));
  const async = /\bawait\b/.test(statements) ? "async " : "";
  return `export ${async}function site${index}(store: Store, other: Store): ${async ? "Promise<unknown>" : "unknown"} { ${around(statements, async)} return "end"; }`;
}
