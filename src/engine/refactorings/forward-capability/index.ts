import ts from "typescript";
import { crashAround } from "../../analysis/flow/crashes";
import { wrappersIn } from "../../analysis/support/wrappers";
import { implementerAt } from "../../analysis/uses/cursor";
import { droppingWrappersIn } from "../../analysis/uses/dropped-members";
import type { DroppingWrapper } from "../../analysis/uses/drops";
import { quoted } from "../../basics/wording";
import { endWithComments, startWithComments } from "../../editing/edits/comments";
import type { Edit } from "../../editing/edits/edit";
import { followsBlankLine, indentOf, startsLine } from "../../editing/edits/lines";
import { styleOf } from "../../editing/edits/style";
import { joinLines } from "../../editing/refactoring-steps/layout";
import { singleTarget } from "../../editing/refactoring-steps/single-target";
import { elementsOf, type ImplementerBody } from "../../reading/contracts/implementers";
import type { Model } from "../../reading/program/model";
import { Refusal } from "../../reading/program/refusal";
import { displayName } from "../../reading/syntax/names";
import { MemberText } from "./member-text";
import { constructorOf, planFor, wrapperBehind, type WrapperChange } from "./plan";

export const forwardCapability = singleTarget<ImplementerBody, WrapperChange>({
  id: "forward-capability",
  title: "Forward to the wrapped value",
  target: "a wrapper that does not pass on a member of its inner value",
  changes: ["members"],
  manual: {
    details:
      "Makes a wrapper pass on the members of its inner value that it drops. It is the quick fix of `dropped-capability`, and changes what the program does: the member starts to work. The wrapper has an optional member exactly when its inner value does, so presence tests stay true. It is set in the constructor, or is a getter where the inner value or its field can change. A member that a guard tests for is passed on under that guard. A composite calls each element that has the member; where a client has a fallback, it has the member only if every element does. A flag that the wrapper inherits is forwarded with its member. A composite's member that gives a result is refused, since only you can say how to combine them.",
    example: `
export interface Loader {
  read(path: string): string;
  resolve?(name: string): string;
}

export class CountingLoader implements Loader {
  reads = 0;
  constructor(private readonly inner: Loader) {}
  read(path: string): string {
    this.reads++;
    return this.inner.read(path);
  }
}

export const pathOf = (loader: Loader, name: string) => loader.resolve?.(name) ?? name;
`,
    alone: true,
    target: "CountingLoader",
  },
  subjectAt(model, cursor) {
    const crash = crashAround(model, cursor);
    const spread = ts.findAncestor(cursor, ts.isSpreadAssignment);
    const node = implementerAt(cursor) ?? spread?.parent;
    const here = wrappersIn(cursor.getSourceFile()).find((wrapper) => wrapper.node === node);
    return ((crash && wrapperBehind(model, crash)) ?? here)?.node;
  },
  subjectsIn: (model, file) => droppingWrappersIn(model, file).map(({ node }) => node),
  plan: (model, node) => planFor(model, wrapperOf(model, node)),
  write: (draft, plan) => draft.step((edit) => write(edit, plan)),
});

function wrapperOf(model: Model, node: ImplementerBody): DroppingWrapper {
  const found = droppingWrappersIn(model, node.getSourceFile()).find((wrapper) => wrapper.node === node);
  if (found) return found;
  throw new Refusal(`${displayName(node)} drops nothing that its inner value can do, or does so on purpose`, node);
}

function write(edit: Edit, { wrapper, forwardings, left }: WrapperChange): void {
  const { node } = wrapper;
  const { newline } = styleOf(node.getSourceFile());
  const fields: string[] = [];
  const assignments: string[] = [];
  const added: string[][] = [];
  for (const { member, form, guard, replaces } of forwardings) {
    const text = new MemberText(edit, wrapper, member, guard);
    if (replaces && form === "method") replace(edit, replaces, text);
    else if (replaces && form === "getter") edit.replace(replaces, text.getter().join(newline + indentOf(replaces)));
    else if (replaces) assignments.push(text.assignment());
    else if (form !== "copy") added.push(text[form]());
    else if (ts.isObjectLiteralExpression(node)) added.push(text.spread());
    else {
      fields.push(...text.field());
      assignments.push(text.assignment());
    }
  }
  if (ts.isClassLike(node) && assignments.length > 0) addToConstructor(edit, node, fields, assignments);
  if (added.length > 0) appendMembers(edit, node, added);
  const names = quoted(forwardings.map(({ member }) => member.name));
  edit.note(`${displayName(node)} now passes ${names} straight on. Add whatever it does around its other calls.`);
  for (const { message } of left) edit.note(`${message}.`);
}

