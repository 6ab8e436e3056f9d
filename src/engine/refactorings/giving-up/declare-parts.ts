import ts from "typescript";
import { groupBy } from "../../basics/collections";
import { isClass, membersOf, type Contract, type Member } from "../../contracts/contracts";
import { followsBlankLine } from "../../edits/comments";
import type { Edit } from "../../edits/edit";
import { rangesIn, type Body } from "../../edits/members";
import { styleOf } from "../../edits/style";
import type { Model } from "../../program/model";
import { Refusal } from "../../program/refusal";
import { initializerOf, isExported } from "../../program/symbols";
import { Layout, type Line } from "../../refactoring-steps/layout";
import { signatureLinesOf } from "../../refactoring-steps/signatures";
import { hasBody } from "../../syntax/nodes";
import { mayBeExported } from "./helper-places";
import type { HelperHome } from "./helper-plan";
import type { Plan } from "./plan";

/** Declares each new capability below its contract, with the members and their comments. */
export function declareParts(edit: Edit, { parts, keepsOptional }: Plan): void {
  const { model } = edit;
  const fresh = parts.filter(({ declared }) => !declared);
  for (const [root, own] of groupBy(fresh, (part) => part.root)) {
    const layout = new Layout(edit, root.declaration);
    for (const { name, members } of own) {
      const lines = members
        .flatMap((member) => membersOf(model, root).get(member) ?? [])
        .flatMap((member) => (keepsOptional ? signatureLinesOf(model, member) : movedLinesOf(model, root, member)));
      layout.declare(name, [layout.self(root)], lines);
    }
    layout.writeBelow();
  }
}

function movedLinesOf(model: Model, root: Contract, member: Member): Line[] {
  const elsewhere = member.declarations.find((one) => one.getSourceFile() !== root.declaration.getSourceFile());
  if (elsewhere) throw new Refusal(`'${member.name}' is also declared in another file`, elsewhere);
  const { text } = root.declaration.getSourceFile();
  const signatures = isClass(root) ? signatureLinesOf(model, member) : [];
  return member.declarations.flatMap((source) => {
    const { start = source.getStart(), end = source.end } = rangesIn(source.parent as Body).get(source) ?? {};
    const isAsWritten =
      !isClass(root) || (!hasBody(source) && (source as ts.MethodDeclaration).type && !initializerOf(source));
    const signature = isAsWritten ? withoutModifiers(source) : signatures.find((line) => line.source === source)?.text;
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

/** Makes the modules that helpers go in, and exports the error classes that they will import. */
export function prepareHelperHomes(edit: Edit, homes: readonly HelperHome[]): void {
  const { model } = edit;
  for (const { root, fileName, helpers } of homes) {
    const beside = root.declaration.getSourceFile();
    const { newline, semicolon } = styleOf(beside);
    const header = licenceHeaderOf(beside);
    if (fileName && !model.program.getSourceFile(fileName))
      edit.created.set(fileName, `${header && header + newline + newline}export {}${semicolon}${newline}`);
    const needed = helpers
      .flatMap(({ conversion, methods }) => [...(conversion ? [conversion] : []), ...methods.values()])
      .flatMap(({ error }) => error.statements.flat())
      .filter((piece) => typeof piece === "object");
    for (const declaration of needed) {
      const file = declaration.getSourceFile();
      if (file.fileName !== fileName && mayBeExported(model, declaration) && !isExported(model, declaration))
        edit.insert(file, declaration.getStart(), "export ");
    }
  }
}

function licenceHeaderOf({ text }: ts.SourceFile): string {
  const comments = ts.getLeadingCommentRanges(text, 0) ?? [];
  const apart = comments.findIndex(({ end }) => /^[ \t]*\r?\n\s*\n/.test(text.slice(end, end + 20)));
  const header = text.slice(comments[0]?.pos ?? 0, comments[Math.max(apart, 0)]?.end ?? 0);
  return /@license|copyright|SPDX/i.test(header) ? header : "";
}
