import ts from "typescript";
import { groupBy } from "../basics/collections";
import { isFlagName, isTableName } from "../basics/flag-words";
import {
  ancestryOf,
  contractsOfType,
  isClass,
  isMethod,
  publicMembersOf,
  type Contract,
  type Member,
} from "../contracts/contracts";
import {
  classesImplementing,
  contractsFulfilledBy,
  declarationsIn,
  isImplementerNode,
  ownDeclarations,
  type ImplementerNode,
} from "../contracts/implementers";
import { aspects } from "../program/basis";
import { presentTypeOf } from "../program/declared-types";
import { cached, type Model } from "../program/model";
import { referencesToAny, writesTo, type Reference } from "../program/references";
import { functionOf, initializerOf } from "../program/symbols";
import { implementersOf } from "../support/all-implementers";
import { isTypedInWriting } from "../support/literals";
import { supportOf } from "../support/support";
import { wrappersIn, type Forward, type Wrapper } from "../support/wrappers";
import { doesNothing } from "../syntax/empty-members";
import { isAccess, memberName } from "../syntax/names";
import { callOf, contains, isSelf, isUndefined, isWritten, soleExpression, unwrap } from "../syntax/nodes";
import { termsOf } from "../topics/terms";
import { memberGuardsOn, type MemberGuard } from "./guarded-members";
import { sourcesOf } from "./inner-values";
import { isNamedAsRestriction, isThoughtOf, mayRestrict, scopeOf } from "./restrictions";

/** A member of the inner value that its wrapper does not pass on. */
export interface Drop {
  readonly member: Member;
  readonly how: "omitted" | "throws" | "does nothing" | "not copied";
  /** The wrapper's own or inherited declaration. An omitted member has one only where it is a field that nothing sets. */
  readonly declaration: ts.Declaration | undefined;
  /** Where a client asks for the member, or failing that an implementer has it. */
  readonly witness: ts.Node | undefined;
  /** Set where the contract does not have the member, and this guard looks for it. */
  readonly guard?: MemberGuard;
  /** Code in sight is the worse for it, so it deserves a warning. */
  readonly isFelt: boolean;
}

export interface DroppingWrapper extends Wrapper {
  /** What the wrapper and its inner value both are. */
  readonly contract: Contract;
  readonly drops: readonly Drop[];
}

type Candidate = Omit<DroppingWrapper, "drops">;

