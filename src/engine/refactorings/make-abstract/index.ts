import ts from "typescript";
import { isAbstract } from "../../contracts/contracts";
import { commentsIn } from "../../edits/comments";
import { Draft } from "../../drafts/draft";
import type { Edit } from "../../edits/edit";
import { commentLines } from "../../edits/statements";
import { styleOf } from "../../edits/style";
import { Refusal } from "../../program/refusal";
import { isExported } from "../../program/symbols";
import { deleteMembers } from "../../refactoring-steps/delete-members";
import { signatureLinesOf } from "../../refactoring-steps/signatures";
import { singleTarget } from "../../refactoring-steps/single-target";
import { stubOf, stubsIn } from "../../stubs/stubs";
import { hasBody, hasModifier, modifierOf } from "../../syntax/nodes";
import { memberAt, ownedMember, type OwnedMember } from "../../uses/declarations-at";
import { abstractionObstacle } from "./obstacle";

export const makeAbstract = singleTarget({
  id: "make-abstract",
  title: "Make member abstract",
  target: "a base class's stub that subclasses must override",
  manual: {
    details:
      "The class becomes abstract too. It is the quick fix of a `throwing-stub` of the kind `abstract`. It is refused where the class is instantiated or handed on as a constructor, where a concrete subclass inherits the stub, and where an override calls it through `super`.",
    example: `
export class Shape {
  area(): number {
    throw new Error("Subclasses must override area");
  }
}
export class Square extends Shape {
  area(): number {
    return 4;
  }
}
`,
    alone: true,
    target: "Shape.area",
  },
  subjectAt: (_model, node) => [memberAt(node)].find((member) => member && ts.isClassLike(member.parent)),
  subjectsIn: (model, file) =>
    stubsIn(model, file).flatMap(({ kind, declaration }) =>
      kind === "abstract" && ts.isClassElement(declaration) ? [declaration] : [],
    ),
  plan(model, node) {
    const owned = ownedMember(model, node);
    const [stub] = owned.member.declarations.flatMap((declaration) => stubOf(model, declaration) ?? []);
    const refusal = stub ? abstractionObstacle(model, stub) : new Refusal(`'${owned.member.name}' is not a stub`, node);
    if (refusal) throw refusal;
    return owned;
  },
  write: (draft, owned) => writeAll(draft, [owned]),
  writeAll,
});

function writeAll(draft: Draft, members: readonly OwnedMember[]): Draft {
  return draft.step((edit) => {
    const written = members.map((owned) => write(edit, owned));
    deleteMembers(
      edit,
      written.flatMap(({ dropped }) => dropped),
      written.flatMap(({ bodies }) => bodies),
    );
  });
}

/** Returns the declarations that have to go whole, and the bodies that went. */
function write(edit: Edit, { contract, home, member }: OwnedMember): { dropped: ts.Node[]; bodies: ts.Node[] } {
  const file = home.getSourceFile();
  const signatures = signatureLinesOf(edit.model, member);
  const dropped: ts.Node[] = [];
  const replaced = member.declarations.filter((declaration) => {
    const text = ts.isAccessor(declaration)
      ? accessorText(declaration, signatures[0]?.text ?? "")
      : signatures.find(({ source }) => source === declaration)?.text;
    const comments = commentLines(
      commentsIn(file, { start: declaration.getStart(), end: declaration.end }),
      declaration,
    );
    if (text === undefined) dropped.push(declaration);
    else edit.replace(declaration, comments + modifiersOf(declaration) + text);
    return text !== undefined;
  });
  for (const implementation of dropped) {
    const comments = commentsIn(file, { start: implementation.pos, end: implementation.end });
    const [first = implementation] = replaced;
    edit.insert(file, first.getStart(), commentLines(comments, first));
  }
  const keyword = home.getChildren().find(({ kind }) => kind === ts.SyntaxKind.ClassKeyword);
  if (keyword && !isAbstract(contract)) edit.insert(file, keyword.getStart(), "abstract ");
  if (isExported(edit.model, home))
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
