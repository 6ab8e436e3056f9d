import ts from "typescript";
import { Namer } from "../../analysis/topics/naming";
import { contractFor, interfaceAt, interfacesIn } from "../../analysis/uses/declarations-at";
import type { Draft } from "../../editing/drafts/draft";
import { asInline, commentsIn, type Range } from "../../editing/edits/comments";
import type { Edit } from "../../editing/edits/edit";
import { indentOf, reindent } from "../../editing/edits/lines";
import { modifiersText } from "../../editing/edits/modifiers";
import { commentLines } from "../../editing/edits/statements";
import { styleOf } from "../../editing/edits/style";
import { angled } from "../../editing/edits/type-parameters";
import { relocate } from "../../editing/refactoring-steps/relocation";
import { singleTarget } from "../../editing/refactoring-steps/single-target";
import { elementsOf, type ImplementerNode } from "../../reading/contracts/implementers";
import { nodeAroundName, namesFor } from "../../reading/contracts/type-mentions";
import { functionOf, initializerOf, isExported } from "../../reading/program/symbols";
import { hasModifier } from "../../reading/syntax/declarations";
import { isReserved } from "../../reading/syntax/names";
import { contains, isAssignment } from "../../reading/syntax/nodes";
import { planConversion, type FunctionTypePlan } from "./plan";

export const interfaceToFunction = singleTarget({
  id: "interface-to-function",
  title: "Replace interface with a function type",
  target: "an interface of one method",
  changes: ["functions", "calls"],
  manual: {
    details:
      "Turns the interface into a function type, and its implementers into functions. A class becomes a function declaration, and a literal is replaced with its method. It is refused where an implementer has state or uses `this`, where a class is needed as a class, where a value comes from a cast or from outside the project, where values that would become one function are compared or used as keys, and where one is spread or taken for any object.",
    example: `
export interface Formatter {
  format(value: number): string;
}

export class Hex implements Formatter {
  format(value: number): string {
    return value.toString(16);
  }
}

export function show(formatter: Formatter): void {
  console.log(formatter.format(255));
}

show(new Hex());
show({ format: (value) => \`\${value}!\` });
`,
    alone: true,
    target: "Formatter",
  },
  subjectAt: interfaceAt,
  subjectsIn: (model, file) => interfacesIn(model, file).filter(({ members }) => members.length === 1),
  plan: planConversion,
  write(start, conversion) {
    const { declaration, accesses, implementers } = conversion;
    const namer = new Namer(start.model);
    const draft = start.step((edit) => {
      for (const access of accesses) {
        const { parent, expression, questionDotToken } = access;
        const isCalled = ts.isCallExpression(parent) && parent.expression === access && !parent.questionDotToken;
        const comments = commentsIn(access.getSourceFile(), { start: expression.end, end: access.end }).map(asInline);
        edit.replaceRange(
          access.getSourceFile(),
          expression.end,
          access.end,
          comments.join("") + (questionDotToken && isCalled ? "?." : ""),
        );
      }
      if (isExported(edit.model, declaration))
        edit.note(
          `The exported ${declaration.name.text} is now a function type. Code outside the project must follow.`,
        );
    });
    // An implementer inside another is rewritten first, so that the outer one's text is final when it moves.
    const ordered = [...implementers].sort((a, b) => nestingOf(b, implementers) - nestingOf(a, implementers));
    const converted = ordered.reduce(
      (current: Draft, node) => current.step((edit) => convert(edit, relocate(current, node), namer)),
      draft,
    );
    return converted.step((edit) => declareType(edit, relocate(converted, declaration), conversion));
  },
});

function nestingOf(node: ts.Node, all: readonly ts.Node[]): number {
  return all.filter((outer) => contains(outer, node)).length;
}

/** The comments of a node that lie outside the parts of it that are kept. */
function commentsAround(node: ts.Node, kept: readonly Range[]): string[] {
  const edges = [node.getStart(), ...kept.flatMap(({ start, end }) => [start, end]), node.end];
  return edges.flatMap((start, index) =>
    index % 2 === 0 ? commentsIn(node.getSourceFile(), { start, end: edges[index + 1] ?? start }) : [],
  );
}

