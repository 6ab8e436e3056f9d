import type { Breakdown, Capability } from "./capabilities";
import { saysYes } from "./flag-links";
import { implementersOf, type Implementer } from "./implementers";
import { cachedPair } from "./model";
import type { Stub } from "./stubs";
import { supportOf } from "./support";

export interface Lie {
  readonly implementer: Implementer;
  readonly stubs: readonly [Stub, ...Stub[]];
}

/** The implementers whose flag always says yes while a member of its capability is a stub. */
export const liesAbout = cachedPair((model, { contract }: Breakdown, { flag, members }: Capability): Lie[] => {
  return (flag ? implementersOf(model, contract) : []).flatMap((implementer) => {
    const supports = members.map((member) => supportOf(model, implementer.node, member));
    const [stub, ...more] = supports.flatMap(({ stub: own, deferred }) => (own && !deferred ? [own] : []));
    const lies = flag && stub && !implementer.abstract && saysYes(model, implementer.node, flag) === true;
    return lies ? [{ implementer, stubs: [stub, ...more] as const }] : [];
  });
});
