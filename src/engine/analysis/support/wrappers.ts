import ts from "typescript";
import { best, groupBy, unique } from "../../basics/collections";
import { remembered } from "../../basics/memo";
import { elementsOf, type ImplementerBody } from "../../reading/contracts/implementers";
import { initializerOf } from "../../reading/program/symbols";
import { isStatic } from "../../reading/syntax/declarations";
import { indexOf } from "../../reading/syntax/file-index";
import { memberName } from "../../reading/syntax/names";
import { callOf, contains, enclosingFunction, isAssignment, isThis, unwrap } from "../../reading/syntax/nodes";

/** A member that calls its namesake on another value, or is set to it. */
export interface Forward {
  readonly member: ts.Declaration;
  /** The `inner.read` of `inner.read(…)`, or the `read` of `const { read } = inner`. */
  readonly use: ts.PropertyAccessExpression | ts.BindingElement;
  /** An expression that has the type of the inner value, or of one element. */
  readonly receiver: ts.Expression;
  /** Where the other value is kept: `this.inner`, `this.sinks`, or a variable outside an object literal. */
  readonly inner: ts.Expression;
  /** `inner` is a collection, and the call is made on its elements. */
  readonly isComposite: boolean;
}

/** A class or literal that takes its members from one other value. It takes only syntax to tell. */
export interface Wrapper extends Pick<Forward, "inner" | "receiver" | "isComposite"> {
  readonly node: ImplementerBody;
  readonly forwards: readonly Forward[];
  /** Set where a literal starts as a copy of the inner value. */
  readonly spread?: ts.SpreadAssignment;
}

export const wrappersIn = remembered((file: ts.SourceFile): Wrapper[] => {
  const { types, literals, spreads } = indexOf(file);
  const classes = types.filter(ts.isClassLike).filter(({ heritageClauses }) => heritageClauses);
  return [...classes, ...unique([...literals.values(), spreads].flat())].flatMap((node): Wrapper | [] => {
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
      ? { node, inner: first.inner, receiver: first.receiver, isComposite: first.isComposite, forwards }
      : [];
  });
});

function forwardIn(owner: ImplementerBody, member: ts.Declaration): Forward | undefined {
  if (isStatic(member)) return undefined;
  const value = initializerOf(member);
  for (const { parent: use } of indexOf(owner.getSourceFile()).memberUses.get(memberName(member) ?? "") ?? []) {
    const found = ts.isBindingElement(use)
      ? value && sourceOfPattern(use, value)
      : ts.isPropertyDeclaration(member) && ts.isPropertyAccessExpression(use) && sourceInConstructor(use, owner);
    if (found && (ts.isBindingElement(use) || ts.isPropertyAccessExpression(use)))
      return { member, use, receiver: found, inner: found, isComposite: false };
    if (use.pos < member.pos || member.end < use.end || !ts.isPropertyAccessExpression(use)) continue;
    if (!callOf(use) && withBinding(use) === use && value !== use) continue;
    const receiver = unwrap(use.expression);
    const collection = collectionOf(receiver, member);
    const inner = collection ?? keptValueOf(receiver, member);
    if (inner && isKept(inner, owner))
      return { member, use, receiver: use.expression, inner, isComposite: collection !== undefined };
  }
  return undefined;
}

/** A use of a method, with any `.bind(…)`, `.call(…)` or `.apply(…)` behind it. */
function withBinding(use: ts.PropertyAccessExpression): ts.Expression {
  const { parent } = use;
  const isBound = ts.isPropertyAccessExpression(parent) && /^(bind|call|apply)$/.test(parent.name.text);
  return (isBound && callOf(parent)) || use;
}

/** The `inner` of `const { read } = inner`, where a member's value is that `read`. */
function sourceOfPattern(element: ts.BindingElement, value: ts.Expression): ts.Expression | undefined {
  const variable = element.parent.parent;
  if (!ts.isIdentifier(value) || memberName(element) !== value.text || !ts.isVariableDeclaration(variable))
    return undefined;
  const isInScope = variable.end <= value.pos && value.end <= variable.parent.parent.parent.end;
  return isInScope && variable.initializer && ts.isIdentifier(variable.initializer) ? variable.initializer : undefined;
}

/** The `inner` of `this.read = inner.read` in a constructor. */
function sourceInConstructor(use: ts.PropertyAccessExpression, owner: ImplementerBody): ts.Expression | undefined {
  const { parent } = withBinding(use);
  if (!isAssignment(parent) || parent.left.getText() !== `this.${use.name.text}`) return undefined;
  const constructor = enclosingFunction(parent);
  const isOwn =
    constructor !== undefined &&
    ts.isConstructorDeclaration(constructor) &&
    constructor.parent === owner &&
    parent.left !== use;
  return isOwn && (ts.isIdentifier(use.expression) || isKept(use.expression, owner)) ? use.expression : undefined;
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
  const container = local?.parent.parent;
  if (!local || !container) return undefined;
  if (ts.isForOfStatement(container)) return unwrap(container.expression);
  const method = ts.isParameter(local) && ts.isCallExpression(container) ? container.expression : undefined;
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