export const droppingWrappersIn = cached((model, file: ts.SourceFile): DroppingWrapper[] =>
  wrappersIn(file).flatMap((wrapper) => {
    const { node, forwards, spread } = wrapper;
    for (const { member } of forwards) model.note(aspects.body(memberName(member) ?? ""));
    const contract = isNamedAsRestriction(node) ? undefined : contractSharedWithInner(model, wrapper);
    if (!contract) return [];
    const candidate = { ...wrapper, contract };
    const members = publicMembersOf(model, contract);
    // To pick some fields and callbacks out of a record is to make another record.
    const isRecord = !members.some((member) => !member.optional && isMethod(model, member));
    if (isRecord && !spread && forwards.every(({ member }) => !functionOf(member))) return [];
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

function contractSharedWithInner(model: Model, { node, receiver }: Wrapper): Contract | undefined {
  if (ts.isObjectLiteralExpression(node) && !isTypedInWriting(model, node)) return undefined;
  const own = contractsFulfilledBy(model, node);
  if (own.length === 0) return undefined;

  const type = presentTypeOf(model, receiver);
  const inner = contractsOfType(model, model.checker.getBaseConstraintOfType(type) ?? type)
    .flatMap((contract) => ancestryOf(model, contract))
    .filter(({ declaration }) => !model.program.isSourceFileDefaultLibrary(declaration.getSourceFile()));
  return own.find((one) => inner.includes(one));
}

/** One call of a namesake is a coincidence in a class that does most of its work itself. */
function forwardsMost(model: Model, { node, forwards, contract }: Candidate): boolean {
  const written = publicMembersOf(model, contract)
    .filter((member) => isMethod(model, member))
    .flatMap(({ name }) => ownDeclarations(node, name).slice(-1))
    .filter((declaration) => !doesNothing(declaration));
  const forwarded = written.filter((declaration) => forwards.some(({ member }) => member === declaration));
  return forwarded.length > 0 && forwarded.length * 2 >= written.length;
}

function dropOf(model: Model, wrapper: Candidate, member: Member): Drop | undefined {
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
  if (!how || isThoughtOf(model, node, contract, name) || innerLacks(model, wrapper, name)) return undefined;

  const working = implementersOf(model, contract).find((other) => other.node !== node && has(model, other.node, name));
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
    witness: asking ?? (working && supportOf(model, working.node, name).declaration),
    isFelt: working ? isUnchanged || asking !== undefined || isForeign : asking !== undefined,
  };
}

/** Where code that may be given the wrapper reads a member through the contract. */
function clientAsking(
  model: Model,
  { node, contract }: Candidate,
  { name, declarations }: Member,
): ts.Node | undefined {
  const isThroughContract = (use: Reference): boolean =>
    !(isAccess(use) && (isWritten(use) || isSelf(use.expression))) &&
    !model.isInTest(use) &&
    !contains(scopeOf(node), use);
  const uses = referencesToAny(model, [name], new Set(declarations), { sift: isThroughContract });
  const isAsking = (use: Reference): boolean => {
    const owner = ts.findAncestor(use, isImplementerNode);
    // Another wrapper that passes the member on is no sign that anyone wants it.
    const passesOn = owner && ownDeclarations(owner, name).some((own) => contains(own, use));
    return !passesOn || !contractsFulfilledBy(model, owner).includes(contract);
  };
  return uses.find(isAsking);
}

function has(model: Model, node: ImplementerNode, name: string): boolean {
  const { level, deferred, declaration } = supportOf(model, node, name);
  if (level === "absent")
    return !!declaration && !ts.isTypeElement(declaration) && writesTo(model, declaration).length > 0;
  return (level === "implemented" || level === "conditional") && !deferred;
}

/** A spread copies an object's own properties, and the methods of a class are on its prototype. */
function dropBySpread(model: Model, { node, contract, inner }: Candidate, member: Member): Drop | undefined {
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
  const { implementers, isComplete } =
    classes.length > 0 ? sourcesOf(model, inner) : { implementers: [], isComplete: true };
  const arriving = implementers.find(inClass);
  const owner = arriving ?? (isComplete ? undefined : classes[0]);
  // A constructor that binds its methods gives each instance copies of its own.
  if (
    !owner ||
    /\.bind\(this\)|\(this[,)]/.test(
      ts.isClassLike(owner) ? (owner.members.find(ts.isConstructorDeclaration)?.getText() ?? "") : "",
    )
  )
    return undefined;
  return { member, how: "not copied", declaration: undefined, witness: inClass(owner), isFelt: arriving !== undefined };
}

/** The members beyond the contract that a guard looks for, and that the wrapper lacks. `isWhole` says that it forwards most others. */
function dropsByGuards(model: Model, wrapper: Candidate, isWhole: boolean): Drop[] {
  const { node, contract, forwards, inner, isComposite } = wrapper;
  const drops = (isComposite ? [] : memberGuardsOn(model, contract)).flatMap((guard): Drop[] => {
    const witness = guard.uses.find((use) => !contains(scopeOf(node), use));
    const missing = guard.members.filter(({ name }) => declarationsIn(model, node, name).length === 0);
    const isBegun = guard.members.some(({ name }) => forwards.some(({ member }) => memberName(member) === name));
    const isLeftOut =
      isWhole &&
      missing.length === guard.members.length &&
      witness &&
      guard.uses.every((use) => !contains(scopeOf(node), use));
    if (!witness || missing.length === 0 || !(isBegun || isLeftOut)) return [];
    const { implementers, isComplete } = sourcesOf(model, inner);
    const isGiven = implementers.some((one) => guard.members.every(({ name }) => has(model, one, name)));
    const canBeGiven =
      isGiven ||
      (!isComplete &&
        contractsOfType(model, presentTypeOf(model, inner)).every((type) => !isClass(type) || type === contract));
    if (!canBeGiven) return [];
    // All of the capability comes with its tested members, or the guard would say yes to a wrapper that lacks a part.
    const wanted = publicMembersOf(model, guard.capability).filter(
      (member) =>
        (!member.optional || missing.includes(member)) && declarationsIn(model, node, member.name).length === 0,
    );
    return wanted.map((member) => ({
      member,
      how: "omitted",
      declaration: undefined,
      witness,
      guard,
      isFelt: isBegun || isGiven,
    }));
  });
  return [...groupBy(drops, ({ member }) => member.name).values()].flatMap((same) => same.slice(0, 1));
}

/** A constant such as `false` is an answer. No result at all is not. */
function swallows(declaration: ts.Declaration): boolean {
  const fn = functionOf(declaration);
  const value = fn && soleExpression(fn);
  const isVoid = !value || isUndefined(value) || value.getText() === "Promise.resolve()";
  return fn !== undefined && !ts.isAccessor(fn) && isVoid && doesNothing(declaration);
}

/** Whether the inner value has no more of the member than the wrapper does, going by its sources or by its class. */
function innerLacks(model: Model, { node, receiver, inner, isComposite }: Wrapper, name: string): boolean {
  const lacksIt = (one: ImplementerNode): boolean =>
    one === node || (!has(model, one, name) && !supportOf(model, one, name).deferred);
  const sources = isComposite ? undefined : sourcesOf(model, inner);
  if (sources?.isComplete && sources.implementers.every(lacksIt)) return true;
  const type = model.checker.getTypeAtLocation(receiver).getNonNullableType();
  if (!model.checker.getApparentType(type).getProperty(name)) return true;
  return contractsOfType(model, type).some((own) => {
    const all = isClass(own) ? implementersOf(model, own) : [];
    const others = all.filter((one) => !contains(node, one.node));
    return (
      others.length > 0 &&
      others.every((one) => !has(model, one.node, name) && supportOf(model, one.node, name).level !== "implemented")
    );
  });
}

/** Whether a forward hands on its own arguments as they came. A wrapper that changes them may hide members with reason. */
function isTransparent({ member, use }: Forward): boolean {
  const parameters = functionOf(member)?.parameters.map(({ name }) => name.getText()) ?? [];
  const given = (ts.isBindingElement(use) ? undefined : callOf(use))?.arguments ?? [];
  return given.every((one) => parameters.includes(unwrap(ts.isSpreadElement(one) ? one.expression : one).getText()));
}
