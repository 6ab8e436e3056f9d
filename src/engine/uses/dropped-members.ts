import ts from "typescript";
import { isFlagName, isTableName } from "../basics/flag-words";
import { wordsOf } from "../basics/wording";
import { flagTopicsOf } from "../capabilities/flag-topics";
import {
  ancestryOf,
  contractOf,
  contractsOfType,
  isMethod,
  publicMembersOf,
  subclassesOf,
  type Contract,
  type Member,
} from "../contracts/contracts";
import { contractsFulfilledBy, ownDeclarations, type ImplementerNode } from "../contracts/implementers";
import { accessesOf } from "../flags/accesses";
import { saysYes } from "../flags/flag-links";
import { aspects } from "../program/basis";
import { presentTypeOf } from "../program/declared-types";
import { cached, type Model } from "../program/model";
import { functionOf } from "../program/symbols";
import { ownStubsOf } from "../stubs/stubs";
import { implementersOf } from "../support/all-implementers";
import { isTypedInWriting } from "../support/literals";
import { supportOf } from "../support/support";
import { wrappersIn, type Forward, type Wrapper } from "../support/wrappers";
import { doesNothing } from "../syntax/empty-members";
import { displayName, memberName } from "../syntax/names";
import { callOf, contains, enclosingFunction, isUndefined, soleExpression, unwrap } from "../syntax/nodes";
import { termsOf } from "../topics/terms";

/** A member of the inner value that its wrapper does not pass on. */
export interface Drop {
  readonly member: Member;
  readonly how: "omitted" | "throws" | "does nothing";
  /** The wrapper's own or inherited declaration. None where it is omitted. */
  readonly declaration: ts.Declaration | undefined;
  /** Where an implementer has the member, or failing that a client asks for it. */
  readonly witness: ts.Node | undefined;
}

export interface DroppingWrapper extends Wrapper {
  /** What the wrapper and its inner value both are. */
  readonly contract: Contract;
  readonly drops: readonly Drop[];
}

export const droppingWrappersIn = cached((model, file: ts.SourceFile): DroppingWrapper[] =>
  wrappersIn(file).flatMap((wrapper) => {
    const { node, forwards } = wrapper;
    if (isNamedAsRestriction(node)) return [];
    for (const { member } of forwards) model.note(aspects.body(memberName(member) ?? ""));
    const contract = contractSharedWithInner(model, wrapper);
    if (!contract || !forwardsMost(model, wrapper, contract) || mayRestrict(model, node)) return [];
    const drops = publicMembersOf(model, contract).flatMap((member) => dropOf(model, wrapper, contract, member) ?? []);
    return drops.length > 0 ? [{ ...wrapper, contract, drops }] : [];
  }),
);

function contractSharedWithInner(model: Model, { node, forwards }: Wrapper): Contract | undefined {
  if (ts.isObjectLiteralExpression(node) && !isTypedInWriting(model, node)) return undefined;
  const own = contractsFulfilledBy(model, node);
  if (own.length === 0) return undefined;

  const type = presentTypeOf(model, forwards[0].access.expression);
  const inner = contractsOfType(model, model.checker.getBaseConstraintOfType(type) ?? type)
    .flatMap((contract) => ancestryOf(model, contract))
    .filter(({ declaration }) => !model.program.isSourceFileDefaultLibrary(declaration.getSourceFile()));
  return own.find((one) => inner.includes(one));
}

/** One call of a namesake is a coincidence in a class that does most of its work itself. */
function forwardsMost(model: Model, { node, forwards }: Wrapper, contract: Contract): boolean {
  const written = publicMembersOf(model, contract)
    .filter((member) => isMethod(model, member))
    .flatMap(({ name }) => ownDeclarations(node, name).slice(-1))
    .filter((declaration) => !doesNothing(declaration));
  const forwarded = written.filter((declaration) => forwards.some(({ member }) => member === declaration));
  return forwarded.length > 0 && forwarded.length * 2 >= written.length;
}

const restrictingWord =
  /^(only|readonly|restrict\w*|sandbox\w*|immutable|frozen|without|no|non|un\w+able|dry|muted?|silent|mask\w*|hid(e|den|ing))$/;