/** From a method's type parameters to its closing parenthesis. */
function parameterRange(method: ts.SignatureDeclaration): Range {
  const close = method.getChildren().find(({ kind }) => kind === ts.SyntaxKind.CloseParenToken);
  return { start: (method.typeParameters ?? method.parameters).pos - 1, end: close?.end ?? method.end };
}

function sliceOf(node: ts.Node, { start, end }: Range): string {
  return node.getSourceFile().text.slice(start, end);
}

function declareType(edit: Edit, declaration: ts.InterfaceDeclaration, { signature, method }: FunctionTypePlan): void {
  const original = method.parent;
  const parameters = parameterRange(signature);
  const result = { start: signature.type?.getStart() ?? signature.end, end: signature.type?.end ?? signature.end };
  const type = reindent(
    `${sliceOf(signature, parameters)} => ${sliceOf(signature, result)}`,
    indentOf(method),
    indentOf(declaration),
  );
  const head =
    declaration.name.text + angled(declaration.typeParameters?.map((parameter) => parameter.getText()) ?? []);
  const comments = commentLines(commentsAround(original, [parameters, result]), declaration);
  edit.replace(
    declaration,
    `${comments}${modifiersText(declaration)}type ${head} = ${type}${styleOf(declaration.getSourceFile()).semicolon}`,
  );
}

function convert(edit: Edit, node: ImplementerNode, namer: Namer): void {
  const [element] = elementsOf(node);
  if (!element) return;
  const method = ts.isMethodDeclaration(element) ? functionOf(element) : undefined;
  const value = ts.isPropertyAssignment(element) ? element.initializer : initializerOf(element);
  const kept = method
    ? { start: parameterRange(method).start, end: method.end }
    : { start: value?.getStart() ?? element.end, end: element.end };
  const comments = commentsAround(node, [kept]);
  const async = method && hasModifier(method, ts.SyntaxKind.AsyncKeyword) ? "async " : "";
  const keyword = `${async}function${method?.asteriskToken ? "*" : ""} `;
  const shift = (text: string): string => reindent(text, indentOf(element), indentOf(node));

  if (ts.isClassLike(node)) {
    const name = renameClass(edit, node, namer);
    return edit.replace(
      node,
      commentLines(comments, node) + modifiersText(node) + keyword + name + shift(sliceOf(node, kept)),
    );
  }
  const arrow =
    method &&
    !method.asteriskToken &&
    `${async}${sliceOf(node, { start: kept.start, end: method.body.pos })} =>${sliceOf(node, { start: method.body.pos, end: method.end })}`;
  const text = shift(arrow || (method ? keyword : "") + sliceOf(node, kept));
  const { parent } = node;
  const isOperand =
    ts.isSatisfiesExpression(parent) ||
    ts.isAsExpression(parent) ||
    (ts.isBinaryExpression(parent) && !isAssignment(parent));
  const lines = comments
    .map((comment) =>
      comment.startsWith("//") ? comment + styleOf(node.getSourceFile()).newline + indentOf(node) : `${comment} `,
    )
    .join("");
  edit.replace(
    node,
    !ts.isParenthesizedExpression(parent) && (isOperand || lines.includes("\n")) ? `(${lines}${text})` : lines + text,
  );
}

/** Gives a class's mentions the name of its function, and drops each `new`. */
function renameClass(edit: Edit, node: ts.ClassLikeDeclaration, namer: Namer): string {
  const contract = contractFor(edit.model, node);
  const lower = contract.name.replace(/^\p{Lu}+?(?=\p{Lu}?(\p{Ll}|$))/u, (start) => start.toLowerCase());
  const name = namer.take(
    [lower, `${lower}Function`].filter((idea) => !isReserved(idea)),
    node,
  );
  for (const mention of namesFor(edit.model, contract).filter((other) => !contains(node, other))) {
    const container = nodeAroundName(mention);
    const file = mention.getSourceFile();
    const isOwnName =
      mention.text === contract.name &&
      (file === node.getSourceFile() || !hasModifier(node, ts.SyntaxKind.DefaultKeyword));
    if (isOwnName) edit.replace(mention, name);
    if (!ts.isNewExpression(container)) continue;
    edit.replaceRange(file, container.getStart(), container.expression.getStart(), "");
    edit.replaceRange(file, container.expression.end, container.end, "");
  }
  if (isExported(edit.model, node)) edit.note(`The exported class ${contract.name} is now the function ${name}.`);
  return name;
}
