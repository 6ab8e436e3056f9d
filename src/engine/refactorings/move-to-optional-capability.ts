import ts from "typescript";
import { introduces } from "../analysis/capabilities/capabilities";
import { memberAt, ownedMember, type MemberNode } from "../analysis/uses/declarations-at";
import {
  implementersLacking,
  incompleteClassAt,
  incompleteClassesIn,
  isMissing,
  shortfallsOf,
} from "../analysis/uses/missing-members";
import { quoted } from "../basics/wording";
import type { ScriptChange } from "../editing/emit-check/forms";
import { closeGaps } from "../editing/migration/apply";
import { checkMovable } from "../editing/refactoring-steps/extraction";
import { Settled } from "../editing/refactoring-steps/refusals";
import { singleTarget } from "../editing/refactoring-steps/single-target";
import { ancestryOf, membersOf, type Contract, type Member } from "../reading/contracts/contracts";
import { overridesOf } from "../reading/contracts/implementers";
import type { Model } from "../reading/program/model";
import { Refusal } from "../reading/program/refusal";
import { isMarkedAbstract } from "../reading/syntax/declarations";
import { displayName } from "../reading/syntax/names";

type Subject = ts.ClassLikeDeclaration | MemberNode;

const changes: ScriptChange[] = ["functions", "conversions", "guards"];

export const moveToOptionalCapability = singleTarget({
  id: "move-to-optional-capability",
  title: "Move the new member to an optional capability",
  target: "a class that lacks a new member of its interface or abstract base, or that member",
  changes,
  manual: {
    details:
      "Makes the member optional, and requires it in a new sub-interface with a guard. This lets a published interface or abstract class grow without breaking its implementers. The classes that have it implement the sub-interface, and each use gets a stronger type or a check, as [Migration](migration.md) describes.",
    example: `
export interface Port {
  send(text: string): void;
  cancel(): void;
}

export class Serial implements Port {
  send(text: string): void {
    console.log(text);
  }
}

export function abort(port: Port): void {
  port.cancel();
}
`,
    alone: true,
    broken: true,
    target: "Serial",
  },
  errorAt: incompleteClassAt,
  subjectAt: (_model, node): Subject | undefined =>
    [memberAt(node)].find((member) => member && (!ts.isClassLike(member.parent) || isMarkedAbstract(member))),
  subjectsIn: incompleteClassesIn,
  plan(model, subject) {
    const { contract, members } = ts.isClassLike(subject) ? newFor(model, subject) : newMember(model, subject);
    const first = members[0]?.declarations[0];
    const declaringType = contract.declarations.find(
      (declaration) => first && ts.findAncestor(first, (node) => node === declaration),
    );
    const declarations = members.flatMap((member) => member.declarations);
    if (!declaringType || (ts.isClassLike(declaringType) && !declarations.every(isMarkedAbstract)))
      throw new Refusal(
        `${contract.name} implements ${quoted(members.map(({ name }) => name))} itself`,
        contract.declaration,
      );
    if (!model.canEdit(declaringType))
      throw new Refusal(`${contract.name} is declared in a file that cannot be edited`, subject);
    checkMovable(declaringType, members);
    const overrides = declarations.flatMap((declaration) => overridesOf(model, declaration));
    const accessor = [...declarations, ...overrides].find(ts.isAccessor);
    if (accessor) throw new Refusal("An accessor cannot be optional, or override a member that is", accessor);
    return members.flatMap((member) =>
      implementersLacking(model, contract, [member]).map((owner) => ({ owner, name: member.name })),
    );
  },
  write: (start, gaps) => closeGaps(start, gaps, changes, true),
});

interface Addition {
  readonly contract: Contract;
  readonly members: readonly Member[];
}

function newFor(model: Model, node: ts.ClassLikeDeclaration): Addition {
  const [shortfall] = shortfallsOf(model, node);
  if (!shortfall) throw new Settled(`${displayName(node)} lacks no member`, node);
  const { missing } = shortfall;
  if ([...membersOf(model, shortfall.contract).keys()].every((name) => isMissing(model, node, name)))
    throw new Refusal(
      `${displayName(node)} has no member of ${shortfall.contract.name} yet, so none of them is new to it`,
      node,
    );
  const contract = ancestryOf(model, shortfall.contract).find((base) =>
    missing.every((name) => introduces(model, base, name)),
  );
  if (!contract)
    throw new Refusal(`${quoted(missing)} come from different interfaces. Move them one by one`, shortfall.reference);
  return { contract, members: missing.flatMap((name) => membersOf(model, contract).get(name) ?? []) };
}

function newMember(model: Model, node: MemberNode): Addition {
  const { contract, member } = ownedMember(model, node);
  if (member.optional) throw new Refusal(`'${member.name}' is optional already`, node);
  if (implementersLacking(model, contract, [member]).length === 0 || !introduces(model, contract, member.name))
    throw new Refusal(`No implementer of ${contract.name} lacks '${member.name}'`, node);
  return { contract, members: [member] };
}
