// What a framework reads through decorators, where no call shows it.
import ts from "typescript";
import { remembered } from "../../basics/memo";
import { annotationOf } from "../../reading/contracts/clients";
import { decoratorsOf, isInjected } from "../../reading/contracts/injection";
import type { Model } from "../../reading/program/model";
import { Refusal } from "../../reading/program/refusal";
import { displayName, memberName } from "../../reading/syntax/names";
import { Obstacle } from "./obstacle";

const decoratedIn = remembered(({ members }: ts.ClassLikeDeclaration) =>
  members.filter((member) => decoratorsOf(member).length > 0),
);

/** Why a member has to stay where it is: a decorator on it, its parameters or its other accessor may register it. */
export function decoratedMember(declaration: ts.Declaration): Obstacle | undefined {
  const { parent } = declaration;
  const name = memberName(declaration);
  const parts = ts.isClassLike(parent)
    ? decoratedIn(parent).filter((part) => memberName(part) === name)
    : [declaration];
  const [decorator] = parts.flatMap(decoratorsOf);
  if (!decorator) return undefined;
  const { expression } = decorator;
  const written = (ts.isCallExpression(expression) ? expression.expression : expression).getText();
  return new Obstacle(
    "framework",
    `'${displayName(declaration)}' has the decorator @${written}, which may register it`,
    declaration,
  );
}

/** The parameter, field or method whose annotation holds a node, if a framework may read that annotation. */
export function injectedSlotAround(model: Model, mention: ts.Node): ts.Declaration | undefined {
  const type = ts.findAncestor(mention, (node) => ts.isTypeNode(node) && !ts.isTypeNode(node.parent));
  const slot = type?.parent as ts.Declaration | undefined;
  return slot && annotationOf(slot) === type && isInjected(model, slot) ? slot : undefined;
}

/** Refuses to rewrite the mentions of a type where a framework may read one of them. */
export function checkNotInjected(model: Model, mentions: readonly ts.Node[]): void {
  const [slot] = mentions.flatMap((mention) => injectedSlotAround(model, mention) ?? []);
  if (slot)
    throw new Refusal(`'${displayName(slot)}' is decorated, so dependency injection may read its annotation`, slot);
}
