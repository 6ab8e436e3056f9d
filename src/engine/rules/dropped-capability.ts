import { groupBy } from "../basics/collections";
import { capitalize, list, quoted, withArticle } from "../basics/wording";
import { forwardingObstacle } from "../refactorings/forward-capability/plan";
import { displayName, nameNode } from "../syntax/names";
import { droppingWrappersIn, isTransparent, type Drop } from "../uses/dropped-members";
import { type Evidence, type Report, type Rule } from "./rule";

export const droppedCapability: Rule = {
  id: "dropped-capability",
  code: 990110,
  severity: "warning",
  summary: "A wrapper does not pass on what its inner value can do.",
  advice: "Forward the member, with forward-capability.",
  manual: {
    details:
      "A wrapper is a class or object literal that forwards at least half of the methods it writes to another value of the same contract, or to a collection of them. It drops a member by leaving out an optional one, by inheriting a default that throws, or by doing nothing. Wrappers that restrict on purpose are not reported: one named like `ReadOnlyStore`, one with stubs of its own, one whose flag says no, and one whose code or comments mention the member. It is info where the wrapper changes the arguments that it forwards, and where nothing in the project has or uses the member.",
    example: `
export interface Loader {
  read(path: string): string;
  resolve?(name: string): string;
}

export class CountingLoader implements Loader {
  reads = 0;
  constructor(private readonly inner: Loader) {}
  read(path: string): string {
    this.reads++;
    return this.inner.read(path);
  }
}

export const pathOf = (loader: Loader, name: string) => loader.resolve?.(name) ?? name;
`,
  },
  check: (model, file) =>
    droppingWrappersIn(model, file).map((wrapper): Report => {
      const { node, forwards, contract, drops } = wrapper;
      const who = displayName(node);
      const faults = [...groupBy(drops, ({ how }) => how)].map(
        ([how, same]) => `${wordsFor[how]} ${quoted(same.map(({ member }) => member.name))}`,
      );
      const inner = forwards[0].inner.getText();
      const isSure = forwards.every(isTransparent) && drops.some(({ witness }) => witness);
      return {
        node: nameNode(node) === node ? nameNode(forwards[0].member) : nameNode(node),
        symbol: who,
        severity: isSure ? undefined : "info",
        message: `${who} forwards to '${inner}', but ${list(faults)}. ${capitalize(withArticle(contract.name))} loses that when it is wrapped.`,
        related: [
          { node: forwards[0].access.name, message: `'${forwards[0].access.name.text}' is forwarded here.` },
          ...drops.flatMap(evidenceFor),
        ],
        fixes: forwardingObstacle(model, wrapper) ? [] : ["forward-capability"],
      };
    }),
};

const wordsFor: Record<Drop["how"], string> = {
  omitted: "leaves out",
  throws: "inherits a throwing",
  "does nothing": "does nothing in",
};

function evidenceFor({ member, how, declaration, witness }: Drop): Evidence[] {
  const place = declaration ?? member.declarations[0];
  const fault = how === "omitted" ? "is optional" : how;
  return [
    ...(place ? [{ node: nameNode(place), message: `'${member.name}' ${fault} here.` }] : []),
    ...(witness ? [{ node: nameNode(witness), message: `'${member.name}' is implemented or asked for here.` }] : []),
  ];
}
