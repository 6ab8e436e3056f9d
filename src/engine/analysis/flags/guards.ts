import ts from "typescript";
import { remembered } from "../../basics/memo";
import { kept } from "../../reading/program/kept";
import { cached, type Model } from "../../reading/program/model";
import { declarationAt, functionOf, quickSymbol, requiredMembersOf } from "../../reading/program/symbols";
import { atomsOf } from "../../reading/syntax/branches";
import { indexOf } from "../../reading/syntax/file-index";
import { accessName, isAccess } from "../../reading/syntax/names";
import {
  descendants,
  hasBody,
  isThis,
  soleExpression,
  unwrap,
  type FunctionWithBody,
} from "../../reading/syntax/nodes";
import { checksIn, type Check } from "./checks";

/** A function whose result narrows its argument or its receiver. */
export interface Guard {
  readonly declaration: ts.SignatureDeclaration;
  readonly predicate: ts.TypePredicateNode;
  /** Undefined for `this is …`. */
  readonly parameter: ts.ParameterDeclaration | undefined;
  /** The members that a value is sure to have once the guard said yes. */
  readonly grants: ReadonlySet<string>;
  /** What the guard asks of its argument, where that is all that it does. */
  readonly checks: readonly Check[];
}

export const guardOf = cached((model, declaration: ts.SignatureDeclaration): Guard | undefined => {
  const predicate = declaration.type;
  if (!predicate || !ts.isTypePredicateNode(predicate) || !predicate.type) return undefined;
  const parameter = declaration.parameters.find(({ name }) => name.getText() === predicate.parameterName.getText());
  const { type } = predicate;
  let grants: ReadonlySet<string> | undefined;
  const checks = hasBody(declaration) ? checksOfBody(model, declaration, parameter) : [];
  return {
    declaration,
    predicate,
    parameter,
    checks,
    get grants() {
      return (grants ??= requiredMembersOf(model, model.checker.getTypeFromTypeNode(type)));
    },
  };
});

/** Each check comes back with `positive` saying what the guard's yes means for its question. */
function checksOfBody(model: Model, fn: FunctionWithBody, parameter: ts.ParameterDeclaration | undefined): Check[] {
  const body = soleExpression(fn);
  const isSubject = (node: ts.Expression): boolean =>
    parameter ? declarationAt(model, node) === parameter : isThis(node);
  const checks = (body ? atomsOf(body, true, () => undefined) : []).map(([atom, truth]) => {
    const check = checksIn(model, atom).find(({ subject }) => isSubject(subject));
    return check && { ...check, positive: check.positive === truth };
  });
  return checks.every((check) => check !== undefined) ? checks : [];
}

/** The project's guards that do nothing but ask their argument about these members. */
export function guardsAsking(model: Model, isMember: (name: string) => boolean): Guard[] {
  return model.files
    .flatMap((file) => indexOf(file).guards.filter((fn) => namesAskedBy(fn).some(isMember)))
    .flatMap((fn) => guardOf(model, fn) ?? [])
    .filter(({ checks }) => checks.length > 0 && checks.every(({ question }) => isMember(question.member)));
}

const namesAskedBy = remembered((fn: FunctionWithBody): string[] => {
  const body = soleExpression(fn);
  if (!body) return [];
  return [
    ...descendants(body, isAccess).map(accessName),
    ...descendants(body, ts.isStringLiteralLike).map(({ text }) => text),
  ];
});

/** The guard that a call invokes, and the expression that it narrows. */
export function guardCall(model: Model, call: ts.CallExpression): { guard: Guard; subject: ts.Expression } | undefined {
  const callee = unwrap(call.expression);
  const declared = calleeOf(model, call);
  const declaration = functionOf(declared) ?? declared;
  const guard = declaration && ts.isFunctionLike(declaration) ? guardOf(model, declaration) : undefined;
  if (!guard) return undefined;
  const receiver = ts.isPropertyAccessExpression(callee) ? callee.expression : undefined;
  const subject = guard.parameter ? call.arguments[guard.declaration.parameters.indexOf(guard.parameter)] : receiver;
  return subject && { guard, subject };
}

const calleeOf = kept(
  (model, call: ts.CallExpression): ts.Declaration | undefined =>
    quickSymbol(model, call.expression)?.valueDeclaration ?? model.checker.getResolvedSignature(call)?.declaration,
  "typed",
);
