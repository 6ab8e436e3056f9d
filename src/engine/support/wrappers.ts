import ts from "typescript";
import { best, groupBy, remembered, unique } from "../basics/collections";
import { elementsOf, type ImplementerBody } from "../contracts/implementers";
import { initializerOf } from "../program/symbols";
import { indexOf } from "../syntax/file-index";
import { memberName } from "../syntax/names";
import { callOf, contains, isStatic, isThis, unwrap } from "../syntax/nodes";

/** A member that calls its namesake on another value, or is set to it. */
export interface Forward {
  readonly member: ts.Declaration;
  /** The `inner.read` of `inner.read(…)`. */
  readonly access: ts.PropertyAccessExpression;
  /** Where the other value is kept: `this.inner`, `this.sinks`, or a variable outside an object literal. */
  readonly inner: ts.Expression;
  /** `inner` is a collection, and the call is made on its elements. */
  readonly isComposite: boolean;
}

/** A class or literal that takes its members from one other value. It takes only syntax to tell. */
export interface Wrapper extends Pick<Forward, "inner" | "isComposite"> {
  readonly node: ImplementerBody;
  /** An expression that has the type of the inner value, or of one element. */
  readonly receiver: ts.Expression;
  readonly forwards: readonly Forward[];
  /** Set where a literal starts as a copy of the inner value. */
  readonly spread?: ts.SpreadAssignment;
}

export const wrappersIn = remembered((file: ts.SourceFile): Wrapper[] => {
  const { types, literals } = indexOf(file);
  const classes = types.filter(ts.isClassLike).filter(({ heritageClauses }) => heritageClauses);
  return [...classes, ...unique([...literals.values()].flat())].flatMap((node): Wrapper | [] => {
    const all = elementsOf(node).flatMap((member) => forwardIn(node, member) ?? []);
    const byInner = groupBy(all, ({ inner }) => inner.getText());
    const [spread, other] = elementsOf(node).filter(ts.isSpreadAssignment);
    if (spread) {
      // What a second spread brings along does not show in the types.
      const inner = unwrap(spread.expression);
      const forwards = byInner.get(inner.getText()) ?? [];
      return !other && isKept(inner, node)
        ? { node, inner, receiver: inner, isComposite: false, forwards, spread }
        : [];
    }
    const forwards = best(byInner.values(), ({ length }) => length) ?? [];
    const [first] = forwards;
    return first
      ? { node, inner: first.inner, receiver: first.access.expression, isComposite: first.isComposite, forwards }
      : [];
  });
});

function forwardIn(owner: ImplementerBody, member: ts.Declaration): Forward | undefined {
  if (isStatic(member)) return undefined;
  for (const name of indexOf(owner.getSourceFile()).memberUses.get(memberName(member) ?? "") ?? []) {
    const access = name.parent;
    if (name.pos < member.pos || member.end < name.end || !ts.isPropertyAccessExpression(access)) continue;
    const isBound = ts.isPropertyAccessExpression(access.parent) && /^(bind|call|apply)$/.test(access.parent.name.text);
    if (!callOf(access) && !isBound && initializerOf(member) !== access) continue;
    const receiver = unwrap(access.expression);
    const collection = collectionOf(receiver, member);
    const inner = collection ?? keptValueOf(receiver, member);
    if (inner && isKept(inner, owner)) return { member, access, inner, isComposite: collection !== undefined };
  }
  return undefined;
}

/** Looks through `await`, and through a constant that the member has set to the value. */
function keptValueOf(receiver: ts.Expression, member: ts.Node): ts.Expression | undefined {
  if (ts.isAwaitExpression(receiver)) return keptValueOf(unwrap(receiver.expression), member);
  if (!ts.isIdentifier(receiver)) return receiver;
  const local = declarationBefore(receiver, member);
  if (!local) return receiver;
  const value = ts.isVariableDeclaration(local) && local.initializer ? unwrap(local.initializer) : undefined;
  return value && !ts.isIdentifier(value) ? keptValueOf(value, member) : undefined;
}

/** The collection that a loop's variable or a callback's parameter runs over. */
function collectionOf(receiver: ts.Expression, member: ts.Node): ts.Expression | undefined {
  const local = ts.isIdentifier(receiver) ? declarationBefore(receiver, member) : undefined;
  const holder = local?.parent.parent;
  if (!local || !holder) return undefined;
  if (ts.isForOfStatement(holder)) return unwrap(holder.expression);
  const method = ts.isParameter(local) && ts.isCallExpression(holder) ? holder.expression : undefined;
  const isLoop =
    method && ts.isPropertyAccessExpression(method) && /^(forEach|map|flatMap|some|every)$/.test(method.name.text);
  return isLoop ? unwrap(method.expression) : undefined;
}

/** The parameter or variable inside a member that a name means. */
function declarationBefore(
  name: ts.Identifier,
  member: ts.Node,
): ts.ParameterDeclaration | ts.VariableDeclaration | undefined {
  for (let scope: ts.Node = name; contains(member, scope); scope = scope.parent) {
    const lists = ts.isBlock(scope)
      ? scope.statements.filter(ts.isVariableStatement).map(({ declarationList }) => declarationList)
      : ts.isForOfStatement(scope) && ts.isVariableDeclarationList(scope.initializer)
        ? [scope.initializer]
        : [];
    const declared = ts.isFunctionLike(scope) ? scope.parameters : lists.flatMap(({ declarations }) => declarations);
    const found = declared.find((one) => memberName(one) === name.text);
    if (found) return found;
  }
  return undefined;
}

/** `this.inner`, `this.options.inner` or `this.current()`; in a literal also a variable from around it. */
function isKept(value: ts.Expression, owner: ImplementerBody): boolean {
  if (ts.isIdentifier(value)) return ts.isObjectLiteralExpression(owner);
  if (ts.isCallExpression(value)) return value.arguments.length === 0 && isKept(value.expression, owner);
  return ts.isPropertyAccessExpression(value) && (isThis(value.expression) || isKept(value.expression, owner));
}
