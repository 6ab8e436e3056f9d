import ts from "typescript";
import { groupBy } from "../../basics/collections";
import type { Breakdown } from "../../capabilities/capabilities";
import type { Client } from "../../contracts/clients";
import { membersOf } from "../../contracts/contracts";
import type { Model } from "../../program/model";
import { isField, type Reference } from "../../program/references";
import { isTested } from "../../syntax/branches";
import { isAccess, qualifiedName } from "../../syntax/names";
import { callOf, isWritten } from "../../syntax/nodes";
import type { Departure } from "./departures";
import { guardingAnswer } from "./flag-guards";
import { isUneven, partsOf, type Part } from "./parts";
import type { SharedCheck } from "./shared-checks";
import { sharedChecksAmong } from "./shared-checks";
import {
  hasPart,
  isSureToRun,
  slotBehind,
  slotsToStrengthen,
  valuesGivenTo,
  type StrongerSlot,
} from "./stronger-slots";
import { checkedUse, departuresOf, MemberStays, mentionsOfPart, subjectOf, type MemberUse } from "./uses";

export interface GiveUpOptions {
  /** The capabilities that the user spelled out. */
  readonly chosen?: Breakdown;
  /** The fields, as `Class.field`, whose values are checked once on their way in. */
  readonly checkedOnEntry?: readonly string[];
  /** Uses that the user wants a check at, whatever their callers pass. */
  readonly checkedUses?: readonly ts.Node[];
  /** The contract keeps the members as optional ones. */
  readonly keepsOptional?: boolean;
  /** The caller type-checks the result, and asks again without this if that fails. */
  readonly isCheckedLater?: boolean;
}

/** All that changes when some members leave their contracts. Its nodes are those of the draft that it starts from. */
export interface Plan {
  readonly parts: readonly Part[];
  readonly uses: readonly MemberUse[];
  readonly shared: readonly SharedCheck[];
  readonly slots: readonly StrongerSlot[];
  readonly keepsOptional: boolean;
  /** The members that cannot go after all. With any of these, the plan is not to be written. */
  readonly obstacles: readonly MemberStays[];
}

export function planFor(model: Model, departures: readonly Departure[], options: GiveUpOptions): Plan {
  const parts = partsOf(model, departures, options.chosen);
  const gone = new Set(parts.flatMap(({ deleted }) => [...deleted]));
  const keepsOptional = options.keepsOptional ?? false;
  const uses: MemberUse[] = [];
  const slots: StrongerSlot[] = [];
  const obstacles: MemberStays[] = [];
  for (const part of parts) {
    const mentions = mentionsOfPart(model, part, gone).filter(([, node]) => !(keepsOptional && allowsAbsence(node)));
    const stronger = strongerSlots(model, part, mentions, options);
    slots.push(...stronger);
    for (const [name, node] of mentions) {
      try {
        uses.push(mendOf(model, part, name, node, stronger));
      } catch (error) {
        if (!(error instanceof MemberStays)) throw error;
        obstacles.push(error);
      }
    }
  }
  return { parts, uses, shared: sharedChecksAmong(model, uses), slots, keepsOptional, obstacles };
}

function allowsAbsence(mention: Reference): boolean {
  return isAccess(mention) && (callOf(mention)?.questionDotToken !== undefined || isTested(mention));
}

function mendOf(model: Model, part: Part, name: string, node: Reference, slots: readonly StrongerSlot[]): MemberUse {
  const subject = subjectOf(node);
  const isOptional = part.departures.some(({ root }) => membersOf(model, root).get(name)?.optional);
  if (isOptional)
    throw new MemberStays(departuresOf(part, name), `'${name}' is optional, so this use could tell if it went`, node);
  if (subject && (isAccess(node) || ts.isBindingElement(node))) {
    const answer = guardingAnswer(model, part, subject);
    if (answer) return { part, name, node, subject, mend: { kind: "guard", answer } };
    const client = slotBehind(model, subject);
    if (slots.some((slot) => slot.client === client)) return { part, name, node, subject, mend: { kind: "slot" } };
  }
  return checkedUse(model, part, name, node);
}

function strongerSlots(
  model: Model,
  part: Part,
  mentions: readonly (readonly [string, Reference])[],
  { checkedOnEntry = [], checkedUses = [] }: GiveUpOptions,
): StrongerSlot[] {
  const unguarded = mentions.flatMap(([, node]) => {
    const subject = subjectOf(node);
    const client = subject && !guardingAnswer(model, part, subject) && slotBehind(model, subject);
    return client ? [{ node, client }] : [];
  });
  const slots = new Map<Client, StrongerSlot>();
  for (const [client, own] of groupBy(unguarded, (use) => use.client)) {
    const given = checkedOnEntry.includes(fieldName(client)) && valuesGivenTo(model, client);
    if (given && !isUneven(model, part)) {
      slots.set(client, { part, client, checked: given.filter((value) => !hasPart(model, part, value)) });
    } else if (!own.some(({ node }) => checkedUses.includes(node))) {
      const needed = own.some(({ node }) => !(isAccess(node) && isWritten(node)) && isSureToRun(model, node, client));
      for (const one of slotsToStrengthen(model, part, client, needed) ?? [])
        if (!slots.has(one)) slots.set(one, { part, client: one, checked: [] });
    }
  }
  return [...slots.values()];
}

function fieldName({ slot }: Client): string {
  return qualifiedName(slot).replace(".constructor.", ".");
}

/** From this many checks of one field on, a single one where its value enters is worth offering. */
const manyChecks = 5;

/** The fields whose checks one check on the way in could replace, with how many those are. */
export function fieldsWithManyChecks(model: Model, { uses, shared }: Plan): Map<string, number> {
  const followers = new Set(shared.flatMap((check) => check.uses.slice(1)));
  const checked = uses
    .filter((use) => !followers.has(use))
    .filter(({ mend, part }) => mend.kind !== "guard" && mend.kind !== "slot" && !isUneven(model, part));
  const counts = new Map<string, number>();
  for (const [client, own] of groupBy(checked, ({ subject }) => slotBehind(model, subject))) {
    if (client && isField(client.slot) && own.length >= manyChecks && valuesGivenTo(model, client)?.length)
      counts.set(fieldName(client), own.length);
  }
  return counts;
}
