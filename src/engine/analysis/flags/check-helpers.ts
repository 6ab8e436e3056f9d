import ts from "typescript";
import type { Model } from "../../reading/program/model";
import { declarationAt, plainCalleeOf } from "../../reading/program/symbols";
import { atomsOf } from "../../reading/syntax/branches";
import { soleExpression, valueParameters, type FunctionWithBody } from "../../reading/syntax/nodes";
import { mayReturn, preconditionsOf } from "../stubs/conditions";
import { checksIn, type Check } from "./checks";

/**
 * The checks that a helper made of an argument, each with `positive` saying what the answer was. With a `truth`, the
 * helper is one like `mayWrite(store)` and gave that result. Without, it is one like `assertWritable(store)` and returned.
 */
export function checksOfHelper(
  model: Model,
  call: ts.CallExpression,
  index: number,
  truth: boolean | undefined,
): Check[] {
  const helper = plainCalleeOf(model, call);
  const parameter = helper && valueParameters(helper)[index];
  if (!helper || !parameter) return [];
  const isAsync = (ts.getCombinedModifierFlags(helper) & ts.ModifierFlags.Async) !== 0;
  if (isAsync && !ts.isAwaitExpression(call.parent)) return [];
  const result = soleExpression(helper);
  const outcomes = truth === undefined ? outcomesOnReturn(model, helper) : result ? [[result, truth] as const] : [];
  return outcomes
    .flatMap(([test, outcome]) => atomsOf(test, outcome, () => undefined))
    .flatMap(([atom, outcome]) =>
      checksIn(model, atom)
        .filter(({ subject }) => ts.isIdentifier(subject) && declarationAt(model, subject) === parameter)
        .map((check) => ({ ...check, positive: check.positive === outcome })),
    );
}

/** A function with more statements does work of its own, and is no mere check. */
const longestHelper = 4;

/** The tests that must have come out one way for a short function to return. */
function outcomesOnReturn(model: Model, { body }: FunctionWithBody): (readonly [ts.Expression, boolean])[] {
  const statements = ts.isBlock(body) && body.statements.length <= longestHelper ? body.statements : [];
  return statements
    .slice(0, statements.findIndex(mayReturn) + 1 || undefined)
    .flatMap((statement) => preconditionsOf(model, statement).slice(0, 1))
    .map(({ test, failsWhen }) => [test, !failsWhen]);
}
