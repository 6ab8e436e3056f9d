// Which members have made an edit of several steps fail.
import { displayName } from "../../reading/syntax/names";
import { Draft } from "../drafts/draft";
import { tryInHalves, type Fault } from "../drafts/faults";
import type { Suspect } from "../drafts/type-check";
import { keyOfMember } from "./member-obstacles";
import type { Step } from "./plan";

interface Culprit {
  /** As `keyOfMember` gives it. */
  readonly key: string;
  readonly fault: Fault;
}

type Trial = (steps: readonly Step[]) => Draft | Fault[];

/** Those that the errors name, or else those that trials find. A trial checks only the files that have failed. */
export function culpritsAmong(
  steps: readonly Step[],
  faults: Fault[],
  attempt: (steps: readonly Step[], suspects: readonly Suspect[]) => Draft | Fault[],
): Culprit[] {
  const suspects = faults.flatMap(({ suspect }) => suspect ?? []);
  const trial: Trial = (some) => attempt(some, suspects);
  const named = faults.flatMap((fault) => membersNamedBy(fault, steps).map((key) => ({ key, fault })));
  if (named.length === 0) return bisect(steps, faults, trial);

  // One step's error spreads to every type that mentions its contract, and shows there under other members' names.
  const namedIn = (step: Step): Culprit[] => named.filter(({ key }) => memberKeysOf(step).includes(key));
  const accused = steps.filter((step) => namedIn(step).length > 0);
  const failingAlone = accused.length > 1 ? accused.filter((step) => !(trial([step]) instanceof Draft)) : [];
  return failingAlone.length > 0 ? failingAlone.flatMap(namedIn) : named;
}

function memberKeysOf({ removal, contract, gaps }: Step, isMeant: (name: string) => boolean = () => true): string[] {
  const members = removal?.move.members ?? gaps.map(({ name }) => ({ contract, name }));
  return members.filter(({ name }) => isMeant(name)).map(keyOfMember);
}

/**
 * The members that an error message quotes. Several contracts may share a member's name, so it must name a type too.
 */
function membersNamedBy(fault: Fault, steps: readonly Step[]): string[] {
  const message = withCause(fault);
  const words = new Set(message.match(/[\w$]+/g));
  const quotes = (name: string): boolean =>
    new RegExp(`(['"]|: |, )${name.replace(/[^\w]/g, "\\$&")}(['",.]|$| and)`).test(message);
  const named = steps.filter((step) => memberKeysOf(step, quotes).length > 0);
  const typed = named.filter(({ contract, name = "", gaps }) =>
    [contract.name, name, ...gaps.map(({ owner }) => displayName(owner))].some((one) => words.has(one)),
  );
  return (typed.length > 0 ? typed : named.length === 1 ? named : []).flatMap((step) => memberKeysOf(step, quotes));
}

/** The members of the steps that fail, alone or together with earlier ones. `faults` are those of all the steps. */
function bisect(steps: readonly Step[], faults: Fault[], trial: Trial): Culprit[] {
  const [passed, culprits] = [[] as Step[], [] as Culprit[]];
  tryInHalves(steps, (some) => {
    const result = passed.length + some.length === steps.length ? faults : trial([...passed, ...some]);
    if (result instanceof Draft) passed.push(...some);
    else if (some.length === 1)
      for (const key of some.flatMap((step) => memberKeysOf(step))) culprits.push({ key, fault: result[0] as Fault });
    return result instanceof Draft;
  });
  return culprits;
}

/** The compiler explains from the outside in, so its last sentence has the cause. */
export function withCause({ reason, details = "" }: Fault): string {
  const cause = details
    .split(/(?<=\.) (?=[A-Z])/)
    .slice(1)
    .at(-1);
  return cause ? `${reason} ${cause.replace(/\.$/, "")}` : reason;
}
