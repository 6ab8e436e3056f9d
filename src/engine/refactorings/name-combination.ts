import ts from "typescript";
import { injectedSlotAround } from "../analysis/proofs/frameworks";
import { Namer, splitPrefix } from "../analysis/topics/naming";
import { best, groupBy, unique } from "../basics/collections";
import type { Draft } from "../editing/drafts/draft";
import { commentsOf, withCommentsOf } from "../editing/edits/comments";
import { styleOf } from "../editing/edits/style";
import { nameAt, transplant } from "../editing/edits/transplant";
import { angled, constrainedText } from "../editing/edits/type-parameters";
import { declaredIn } from "../editing/refactoring-steps/relocation";
import { singleTarget } from "../editing/refactoring-steps/single-target";
import { typeArgumentsFor, typeKeyOf, type TypeKey } from "../editing/refactoring-steps/type-keys";
import { contractNamedBy, membersOf, type Contract } from "../reading/contracts/contracts";
import { cached, type Model } from "../reading/program/model";
import { Refusal } from "../reading/program/refusal";
import { isExported } from "../reading/program/symbols";
import { topStatementOf } from "../reading/syntax/declarations";
import { indexOf } from "../reading/syntax/file-index";
import { contains, descendants } from "../reading/syntax/nodes";

/** One place where an intersection is written. */
interface Copy extends TypeKey {
  readonly type: ts.IntersectionTypeNode;
}

export const nameCombination = singleTarget({
  id: "name-combination",
  title: "Name this combination",
  target: "an intersection of named types that is written more than once",
  manual: {
    details:
      "Declares a type alias for the intersection, and uses it. Every file's copy is replaced, in whichever order it lists the parts, unless the order decides between overloads. An alias that exists is reused. Copies that use type parameters get a generic alias.",
    example: `
export interface Readable {
  read(): number;
}
export interface Seekable {
  seek(offset: number): void;
}

export function first(tape: ‸Readable & Seekable): number {
  return tape.read();
}
export function rewind(tape: Seekable & Readable): void {
  tape.seek(0);
}
`,
    alone: true,
  },
  // The subject is the intersection's first name, which can be found again after edits around it.
  subjectAt: (_model, node) => firstNameOf(ts.findAncestor(node, ts.isIntersectionTypeNode)),
  subjectsIn: (model, file) =>
    [...copiesByKey(model).values()].flatMap(
      ([first]) => (first?.type.getSourceFile() === file && firstNameOf(first.type)) || [],
    ),
  plan(model, name): [Copy, ...Copy[]] {
    const type = ts.findAncestor(name, ts.isIntersectionTypeNode);
    const copy = type && copyAt(model, type);
    if (!copy)
      throw new Refusal("Only named object types that are neither local nor injected can be given a shared name", name);
    const copies = copiesByKey(model).get(copy.key) ?? [];
    const [first, ...others] = [...copies].sort(
      (a, b) => Number(model.isInTest(a.type)) - Number(model.isInTest(b.type)),
    );
    if (!first || others.length === 0) throw new Refusal(`${copy.type.getText()} is written only once`, copy.type);
    return [first, ...others];
  },
  write(start, copies) {
    const existing = copies.find((copy) => isSharedAlias(start.model, copy, copies));
    const source = existing ?? copies[0];
    const { draft, alias } = existing ? { draft: start, alias: existing.type.parent } : declareAlias(start, copies);
    const declared = (existing && ts.isTypeAliasDeclaration(alias) && alias.typeParameters) || source.parameters;
    return draft.step((edit) => {
      for (const copy of copies.filter((other) => other !== existing)) {
        const type = ts.findAncestor(draft.locate(firstNameOf(copy.type) ?? copy.type), ts.isIntersectionTypeNode);
        if (!type) continue;
        const whole = ts.isParenthesizedTypeNode(type.parent) ? type.parent : type;
        const touchesWord =
          whole.pos === whole.getStart() && /\w/.test(whole.getSourceFile().text.charAt(whole.pos - 1));
        const name = nameAt(edit, alias, type, false, contractsCombinedBy(edit.model, type)[0]?.declaration);
        edit.replace(
          whole,
          (touchesWord ? " " : "") + withCommentsOf(whole, name + angled(typeArgumentsFor(declared, source, copy))),
        );
      }
    });
  },
});

function firstNameOf(type: ts.Node | undefined): ts.Identifier | undefined {
  return type && descendants(type, ts.isIdentifier)[0];
}

