import ts from "typescript";
import { unknownMemberCodes } from "../../../protocol";
import { isPresenceTest } from "../../analysis/proofs/presence";
import { canReadAgain } from "../../analysis/proofs/same-value";
import { withArticle } from "../../basics/wording";
import { endWithComments } from "../../editing/edits/comments";
import type { Edit } from "../../editing/edits/edit";
import { indentOf, reindent } from "../../editing/edits/lines";
import { quote, styleOf } from "../../editing/edits/style";
import type { Refactoring } from "../../editing/refactoring-steps/refactoring";
import { refusalFrom } from "../../editing/refactoring-steps/refusals";
import type { Model } from "../../reading/program/model";
import { Refusal } from "../../reading/program/refusal";
import { hasModifier } from "../../reading/syntax/declarations";
import { displayName } from "../../reading/syntax/names";
import { contains, descendants, enclosingFunction, isBinary } from "../../reading/syntax/nodes";
import { printers } from "./example";
import { helperNameAt } from "./helper-names";
import { classLacking, missingAt, useAt, type MemberUse, type Missing, type Provider } from "./missing";

export const guardUse: Refactoring = {
  id: "guard-use",
  title: "Check for the capability",
  target: "a use of a member that only a capability with a guard has",
  errorCodes: unknownMemberCodes,
  changes: ["functions", "branches", "package helpers"],
  manual: {
    details:
      "Puts the statement under the capability's guard, and leaves an `else` for you to fill in. It fixes the same error as `use-capability`. Later statements that need its variables go under the guard too. Where they return, the `else` throws until you do. A test of whether the member is there becomes the guard itself. `--all` does nothing, since each `else` is a decision.",
    example: `${printers}
export function finish(printer: Printer): void {
  printer.‸staple();
}
`,
    alone: true,
    broken: true,
  },
  at(model, cursor, asked) {
    const node = useAt(cursor);
    const missing = node && model.canEdit(node) ? missingAt(model, node) : undefined;
    const guard = missing && guardedCapabilityOf(missing)?.guard;
    if (!node || !missing || !guard) return [];
    const refusal = refusalFrom(() => guardedUseOf(model, missing));
    return refusal && !asked
      ? []
      : [{ node, title: `Check with ${displayName(guard)}`, refusal, fixesError: !refusal }];
  },
  everywhere: () => [],
  perform: (run, nodes) =>
    run.attempt(nodes, (draft, uses) =>
      draft.step((edit) => {
        for (const missing of uses.flatMap((use) => missingAt(edit.model, use as MemberUse) ?? []))
          write(edit, missing);
      }),
    ),
};

function guardedCapabilityOf({ capabilities }: Missing): Provider | undefined {
  return capabilities.find(({ guard }) => guard);
}

interface GuardedUse {
  readonly guard: ts.Declaration;
  readonly capability: string;
  readonly access: ts.PropertyAccessExpression;
  /** What goes under the guard. None where the guard takes the place of a test. */
  readonly statements: readonly ts.Statement[];
}

function guardedUseOf(model: Model, missing: Missing): GuardedUse {
  const { use: access, member } = missing;
  const found = guardedCapabilityOf(missing);
  if (!found?.guard) throw new Refusal(`No guard lets '${member}' through`, access);
  const capability = found.contract.name;
  const lacking = classLacking(model, missing.contracts, found.contract);
  if (lacking) throw new Refusal(`${lacking.name} is never ${withArticle(capability)}`, access);
  if (ts.isBindingElement(access) || ts.isOptionalChain(access) || !canReadAgain(model, access.expression))
    throw new Refusal(
      "Only a variable or a path of properties can be narrowed. Give the value a variable first",
      access,
    );
  const plan = { guard: found.guard, capability, access };
  if (isCondition(access) && isPresenceTest(access)) return { ...plan, statements: [] };

  const statement = ts.findAncestor(access, (node) => (isBranch(node, access) ? "quit" : ts.isStatement(node))) as
    ts.Statement | undefined;
  const isSimple = [ts.isExpressionStatement, ts.isReturnStatement, ts.isVariableStatement].some(
    (is) => statement && is(statement),
  );
  if (!statement || !isSimple)
    throw new Refusal("The code around this use also runs without it. Give the use a statement of its own", access);
  const statements = withDependents(statement);
  if (statements.some((one) => hasModifier(one, ts.SyntaxKind.ExportKeyword) || ts.isDeclarationStatement(one)))
    throw new Refusal("A declaration that other code may need would end up under the guard", statement);
  return { ...plan, statements };
}

