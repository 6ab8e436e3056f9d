// Declares the new interfaces, with the members and their comments.
import ts from "typescript";
import { breakdownOf, nameGroups } from "../../../analysis/capabilities/capabilities";
import { groupBy } from "../../../basics/collections";
import { isClass, membersOf, type Contract, type Member } from "../../../reading/contracts/contracts";
import { initializerOf } from "../../../reading/program/symbols";
import { descendants, hasBody } from "../../../reading/syntax/nodes";
import type { Edit } from "../../edits/edit";
import { typeParametersUsed } from "../../edits/type-parameters";
import { movedLineOf, signatureLinesOf } from "../../refactoring-steps/signatures";
import { TypeWriter, type MemberLine } from "../../refactoring-steps/type-writer";
import { moveMembers } from "../../splitting/move-members";
import type { WriteContext } from "./context";

export function declareCapabilities({ edit, removals, keepsOptional }: WriteContext): void {
  const { model } = edit;
  for (const [contract, own] of groupBy(
    removals.filter(({ move, isDead }) => !move.declared && !isDead),
    ({ move }) => move.contract,
  )) {
    if (own.some(({ whole }) => whole)) {
      const groups = own.map(({ name, move }) => ({ name, members: [...move.names] }));
      // The other capabilities get their interfaces too, so that the core is what everyone has.
      const others = breakdownOf(model, contract).capabilities.filter(
        ({ members, optional }) =>
          !optional &&
          !own.some(({ isChosen }) => isChosen) &&
          !groups.some((group) => members.some((name) => group.members.includes(name))),
      );
      moveMembers(
        edit,
        nameGroups(
          model,
          contract,
          "stubs",
          [...groups, ...others.map(({ members, flag }) => ({ members: [...members], flag }))],
          [],
        ),
      );
      continue;
    }
    const writer = new TypeWriter(edit, contract.declaration);
    for (const { name, move } of own) {
      const members = move.names.flatMap((member) => membersOf(model, contract).get(member) ?? []);
      const lines = members.flatMap((member) =>
        keepsOptional ? signatureLinesOf(edit, member) : movedLinesOf(edit, contract, member),
      );
      writer.declare(name, !keepsOptional && standsAlone(contract, members) ? [] : [writer.self(contract)], lines);
    }
    writer.writeBelow();
  }
}

/** A capability that uses none of its contract's type parameters does not extend it, and so needs none. */
function standsAlone({ declaration }: Contract, members: readonly Member[]): boolean {
  const nodes = members.flatMap(({ declarations }) => declarations);
  const isWritten = (node: ts.Declaration): boolean =>
    (node as ts.MethodDeclaration).type !== undefined && descendants(node, ts.isThisTypeNode).length === 0;
  return (
    declaration.typeParameters !== undefined &&
    nodes.every(isWritten) &&
    typeParametersUsed(declaration.typeParameters, nodes).length === 0
  );
}

function movedLinesOf(edit: Edit, contract: Contract, member: Member): MemberLine[] {
  const isAsWritten = (source: ts.Declaration): boolean =>
    !isClass(contract) ||
    (!hasBody(source) && (source as ts.MethodDeclaration).type !== undefined && !initializerOf(source));
  const signatures = member.declarations.every(isAsWritten) ? [] : signatureLinesOf(edit, member);
  return member.declarations.flatMap((source) => {
    const signature = isAsWritten(source)
      ? withoutModifiers(source)
      : signatures.find((line) => line.source === source)?.text;
    return signature === undefined ? [] : movedLineOf(source, signature);
  });
}

/** A member as it is written, without the modifiers that only a class can have. */
function withoutModifiers(member: ts.Declaration): string {
  const modifiers = (ts.canHaveModifiers(member) && ts.getModifiers(member)) || [];
  const last = modifiers.findLast(({ kind }) => kind !== ts.SyntaxKind.ReadonlyKeyword);
  return member
    .getSourceFile()
    .text.slice(last?.end ?? member.getStart(), member.end)
    .trimStart();
}
