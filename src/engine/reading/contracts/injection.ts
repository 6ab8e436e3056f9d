import ts from "typescript";
import type { Model } from "../program/model";

/** The decorators of a declaration and of its parameters. */
export function decoratorsOf(node: ts.Node): ts.Decorator[] {
  const parts = [node, ...(ts.isFunctionLike(node) ? node.parameters : [])];
  return parts.flatMap((part) => (ts.canHaveDecorators(part) && ts.getDecorators(part)) || []);
}

/**
 * Whether a framework may read the annotation of a parameter, field or result, which then never changes. Angular's
 * compiler reads those of constructors from the source, so they count with or without `emitDecoratorMetadata`.
 */
export function isInjected(model: Model, slot: ts.Declaration): boolean {
  const emitsTypes = model.program.getCompilerOptions().emitDecoratorMetadata === true;
  const isDecorated = (node: ts.Node): boolean => decoratorsOf(node).length > 0;
  if (ts.isFunctionLike(slot)) return emitsTypes && isDecorated(slot);
  if (isDecorated(slot)) return true;
  if (!ts.isParameter(slot)) return false;
  const fn = slot.parent;
  return ts.isConstructorDeclaration(fn) ? isDecorated(fn) || isDecorated(fn.parent) : emitsTypes && isDecorated(fn);
}
