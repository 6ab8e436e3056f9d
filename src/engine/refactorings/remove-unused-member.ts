import ts from "typescript";
import { needsOf, pathOf } from "../analysis/flow/needs";
import { checkNoHiddenUse, foreignDemandOf, obstacleToDeleting } from "../analysis/proofs/members";
import { stubOf } from "../analysis/stubs/stubs";
import { allImplementersOf } from "../analysis/support/all-implementers";
import { declarationsUnder, usesOf } from "../analysis/support/member-family";
import { isNoop } from "../analysis/support/support";
import { contractFor, interfacesIn, memberAt, ownedMember, type MemberNode } from "../analysis/uses/declarations-at";
import { removeModifier } from "../editing/edits/modifiers";
import { deleteMembers } from "../editing/refactoring-steps/delete-members";
import { singleTarget } from "../editing/refactoring-steps/single-target";
import { clientsOf } from "../reading/contracts/clients";
import { basesOf, membersOf, type Contract } from "../reading/contracts/contracts";
import { contractsFulfilledBy, overridesOf, type ImplementerNode } from "../reading/contracts/implementers";
import type { Model } from "../reading/program/model";
import { spellingsInProject } from "../reading/program/references";
import { Refusal, refuseIf } from "../reading/program/refusal";
import { functionOf, isExported } from "../reading/program/symbols";
import { isMarkedAbstract } from "../reading/syntax/declarations";
import { namedValueAround } from "../reading/syntax/named-values";
import { displayName } from "../reading/syntax/names";
import { contains } from "../reading/syntax/nodes";

export const removeUnusedMember = singleTarget({
  id: "remove-unused-member",
  title: "Remove unused member",
  target: "a contract's member that no client uses",
  changes: ["members"],
  manual: {
    details:
      "Deletes the member from its contract. Its stubs and noops go too, each with its own comment. Classes keep their working implementations, and those that are decorated or hide another. A note says so when the contract is exported, since only the project's clients are known. It is refused where a string, `keyof` or a value typed `any` may name the member.",
    example: `
export interface Counter {
  next(): number;
  reset(): void;
}
export class Clock implements Counter {
  next(): number {
    return 1;
  }
  reset(): void {}
}
`,
    alone: true,
    target: "Counter.reset",
  },
  subjectAt: (_model, node) => memberAt(node),
  subjectsIn: (model, file): MemberNode[] =>
    interfacesIn(model, file)
      .filter(
        (declaration) =>
          declaration.members.some(ts.isMethodSignature) &&
          allImplementersOf(model, contractFor(model, declaration)).length > 0,
      )
      .flatMap(({ members }) => members.filter(ts.isMethodSignature)),
  plan(model, node) {
    const { contract, member } = ownedMember(model, node);
    const { name } = member;
    const isEmpty = (declaration: ts.Declaration): boolean =>
      stubOf(model, declaration) !== undefined || (functionOf(declaration) !== undefined && isNoop(declaration));
    const isSignature = (declaration: ts.Declaration): boolean =>
      !ts.isClassLike(declaration.parent) || isMarkedAbstract(declaration);
    const own = member.declarations;
    if (!own.every((declaration) => isSignature(declaration) || isEmpty(declaration)))
      throw new Refusal(`${contract.name} implements '${name}' itself`, node);
    const base = basesOf(model, contract).find((other) => membersOf(model, other).has(name));
    if (base) throw new Refusal(`'${name}' comes from ${base.name}. Remove it there`, node);
    checkUnused(model, contract, name, own);

    const others = declarationsUnder(model, contract, name).filter((declaration) => !own.includes(declaration));
    const inLiteral = others.filter(({ parent }) => ts.isObjectLiteralExpression(parent));
    // A stub still has an effect if something calls it, or if a subclass overrides it with a working member.
    const isCalled = usesOf(model, name, others).length > 0;
    const isNeeded = (declaration: ts.Declaration): boolean =>
      isCalled ||
      namedValueAround(declaration) !== undefined ||
      foreignDemandOf(model, contract, name) !== undefined ||
      overridesOf(model, declaration).some((override) => !isEmpty(override)) ||
      contractsFulfilledBy(model, declaration.parent as ImplementerNode).some((other) =>
        membersOf(model, other)
          .get(name)
          ?.declarations.some((above) => above !== declaration && !own.includes(above) && !isEmpty(above)),
      );
    const idle = others.filter(
      (declaration) => model.canEdit(declaration) && isEmpty(declaration) && !isNeeded(declaration),
    );
    const gone = idle.filter((declaration) => !obstacleToDeleting(model, declaration, [...own, ...idle]));
    for (const declaration of own) refuseIf(obstacleToDeleting(model, declaration, own));
    const excess = inLiteral.find((declaration) => !gone.includes(declaration)) ?? givenValue(model, name, own, gone);
    if (excess)
      throw new Refusal(
        `${displayName(excess.parent)} gives '${name}' a real value, which would be an excess property`,
        excess,
      );
    const deleted = [...own, ...gone];
    return { contract, name, deleted, kept: others.filter((declaration) => !gone.includes(declaration)) };
  },
  write: (draft, { contract, name, deleted, kept }) =>
    draft.step((edit) => {
      deleteMembers(edit, deleted);
      for (const member of kept) {
        const stillOverrides = kept.some(
          (other) => overridesOf(edit.model, other).includes(member) || !edit.model.owns(other),
        );
        if (!stillOverrides) removeModifier(edit, member, ts.SyntaxKind.OverrideKeyword);
      }
      if (isExported(edit.model, contract.declaration))
        edit.note(`${contract.name} is exported. Code outside the project that uses '${name}' will not compile.`);
    }),
});

function checkUnused(model: Model, contract: Contract, name: string, own: readonly ts.Node[]): void {
  const use = usesOf(model, name, own).find(
    (reference) => !own.some((declaration) => contains(declaration, reference)),
  );
  if (use) throw new Refusal(`'${name}' is used here`, use);
  for (const client of clientsOf(model, contract)) {
    const { members, escape } = needsOf(model, client);
    if (escape) throw new Refusal(`'${client.name}' ${escape.why}, so it may need '${name}'`, escape.node);
    const reason = members.get(name);
    const path = reason ? pathOf(reason) : [];
    const end = path.at(-1);
    if (end) throw new Refusal(`'${client.name}' reaches a place that may need '${name}'`, end, path);
  }
  checkNoHiddenUse(model, contract, name);
}

/** A literal's value for a property. Literals of plain data, and partial ones, are not among a contract's implementers. */
function givenValue(
  model: Model,
  name: string,
  own: readonly ts.Node[],
  gone: readonly ts.Node[],
): ts.Node | undefined {
  return spellingsInProject(model, name)
    .map(({ parent }) => parent)
    .filter((property) => !gone.includes(property))
    .find((property) => {
      const literal = property.parent;
      const expected = ts.isObjectLiteralExpression(literal) && model.checker.getContextualType(literal);
      const alternatives = !expected ? [] : expected.isUnion() ? expected.types : [expected];
      return alternatives.some((type) => type.getProperty(name)?.declarations?.some((d) => own.includes(d)));
    });
}
