import { droppingWrappersIn } from "../analysis/uses/dropped-members";
import type { Drop } from "../analysis/uses/drops";
import { groupBy } from "../basics/collections";
import { capitalize, list, quoted, withArticle } from "../basics/wording";
import { displayName, nameNode } from "../reading/syntax/names";
import { forwardingObstacle } from "../refactorings/forward-capability/plan";
import type { Evidence, Report, Rule } from "./rule";

export const droppedCapability: Rule = {
  id: "dropped-capability",
  code: 990110,
  severity: "warning",
  summary: "A wrapper does not pass on what its inner value can do.",
  advice: "Forward the member, with forward-capability.",
  manual: {
    details:
      "A wrapper is a class or object literal that forwards at least half of the methods it writes to another value of the same contract, or to a collection of them. It may call them or pass them on by reference. It drops a member by leaving out an optional method or field, or one that a guard tests for, by inheriting a default that throws, by doing nothing and giving no answer, or by spreading an instance of a class. Nothing is dropped that the inner value never has, going by the values that it is given and the implementers that fit its type. Wrappers that restrict on purpose are not reported: one named like `ReadOnlyStore`, one with stubs of its own, one whose flag says no, and one whose code or comments mention the member. It is a warning where a client asks for the member, or the wrapper changes no arguments and some implementer has it. Otherwise it is info, as it is where forward-capability cannot tell how to pass the member on.",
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
      const { node, inner, forwards, spread, contract, drops } = wrapper;
      const who = displayName(node);
      const faults = [...groupBy(drops, describeDrop)].map(([fault, same]) =>
        fault.replace("…", quoted(same.map(({ member }) => member.name))),
      );
      const [first] = forwards;
      const start =
        first && !spread
          ? { node: first.use.name, message: `'${displayName(first.member)}' is forwarded here.` }
          : { node: inner, message: "It is copied here." };
      return {
        node: nameNode(node) !== node ? nameNode(node) : first && !spread ? nameNode(first.member) : inner,
        symbol: who,
        severity: drops.some(({ affectsClients }) => affectsClients) ? undefined : "info",
        message: `${who} ${spread ? "copies" : "forwards to"} '${inner.getText()}', but ${list(faults)}. ${capitalize(withArticle(contract.name))} loses that when it is wrapped.`,
        related: [start, ...drops.flatMap(evidenceFor)],
        fixes: forwardingObstacle(model, wrapper) ? [] : ["forward-capability"],
      };
    }),
};

const wordsFor: Record<Drop["how"], string> = {
  omitted: "leaves out …",
  throws: "inherits a throwing …",
  "does nothing": "does nothing in …",
  "not copied": "a spread leaves out …, which a class has on its prototype",
};

function describeDrop({ how, guard }: Drop): string {
  return guard ? `leaves out …, so ${displayName(guard.declaration)} says no to it` : wordsFor[how];
}

function evidenceFor({ member, how, declaration, witness }: Drop): Evidence[] {
  const place = declaration ?? member.declarations[0];
  const fault = how === "omitted" || how === "not copied" ? "is declared" : how;
  return [
    ...(place ? [{ node: nameNode(place), message: `'${member.name}' ${fault} here.` }] : []),
    ...(witness ? [{ node: nameNode(witness), message: `'${member.name}' is implemented or asked for here.` }] : []),
  ];
}
