import ts from "typescript";
import type { OwnedMember } from "../../../analysis/uses/declarations-at";
import { isAbstract } from "../../../reading/contracts/contracts";
import { isPublic } from "../../../reading/contracts/public-api";
import { hasModifier, modifierOf } from "../../../reading/syntax/declarations";
import { docCommentOf, tagsIn } from "../../../reading/syntax/doc-comments";
import { hasBody } from "../../../reading/syntax/nodes";
import type { Draft } from "../../drafts/draft";
import { commentsIn, commentsOf } from "../../edits/comments";
import { removeDocTags } from "../../edits/doc-comments";
import type { Edit } from "../../edits/edit";
import { commentLines } from "../../edits/statements";
import { styleOf } from "../../edits/style";
import { deleteMembers } from "../../refactoring-steps/delete-members";
import { signatureLinesOf } from "../../refactoring-steps/signatures";

export function writeAbstract(draft: Draft, members: readonly OwnedMember[]): Draft {
  return draft.step((edit) => {
    const written = members.map((owned) => write(edit, owned));
    deleteMembers(
      edit,
      written.flatMap(({ dropped }) => dropped),
      written.flatMap(({ bodies }) => bodies),
    );
  });
}

/** Returns the declarations to delete whole, and the bodies that it removed. */
function write(
  edit: Edit,
  { contract, declaringType, member }: OwnedMember,
): { dropped: ts.Node[]; bodies: ts.Node[] } {
  const file = declaringType.getSourceFile();
  const signatures = signatureLinesOf(edit, member);
  const dropped: ts.Node[] = [];
  for (const declaration of member.declarations) removeThrowsTags(edit, declaration);
  const replaced = member.declarations.filter((declaration) => {
    const text = ts.isAccessor(declaration)
      ? accessorText(declaration, signatures[0]?.text ?? "")
      : signatures.find(({ source }) => source === declaration)?.text;
    const comments = commentLines(commentsOf(declaration), declaration);
    if (text === undefined) dropped.push(declaration);
    else edit.replace(declaration, comments + modifiersOf(declaration) + text);
    return text !== undefined;
  });
  for (const implementation of dropped) {
    const comments = commentsIn(file, { start: implementation.pos, end: implementation.end });
    const [first = implementation] = replaced;
    edit.insertBefore(first, commentLines(comments, first));
  }
  const keyword = declaringType.getChildren().find(({ kind }) => kind === ts.SyntaxKind.ClassKeyword);
  if (keyword && !isAbstract(contract)) edit.insertBefore(keyword, "abstract ");
  if (isPublic(edit.model, declaringType))
    edit.note(
      `Code outside the project can no longer ${isAbstract(contract) ? `extend ${contract.name}` : `instantiate ${contract.name}, or extend it`} without '${member.name}'.`,
    );
  const bodies = replaced.flatMap(
    (one) => (hasBody(one) ? one.body : ts.isPropertyDeclaration(one) && one.initializer) || [],
  );
  return { dropped, bodies };
}

function modifiersOf(declaration: ts.Declaration): string {
  const access =
    modifierOf(declaration, ts.SyntaxKind.PublicKeyword) ?? modifierOf(declaration, ts.SyntaxKind.ProtectedKeyword);
  const override = hasModifier(declaration, ts.SyntaxKind.OverrideKeyword) ? "override " : "";
  return `${access ? `${access.getText()} ` : ""}abstract ${override}`;
}

/** `property` is the accessor's signature as an interface would state it. */
function accessorText(accessor: ts.AccessorDeclaration, property: string): string {
  const name = accessor.name.getText();
  const { semicolon } = styleOf(accessor.getSourceFile());
  if (ts.isGetAccessor(accessor)) return `get ${name}()${property.slice(property.indexOf(`${name}:`) + name.length)}`;
  return `set ${name}(${accessor.parameters.map((parameter) => parameter.getText()).join(", ")})${semicolon}`;
}

/** An abstract member has no body, so what its comment says about throwing is no longer true. */
function removeThrowsTags(edit: Edit, member: ts.Node): void {
  const comment = docCommentOf(member);
  const tags = comment ? tagsIn(member.getSourceFile(), comment) : [];
  const aboutThrowing = tags.filter(({ name }) => name === "throws" || name === "exception");
  removeDocTags(edit, member, aboutThrowing);
}