const saysOnPurpose =
  /\b(on purpose|by design|deliberate|intentional|restrict|hides|(do|does|must|should|will) ?n[o']t (be )?(forward|pass|expose|propagate|delegate|own)|never (forward|pass|expose)|not (forwarded|exposed|ours))/i;

function holderOf(node: ImplementerNode): ts.Node {
  return ts.isClassLike(node) ? node : (enclosingFunction(node) ?? ts.findAncestor(node, ts.isStatement) ?? node);
}

function isNamedAsRestriction(node: ImplementerNode): boolean {
  return wordsOf(displayName(node)).some((word) => restrictingWord.test(word));
}

/** A wrapper that refuses some members, says that it hides them, or makes its members at run time. */
function mayRestrict(model: Model, node: ImplementerNode): boolean {
  const holder = holderOf(node);
  const statement = ts.findAncestor(holder, ts.isStatement) ?? holder;
  const comments = statement.getSourceFile().text.slice(statement.pos, statement.getStart());
  return (
    saysOnPurpose.test(comments) ||
    /\bnew Proxy\b|Object\.(assign|defineProperty|defineProperties|setPrototypeOf)\(this\b|\bthis(?: as \w+\))?\[\w+\] =/.test(
      holder.getText(),
    ) ||
    ownStubsOf(model, node).some(({ kind }) => kind === "unsupported")
  );
}

function dropOf(model: Model, wrapper: Wrapper, contract: Contract, member: Member): Drop | undefined {
  const { node } = wrapper;
  const { name } = member;
  const isFlag = member.optional && (isFlagName(name) || isTableName(name));
  if (!isMethod(model, member) && !isFlag) return undefined;
  const { level, declaration } = supportOf(model, node, name);
  const isOwn = declaration?.parent === node;
  const how =
    level === "absent" && member.optional && !isOwn
      ? "omitted"
      : level === "stub" && !isOwn
        ? "throws"
        : level === "noop" && declaration && swallows(declaration) && !termsOf(contract, name).isLifecycle
          ? "does nothing"
          : undefined;
  if (!how || isThoughtOf(model, wrapper, contract, name) || innerLacks(model, wrapper, name)) return undefined;

  const working = implementersOf(model, contract)
    .map((other) => supportOf(model, other.node, name))
    .find((other) => (other.level === "implemented" || other.level === "conditional") && !other.deferred);
  const asking = (): ts.Node | undefined => accessesOf(model, contract, name).find((use) => !model.isInTest(use));
  const witness = working?.declaration ?? (how === "omitted" ? asking() : undefined);
  // A dependency's own implementers and clients are out of sight.
  const matters = witness !== undefined || (how === "omitted" && !model.owns(contract.declaration));
  return matters ? { member, how, declaration: how === "omitted" ? undefined : declaration, witness } : undefined;
}

/** A constant such as `false` is an answer. No result at all is not. */
function swallows(declaration: ts.Declaration): boolean {
  const fn = functionOf(declaration);
  const value = fn && soleExpression(fn);
  const isVoid = !value || isUndefined(value) || value.getText() === "Promise.resolve()";
  return fn !== undefined && !ts.isAccessor(fn) && isVoid && doesNothing(declaration);
}

/** Whether the author has dealt with a member in another way: used it, assigned it, explained it or said no to it. */
function isThoughtOf(model: Model, { node }: Wrapper, contract: Contract, name: string): boolean {
  const [own] = ownDeclarations(node, name);
  if (own && saysOnPurpose.test(own.getFullText())) return true;
  const holder = holderOf(node);
  const rest = own ? holder.getText().replace(own.getText(), "") : holder.getFullText();
  const word = name.replace(/\W/g, "\\$&");
  // `Promise.resolve` is no mention of `resolve`.
  const mention = new RegExp(String.raw`(?<!\b[A-Z]\w*)\.${word}\b|["'\x60]${word}["'\x60(]|(//|\*).*\b${word}\b`);
  if (mention.test(rest)) return true;
  const type = ts.isClassLike(node) ? contractOf(model, node) : undefined;
  const heirs = type ? subclassesOf(model, type).map(({ declaration }) => declaration as ImplementerNode) : [];
  if (heirs.length > 0 && heirs.every((heir) => ownDeclarations(heir, name).length > 0)) return true;
  return flagTopicsOf(model, contract).some(
    ({ flag, members }) =>
      members.includes(name) &&
      ownDeclarations(node, flag.question.member).length > 0 &&
      saysYes(model, node, flag) === false,
  );
}

/** Whether the inner value is declared as a class that has no more of the member than the wrapper does. */
function innerLacks(model: Model, { node, forwards }: Wrapper, name: string): boolean {
  const type = model.checker.getTypeAtLocation(forwards[0].access.expression).getNonNullableType();
  if (!model.checker.getApparentType(type).getProperty(name)) return true;
  return contractsOfType(model, type).some((inner) => {
    const all = ts.isClassLike(inner.declaration) ? implementersOf(model, inner) : [];
    const others = all.filter((one) => !contains(node, one.node));
    return others.length > 0 && others.every((one) => /stub|noop|absent/.test(supportOf(model, one.node, name).level));
  });
}

/** Whether a forward hands on its own arguments as they came. A wrapper that changes them may hide members with reason. */
export function isTransparent({ member, access }: Forward): boolean {
  const parameters = functionOf(member)?.parameters.map(({ name }) => name.getText()) ?? [];
  const given = callOf(access)?.arguments ?? [];
  return given.every((one) => parameters.includes(unwrap(ts.isSpreadElement(one) ? one.expression : one).getText()));
}
