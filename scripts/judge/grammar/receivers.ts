// How a value gets from a site's parameters, `store` and `other`, to its use.
// `around` takes the statements that use `value`, and gives the site's body.
const after = (setup, value) => ({ value, around: (use) => `${setup} ${use}` });
const inClass = (members, value, start) => ({
  value,
  around: (use, async) => `class Client { ${members} ${async}run() { ${use} } } ${start} return client.run();`,
});
const inFunction = (head, value, call) => ({
  value,
  around: (use, async) => `${async}function inner${head} { ${use} } return ${call};`,
});
const withField = "constructor(public held: Store) {}";

export const receivers = {
  parameter: after("", "store"),
  constant: after("const held: Store = store;", "held"),
  "inferred constant": after("const held = store;", "held"),
  "variable set in a branch": after("let held: Store = other; if (flip()) held = store;", "held"),
  "variable set in a closure": after("let held: Store = other; [1].forEach(() => { held = store; });", "held"),
  "variable set by a pattern": after("let held: Store = other; [held] = [store];", "held"),
  call: after('const pick = (): Store => { log("pick"); return store; };', "pick()"),
  "call that alternates": after("const pick = (): Store => (flip() ? other : store);", "pick()"),
  getter: after('const box = { get held(): Store { log("getter"); return store; } };', "box.held"),
  "readonly that alternates": after(
    "const box: { readonly held: Store } = { get held() { return flip() ? other : store; } };",
    "box.held",
  ),
  property: after("const box: { held: Store } = { held: store };", "box.held"),
  "property set by its name": after(
    'const box: { held: Store } = { held: other }; Reflect.set(box, "held", store);',
    "box.held",
  ),
  "optional chain": after("const box = flip() ? { held: store } : undefined;", "box?.held"),
  "element with a counter": after("const all: Store[] = [store, other, store, other]; let at = 0;", "all[at++ % 4]"),
  "element pushed through an alias": after(
    "const all: Store[] = [other]; const same: unknown[] = all; same.unshift(store);",
    "all[0]",
  ),
  "map entry": after('const all = new Map<string, Store>([["a", other]]); all.set("a", store);', 'all.get("a")!'),
  "record entry": after("const all: Record<string, Store> = { a: store, b: other };", "all.a"),
  destructured: after("const { held }: { held: Store } = { held: store };", "held"),
  conditional: after("", "(flip() ? store : other)"),
  fallback: after("const maybe: Store | undefined = flip() ? undefined : other;", "(maybe ?? store)"),
  comma: after("", '(log("comma"), store)'),
  assignment: after("let held: Store;", "(held = store)"),
  awaited: after("const later: Promise<Store> = Promise.resolve(store);", "(await later)"),
  cast: after("const held: unknown = store;", "(held as Store)"),
  "picked type": after('const held: Pick<Store, "write" | "flush"> & Store = store;', "held"),
  "narrowed union": after('const held = store as Store | string; if (typeof held === "string") return;', "held"),
  "loop variable": { value: "held", around: (use) => `for (const held of [other, store]) { ${use} }` },
  callback: {
    value: "held",
    around: (use, async) => `return [store].map(${async}(held: Store) => { ${use} })[0];`,
  },
  "inner parameter": inFunction("(held: Store)", "held", "inner(store)"),
  "default parameter": inFunction("(held: Store = store)", "held", "flip() ? inner() : inner(other)"),
  "rest parameter": inFunction("(...all: Store[])", "all[0]", "inner(store, other)"),
  "type parameter": inFunction("<S extends Store>(held: S)", "held", "inner(store)"),
  "this parameter": inFunction("(this: Store)", "this", "inner.call(store)"),
  field: inClass(withField, "this.held", "const client = new Client(store);"),
  "private field": inClass("readonly #held: Store = store;", "this.#held", "const client = new Client();"),
  "field set later": inClass(withField, "this.held", "const client = new Client(other); client.held = store;"),
  "field set by assign": inClass(
    withField,
    "this.held",
    "const client = Object.assign(new Client(other), { held: store });",
  ),
  "field set through another type": inClass(
    withField,
    "this.held",
    "const client = new Client(other); const loose: { held: unknown } = client; loose.held = store;",
  ),
};

/** How the main module calls a site. `able` is a value that supports everything. */
export const callers = {
  "with each": (site, value, able) => `${site}(${value}, ${able})`,
  "only with able ones": (site, value, able, isAble) => isAble && `${site}(${value}, ${able})`,
  "through a list": (site, value, able) => `[${site}][0](${value}, ${able})`,
  "with the others by apply": (site, value, able, isAble) =>
    isAble ? `${site}(${value}, ${able})` : `Reflect.apply(${site}, undefined, [${value}, ${able}])`,
  "with the others as any": (site, value, able, isAble) => `${site}(${value}${isAble ? "" : " as any"}, ${able})`,
  "with the others through a method's type": (site, value, able, isAble) =>
    isAble
      ? `${site}(${value}, ${able})`
      : `((handler: { run(a: object, b: object): unknown }) => handler.run(${value}, ${able}))({ run: ${site} })`,
};
