/**
 * A contract with many stubs: implementer `i` stubs the `i % 4`th quarter of the members, and the first lacks nothing.
 * With `distinct`, implementer `i` does nothing for member `i`, so that no two are alike.
 */
export function contractSource(name, members, implementers, distinct = false) {
  const numbers = (count) => Array.from({ length: count }, (_, index) => index);
  const verbs = ["read", "write", "watch", "lock"];
  const quarterOf = (member) => Math.floor((member * verbs.length) / members);
  const methodOf = (member) => `${verbs[quarterOf(member)]}Part${member}(): number`;
  const bodyOf = (implementer, member) =>
    distinct && member === implementer
      ? "return 0;"
      : implementer > 0 && implementer % verbs.length === quarterOf(member)
        ? 'throw new Error("Not supported");'
        : `return ++this.calls + ${member};`;
  const classes = numbers(implementers).map((implementer) => [
    `export class Remote${name}${implementer} implements ${name} {`,
    "  private calls = 0;",
    ...numbers(members).map((member) => `  ${methodOf(member)} { ${bodyOf(implementer, member)} }`),
    "}",
  ]);
  const signatures = numbers(members).map((member) => `  ${methodOf(member)};`);
  return [`export interface ${name} {`, ...signatures, "}", ...classes.flat(), ""].join("\n");
}