/** Replaces a method that did nothing. Its inner comments explained why it was empty, so they go too. */
function replace(edit: Edit, old: ts.Declaration, text: MemberText): void {
  const file = old.getSourceFile();
  const { name } = old as ts.PropertyDeclaration;
  // An arrow function stays one, since callers may take it off its object.
  if (ts.isPropertyDeclaration(old) || ts.isPropertyAssignment(old)) {
    const arrow = joinLines(file, text.arrow(), indentOf(old));
    const value = ts.isPropertyAssignment(old) ? `: ${arrow}` : ` = ${arrow}${styleOf(file).semicolon}`;
    return edit.replaceRange(file, name.end, old.end, value);
  }
  const modifiers = (ts.canHaveModifiers(old) ? ts.getModifiers(old) : undefined) ?? [];
  const kept = modifiers.filter(
    ({ kind }) => kind === ts.SyntaxKind.PublicKeyword || kind === ts.SyntaxKind.OverrideKeyword,
  );
  const lines = text.method(kept.map((modifier) => `${modifier.getText()} `).join(""));
  edit.replaceRange(file, (modifiers[0] ?? name).getStart(), old.end, joinLines(file, lines, indentOf(old)));
}

function addToConstructor(
  edit: Edit,
  node: ts.ClassLikeDeclaration,
  fields: readonly string[],
  statements: readonly string[],
): void {
  const file = node.getSourceFile();
  const { newline, indent } = styleOf(file);
  const constructor = constructorOf(node);
  if (!constructor) throw new Refusal(`${displayName(node)} has no constructor`, node);
  const outer = indentOf(constructor);
  const lastField = node.members.findLast((member) => ts.isPropertyDeclaration(member) && member.pos < constructor.pos);
  const first = node.members.find(ts.isConstructorDeclaration) ?? constructor;
  if (lastField) edit.insert(file, endWithComments(lastField), fields.map((line) => newline + outer + line).join(""));
  else if (fields.length > 0)
    edit.insert(file, startWithComments(first), fields.join(newline + outer) + gapIn(node) + outer);

  const { body } = constructor;
  const end = file.text.slice(0, body.end - 1).trimEnd().length;
  const last = body.statements.at(-1);
  const lines = statements.map((line) => newline + (last && startsLine(last) ? indentOf(last) : outer + indent) + line);
  edit.replaceRange(file, end, body.end - 1, lines.join("") + newline + outer);
}

/** The line ends between two members: with a blank line where the others have one. */
function gapIn(node: ImplementerBody): string {
  const file = node.getSourceFile();
  const isSpaced = elementsOf(node)
    .slice(1)
    .some((member) => followsBlankLine(file.text, startWithComments(member)));
  return styleOf(file).newline.repeat(isSpaced ? 2 : 1);
}

function appendMembers(edit: Edit, node: ImplementerBody, members: readonly (readonly string[])[]): void {
  const file = node.getSourceFile();
  const { newline, indent } = styleOf(file);
  const last = elementsOf(node).at(-1) as ts.Node;
  const inner = startsLine(last) ? indentOf(last) : indentOf(node) + indent;
  const texts = members.map((lines) => gapIn(node) + inner + lines.join(newline + inner));
  const end = file.text.slice(0, node.end - 1).trimEnd().length;
  const isLiteral = ts.isObjectLiteralExpression(node);
  const hasComma = isLiteral && node.properties.hasTrailingComma;
  const comma = isLiteral && !hasComma ? "," : "";
  if (comma && last.end < end) edit.insertAfter(last, comma);
  const text = (last.end < end ? "" : comma) + texts.join(isLiteral ? "," : "") + (hasComma ? "," : "");
  edit.replaceRange(file, end, node.end - 1, text + newline + indentOf(node));
}
