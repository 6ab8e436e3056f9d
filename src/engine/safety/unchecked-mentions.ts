// Who can name a member where the compiler would not notice that it has gone.
import ts from "typescript";
import { withArticle } from "../basics/wording";
import { membersOf, type Contract } from "../contracts/contracts";
import { declarationsIn } from "../contracts/implementers";
import { cachedPair, type Model } from "../program/model";
import { referencedSymbol, spellingsInProject } from "../program/references";
import { Refusal } from "../program/refusal";
import { constValue } from "../program/symbols";
import { stubOf } from "../stubs/stubs";
import { allImplementersOf } from "../support/all-implementers";
import { declarationsUnder } from "../support/member-family";
import { isAssigned } from "../support/mutators";
import { isNoop } from "../support/support";
import { accessNameNode, isAccess, type Access } from "../syntax/names";
import { equality, isBinary, isNot, isWritten, unwrap, wrapped } from "../syntax/nodes";
import { outermost } from "./expressions";
import { mayHold } from "./holders";
import { mayBeKeyOf } from "./string-keys";
import { templateMentionOf } from "./templates";

/** The members that the language calls where they exist. */
const protocols =
  /^(then|toJSON|toString|toLocaleString|valueOf|handleEvent|\[Symbol\.(toPrimitive|toStringTag|hasInstance)\])$/;

/** A place that can name a member of the contract's values, and that the compiler does not check. */
export const uncheckedMentionOf = cachedPair((model, contract: Contract, name: string): Refusal | undefined => {
  if (protocols.test(name)) return new Refusal(`The runtime itself may call '${name}'`, contract.declaration);
  const family = new Set(declarationsUnder(model, contract, name));
  for (const spelling of spellingsInProject(model, name)) {
    model.checkCancelled();
    const reason = problemWith({ model, contract, name, family }, spelling);
    if (reason) return new Refusal(`'${name}' ${reason}`, spelling);
  }
  return templateMentionOf(model, contract, name);
});

interface Question {
  readonly model: Model;
  readonly contract: Contract;
  readonly name: string;
  /** The member's declarations in the contract, its subtypes and its implementers. */
  readonly family: ReadonlySet<ts.Declaration>;
}

/** Completes "'put' …". */
function problemWith(question: Question, spelling: ts.Expression): string | undefined {
  const { model, contract, family } = question;
  const { parent } = spelling;
  const isKey = isAccess(parent) && accessNameNode(parent) === spelling;
  if (isKey && (ts.isPropertyAccessExpression(parent) || ts.isStringLiteralLike(spelling)))
    return problemWithUse(question, parent, parent.expression);
  if (ts.isBindingElement(parent) && (parent.propertyName ?? parent.name) === spelling)
    return ts.isObjectBindingPattern(parent.parent)
      ? problemWithUse(question, parent, parent.parent.parent)
      : undefined;
  if (ts.isStringLiteralLike(spelling)) {
    if (isBinary(parent, ts.SyntaxKind.InKeyword) && parent.left === spelling)
      return isRequired(question) && mayHold(model, contract, parent.right) ? testedHere : undefined;
    const isValue = !ts.isLiteralTypeNode(parent) && (parent as ts.NamedDeclaration).name !== spelling;
    return isValue && mayBeKeyOf(model, contract, spelling) ? "is named by a string here" : undefined;
  }
  const isPattern =
    ts.isIdentifier(spelling) && ts.isObjectLiteralExpression(parent.parent) && isAssigned(parent.parent);
  const assigned = isPattern ? model.checker.getPropertySymbolOfDestructuringAssignment(spelling) : undefined;
  return assigned?.declarations?.some((declaration) => family.has(declaration))
    ? "is used here by a pattern"
    : undefined;
}

const testedHere = "is tested for here, and the answer would change";

function problemWithUse(question: Question, use: Access | ts.BindingElement, object: ts.Node): string | undefined {
  const { model, contract, family } = question;
  const member = referencedSymbol(model, use);
  const declarations = member?.declarations ?? [];
  if (declarations.some((declaration) => family.has(declaration))) {
    if (worksEverywhere(question, declarations)) return undefined;
    if (!model.canEdit(use)) return "is used here, in a file that cannot be edited";
    if (isSilenced(use)) return "is used here, where a comment turns the compiler's check off";
    return isRequired(question) && isPresenceTest(use) ? testedHere : undefined;
  }
  // A type that demands a member of its own is checked where a value is given to it, unless that is by a cast.
  const isDemanded = member !== undefined && declarations.length > 0 && !(member.flags & ts.SymbolFlags.Optional);
  if (isDemanded && !isCast(model, object)) return undefined;
  // Writing to a loose object adds the member, whether it was there or not.
  if (!ts.isBindingElement(use) && isWritten(use)) return undefined;
  return mayHold(model, contract, object)
    ? `is used here on a value that may be ${withArticle(contract.name)}`
    : undefined;
}

function isRequired({ model, contract, name }: Question): boolean {
  return !membersOf(model, contract).get(name)?.optional;
}

/** Whether a use is of an implementer's own working member, which is not the one that would go. */
function worksEverywhere({ model, contract, name }: Question, declarations: readonly ts.Declaration[]): boolean {
  const promised = membersOf(model, contract).get(name)?.declarations ?? [];
  const given = allImplementersOf(model, contract).flatMap(({ node }) => declarationsIn(model, node, name));
  const works = (declaration: ts.Declaration): boolean =>
    given.includes(declaration) &&
    !promised.includes(declaration) &&
    !stubOf(model, declaration) &&
    !isNoop(declaration);
  return given.some((declaration) => stubOf(model, declaration)) && declarations.every(works);
}

function isCast(model: Model, object: ts.Node): boolean {
  if (!ts.isExpression(object)) return false;
  return [object, constValue(model, object)].some((value) => value && ts.isAssertionExpression(unwrap(value).parent));
}

/** Whether errors are switched off for a node's line or file. */
function isSilenced(node: ts.Node): boolean {
  const file = node.getSourceFile();
  if (!file.text.includes("@ts-")) return false;
  const { line } = file.getLineAndCharacterOfPosition(node.end);
  const starts = file.getLineStarts();
  const above = file.text.slice(starts[Math.max(line - 1, 0)], starts[line]);
  return /@ts-(ignore|expect-error)/.test(above) || file.text.slice(0, file.getStart()).includes("@ts-nocheck");
}

/** Whether a member is read to learn if it is there. */
function isPresenceTest(use: Access | ts.BindingElement): boolean {
  if (ts.isBindingElement(use)) return use.initializer !== undefined;
  const node = outermost(use);
  const { parent } = wrapped(node);
  if (ts.isCallExpression(parent) || isAccess(parent))
    return parent.expression === node && parent.questionDotToken !== undefined;
  if (ts.isTypeOfExpression(parent) || isNot(parent) || ts.isIfStatement(parent)) return true;
  if (ts.isConditionalExpression(parent)) return parent.condition === node;
  if (!ts.isBinaryExpression(parent)) return false;
  if (equality(parent) !== undefined) return true;
  const { AmpersandAmpersandToken, BarBarToken, QuestionQuestionToken } = ts.SyntaxKind;
  if (!isBinary(parent, AmpersandAmpersandToken, BarBarToken, QuestionQuestionToken)) return false;
  return parent.left === node || ts.isIfStatement(wrapped(parent).parent);
}
