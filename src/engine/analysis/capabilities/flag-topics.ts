import { uniqueBy } from "../../basics/collections";
import { isFlagName } from "../../basics/flag-words";
import { isMethod, publicMembersOf, type Contract } from "../../reading/contracts/contracts";
import { cached, type Model } from "../../reading/program/model";
import { isThis } from "../../reading/syntax/nodes";
import { accessesOf } from "../flags/accesses";
import { isAbout, isGuardedBy, namedFlags } from "../flags/flag-links";
import type { Flag } from "../flags/flags";
import { supportGroupsOf } from "./capabilities";
import { declaredGroups } from "./declared";

export interface FlagTopic {
  readonly flag: Flag;
  /** The members that the flag speaks for. */
  readonly members: readonly string[];
}

/** A contract's flags: those that evidence links to members, then those that only their names or their checks do. */
export const flagTopicsOf = cached((model, contract: Contract): FlagTopic[] => {
  const linked = [...supportGroupsOf(model, contract), ...declaredGroups(model, contract)].flatMap(
    ({ flag, members }) => (flag ? [{ flag, members }] : []),
  );
  const methods = publicMembersOf(model, contract).flatMap((member) =>
    isMethod(model, member) && !isFlagName(member.name) ? member.name : [],
  );
  const named = namedFlags(model, contract).map((flag) => {
    const about = methods.filter((name) => isAbout(flag, name));
    return {
      flag,
      members: about.length > 0 ? about : methods.filter((name) => isOnlyUsedUnder(model, contract, name, flag)),
    };
  });
  const all = [...linked, ...named].filter(({ members }) => members.length > 0);
  return uniqueBy(all, ({ flag }) => flag.question.key);
});

/** Whether a flag is a boolean member of its own, rather than a field, a bit or the answer to an argument. */
export function isPlain({ question }: Flag): boolean {
  return question.field === undefined && question.operand === undefined && question.mask === undefined;
}

function isOnlyUsedUnder(model: Model, contract: Contract, name: string, flag: Flag): boolean {
  const uses = accessesOf(model, contract, name).filter((use) => !isThis(use.expression));
  return uses.length > 0 && uses.every((use) => isGuardedBy(model, flag, use));
}
