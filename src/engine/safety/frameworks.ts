// What a framework reads through decorators, where no call shows it.
import ts from "typescript";
import type { Model } from "../program/model";
import { Refusal } from "../program/refusal";
import { displayName, memberName } from "../syntax/names";

function decoratorsOf(node: ts.Node): readonly ts.Decorator[] {
  return (ts.canHaveDecorators(node) && ts.getDecorators(node)) || [];
}

function decoratorsOfParameters(node: ts.Node): ts.Decorator[] {
  return ts.isFunctionLike(node) ? node.parameters.flatMap(decoratorsOf) : [];
}

/** Why a member has to stay where it is: a decorator on it, its parameters or its other accessor may register it. */
export function decoratedMember(_model: Model, declaration: ts.Declaration): Refusal | undefined {
  const { parent } = declaration;
  const name = memberName(declaration);
  const parts = ts.isClassLike(parent) ? parent.members.filter((part) => memberName(part) === name) : [declaration];
  const [decorator] = parts.flatMap((part) => [...decoratorsOf(part), ...decoratorsOfParameters(part)]);
  if (!decorator) return undefined;
  const { expression } = decorator;
  const written = (ts.isCallExpression(expression) ? expression.expression : expression).getText();
  return new Refusal(`'${displayName(declaration)}' has the decorator @${written}, which may register it`, declaration);
}

/**
 * Whether a framework may read the annotation of a parameter, field or result, which then never changes. Angular's
 * compiler reads those of constructors from the source, so they count with or without `emitDecoratorMetadata`.
 */
export function isInjected(model: Model, slot: ts.Declaration): boolean {
  const emitsTypes = model.program.getCompilerOptions().emitDecoratorMetadata === true;
  const isDecorated = (node: ts.Node): boolean => decoratorsOf(node).length + decoratorsOfParameters(node).length > 0;
  if (ts.isFunctionLike(slot)) return emitsTypes && isDecorated(slot);
  if (isDecorated(slot)) return true;
  if (!ts.isParameter(slot)) return false;
  const fn = slot.parent;
  return ts.isConstructorDeclaration(fn) ? isDecorated(fn) || isDecorated(fn.parent) : emitsTypes && isDecorated(fn);
}
