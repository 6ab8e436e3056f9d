import type { Implementer } from "../../reading/contracts/implementers";
import { cached } from "../../reading/program/model";
import { saysYes } from "../flags/flag-links";
import type { Stub } from "../stubs/stubs";
import { implementersOf } from "../support/all-implementers";
import { supportOf } from "../support/support";
import type { Breakdown, Capability } from "./capabilities";

export interface Lie {
  readonly implementer: Implementer;
  readonly stubs: readonly [Stub, ...Stub[]];
}

/** The implementers whose flag always says yes while a member of its capability is a stub. */
export const liesAbout = cached((model, { contract }: Breakdown, { flag, members }: Capability): Lie[] => {
  return (flag ? implementersOf(model, contract) : []).flatMap((implementer) => {
    const supports = members.map((member) => supportOf(model, implementer.node, member));
    const [stub, ...more] = supports.flatMap(({ stub: own, deferred }) => (own && !deferred ? [own] : []));
    const lies = flag && stub && !implementer.abstract && saysYes(model, implementer.node, flag) === true;
    return lies ? [{ implementer, stubs: [stub, ...more] as const }] : [];
  });
});
