// How a program is divided into modules, how they import each other, and what happens as they load.

/** The module of each part. Implementers are numbered. */
export const divisions = {
  "one file": () => "main",
  "by role": (part) => part.replace(/\d+$/, ""),
  "a file for each": (part) => part,
  "contract with its implementers": (part) => (/^(store|implementers)/.test(part) ? "store" : part.replace(/\d+$/, "")),
  "contract alone": (part) => (["store", "errors"].includes(part) ? part : "main"),
};

const stars = (modules) => modules.map((name) => `export * from "./${name}";`).join("\n");

/**
 * `from` is the specifier by which the sites and the main module import a name. `barrel` makes index.ts from the
 * modules of the contract and its implementers.
 */
export const routes = {
  direct: {},
  "star barrel": { barrel: stars, from: () => "./index" },
  "barrel by name": {
    barrel: (modules, namesOf) => modules.map((name) => `export { ${namesOf(name)} } from "./${name}";`).join("\n"),
    from: () => "./index",
  },
  "enumerated barrel": {
    barrel: stars,
    from: () => "./index",
    main: 'import * as all from "./index";\nprobe("exports", () => Object.keys(all).sort());',
  },
  "mocked barrel": {
    barrel: (modules) => `${stars(modules)}\nexport const version = 1;`,
    from: ({ isType }) => isType && "./index",
    setup: 'jest.mock("./index", () => ({ version: 2 }));\nexport {};',
  },
  "alias that only the compiler knows": { from: ({ isType, module }) => isType && `@types-only/${module}` },
};

/** Code for the top of a module. */
export const loads = {
  quiet: () => "",
  "the contract's module logs": (module) => (module === "store" ? 'log("store loads");' : ""),
  "the errors' module logs": (module) => (module === "errors" ? 'log("errors load");' : ""),
  "every module logs": (module) => `log("${module} loads");`,
  "the contract's module reads state": (module) => (module === "store" ? "export const port = settings.db.port;" : ""),
  "the contract's module imports the sites": (module, modules) =>
    module === "store" && modules.includes("sites") ? 'import "./sites";' : "",
};

export const headers = { none: "", directive: '"use client";', comment: "// Copyright the authors.\n" };

export const options = {
  plain: {},
  "verbatim imports": { verbatimModuleSyntax: true },
  "no unused locals": { noUnusedLocals: true },
  declarations: { declaration: true },
  "assigned fields": { useDefineForClassFields: false },
};
