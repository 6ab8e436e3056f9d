import ts from "typescript";
import { canLoad } from "../../analysis/proofs/loading";
import { stubOf } from "../../analysis/stubs/stubs";
import type { OwnedMember } from "../../analysis/uses/declarations-at";
import { unique } from "../../basics/collections";
import { wordsOf } from "../../basics/wording";
import { commentsIn } from "../../editing/edits/comments";
import { Edit } from "../../editing/edits/edit";
import { instancesAbove } from "../../editing/edits/instances";
import { indentOf, reindent } from "../../editing/edits/lines";
import { memberRangeOf } from "../../editing/edits/members";
import { SmallestTypes, type SmallestType } from "../../editing/edits/smallest-types";
import { commentLines } from "../../editing/edits/statements";
import { styleOf } from "../../editing/edits/style";
import { transplant } from "../../editing/edits/transplant";
import { angled, constrainedText, typeParameterNames, typeParametersUsed } from "../../editing/edits/type-parameters";
import { statementAround } from "../../editing/refactoring-steps/helper-placement";
import { refusalFrom } from "../../editing/refactoring-steps/refusals";
import { contractOf, membersOf, type Contract } from "../../reading/contracts/contracts";
import type { Model } from "../../reading/program/model";
import { Refusal } from "../../reading/program/refusal";
import { isExported } from "../../reading/program/symbols";
import { hasModifier } from "../../reading/syntax/declarations";
import { isReserved } from "../../reading/syntax/names";
import { contains, descendants, type FunctionWithBody } from "../../reading/syntax/nodes";
import { selfMentionsIn, type Derivation } from "./derivation";

export interface DerivedMember extends OwnedMember, Derivation {
  readonly signature: ts.MethodSignature | ts.MethodDeclaration;
  readonly declarations: readonly ts.Declaration[];
  /** The statement that the function goes below. */
  readonly anchor: ts.Node;
}

/** The function goes beside the contract, or else beside the implementer: wherever its body and its callers allow. */
export function anchorFor(
  model: Model,
  declaringType: ts.Node,
  fn: FunctionWithBody,
  calls: readonly ts.Node[],
): ts.Node {
  const obstacleAt = (anchor: ts.Node): Refusal | undefined => {
    const file = anchor.getSourceFile();
    const far = calls.find((call) => ts.isExternalModule(file) && !canLoad(model, call.getSourceFile(), file));
    if (far) return new Refusal("This call would have to import the function, which would change what runs", far);
    return refusalFrom(() => transplant(new Edit(model), fn.body, anchor.parent, { within: fn }));
  };
  const [first, second] = [statementAround(declaringType, declaringType), statementAround(fn, declaringType)];
  const obstacle = obstacleAt(first);
  if (!obstacle) return first;
  if (model.canEdit(second) && !model.isInTest(second) && !obstacleAt(second)) return second;
  throw obstacle;
}

export function declareFunction(edit: Edit, derived: DerivedMember, name: string): void {
  const { model } = edit;
  const { contract, declaringType, signature, fn, anchor } = derived;
  const { newline, indent, semicolon } = styleOf(anchor.getSourceFile());
  const taken = new Set(descendants(fn, ts.isIdentifier).map(({ text }) => text));
  const self =
    [wordsOf(contract.name).at(-1) ?? "", "self", "receiver"].find(
      (word) => word && !isReserved(word) && !taken.has(word),
    ) ?? "$this";
  const values = namesInContract(model, derived);
  const moved = (node: ts.Node, within: ts.Node): string => {
    const changes = selfMentionsIn(fn)
      .filter((mention) => contains(node, mention))
      .map((mention) => ({ start: mention.getStart(), end: mention.end, text: self }));
    return transplant(edit, node, anchor.parent, { changes, within, values: contains(fn, node) ? values : undefined });
  };

  const parameters = [`${self}: ${receiverText(edit, derived)}`, ...parametersText(derived, moved)].join(", ");
  const code = reindent(moved(fn.body, fn), indentOf(fn), indentOf(anchor));
  const body = ts.isBlock(fn.body)
    ? code
    : `{${newline}${indentOf(anchor)}${indent}return ${code}${semicolon}${newline}${indentOf(anchor)}}`;
  const head = `${isExported(model, declaringType) ? "export " : ""}${hasModifier(fn, ts.SyntaxKind.AsyncKeyword) ? "async " : ""}function${fn.asteriskToken ? "*" : ""}`;
  const rest = `(${parameters})${resultText(signature, fn, moved)} ${body}`;
  const text = `${head} ${name}${genericsText(derived, rest, moved)}${rest}`;
  edit.insertBelow(
    anchor,
    (commentLines(commentsLeft(model, derived, text), anchor) + text).replace(/\r?\n/g, newline),
  );
}

