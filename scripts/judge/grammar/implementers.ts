// The forms of an implementer. Each gives its declarations and an expression that makes one.
// `members` are its own, `working` the same with every member at work, and `lacking` only its stubs.
const classOf = (head, members) => `class ${head} { ${members.join("; ")} }`;
const literalOf = (members) => `{ ${members.join(", ")} }`;
const factory = (name, value, setup = "") => ({
  text: `export function make${name}(): Store { ${setup} return ${value}; }`,
  make: `make${name}()`,
});
const withClass = (one, name, rest) => ({
  ...rest,
  text: `${classOf(`${name} ${one.heritage}`, one.members())}\n${rest.text}`,
});

export const implementers = {
  class: ({ name, heritage, members }) => ({
    text: `export ${classOf(`${name} ${heritage}`, members())}`,
    make: `new ${name}()`,
  }),
  "class behind a factory": (one) => withClass(one, one.name, factory(one.name, `new ${one.name}()`)),
  literal: ({ name, members }) => factory(name, literalOf(members(true))),
  "constant literal": ({ name, members }) => ({
    text: `export const the${name}: Store = ${literalOf(members(true))};`,
    make: `the${name}`,
  }),
  "literal that satisfies": ({ name, members }) => ({
    text: `export const the${name} = ${literalOf(members(true))} satisfies Store;`,
    make: `the${name}`,
  }),
  "frozen literal": ({ name, members }) => factory(name, `Object.freeze<Store>(${literalOf(members(true))})`),
  "class expression": ({ name, heritage, members }) => ({
    text: `export const ${name} = ${classOf(heritage, members())};`,
    make: `new ${name}()`,
  }),
  "class with no heritage": ({ name, members }) => ({
    text: `export ${classOf(name, members(false, true))}`,
    make: `new ${name}()`,
  }),
  "subclass that inherits": (one) =>
    withClass(one, `${one.name}Base`, {
      text: `export class ${one.name} extends ${one.name}Base {}`,
      make: `new ${one.name}()`,
    }),
  "subclass that calls super": (one) =>
    withClass(one, `${one.name}Base`, {
      text: `export ${classOf(`${one.name} extends ${one.name}Base`, [one.forwarding("write", "super")])}`,
      make: `new ${one.name}()`,
    }),
  "stub over a working base": ({ name, heritage, working, lacking }) => ({
    text: `${classOf(`${name}Base ${heritage}`, working())}\nexport ${classOf(`${name} extends ${name}Base`, lacking())}`,
    make: `new ${name}()`,
  }),
  "stub over a mixin": ({ name, heritage, working, lacking }) => ({
    text: `${classOf(`${name}Base ${heritage}`, working())}
      function timed${name}<B extends new (...args: any[]) => object>(Base: B) { return class extends Base { started = 0; }; }
      export ${classOf(`${name} extends timed${name}(${name}Base)`, lacking())}`,
    make: `new ${name}()`,
  }),
  "stub over a spread": ({ name, working, lacking }) =>
    factory(name, literalOf(["...base", ...lacking(true)]), `const base: Store = ${literalOf(working(true))};`),
  "stub assigned over a member": ({ name, working, lacking }) =>
    factory(
      name,
      `Object.assign(base, ${literalOf(lacking(true))})`,
      `const base: Store = ${literalOf(working(true))};`,
    ),
  "member filled in later": (one) =>
    withClass(
      one,
      one.name,
      factory(one.name, "made", `const made = new ${one.name}(); Object.assign(made, { write: () => "late" });`),
    ),
  wrapper: (one) =>
    withClass(one, `${one.name}Inner`, {
      text: `export class ${one.name} ${one.heritage} {
          constructor(private readonly inner: Store = new ${one.name}Inner()) { ${one.isClass ? "super();" : ""} }
          ${one.wrapping("this.inner").join("; ")}
        }`,
      make: `new ${one.name}()`,
    }),
  "wrapper that drops the capability": ({ name, heritage, isClass, isOptional, working, wrapping, lacking }) => ({
    text: `${classOf(`${name}Inner ${heritage}`, working())}
      export class ${name} ${heritage} {
        private readonly inner: Store;
        constructor(inner: Store) { ${isClass ? "super();" : ""} this.inner = inner; }
        ${[...wrapping("this.inner", true), ...(isOptional ? [] : lacking())].join("; ")}
      }
      export const make${name} = () => new ${name}(new ${name}Inner());`,
    make: `make${name}()`,
  }),
  "proxy with only get": (one) =>
    withClass(
      one,
      one.name,
      factory(
        one.name,
        "new Proxy({} as Store, { get: (_, key) => Reflect.get(real, key) })",
        `const real = new ${one.name}();`,
      ),
    ),
  "proxy from a package": (one) => withClass(one, one.name, factory(one.name, `remote<Store>(new ${one.name}())`)),
  "made by a container": (one) => withClass(one, one.name, factory(one.name, `construct<Store>(${one.name})`)),
  "made from a prototype": (one) => withClass(one, one.name, factory(one.name, `Object.create(new ${one.name}())`)),
  "cast fake with only write": ({ name, working }) =>
    factory(name, `${literalOf(working(true).filter((member) => !/flush|canWrite/.test(member)))} as unknown as Store`),
};

/** The members that an implementer lacks. */
export const gaps = { both: ["write", "flush"], none: [], write: ["write"], flush: ["flush"] };
