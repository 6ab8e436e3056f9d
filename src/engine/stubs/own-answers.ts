// Errors that are an answer which the contract allows, such as "no such key" or a redirect.
import ts from "typescript";
import type { Contract } from "../contracts/contracts";
import { contractsFulfilledBy, isImplementerNode } from "../contracts/implementers";
import type { Model } from "../program/model";
import { spellingsInProject } from "../program/references";
import { functionOf } from "../program/symbols";
import { descendants, unwrap } from "../syntax/nodes";
import { conditionsOf } from "./conditions";
import { failureOfMember, failureOfStatement, rootOf, type Failure } from "./failures";

/** Whether an implementer in which a member works gives the same error for some of its arguments. */
export function isSharedAnswer(model: Model, name: string, failure: Failure, contracts: readonly Contract[]): boolean {
  const key = keyOf(failure);
  if (key === "Error") return false;
  return spellingsInProject(model, name).some(({ parent }) => {
    const fn = isImplementerNode(parent.parent) ? functionOf(parent) : undefined;
    if (!fn || !isImplementerNode(parent.parent) || model.isInTest(fn)) return false;
    const exits = descendants(fn.body, (node) => ts.isThrowStatement(node) || ts.isReturnStatement(node));
    const same = exits.flatMap((exit) => failureOfStatement(model, exit) ?? []).filter((one) => keyOf(one) === key);
    // What a mode turns off is missing there too.
    const isByMode = ({ site }: Failure): boolean => conditionsOf(model, fn).some((one) => one.failure.site === site);
    return (
      same.some((one) => !isByMode(one)) &&
      !failureOfMember(model, parent as ts.Declaration) &&
      contractsFulfilledBy(model, parent.parent).some((contract) => contracts.includes(contract))
    );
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
