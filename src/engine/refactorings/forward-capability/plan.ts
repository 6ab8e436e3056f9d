import ts from "typescript";
import { flagTopicsOf, isPlain } from "../../analysis/capabilities/flag-topics";
import { presenceTestsOf } from "../../analysis/capabilities/groups-of-optionals";
import type { Crash } from "../../analysis/flow/crashes";
import { isAssignable } from "../../analysis/support/mutators";
import { droppingWrappersIn } from "../../analysis/uses/dropped-members";
import type { DroppingWrapper } from "../../analysis/uses/drops";
import type { MemberGuard } from "../../analysis/uses/guarded-members";
import { refusalFrom } from "../../editing/refactoring-steps/refusals";
import { callSignaturesOf } from "../../reading/contracts/callables";
import { isMethod, membersOf, type Member } from "../../reading/contracts/contracts";
import { ownDeclarations } from "../../reading/contracts/implementers";
import type { Model } from "../../reading/program/model";
import { isFixed, writesTo } from "../../reading/program/references";
import { Refusal } from "../../reading/program/refusal";
import { declarationOf } from "../../reading/program/symbols";
import { displayName, lastName } from "../../reading/syntax/names";
import { descendants, hasBody, isBinary, isThis, returnedExpressions } from "../../reading/syntax/nodes";

/**
 * How a member is passed on.
 * - `method`: a method that calls the inner value's, or that of each element.
 * - `copy`: set when the wrapper is made, and only if the inner value has it, so that `in` tells the truth too.
 * - `getter`: looked up on each use, since the inner value can change.
 */
export type Form = "method" | "copy" | "getter";

export interface Forwarding {
  readonly member: Member;
  readonly form: Form;
  /** Set where only this guard can tell that the inner value has the member. */
  readonly guard?: MemberGuard;
  /** The wrapper's own member to replace, which does nothing or is never set. */
  readonly replaces: ts.Declaration | undefined;
}

export interface WrapperChange {
  readonly wrapper: DroppingWrapper;
  readonly forwardings: readonly Forwarding[];
  /** Why the other members stay as they are. */
  readonly left: readonly Refusal[];
}

export function planFor(model: Model, wrapper: DroppingWrapper): WrapperChange {
  const { node, inner, isComposite, drops } = wrapper;
  if (!model.canEdit(node)) throw new Refusal(`${displayName(node)} is in a file that cannot be edited`, node);
  const type = model.checker.getTypeAtLocation(inner).getNonNullableType();
  if (!isComposite && model.checker.getApparentType(type).getProperty("then"))
    throw new Refusal(`'${inner.getText()}' has to be awaited, so what it can do is not known in time`, inner);

  if (isSometimesUnset(model, wrapper))
    throw new Refusal(`'${inner.getText()}' is not always set, and its type does not say so`, inner);

  const forwardings: Forwarding[] = [];
  const left = drops.flatMap(({ member, how, declaration, guard }) => {
    const refusal = refusalFrom(() => {
      // A spread reads the inner value once, so the members that it missed are copied once too.
      const form =
        how === "not copied"
          ? "copy"
          : how === "omitted"
            ? formOfOptional(model, wrapper, member, guard)
            : formOfMethod(model, wrapper, member);
      const flags = inheritedFlagsOf(model, wrapper, member).filter(
        (flag) => !forwardings.some((one) => one.member === flag.member),
      );
      forwardings.push(...flags, {
        member,
        form,
        guard,
        replaces: declaration?.parent === node ? declaration : undefined,
      });
    });
    return refusal ?? [];
  });
  if (left[0] && forwardings.length === 0) throw left[0];
  return { wrapper, forwardings, left };
}

/** The wrapper in which a call crashes because it drops the member. */
export function wrapperBehind(model: Model, { implementer, member }: Crash): DroppingWrapper | undefined {
  return droppingWrappersIn(model, implementer.getSourceFile()).find(
    ({ node, drops }) => node === implementer && drops.some((drop) => drop.member.name === member),
  );
}

export function forwardingObstacle(model: Model, wrapper: DroppingWrapper): Refusal | undefined {
  return refusalFrom(() => planFor(model, wrapper));
}

function formOfMethod(model: Model, wrapper: DroppingWrapper, member: Member): Form {
  const { inner, isComposite } = wrapper;
  if (isOnlyInConstructor(wrapper)) throw new Refusal(`The class does not keep '${inner.getText()}'`, inner);
  const [signature, overload] = callSignaturesOf(model, member);
  if (!signature) throw new Refusal(`There is no one value of '${member.name}' for all of '${inner.getText()}'`, inner);
  if (overload) throw new Refusal(`'${member.name}' is overloaded, so no one call forwards it`, wrapper.node);
  if (givesResult(model, signature) && (isComposite || mayBeMissing(model, inner))) {
    const why = isComposite
      ? `how to combine the results of '${member.name}'`
      : `what '${member.name}' gives without '${inner.getText()}'`;
    throw new Refusal(`Only you can say ${why}`, inner);
  }
  return "method";
}

