// Declares the new interfaces, with the members and their comments.
import ts from "typescript";
import { breakdownOf, nameGroups } from "../../../analysis/capabilities/capabilities";
import { groupBy } from "../../../basics/collections";
import { isClass, membersOf, type Contract, type Member } from "../../../reading/contracts/contracts";
import { initializerOf, resolveAlias } from "../../../reading/program/symbols";
import { descendants, hasBody, nodeAt } from "../../../reading/syntax/nodes";
import { commentsIn, followsBlankLine } from "../../edits/comments";
import type { Edit } from "../../edits/edit";
import { rangesIn, type Body } from "../../edits/members";
import { typeParametersUsed } from "../../edits/type-parameters";
import { Layout, type Line } from "../../refactoring-steps/layout";
import { signatureLinesOf } from "../../refactoring-steps/signatures";
import { moveMembers } from "../../splitting/move-members";
import { contractNow, type Writing } from "./writing";

export function declareCapabilities({ edit, removals, keepsOptional }: Writing): void {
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
    const layout = new Layout(edit, contract.declaration);
    for (const { name, move } of own) {
      const members = move.names.flatMap((member) => membersOf(model, contract).get(member) ?? []);
      const lines = members.flatMap((member) =>
        keepsOptional ? signatureLinesOf(edit, member) : movedLinesOf(edit, contract, member),
      );
      layout.declare(name, !keepsOptional && standsAlone(contract, members) ? [] : [layout.self(contract)], lines);
    }
    layout.writeBelow();
  }
}

/** Members that use none of their contract's type parameters are spared them, by not extending it. */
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

function movedLinesOf(edit: Edit, contract: Contract, member: Member): Line[] {
  const { text } = contract.declaration.getSourceFile();
  const isAsWritten = (source: ts.Declaration): boolean =>
    !isClass(contract) ||
    (!hasBody(source) && (source as ts.MethodDeclaration).type !== undefined && !initializerOf(source));
  const signatures = member.declarations.every(isAsWritten) ? [] : signatureLinesOf(edit, member);
  return member.declarations.flatMap((source) => {
    const { start = source.getStart(), end = source.end } = rangesIn(source.parent as Body).get(source) ?? {};
    const signature = isAsWritten(source)
      ? withoutModifiers(source)
      : signatures.find((line) => line.source === source)?.text;
    if (signature === undefined) return [];
    const whole = text.slice(start, source.getStart()) + signature + text.slice(source.end, end);
    return [{ source, text: whole, blankAbove: followsBlankLine(text, start) }];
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

/** `{@link Store.put}` becomes `{@link Writable.put}`. */
export function writeDocLinks(writing: Writing): void {
  const { edit, removals } = writing;
  const { model } = edit;
  const moved = removals.filter(({ move, whole, isDead }) => !move.declared && !whole && !isDead);
  for (const file of model.files.filter((one) => one.text.includes("{@") && model.canEdit(one))) {
    // The compiler has no node for `{@inheritDoc}`, and skips the comments that hold only that, so this reads the text.
    for (const { index, 1: type = "", 2: member = "" } of file.text.matchAll(
      /(?<=\{@(?:link\w*|inheritDoc)\s+)([\w$]+)[.#]([\w$]+)/g,
    )) {
      const removal = moved.find(({ move }) => move.contract.name === type && move.names.includes(member));
      const isInComment =
        removal &&
        commentsIn(file, { start: file.text.lastIndexOf("/**", index), end: file.text.indexOf("*/", index) + 2 })
          .length > 0;
      if (!isInComment) continue;
      const meant = resolveAlias(
        model,
        model.checker.resolveName(type, nodeAt(file, index), ts.SymbolFlags.Type | ts.SymbolFlags.Alias, false),
      );
      if (!meant || meant === contractNow(writing, removal.move.contract).symbol)
        edit.replaceRange(file, index, index + type.length, removal.name);
    }
  }
}
