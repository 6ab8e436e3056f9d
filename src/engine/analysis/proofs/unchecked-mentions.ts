// Who can reach a member where the compiler would not notice that it has gone.
import ts from "typescript";
import { withArticle } from "../../basics/wording";
import { membersOf, type Contract } from "../../reading/contracts/contracts";
import { declarationsIn } from "../../reading/contracts/implementers";
import type { Model } from "../../reading/program/model";
import { referencedSymbol, spellingsInProject } from "../../reading/program/references";
import { constValue } from "../../reading/program/symbols";
import { accessNameNode, isAccess, type Access } from "../../reading/syntax/names";
import { isBinary, isWritten, unwrap } from "../../reading/syntax/nodes";
import { signatureIn } from "../flow/flow";
import { stubOf } from "../stubs/stubs";
import { allImplementersOf } from "../support/all-implementers";
import { declarationsUnder } from "../support/member-family";
import { isAssigned } from "../support/mutators";
import { isNoop } from "../support/support";
import { Obstacle } from "./obstacle";
import { isPresenceTest } from "./presence";
import { admits, reflectionsOn, type Reflection } from "./reflection";
import { keyListsOf, mayBeKeyOf, templatesFitting } from "./string-keys";
import { templateMentionOf } from "./templates";
import { unseenObstaclesOf } from "./unseen-code";
import { mayHold } from "./untyped-values";

