// The contract is `Store`. Everyone supports `get`, and some lack `write`, `flush` or both.
// In each table of the grammar, the first entry is the plainest.

/** How `write` and `flush` are declared. All are called as `store.write(value)`. */
export const shapes = {
  method: {
    signature: (name) => `${name}(value: unknown): string`,
    member: (name, body) => `${name}(value: unknown): string { ${body} }`,
  },
  async: {
    isAsync: true,
    signature: (name) => `${name}(value: unknown): Promise<string>`,
    member: (name, body) =>
      `${body.includes("Promise.reject") ? "" : "async "}${name}(value: unknown): Promise<string> { ${body} }`,
  },
  "promise, without async": {
    isAsync: true,
    signature: (name) => `${name}(value: unknown): Promise<string>`,
    member: (name, body) =>
      `${name}(value: unknown): Promise<string> { ${body.replaceAll(/return ("\w*");/g, "return Promise.resolve($1);")} }`,
  },
  property: {
    signature: (name) => `${name}: (value: unknown) => string`,
    member: (name, body, isLiteral) => `${name}${isLiteral ? ":" : " ="} (value: unknown): string => { ${body} }`,
  },
  getter: {
    signature: (name) => `readonly ${name}: (value: unknown) => string`,
    member: (name, body) =>
      `get ${name}(): (value: unknown) => string { ${/\bvalue\b|return "/.test(body) ? `return (value) => { ${body} };` : body} }`,
  },
  generator: {
    signature: (name) => `${name}(value: unknown): Iterable<string>`,
    member: (name, body) => `*${name}(value: unknown): Iterable<string> { ${body.replaceAll('return "', 'yield "')} }`,
  },
};

/** How an implementer says whether it can write. `says` is the answer, as text. */
export const flags = {
  none: undefined,
  constant: (says, isLiteral) => (isLiteral ? `canWrite: ${says}` : `readonly canWrite: boolean = ${says}`),
  literal: (says, isLiteral) => (isLiteral ? `canWrite: ${says}` : `readonly canWrite = ${says}`),
  "getter that is watched": (says) => `get canWrite(): boolean { log("flag"); return ${says}; }`,
  "getter that changes": (says) => `get canWrite(): boolean { return ${says} && flip(); }`,
  "always yes": (_, isLiteral) => (isLiteral ? "canWrite: true" : "readonly canWrite: boolean = true"),
};

const body = (members) => `{ ${members.join("; ")}; }`;
const abstract = (members) => members.map((member) => `abstract ${member}`);

/** `core` and `capability` are lists of signatures, and `defaults` the capability's members as stubs. */
export const contracts = {
  interface: { text: ({ core, capability }) => `export interface Store ${body([...core, ...capability])}` },
  "abstract class": {
    isClass: true,
    text: ({ core, capability }) => `export abstract class Store ${body(abstract([...core, ...capability]))}`,
  },
  "class with defaults": {
    isClass: true,
    hasDefaults: true,
    text: ({ core, defaults }) => `export abstract class Store ${body([...abstract(core), ...defaults])}`,
  },
  "class whose defaults all override": {
    isClass: true,
    text: ({ core, defaults }) => `export abstract class Store ${body([...abstract(core), ...defaults])}`,
  },
  alias: { text: ({ core, capability }) => `export type Store = ${body([...core, ...capability])};` },
  "generic interface": {
    text: ({ core, capability }) =>
      `export interface Store<V = unknown> ${body([...core, ...capability]).replaceAll("value: unknown", "value: V")}`,
  },
  "split interface": {
    text: ({ core, capability }) => `export interface StoreCore ${body(core)}
      export interface Writable extends StoreCore ${body(capability)}
      export interface Store extends Writable {}`,
  },
  "merged interface": {
    text: ({ core, capability }) => `export interface Store ${body(core)}\nexport interface Store ${body(capability)}`,
  },
  "optional members": {
    isOptional: true,
    text: ({ core, capability }) => {
      const optional = [...capability, "compact(): void"].map((member) => member.replace(/[(:]/, "?$&"));
      return `export interface Store ${body([...core, ...optional])}`;
    },
  },
};
