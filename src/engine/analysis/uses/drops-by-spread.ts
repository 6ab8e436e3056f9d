import ts from "typescript";
import { isMethod, type Member } from "../../reading/contracts/contracts";
import {
  classesImplementing,
  declarationsIn,
  ownDeclarations,
  type ImplementerNode,
} from "../../reading/contracts/implementers";
import type { Model } from "../../reading/program/model";
import { descendants, isThis } from "../../reading/syntax/nodes";
import type { Drop, PossibleWrapper } from "./drops";
import { sourcesOf } from "./sources";

/** A spread copies an object's own properties, and the methods of a class are on its prototype. */
export function dropBySpread(
  model: Model,
  { node, contract, inner }: PossibleWrapper,
  member: Member,
): Drop | undefined {
  const inClass = (owner: ImplementerNode): ts.Declaration | undefined =>
    declarationsIn(model, owner, member.name).find(
      (one) => ts.isClassLike(one.parent) && ts.isMethodDeclaration(one) && one.body !== undefined,
    );
  // A cast says that its author knows what the copy lacks.
  if (
    ts.isAssertionExpression(node.parent) ||
    !isMethod(model, member) ||
    ownDeclarations(node, member.name).length > 0
  )
    return undefined;
  const classes = classesImplementing(model, contract).filter((one) => !model.isInTest(one) && inClass(one));
  if (classes.length === 0) return undefined;
  const { implementers, possible = classes } = sourcesOf(model, inner);
  const arriving = implementers.find(inClass);
  const owner = arriving ?? possible.find(inClass);
  if (!owner || bindsItsMethods(owner)) return undefined;
  return {
    member,
    how: "not copied",
    declaration: undefined,
    witness: inClass(owner),
    affectsClients: arriving !== undefined,
  };
}

/** A constructor that calls `bind(this)`, or hands `this` to a helper, may give each instance methods of its own. */
function bindsItsMethods(owner: ImplementerNode): boolean {
  const constructor = ts.isClassLike(owner) ? owner.members.find(ts.isConstructorDeclaration) : undefined;
  const calls = constructor ? descendants(constructor, ts.isCallExpression) : [];
  return calls.some((call) => call.arguments.some(isThis));
}