function formOfOptional(model: Model, wrapper: DroppingWrapper, member: Member, guard?: MemberGuard): Form {
  const { node, contract, inner, isComposite } = wrapper;
  const tests = presenceTestsOf(model, contract, member.name).filter(({ question }) => !question.called);
  if (isComposite) {
    formOfMethod(model, wrapper, member);
    // A client with a fallback would lose it for the elements that lack the member.
    if (tests.every((test) => onlySkips(test.node))) return "method";
  }
  const byName = guard?.asksForKey
    ? guard.declaration
    : tests.find((test) => isBinary(test.node, ts.SyntaxKind.InKeyword))?.node;
  // A copy of a field would go stale when the inner value's changes.
  const isInherited = member.declarations.some((one) => ts.isPropertyDeclaration(one) || ts.isParameter(one));
  const staysTheSame = isMethod(model, member) || !isAssignable(model, member) || isInherited;
  if (!isComposite && (staysTheSame || byName || isOnlyInConstructor(wrapper)) && isSetOnce(model, wrapper))
    return "copy";
  if (guard && ts.isCallExpression(inner))
    throw new Refusal(`No guard can narrow '${inner.getText()}', which is a call`, inner);
  if (byName) {
    throw new Refusal(
      `'${inner.getText()}' can change, so '${member.name}' would be a getter, and this test is true of any getter`,
      byName,
    );
  }
  const written = ts.isClassLike(node) ? member.declarations.filter(({ parent }) => ts.isClassLike(parent)) : [];
  if (written.some(ts.isMethodDeclaration))
    throw new Refusal(
      `'${inner.getText()}' can change, and a getter cannot override the method '${member.name}'`,
      node,
    );
  return "getter";
}

function isOnlyInConstructor({ node, inner }: DroppingWrapper): boolean {
  return ts.isClassLike(node) && ts.isIdentifier(inner);
}

/** `if (sink.flush) sink.flush();`, which does nothing else where the member is missing. */
function onlySkips({ parent }: ts.Node): boolean {
  if (!ts.isIfStatement(parent) || parent.elseStatement) return false;
  const body = ts.isBlock(parent.thenStatement) ? parent.thenStatement.statements : [parent.thenStatement];
  return body.every(ts.isExpressionStatement);
}

/** A base class's flag that says no would hide the member that now works. */
function inheritedFlagsOf(model: Model, wrapper: DroppingWrapper, { name }: Member): Forwarding[] {
  const { node, contract } = wrapper;
  const flags = flagTopicsOf(model, contract).filter(
    ({ flag, members }) => members.includes(name) && ownDeclarations(node, flag.question.member).length === 0,
  );
  return flags.flatMap(({ flag }): Forwarding[] => {
    const member = membersOf(model, contract).get(flag.question.member);
    if (!member || member.optional) return [];
    const isField = !isMethod(model, member) && !member.declarations.some(ts.isAccessor);
    if (wrapper.isComposite || !isPlain(flag) || (isField && !isSetOnce(model, wrapper)))
      throw new Refusal(`'${flag.name}' speaks for '${name}', and cannot be forwarded with it`, node);
    const form = isField ? "copy" : isMethod(model, member) ? "method" : "getter";
    return [{ member, form, replaces: undefined }];
  });
}

/** Whether the inner value is there when the wrapper is made, and stays. */
function isSetOnce(model: Model, { node, inner }: DroppingWrapper): boolean {
  const slot = ts.isCallExpression(inner) ? undefined : declarationOf(model, inner);
  if (!slot || ts.isAccessor(slot)) return false;
  if (ts.isObjectLiteralExpression(node)) return ts.isIdentifier(inner) && writesTo(model, slot).length === 0;
  const constructor = constructorOf(node);
  if (ts.isIdentifier(inner)) return constructor !== undefined && slot.parent === constructor;
  const isOwnField = ts.isPropertyAccessExpression(inner) && isThis(inner.expression);
  // A field that nothing here assigns is filled in later, as an injected one is.
  const isGiven =
    ts.isParameter(slot) || (slot as ts.PropertyDeclaration).initializer || writesTo(model, slot).length > 0;
  const leavesEarly =
    constructor && /\breturn\b/.test(constructor.getText()) && returnedExpressions(constructor).length === 0;
  return (
    isOwnField &&
    !!isGiven &&
    isFixed(model, slot) &&
    constructor !== undefined &&
    !leavesEarly &&
    !handsOnThis(constructor)
  );
}

/** Code that is given the new object may freeze it, or look at it, before a member is added at the constructor's end. */
function handsOnThis(constructor: ts.ConstructorDeclaration): boolean {
  return descendants(constructor, isThis).some(
    ({ parent }) => ts.isCallExpression(parent) && lastName(parent.expression)?.text !== "bind",
  );
}

/** A field such as `inner!: Loader` that only some paths of the constructor set. To read a member of it could throw. */
function isSometimesUnset(model: Model, { inner }: DroppingWrapper): boolean {
  const slot = ts.isCallExpression(inner) ? undefined : declarationOf(model, inner);
  if (!slot || !ts.isPropertyDeclaration(slot) || slot.initializer || mayBeMissing(model, inner)) return false;
  const writes = writesTo(model, slot);
  const isSure = ({ parent }: ts.Node): boolean => ts.isConstructorDeclaration(parent.parent.parent.parent);
  return (
    writes.length > 0 &&
    !writes.some(isSure) &&
    (slot.exclamationToken !== undefined || !model.program.getCompilerOptions().strict)
  );
}

export function constructorOf(
  node: ts.ClassLikeDeclaration,
): (ts.ConstructorDeclaration & { body: ts.Block }) | undefined {
  return node.members.filter(ts.isConstructorDeclaration).find(hasBody) as ReturnType<typeof constructorOf>;
}

export function mayBeMissing(model: Model, value: ts.Expression): boolean {
  const slot = ts.isCallExpression(value) ? undefined : declarationOf(model, value);
  const type = model.checker.getTypeAtLocation(slot ?? value);
  return type.isUnion() && type.types.some(({ flags }) => flags & (ts.TypeFlags.Undefined | ts.TypeFlags.Null));
}

function givesResult(model: Model, signature: ts.Signature): boolean {
  const result = signature.getReturnType();
  return !((model.checker.getAwaitedType(result) ?? result).flags & ts.TypeFlags.VoidLike);
}
