import { uniqueBy } from "../../basics/collections";
import { contractsOfType, isMethod, publicMembersOf } from "../../reading/contracts/contracts";
import { declarationsIn } from "../../reading/contracts/implementers";
import { presentTypeOf } from "../../reading/program/declared-types";
import type { Model } from "../../reading/program/model";
import { memberName } from "../../reading/syntax/names";
import { contains } from "../../reading/syntax/nodes";
import { hasWorking, type Drop, type PossibleWrapper } from "./drops";
import { memberGuardsOn } from "./guarded-members";
import { codeAround } from "./restrictions";
import { sourcesOf } from "./sources";

/** The members beyond the contract that a guard looks for, and that the wrapper lacks. `isWhole` says that it forwards most others. */
export function dropsByGuards(model: Model, wrapper: PossibleWrapper, isWhole: boolean): Drop[] {
  const { node, contract, forwards, inner, isComposite } = wrapper;
  const drops = (isComposite ? [] : memberGuardsOn(model, contract)).flatMap((guard): Drop[] => {
    const witness = guard.uses.find((use) => !contains(codeAround(node), use));
    const missing = guard.members.filter(({ name }) => declarationsIn(model, node, name).length === 0);
    const isBegun = guard.members.some(({ name }) => forwards.some(({ member }) => memberName(member) === name));
    const isLeftOut =
      isWhole &&
      missing.length === guard.members.length &&
      witness &&
      guard.uses.every((use) => !contains(codeAround(node), use));
    if (!witness || missing.length === 0 || !(isBegun || isLeftOut)) return [];
    const { implementers, possible } = sourcesOf(model, inner);
    const isGiven = implementers.some((one) => guard.members.every(({ name }) => hasWorking(model, one, name)));
    // A wrapper of one special kind of value, or a guard for data alone, says that the two are different things.
    const [type, other] = contractsOfType(model, presentTypeOf(model, inner));
    const takesAny = !possible && type === contract && !other;
    if (!isGiven && !(isBegun ? !possible : takesAny && missing.some((member) => isMethod(model, member)))) return [];
    // All of the capability comes with its tested members, or the guard would say yes to a wrapper that lacks a part.
    const wanted = publicMembersOf(model, guard.capability).filter(
      (member) =>
        (!member.optional || missing.includes(member)) && declarationsIn(model, node, member.name).length === 0,
    );
    return wanted.map((member) => ({
      member,
      how: "omitted",
      declaration: undefined,
      witness,
      guard,
      affectsClients: isBegun || isGiven,
    }));
  });
  return uniqueBy(drops, ({ member }) => member.name);
}