/** Whether only a value's truth counts. */
function isCondition(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isPrefixUnaryExpression(parent)) return parent.operator === ts.SyntaxKind.ExclamationToken;
  if (
    ts.isParenthesizedExpression(parent) ||
    isBinary(parent, ts.SyntaxKind.AmpersandAmpersandToken, ts.SyntaxKind.BarBarToken)
  )
    return isCondition(parent);
  return (
    (ts.isIfStatement(parent) && parent.expression === node) ||
    (ts.isConditionalExpression(parent) && parent.condition === node)
  );
}

/** Whether a node may be evaluated to its end without a use inside it. */
function isBranch(node: ts.Node, use: ts.Node): boolean {
  if (ts.isConditionalExpression(node)) return !contains(node.condition, use);
  if (ts.isBinaryExpression(node)) return /^(&&|\|\||\?\?)=?$/.test(node.operatorToken.getText());
  return ts.isFunctionLike(node) || ts.isClassLike(node) || ts.isOptionalChain(node);
}

/** A statement, and those after it as far as the last that needs a variable of theirs. */
function withDependents(first: ts.Statement): ts.Statement[] {
  const siblings = "statements" in first.parent ? [...(first.parent as ts.Block).statements] : [first];
  const following = siblings.slice(siblings.indexOf(first));
  const namesIn = (node: ts.Node): string[] => descendants(node, ts.isIdentifier).map(({ text }) => text);
  let count = 1;
  for (const [index, statement] of following.entries()) {
    if (index >= count || !ts.isVariableStatement(statement)) continue;
    const declared = statement.declarationList.declarations.flatMap(({ name }) =>
      ts.isIdentifier(name) ? [name.text] : namesIn(name),
    );
    count = Math.max(count, 1 + following.findLastIndex((one) => namesIn(one).some((name) => declared.includes(name))));
  }
  return following.slice(0, count);
}

function write(edit: Edit, missing: Missing): void {
  const { guard, capability, access, statements } = guardedUseOf(edit.model, missing);
  const value = access.expression.getText();
  const check = `${helperNameAt(edit, guard, access, missing.contracts[0]?.declaration)}(${value})`;
  const [first, last] = [statements[0], statements.at(-1)];
  if (!first || !last) return edit.replace(access, check);

  const file = access.getSourceFile();
  const { newline, indent: step, semicolon, isBraceOnOwnLine } = styleOf(file);
  const needsBlock = !("statements" in first.parent);
  const [outer, end] = [indentOf(needsBlock ? first.parent : first), endWithComments(last)];
  const block = (indent: string, lines: readonly string[]): string =>
    `{${lines.map((line) => newline + indent + step + line).join("")}${newline}${indent}}`;
  const indent = needsBlock ? outer + step : outer;
  const gap = isBraceOnOwnLine ? newline + indent : " ";
  const returns = statements
    .flatMap((one) => descendants(one, ts.isReturnStatement))
    .some((one) => enclosingFunction(one) === enclosingFunction(first));
  const otherwise = [
    `// TODO: Handle the case that ${value.replace(/\s+/g, "")} is not ${withArticle(capability)}.`,
    ...(returns ? [`throw new Error(${quote(file, `Expected ${withArticle(capability)}`)})${semicolon}`] : []),
  ];
  const body = reindent(file.text.slice(first.getStart(), end), indentOf(first), indent + step);
  const guarded = `if (${check})${gap}${block(indent, [body])}${gap}else${gap}${block(indent, otherwise)}`;
  edit.replaceRange(file, first.getStart(), end, needsBlock ? block(outer, [guarded]) : guarded);
}
