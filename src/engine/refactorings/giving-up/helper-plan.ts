import ts from "typescript";
import { best, groupBy, unique } from "../../basics/collections";
import { list } from "../../basics/wording";
import { Namer } from "../../topics/naming";
import { typeReferencesTo } from "../../contracts/clients";
import type { Contract } from "../../contracts/contracts";
import { reExportsOf } from "../../edits/barrels";
import type { Model } from "../../program/model";
import { helperNameIdeas } from "../../refactoring-steps/guard-text";
import type { Stub } from "../../stubs/stubs";
import { isIdentifierName } from "../../syntax/names";
import { topStatementOf } from "../../uses/declarations-at";
import { placesFor } from "./helper-places";
import type { Part } from "./parts";
import type { Plan } from "./plan";
import { errorOf, type CanName, type StubError } from "./stub-errors";
import { departuresOf, MemberStays, type MemberUse, type Mend } from "./uses";

/** The functions that one capability needs. Each has a name only if it is written. */
export interface Helpers {
  readonly part: Part;
  /** `isWritable`, which reads the flag. */
  readonly flagGuard: string | undefined;
  /** `isWritable`, or `implementsWritable` beside a flag's guard. It tests whether the members are there. */
  readonly guard: string | undefined;
  /** `asWritable`, which fails where the guard says no. */
  readonly conversion: Failing | undefined;
  /** `putOn` and `putOf`, by `keyOfUse`. */
  readonly methods: ReadonlyMap<string, MethodHelper>;
}

export interface Failing {
  readonly name: string;
  readonly error: StubError;
}

export interface MethodHelper extends Failing {
  readonly member: string;
  readonly isBound: boolean;
  readonly stubs: readonly Stub[];
}

/** The helpers of one contract, and the file that they go in. */
export interface HelperHome {
  readonly root: Contract;
  readonly fileName: string;
  readonly isShared: boolean;
  readonly helpers: readonly Helpers[];
}

export function keyOfUse({ mend, name }: MemberUse): string {
  return `${mend.kind} ${name}`;
}

/** Throws `MemberStays` where a stub's error can be thrown from no file that its users may load. */
export function helperHomesFor(model: Model, plan: Plan): HelperHome[] {
  const namer = new Namer(model);
  return [...groupBy(plan.parts, ({ root }) => root)].map(([root, parts]) => {
    const users = unique([
      ...plan.uses.filter(({ part, mend }) => parts.includes(part) && callsHelper(mend)).map(({ node }) => node),
      ...plan.slots.filter(({ part }) => parts.includes(part)).flatMap(({ checked }) => checked),
    ]).map((node) => node.getSourceFile());
    const stubs = parts.flatMap((part) => stubsOf(part, part.members));
    const attempts = placesFor(model, root, unique(users), stubs).map((place) => ({
      place,
      errors: parts.map((part) => errorsOf(model, plan, part, place.canName)),
    }));
    const faults = ({ errors }: (typeof attempts)[number]): number =>
      errors.flatMap((own) => [...own.values()]).reduce((sum, error) => sum + (error?.differing.length ?? 1e6), 0);
    const chosen = best(attempts, (attempt) => -faults(attempt));
    if (!chosen) {
      const reason = `The checks for ${list(parts.map(({ name }) => name))} have no file that all their users can load`;
      throw new MemberStays(
        parts.flatMap(({ departures }) => departures),
        reason,
        root.declaration,
      );
    }
    const { fileName, isShared } = chosen.place;
    const helpers = parts.map((part, index) => helpersOf(model, plan, part, chosen.errors[index] ?? new Map(), namer));
    return { root, fileName, isShared, helpers };
  });
}

function callsHelper(mend: Mend): boolean {
  return mend.kind === "guard"
    ? !ts.isCallExpression(mend.answer.at) || mend.answer.at === mend.answer.check.node
    : mend.kind !== "slot";
}

function stubsOf(part: Part, members: readonly string[]): Stub[] {
  return unique(members.flatMap((name) => departuresOf(part, name))).flatMap(({ gaps }) =>
    gaps.flatMap(({ stub }) => stub ?? []),
  );
}

const conversionKey = "convert";

/** The error of the conversion, and of each method's helper. Only the stubs that a check stands in for have a say. */
function errorsOf(model: Model, plan: Plan, part: Part, canName: CanName): Map<string, StubError | undefined> {
  const entries = plan.slots.filter((slot) => slot.part === part && slot.checked.length > 0);
  const checked = plan.uses.filter(
    (use) => use.part === part && use.mend.kind !== "guard" && (use.mend.kind !== "slot" || entries.length > 0),
  );
  const byHelper = groupBy(checked, (use) => (/call|read/.test(use.mend.kind) ? keyOfUse(use) : conversionKey));
  return new Map(
    [...byHelper].map(([key, uses]) => {
      const members = unique(uses.map(({ name }) => name));
      const message = `This ${part.root.name} does not implement ${part.name}`;
      return [key, errorOf(model, part.root, stubsOf(part, members), message, canName)];
    }),
  );
}

function helpersOf(
  model: Model,
  plan: Plan,
  part: Part,
  errors: ReadonlyMap<string, StubError | undefined>,
  namer: Namer,
): Helpers {
  const uses = plan.uses.filter((use) => use.part === part);
  const take = (wish: string): string => namer.take([wish, wish + part.root.name], part.root.declaration);
  const errorFor = (key: string, own: readonly MemberUse[]): StubError => {
    const error = errors.get(key);
    if (error) return error;
    throw new MemberStays(
      own.flatMap(({ name }) => departuresOf(part, name)),
      "The check that this use needs cannot throw the stub's error: importing that would change what loads",
      own[0]?.node ?? part.root.declaration,
    );
  };
  const { guard: guardWish, conversion: conversionWish, plain } = helperNameIdeas(part.name);
  const readsFlag = uses.some(({ mend }) => mend.kind === "guard" && callsHelper(mend));
  const flagGuard = readsFlag ? take(guardWish) : undefined;
  const isPublic = reExportsOf(model, topStatementOf(part.root.declaration)).length > 0;
  const isForOthers = (isPublic || plan.keepsOptional) && !readsFlag && !hasGuardAlready(model, part);
  const guard = errors.size > 0 || isForOthers ? take(readsFlag ? `implements${plain}` : guardWish) : undefined;
  const converted = uses.filter(({ mend }) => mend.kind === "convert" || mend.kind === "slot");
  const conversion = errors.has(conversionKey)
    ? { name: take(conversionWish), error: errorFor(conversionKey, converted) }
    : undefined;
  const methods = new Map<string, MethodHelper>();
  for (const [key, own] of groupBy(uses, keyOfUse)) {
    const [use] = own;
    if (!use || !errors.has(key)) continue;
    const isBound = use.mend.kind === "call";
    const stem = isIdentifierName(use.name) ? use.name : "method";
    const [name, stubs] = [take(stem + (isBound ? "On" : "Of")), stubsOf(part, [use.name])];
    methods.set(key, { name, member: use.name, isBound, stubs, error: errorFor(key, own) });
  }
  return { part, flagGuard, guard, conversion, methods };
}

function hasGuardAlready(model: Model, { declared }: Part): boolean {
  const references = declared ? typeReferencesTo(model, declared) : [];
  return references.some((reference) => ts.findAncestor(reference, ts.isTypePredicateNode));
}
