import ts from "typescript";
import { candidateFlags } from "../../analysis/flags/flag-links";
import type { Flag } from "../../analysis/flags/flags";
import { guardCall, guardOf, type Guard } from "../../analysis/flags/guards";
import { keepsValue } from "../../analysis/uses/narrowing";
import { typeReferencesTo } from "../../reading/contracts/clients";
import type { Contract } from "../../reading/contracts/contracts";
import type { Model } from "../../reading/program/model";
import { contains, isNot } from "../../reading/syntax/nodes";
import type { Move } from "./move";

export interface ExistingHelpers {
  readonly guards: readonly Guard[];
  /** The guard that reads the capability's flag. */
  readonly flagGuard?: Guard;
  readonly conversion?: ts.FunctionDeclaration;
}

/** The guard and the conversion that a capability has already, whoever wrote them. */
export function existingHelpersOf(model: Model, { declared }: Move, flag: Flag | undefined): ExistingHelpers {
  const functions = (declared ? typeReferencesTo(model, declared) : []).flatMap((reference) => {
    const fn = ts.findAncestor(reference, (node) => !ts.isTypeNode(node));
    return fn &&
      ts.isFunctionDeclaration(fn) &&
      fn.type &&
      contains(fn.type, reference) &&
      fn.parameters.length === 1 &&
      !model.isInTest(fn)
      ? [fn]
      : [];
  });
  const guards = functions
    .flatMap((fn) => guardOf(model, fn) ?? [])
    .filter(({ predicate }) => !predicate.assertsModifier);
  const flagGuard = guards.find(
    ({ checks: [check, more] }) =>
      check &&
      !more &&
      check.question.key === flag?.question.key &&
      check.positive !== flag.negative &&
      (!check.compares || keepsValue(model, check)),
  );
  const conversion = functions.find(({ body, parameters }) => {
    const [check, result, more] = body?.statements ?? [];
    const test = check && ts.isIfStatement(check) && isNot(check.expression) ? check.expression.operand : undefined;
    const guard = test && ts.isCallExpression(test) ? guardCall(model, test)?.guard : undefined;
    const asksPresence =
      guard !== undefined &&
      guards.includes(guard) &&
      guard !== flagGuard &&
      guard.checks.every(
        ({ question }) =>
          guard.grants.has(question.member) &&
          !candidateFlags(model, declared as Contract).some((one) => one.question.key === question.key),
      );
    return (
      asksPresence &&
      !more &&
      result &&
      ts.isReturnStatement(result) &&
      result.expression?.getText() === parameters[0]?.name.getText()
    );
  });
  return { guards, flagGuard, conversion };
}
