import ts from "typescript";
import { unique } from "../../basics/collections";
import { isFlagName, isTableName } from "../../basics/flag-words";
import {
  ancestryOf,
  contractsOfType,
  isClass,
  isMethod,
  publicMembersOf,
  type Contract,
  type Member,
} from "../../reading/contracts/contracts";
import {
  classesImplementing,
  contractsFulfilledBy,
  isImplementerNode,
  ownDeclarations,
  type ImplementerNode,
} from "../../reading/contracts/implementers";
import { isPublished } from "../../reading/contracts/public-api";
import { presentTypeOf } from "../../reading/program/declared-types";
import { aspects } from "../../reading/program/dependencies";
import { cached, type Model } from "../../reading/program/model";
import { referencesToAny, writesTo, type Reference } from "../../reading/program/references";
import { functionOf, initializerOf, instanceType } from "../../reading/program/symbols";
import { doesNothing } from "../../reading/syntax/empty-members";
import { isAccess, memberName } from "../../reading/syntax/names";
import {
  callOf,
  contains,
  descendants,
  enclosingFunction,
  hasBody,
  isSelf,
  isUndefined,
  isWritten,
  returnedExpressions,
  soleExpression,
  unwrap,
} from "../../reading/syntax/nodes";
import { implementersOf } from "../support/all-implementers";
import { isTypedInWriting } from "../support/literals";
import { supportOf } from "../support/support";
import { wrappersIn, type Forward, type Wrapper } from "../support/wrappers";
import { termsOf } from "../topics/terms";
import { hasWorking, type Drop, type DroppingWrapper, type PossibleWrapper } from "./drops";
import { dropsByGuards } from "./drops-by-guards";
import { dropBySpread } from "./drops-by-spread";
import { codeAround, isHandledOtherwise, isNamedAsRestriction, mayRestrict } from "./restrictions";
import { sourcesOf } from "./sources";

export const droppingWrappersIn = cached((model, file: ts.SourceFile): DroppingWrapper[] =>
  wrappersIn(file).flatMap((wrapper) => {
    const { node, forwards, spread } = wrapper;
    for (const { member } of forwards) model.note(aspects.body(memberName(member) ?? ""));
    const contract = isNamedAsRestriction(node) ? undefined : contractSharedWithInner(model, wrapper);
    if (!contract || !canLoseMembers(model, wrapper, contract)) return [];
    const candidate = { ...wrapper, contract };
    const members = publicMembersOf(model, contract);
    const isWhole = !spread && forwardsMost(model, candidate);
    const drops = spread
      ? members.flatMap((member) => dropBySpread(model, candidate, member) ?? [])
      : [
          ...(isWhole ? members.flatMap((member) => dropOf(model, candidate, member) ?? []) : []),
          ...dropsByGuards(model, candidate, isWhole),
        ];
    return drops.length > 0 && !mayRestrict(model, node) ? [{ ...candidate, drops }] : [];
  }),
);

/** A spread loses only the methods of a class. To pick some fields and callbacks out of a record is to make another record. */
function canLoseMembers(model: Model, { spread, forwards }: Wrapper, contract: Contract): boolean {
  if (spread) return classesImplementing(model, contract).length > 0;
  const isRecord = !publicMembersOf(model, contract).some((member) => !member.optional && isMethod(model, member));
  return !isRecord || forwards.some(({ member }) => functionOf(member));
}

function contractSharedWithInner(model: Model, wrapper: Wrapper): Contract | undefined {
  const { node, receiver } = wrapper;
  if (ts.isObjectLiteralExpression(node) && !isTypedInWriting(model, node) && !isReturnedByName(node)) return undefined;
  const own = contractsFulfilledBy(model, node);
  // The inner value's type is the expensive part.
  if (!own.some((one) => canLoseMembers(model, wrapper, one))) return undefined;

  const type = presentTypeOf(model, receiver);
  const inner = contractsOfType(model, model.checker.getBaseConstraintOfType(type) ?? type)
    .flatMap((contract) => ancestryOf(model, contract))
    .filter(({ declaration }) => !model.isInLib(declaration));
  return own.find((one) => inner.includes(one));
}

/** `const wrapped = { read() {…} }; return wrapped;` in a function whose return type is written. */
function isReturnedByName(literal: ts.ObjectLiteralExpression): boolean {
  const fn = enclosingFunction(literal);
  if (!fn?.type || !hasBody(fn) || !ts.isVariableDeclaration(literal.parent) || !literal.properties.some(functionOf))
    return false;
  return returnedExpressions(fn).some((value) => ts.isIdentifier(value) && value.text === memberName(literal.parent));
}

/** One call of a namesake is a coincidence in a class that does most of its work itself. */
function forwardsMost(model: Model, { node, forwards, contract }: PossibleWrapper): boolean {
  const written = publicMembersOf(model, contract)
    .filter((member) => isMethod(model, member))
    .flatMap(({ name }) => ownDeclarations(node, name).slice(-1))
    .filter((declaration) => !doesNothing(declaration));
  const forwarded = written.filter((declaration) => forwards.some(({ member }) => member === declaration));
  return forwarded.length > 0 && forwarded.length * 2 >= written.length;
}