/** The smallest capability with the members that the body uses, unless the contract declares one of them more exactly. */
function receiverText(edit: Edit, { contract, declaringType, needs, anchor }: DerivedMember): string {
  const { model } = edit;
  const smallest = (picksOnly: boolean): SmallestType =>
    new SmallestTypes(
      model,
      edit.imports,
      anchor.parent,
      [{ contract, args: typeParameterNames(declaringType) }],
      picksOnly,
    ).covering(needs);
  const isLooser = (base: Contract): boolean =>
    [...needs].some((name) => {
      const [own, inherited] = [contract, base].map((type) => membersOf(model, type).get(name)?.declarations[0]);
      return inherited !== undefined && inherited !== own;
    });
  return smallest(smallest(false).contracts.some(isLooser)).write().join(" & ");
}

/** What the contract calls the type parameters that the implementer and its method declare. */
function namesInContract(model: Model, { contract, declaringType, signature, fn }: DerivedMember): Map<string, string> {
  const owner = ts.findAncestor(fn, ts.isClassLike);
  const own = owner && contractOf(model, owner);
  const instances = own ? instancesAbove(model, { contract: own, args: typeParameterNames(owner) }) : [];
  const given = instances.find((instance) => instance.contract === contract)?.args ?? [];
  const paired = (names: readonly string[], to: readonly string[]): [string, string][] =>
    names.map((name, index) => [name, to[index] ?? name]);
  return new Map([
    ...paired(given, typeParameterNames(declaringType)),
    ...paired(typeParameterNames(fn), typeParameterNames(signature)),
  ]);
}

/** Gives a node's text as the function has to write it. `within` moves with the node. */
type MovedText = (node: ts.Node, within: ts.Node) => string;

/** The contract's type parameters come first, since the method's may mention them. They are always inferred. */
function genericsText({ declaringType, signature }: DerivedMember, rest: string, moved: MovedText): string {
  const all = declaringType.typeParameters ?? [];
  const words = new Set(rest.match(/[\w$]+/g));
  const mentioned = all.filter(({ name }) => words.has(name.text));
  return angled([
    ...typeParametersUsed(all, [...mentioned, signature]).map((parameter) =>
      constrainedText(parameter, (type) => moved(type, type)),
    ),
    ...(signature.typeParameters ?? []).map((parameter) => moved(parameter, signature)),
  ]);
}

/** The contract says what callers may pass, and the implementation what the parameters are called. */
function parametersText({ signature, fn }: DerivedMember, moved: MovedText): string[] {
  const required = signature.parameters.map((parameter, index) => {
    const own = fn.parameters[index];
    const label = own ? moved(own.name, fn) : parameter.name.getText().replace(/^_?/, "_");
    const type = parameter.type ? `: ${moved(parameter.type, signature)}` : "";
    if (own?.initializer) return `${label}${type} = ${moved(own.initializer, fn)}`;
    return `${parameter.dotDotDotToken ? "..." : ""}${label}${parameter.questionToken ? "?" : ""}${type}`;
  });
  return [...required, ...fn.parameters.slice(required.length).map((parameter) => moved(parameter, fn))];
}

function resultText(signature: ts.SignatureDeclaration, fn: FunctionWithBody, moved: MovedText): string {
  // A predicate names a parameter, which has the implementation's name now.
  if (signature.type && ts.isTypePredicateNode(signature.type) && fn.type) return `: ${moved(fn.type, fn)}`;
  return signature.type ? `: ${moved(signature.type, signature)}` : "";
}

/** The comments of the member's declarations that are not in the function's text already. */
function commentsLeft(model: Model, { declarations }: DerivedMember, text: string): string[] {
  const flat = (words: string): string => words.replace(/\s+/g, " ");
  const comments = declarations
    .filter((declaration) => !stubOf(model, declaration))
    .flatMap((declaration) => commentsIn(declaration.getSourceFile(), memberRangeOf(declaration)));
  return unique(comments).filter((comment) => !flat(text).includes(flat(comment)));
}
