import ts from "typescript";
import { append } from "../../collections";
import { commentsIn } from "../../edits/comments";
import type { Draft } from "../../edits/draft";
import { styleOf } from "../../edits/style";
import { freeNamesIn, nameAt, transplant } from "../../edits/transplant";
import { contractNamedBy, membersOf, type Contract } from "../../model/contracts";
import { cachedOnce, type Model } from "../../model/model";
import { Namer, splitPrefix } from "../../model/naming";
import { Refusal } from "../../model/refusal";
import { topStatementOf } from "../../model/subjects";
import { isExported } from "../../model/symbols";
import { indexOf } from "../../syntax/file-index";
import { descendants, nodeKey } from "../../syntax/nodes";
import { declaredIn, move } from "./move";

interface Combination {
  readonly parts: readonly Contract[];
  readonly uses: ts.IntersectionTypeNode[];
}

export const nameCombination = move({
  id: "name-combination",
  title: "Name this combination",
  target: "an intersection of named types that is written more than once",
  // The subject is the intersection's first name, which keeps its identity through edits around it.
  subjectAt: (_model, node) => firstNameOf(ts.findAncestor(node, ts.isIntersectionTypeNode)),
  subjectsIn: (model, file) =>
    [...combinations(model).values()].flatMap(
      ([first]) => (first?.getSourceFile() === file && firstNameOf(first)) || [],
    ),
  plan(model, name): Combination {
    const type = ts.findAncestor(name, ts.isIntersectionTypeNode);
    const key = type && keyOf(model, type);
    if (!type || !key)
      throw new Refusal("Only named types that use no type parameter or local type can be given a shared name", name);
    const uses = combinations(model).get(key) ?? [];
    if (uses.length < 2) throw new Refusal(`${type.getText()} is written only once`, type);
    return { parts: partsOf(model, type), uses };
  },
  write(start, combination) {
    const existing = combination.uses
      .map(({ parent }) => parent)
      .find((parent) => isSharedAlias(start.model, parent, combination));
    const { draft, alias } = existing ? { draft: start, alias: existing } : declareAlias(start, combination);
    return draft.step((edit) => {
      for (const earlier of combination.uses.filter(({ parent }) => parent !== alias)) {
        const name = draft.locate(firstNameOf(earlier) ?? earlier);
        const use = ts.findAncestor(name, ts.isIntersectionTypeNode);
        if (!use) continue;
        const [sibling] = partsOf(edit.model, use);
        edit.replace(
          ts.isParenthesizedTypeNode(use.parent) ? use.parent : use,
          nameAt(edit, alias, use, false, sibling?.declaration),
        );
      }
    });
  },
});

function firstNameOf(type: ts.Node | undefined): ts.Identifier | undefined {
  return type && descendants(type, ts.isIdentifier)[0];
}

function partsOf(model: Model, type: ts.IntersectionTypeNode): Contract[] {
  return type.types.flatMap((part) => (ts.isTypeReferenceNode(part) && contractNamedBy(model, part)) || []);
}

/** The same for intersections that mean the same. Order counts only where it decides between overloads. */
function keyOf(model: Model, type: ts.IntersectionTypeNode): string | undefined {
  const parts = partsOf(model, type);
  const isLocal = (node: ts.Node): boolean =>
    ts.isTypeParameterDeclaration(node) || ts.findAncestor(node, ts.isBlock) !== undefined;
  const named = type.types.map((part) =>
    freeNamesIn(model, part).flatMap(([, symbol]) => symbol.declarations?.[0] ?? []),
  );
  const nests =
    descendants(type, (node): node is ts.Node => ts.isIntersectionTypeNode(node) || ts.isThisTypeNode(node)).length > 1;
  if (parts.length < type.types.length || nests || named.flat().some(isLocal)) return undefined;
  const keys = type.types.map(
    (part, index) => `${part.getText().replace(/\s/g, "")} ${named[index]?.map(nodeKey).join()}`,
  );
  const members = parts.flatMap((part) => [...membersOf(model, part).values()]);
  const clashes =
    new Set(members.map(({ declarations }) => declarations[0])).size > new Set(members.map(({ name }) => name)).size;
  return (clashes ? keys : keys.sort()).join("&");
}

const combinations = cachedOnce((model) => {
  const table = new Map<string, ts.IntersectionTypeNode[]>();
  for (const file of model.files.filter((candidate) => model.canEdit(candidate))) {
    const types = new Set([...indexOf(file).typeReferences.values()].flat().map(({ parent }) => parent));
    for (const type of [...types].filter(ts.isIntersectionTypeNode).sort((a, b) => a.pos - b.pos)) {
      const key = keyOf(model, type);
      if (key && commentsIn(file, { start: type.getStart(), end: type.end }).length === 0) append(table, key, type);
    }
  }
  return table;
});

function isSharedAlias(model: Model, node: ts.Node, { uses }: Combination): boolean {
  if (!ts.isTypeAliasDeclaration(node) || node.typeParameters || !ts.isSourceFile(node.parent)) return false;
  return uses.every((use) => use.getSourceFile() === node.parent) || (isExported(model, node) && !model.isInTest(node));
}

/** The alias goes below its parts where one file declares them all, else above its first use. */
function declareAlias(start: Draft, { parts, uses }: Combination): { draft: Draft; alias: ts.Node } {
  const { model } = start;
  const [first] = [...uses.filter((use) => !model.isInTest(use)), ...uses] as [ts.IntersectionTypeNode];
  const last = parts.map(({ declaration }) => topStatementOf(declaration)).reduce((a, b) => (a.end > b.end ? a : b));
  const isTogether =
    model.canEdit(last) &&
    parts.every(({ declaration }) => declaration.getSourceFile() === last.parent) &&
    first.types.every((part) => !part.getText().includes("<"));
  const anchor = isTogether ? last : topStatementOf(first);
  const file = anchor.getSourceFile();
  const words = parts.map(({ name }, index) => (index === 0 ? name : splitPrefix(name)[1]));
  const name = new Namer(model).take([words.join(""), words.join("And")], anchor);
  const isPublic =
    ts.isExternalModule(file) && uses.some((use) => use.getSourceFile() !== file || isExported(model, use));
  const draft = start.step((edit) => {
    const types = first.types.map((part, index) =>
      isTogether && parts[index] ? nameAt(edit, parts[index].declaration, file) : transplant(edit, part, file),
    );
    const text = `${isPublic ? "export " : ""}type ${name} = ${types.join(" & ")}${styleOf(file).semicolon}`;
    if (isTogether) edit.insertBelow(anchor, text);
    else edit.insertAbove(anchor, [text]);
  });
  return { draft, alias: declaredIn(draft, file, name) };
}