/** The members that the language calls where they exist. */
export const protocols = /^(then|toJSON|toString|toLocaleString|valueOf|handleEvent|\[Symbol\..*)$/;

/**
 * The places that can reach a member of the contract's values, and that the compiler does not check.
 * They are found one at a time, since each search is expensive and an edit stops at the first.
 */
export function* uncheckedMentionsOf(model: Model, contract: Contract, name: string): Generator<Obstacle, void, void> {
  if (protocols.test(name))
    return yield new Obstacle("framework", `The language itself may call '${name}'`, contract.declaration);
  const question = { model, contract, name, family: new Set(declarationsUnder(model, contract, name)) };
  for (const spelling of spellingsInProject(model, name)) {
    model.checkCancelled();
    const obstacle = obstacleAt(question, spelling);
    if (obstacle) yield obstacle;
  }
  for (const key of templatesFitting(model, name))
    if (mayBeKeyOf(model, contract, key)) yield new Obstacle("reflection", `'${name}' may be named by this text`, key);
  yield* reflectionsOn(model, contract).flatMap((reflection) => obstacleOfReflection(question, reflection) ?? []);
  const inTemplate = templateMentionOf(model, contract, name);
  if (inTemplate) yield inTemplate;
  yield* unseenObstaclesOf(model, contract.declaration, name);
}

interface MemberAtStake {
  readonly model: Model;
  readonly contract: Contract;
  readonly name: string;
  /** The member's declarations in the contract, its subtypes and its implementers. */
  readonly family: ReadonlySet<ts.Declaration>;
}

function obstacleOfReflection({ model, name, family }: MemberAtStake, reflection: Reflection): Obstacle | undefined {
  const { kind, node, key } = reflection;
  // A class's method is no key of its instances.
  const isOwnKey = [...family].some(
    (member) =>
      (ts.isObjectLiteralExpression(member.parent) || ts.isPropertyDeclaration(member)) &&
      (stubOf(model, member) ?? isNoop(member)),
  );
  if (kind === "merge")
    return isOwnKey
      ? new Obstacle("hides", `'${name}' is laid over another object's here, which would show without it`, node)
      : undefined;
  // A write runs a setter, and fails where there is only a getter.
  const isNoticed = kind === "read" ? !(key && ts.isLiteralExpression(key)) : [...family].some(ts.isAccessor);
  const mayReach = kind === "list" ? isOwnKey : isNoticed && admits(model, reflection, name);
  return mayReach ? new Obstacle("reflection", `'${name}' may be among the keys that are used here`, node) : undefined;
}

function obstacleAt(question: MemberAtStake, spelling: ts.Expression): Obstacle | undefined {
  const { model, contract, name, family } = question;
  const { parent } = spelling;
  const isKey = isAccess(parent) && accessNameNode(parent) === spelling;
  if (isKey && (ts.isPropertyAccessExpression(parent) || ts.isStringLiteralLike(spelling)))
    return obstacleOfUse(question, parent, parent.expression);
  if (ts.isBindingElement(parent) && (parent.propertyName ?? parent.name) === spelling)
    return ts.isObjectBindingPattern(parent.parent) ? obstacleOfUse(question, parent, parent.parent.parent) : undefined;
  if (isBinary(parent, ts.SyntaxKind.InKeyword) && parent.left === spelling && ts.isStringLiteralLike(spelling))
    return isRequired(question) && mayHold(model, contract, parent.right) ? presenceTest(name, spelling) : undefined;

  const literal =
    (parent as ts.NamedDeclaration).name === spelling && ts.isObjectLiteralExpression(parent.parent) && parent.parent;
  if (literal && ts.isIdentifier(spelling) && isAssigned(literal)) {
    const assigned = model.checker.getPropertySymbolOfDestructuringAssignment(spelling)?.declarations ?? [];
    return assigned.some((one) => family.has(one))
      ? new Obstacle("use", `'${name}' is used here by a pattern`, spelling)
      : undefined;
  }
  const isText =
    ts.isStringLiteralLike(spelling) &&
    !ts.isLiteralTypeNode(parent) &&
    (parent as ts.NamedDeclaration).name !== spelling;
  const keys = literal && !family.has(parent as ts.Declaration) ? keyListsOf(model, literal) : isText ? [spelling] : [];
  return keys.some((key) => mayBeKeyOf(model, contract, key))
    ? new Obstacle("reflection", `'${name}' is named by a string here`, spelling)
    : undefined;
}

function presenceTest(name: string, node: ts.Node): Obstacle {
  return new Obstacle("presence", `'${name}' is tested for here, and the answer would change`, node);
}

function obstacleOfUse(
  question: MemberAtStake,
  use: Access | ts.BindingElement,
  object: ts.Node,
): Obstacle | undefined {
  const { model, contract, name, family } = question;
  const member = referencedSymbol(model, use);
  const declarations = member?.declarations ?? [];
  const at = ts.isBindingElement(use) ? use : accessNameNode(use);
  if (declarations.some((declaration) => family.has(declaration))) {
    if (worksEverywhere(question, declarations)) return undefined;
    if (!model.canEdit(use))
      return new Obstacle("read-only", `'${name}' is used here, in a file that cannot be edited`, at);
    if (isSilenced(use))
      return new Obstacle("unseen", `'${name}' is used here, where a comment turns the compiler's check off`, at);
    const isMethodTest =
      isRequired(question) &&
      isPresenceTest(use) &&
      declarations.some((one) => signatureIn(one) && !ts.isAccessor(one));
    return isMethodTest ? presenceTest(name, at) : undefined;
  }
  // A type that demands a member of its own is checked where a value is given to it, unless that is by a cast.
  const isDemanded = member !== undefined && declarations.length > 0 && !(member.flags & ts.SymbolFlags.Optional);
  if (isDemanded && !isCast(model, object)) return undefined;
  // Writing to a loose object adds the member, whether it was there or not.
  if (!ts.isBindingElement(use) && isWritten(use)) return undefined;
  return mayHold(model, contract, object)
    ? new Obstacle("untyped", `'${name}' is used here on a value that may be ${withArticle(contract.name)}`, at)
    : undefined;
}

function isRequired({ model, contract, name }: MemberAtStake): boolean {
  return !membersOf(model, contract).get(name)?.optional;
}

/** Whether a use is of an implementer's own working member, which is not the one that would go. */
function worksEverywhere({ model, contract, name }: MemberAtStake, declarations: readonly ts.Declaration[]): boolean {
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
