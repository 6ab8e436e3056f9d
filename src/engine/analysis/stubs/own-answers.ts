// Errors that are an answer which the contract allows, such as "no such key" or a redirect.
import ts from "typescript";
import type { Contract } from "../../reading/contracts/contracts";
import { contractsFulfilledBy, isImplementerNode } from "../../reading/contracts/implementers";
import type { Model } from "../../reading/program/model";
import { readsOf, spellingsInProject } from "../../reading/program/references";
import { functionOf, quickSymbol } from "../../reading/program/symbols";
import { accessName, isAccess } from "../../reading/syntax/names";
import { descendants, unwrap } from "../../reading/syntax/nodes";
import { conditionsOf } from "./conditions";
import { failureOfMember, failureOfStatement, rootOf, type Failure } from "./failures";

/** Whether an implementer in which a member works gives the same error for some of its arguments. */
export function isSharedAnswer(model: Model, name: string, failure: Failure, contracts: readonly Contract[]): boolean {
  const key = keyOf(failure);
  return key !== "Error" && errorsOfWorking(model, name, contracts).some((one) => keyOf(one) === key);
}

/** Whether an error has a class that is this contract's alone, and that a working implementer throws or a caller catches. */
export function isKindOfAnswer(model: Model, name: string, failure: Failure, contracts: readonly Contract[]): boolean {
  const type = errorClassOf(model, failure);
  if (!type) return false;
  const mentions = readsOf(model, type).filter((mention) => !model.isInTest(mention));
  const isInImplementer = (node: ts.Node): boolean =>
    isImplementerNode(node) && contractsFulfilledBy(model, node).some((contract) => contracts.includes(contract));
  const made = mentions.filter(({ parent }) => ts.isNewExpression(parent));
  if (!made.every((mention) => ts.findAncestor(mention, isInImplementer))) return false;
  const catchesIt = (mention: ts.Node): boolean => {
    const tried = ts.findAncestor(mention, ts.isCatchClause)?.parent.tryBlock;
    return (
      !!tried &&
      !made.includes(mention as ts.Expression) &&
      descendants(tried, isAccess).some((use) => accessName(use) === name)
    );
  };
  return (
    mentions.some(catchesIt) || errorsOfWorking(model, name, contracts).some((one) => errorClassOf(model, one) === type)
  );
}

function errorClassOf(model: Model, failure: Failure): ts.ClassDeclaration | undefined {
  const [made] = descendants(rootOf(failure).site, ts.isNewExpression);
  const type = made && quickSymbol(model, made.expression)?.valueDeclaration;
  return type && ts.isClassDeclaration(type) && model.owns(type) ? type : undefined;
}

/** The ways in which a member fails in the implementers that support it. What a mode turns off is missing there too. */
function errorsOfWorking(model: Model, name: string, contracts: readonly Contract[]): Failure[] {
  return spellingsInProject(model, name).flatMap(({ parent: member }) => {
    const fn = functionOf(member);
    if (!fn || !isImplementerNode(member.parent) || model.isInTest(fn)) return [];
    const exits = descendants(fn.body, (node) => ts.isThrowStatement(node) || ts.isReturnStatement(node));
    const errors = exits.flatMap((exit) => failureOfStatement(model, exit) ?? []);
    const isSibling =
      errors.length > 0 &&
      !failureOfMember(model, member as ts.Declaration) &&
      contractsFulfilledBy(model, member.parent).some((contract) => contracts.includes(contract));
    return isSibling
      ? errors.filter(({ site }) => conditionsOf(model, fn).every((one) => one.failure.site !== site))
      : [];
  });
}

/** What makes the error, and its fixed text. The names of variables differ from one implementer to the next. */
function keyOf({ site }: Failure): string {
  const makers = descendants(site, (node) => ts.isNewExpression(node) || ts.isCallExpression(node));
  const texts = descendants(site, (node) => ts.isStringLiteralLike(node) || ts.isTemplateLiteralToken(node));
  const parts = [...makers.map(({ expression }) => expression.getText()), ...texts.map(({ text }) => text)];
  return parts.filter((part) => part !== "Promise.reject").join("|") || site.getText();
}

/** Whether what is thrown is an object and no error, as a response that redirects is. */
export function throwsResult(model: Model, failure: Failure): boolean {
  const { site } = rootOf(failure);
  const value = ts.isThrowStatement(site) ? unwrap(site.expression) : undefined;
  if (!value || ts.isObjectLiteralExpression(value)) return false;
  const type = model.checker.getTypeAtLocation(value);
  const extendsUnknown = (declaration: ts.Node): boolean =>
    ts.isClassLike(declaration) && !!declaration.heritageClauses;
  return (
    (type.flags & ts.TypeFlags.Object) !== 0 &&
    type.getProperty("status") !== undefined &&
    type.getProperty("message") === undefined &&
    !type.getSymbol()?.declarations?.some(extendsUnknown)
  );
}
