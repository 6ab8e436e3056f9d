import ts from "typescript";
import { runsCode } from "../../analysis/proofs/effects";
import { unique } from "../../basics/collections";
import { isContractDeclaration } from "../../reading/contracts/contracts";
import type { Model } from "../../reading/program/model";
import { referencesTo } from "../../reading/program/references";
import { declarationAt, initializerOf, isExported } from "../../reading/program/symbols";
import { isPrivate } from "../../reading/syntax/declarations";
import { spellingsOf } from "../../reading/syntax/file-index";
import { isAccess, memberName } from "../../reading/syntax/names";
import { contains, descendants, isWritten } from "../../reading/syntax/nodes";

/** The private helpers, constants and error classes that only the deleted members use, except the `spared` ones. */
export function leftoversOf(model: Model, deleted: readonly ts.Node[], spared: readonly ts.Node[] = []): ts.Node[] {
  const gone = [...deleted];
  const isGone = (node: ts.Node): boolean => gone.some((outer) => contains(outer, node));
  for (const member of gone) {
    for (const helper of unique(
      descendants(member, ts.isMemberName).flatMap((name) => declarationAt(model, name) ?? []),
    )) {
      const removable =
        helper.getSourceFile() === member.getSourceFile() && !isGone(helper) && removableAs(model, helper);
      if (!removable || spared.includes(helper)) continue;
      const mentions = ts.isClassElement(helper)
        ? referencesTo(model, helper)
        : spellingsOf(helper.getSourceFile(), memberName(helper) ?? "").filter(ts.isIdentifier);
      if (mentions.every((mention) => isGone(mention) || contains(removable, mention))) gone.push(removable);
    }
  }
  return gone.slice(deleted.length);
}

/** The private fields that stay, though only deleted code read them. */
export function unreadFields(
  model: Model,
  deleted: readonly ts.Node[],
): (ts.ParameterDeclaration | ts.PropertyDeclaration)[] {
  const isGone = (node: ts.Node): boolean => deleted.some((outer) => contains(outer, node));
  const accesses = deleted.flatMap((node) => descendants(node, ts.isPropertyAccessExpression));
  return unique(accesses.flatMap(({ name }) => declarationAt(model, name) ?? []))
    .filter((field) => ts.isParameter(field) || ts.isPropertyDeclaration(field))
    .filter((field) => isPrivate(field) && !isGone(field))
    .filter((field) =>
      referencesTo(model, field).every(
        (use) => isGone(use) || ts.isIdentifier(use) || (isAccess(use) && isWritten(use)),
      ),
    );
}

/** The member or statement to delete, if nothing outside the file can see it and its declaration has no side effect. */
function removableAs(model: Model, helper: ts.Declaration): ts.Node | undefined {
  const value = initializerOf(helper);
  if (runsCode(helper) || (value && runsCode(value))) return undefined;
  if (ts.isClassElement(helper)) return isPrivate(helper) ? helper : undefined;
  const isAlone =
    ts.isVariableDeclaration(helper) &&
    ts.isVariableDeclarationList(helper.parent) &&
    helper.parent.declarations.length === 1;
  const statement = isAlone
    ? helper.parent.parent
    : ts.isFunctionDeclaration(helper) || isContractDeclaration(helper)
      ? helper
      : undefined;
  const file = helper.getSourceFile();
  return statement?.parent === file && ts.isExternalModule(file) && !isExported(model, helper) ? statement : undefined;
}