function dropOf(model: Model, wrapper: PossibleWrapper, member: Member): Drop | undefined {
  const { node, contract, forwards } = wrapper;
  const { name } = member;
  const isData = !isMethod(model, member);
  if (isData && !member.optional) return undefined;
  const { level, declaration, stub } = supportOf(model, node, name);
  const isOwn = declaration?.parent === node;
  const isNeverSet = (): boolean => !declaration || writesTo(model, declaration).length === 0;
  const how =
    level === "absent" && member.optional && (!isOwn || (isData && !initializerOf(declaration))) && isNeverSet()
      ? "omitted"
      : stub && !isOwn
        ? "throws"
        : level === "noop" && declaration && swallows(declaration) && !termsOf(contract, name).isLifecycle
          ? "does nothing"
          : undefined;
  if (!how || isHandledOtherwise(model, node, contract, name) || !innerDeclares(model, wrapper, name)) return undefined;

  const { values, isAll } = innerValuesOf(model, wrapper);
  const working = values.find((one) => hasWorking(model, one, name));
  if (!working && isAll && !values.some((one) => supportOf(model, one, name).deferred)) return undefined;
  const asking = how === "omitted" ? clientAsking(model, wrapper, member) : undefined;
  // A dependency's own implementers and clients are out of sight.
  const isForeign = how === "omitted" && !model.owns(contract.declaration);
  // Data that the wrapper leaves out may as well be its own business, unless it is a flag.
  const isPlainData = isData && !isFlagName(name) && !isTableName(name);
  if (isPlainData ? !working || !asking : !working && !asking && !isForeign) return undefined;
  const isUnchanged = forwards.every(isTransparent);
  return {
    member,
    how,
    declaration: how === "omitted" && !isOwn ? undefined : declaration,
    witness: asking ?? (working && supportOf(model, working, name).declaration),
    affectsClients: working ? isUnchanged || asking !== undefined || isForeign : asking !== undefined,
  };
}

/** Where code that may be given the wrapper reads a member through the contract. */
function clientAsking(
  model: Model,
  { node, contract }: PossibleWrapper,
  { name, declarations }: Member,
): ts.Node | undefined {
  const isThroughContract = (use: Reference): boolean =>
    !(isAccess(use) && (isWritten(use) || isSelf(use.expression))) &&
    !model.isInTest(use) &&
    !contains(codeAround(node), use);
  const uses = referencesToAny(model, [name], new Set(declarations), { prefilter: isThroughContract });
  const isAsking = (use: Reference): boolean => {
    const owner = ts.findAncestor(use, isImplementerNode);
    // Another wrapper that passes the member on is no sign that anyone wants it.
    const passesOn = owner && ownDeclarations(owner, name).some((own) => contains(own, use));
    return !passesOn || !contractsFulfilledBy(model, owner).includes(contract);
  };
  return uses.find(isAsking);
}

/** A constant such as `false` is an answer, and so is `undefined` where the type offers it. No result at all is not. */
function swallows(declaration: ts.Declaration): boolean {
  const fn = functionOf(declaration);
  if (!fn || ts.isAccessor(fn) || (fn.type && descendants(fn.type, ts.isUnionTypeNode).length > 0)) return false;
  const value = soleExpression(fn);
  return (!value || isUndefined(value) || value.getText() === "Promise.resolve()") && doesNothing(declaration);
}

/** The other implementers that the inner value may be, going by its type and its sources. `isAll` says that it can be no other. */
function innerValuesOf(model: Model, wrapper: PossibleWrapper): { values: readonly ImplementerNode[]; isAll: boolean } {
  const { node, contract, receiver, inner, isComposite } = wrapper;
  const isOther = (one: ImplementerNode): boolean => !contains(node, one);
  const possible = isComposite ? undefined : sourcesOf(model, inner).possible;
  if (possible) return { values: possible.filter(isOther), isAll: true };

  const { checker } = model;
  const written = checker.getTypeAtLocation(receiver).getNonNullableType();
  const type = checker.getBaseConstraintOfType(written) ?? written;
  const parts = contractsOfType(model, type);
  const fits = (one: ImplementerNode): boolean => {
    const isDeclared = (part: Contract): boolean => implementersOf(model, part).some((other) => other.node === one);
    if (type.isUnion() ? parts.some(isDeclared) : parts.every(isDeclared)) return true;
    const own = ts.isClassLike(one) ? instanceType(model, one) : checker.getTypeAtLocation(one);
    return own !== undefined && !parts.some(isClass) && checker.isTypeAssignableTo(own, type);
  };
  const all = [contract, ...parts].flatMap((part) => implementersOf(model, part).map((one) => one.node));
  const values = unique(all).filter(isOther).filter(fits);
  // Other packages may implement an interface of one that is published.
  const isClosed = (part: Contract): boolean =>
    isClass(part) || (model.owns(part.declaration) && !isPublished(model, part.declaration.getSourceFile()));
  return { values, isAll: values.length > 0 && parts.some(isClosed) };
}

function innerDeclares(model: Model, { receiver }: Wrapper, name: string): boolean {
  const type = model.checker.getTypeAtLocation(receiver).getNonNullableType();
  return model.checker.getApparentType(type).getProperty(name) !== undefined;
}

/** Whether a forward hands on its own arguments as they came. A wrapper that changes them may hide members with reason. */
function isTransparent({ member, use }: Forward): boolean {
  const parameters = functionOf(member)?.parameters.map(({ name }) => name.getText()) ?? [];
  const given = (ts.isBindingElement(use) ? undefined : callOf(use))?.arguments ?? [];
  return given.every((one) => parameters.includes(unwrap(ts.isSpreadElement(one) ? one.expression : one).getText()));
}