function contractsCombinedBy(model: Model, type: ts.IntersectionTypeNode): Contract[] {
  return type.types.flatMap((part) => (ts.isTypeReferenceNode(part) && contractNamedBy(model, part)) || []);
}

/** The order of the parts counts only where it decides between overloads. */
function copyAt(model: Model, type: ts.IntersectionTypeNode): Copy | undefined {
  if (injectedSlotAround(model, type)) return undefined;
  const parts = contractsCombinedBy(model, type);
  const inner = descendants(
    type,
    (node): node is ts.Node => ts.isIntersectionTypeNode(node) || ts.isThisTypeNode(node),
  );
  const hasComment = type.types.some((part) => commentsOf(part).length > 0);
  if (parts.length < type.types.length || inner.length > 1 || hasComment) return undefined;
  const members = parts.flatMap((part) => [...membersOf(model, part).values()]);
  const clashes =
    new Set(members.map(({ declarations }) => declarations[0])).size > new Set(members.map(({ name }) => name)).size;
  const rank = (part: ts.TypeNode): string => (clashes ? "" : typeKeyOf(model, [part]).key);
  const key = typeKeyOf(
    model,
    [...type.types].sort((a, b) => rank(a).localeCompare(rank(b))),
  );
  return key.named.some((declaration) => ts.findAncestor(declaration, ts.isBlock)) ? undefined : { ...key, type };
}

const copiesByKey = cached((model) => {
  const types = model.files
    .filter((file) => model.canEdit(file))
    .flatMap((file) =>
      unique([...indexOf(file).typeReferences.values()].flat().map(({ parent }) => parent))
        .filter(ts.isIntersectionTypeNode)
        .sort((a, b) => a.pos - b.pos),
    );
  return groupBy(
    types.flatMap((type) => copyAt(model, type) ?? []),
    ({ key }) => key,
  );
});

function isSharedAlias(model: Model, { type: { parent: alias }, parameters }: Copy, copies: readonly Copy[]): boolean {
  if (!ts.isTypeAliasDeclaration(alias) || (alias.typeParameters?.length ?? 0) !== parameters.length) return false;
  const isPublic = ts.isSourceFile(alias.parent) && isExported(model, alias) && !model.isInTest(alias);
  return (
    isPublic ||
    (parameters.every(({ parent }) => parent === alias) && copies.every(({ type }) => contains(alias.parent, type)))
  );
}

/** The alias goes below its parts where they are declared side by side, else above its first copy. */
function declareAlias(start: Draft, copies: readonly [Copy, ...Copy[]]): { draft: Draft; alias: ts.Node } {
  const { model } = start;
  const [{ type, named, parameters }] = copies;
  const containsAll = (node: ts.Node): boolean => copies.every((copy) => contains(node, copy.type));
  const namespace = ts.findAncestor(type, (node) => ts.isModuleBlock(node) && containsAll(node));
  const statementOf = (node: ts.Node): ts.Node =>
    ts.findAncestor(node, ({ parent }) => namespace !== undefined && parent === namespace) ?? topStatementOf(node);
  const declaringTypes = named.filter((node) => !model.isInLib(node)).map(statementOf);
  const last = best(declaringTypes, ({ end }) => end);
  const below =
    last && model.canEdit(last) && declaringTypes.every(({ parent }) => parent === last.parent) ? last : undefined;
  const anchor = below ?? statementOf(type);
  const file = anchor.getSourceFile();
  const words = contractsCombinedBy(model, type).map(({ name }, index) => (index === 0 ? name : splitPrefix(name)[1]));
  const name = new Namer(model).take([words.join(""), words.join("And")], anchor);
  const isPublic =
    ts.isExternalModule(file) &&
    copies.some((copy) => copy.type.getSourceFile() !== file || isExported(model, copy.type));
  const draft = start.step((edit) => {
    const moved = (node: ts.Node): string => transplant(edit, node, anchor.parent);
    const head = angled(parameters.map((parameter) => constrainedText(parameter, moved)));
    const text = `${isPublic ? "export " : ""}type ${name}${head} = ${type.types.map(moved).join(" & ")}${styleOf(file).semicolon}`;
    if (below) edit.insertBelow(anchor, text);
    else edit.insertAbove(anchor, [text]);
  });
  return { draft, alias: declaredIn(draft, file, name) };
}
