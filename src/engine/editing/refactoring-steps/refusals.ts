import type ts from "typescript";
import { Refusal } from "../../reading/program/refusal";

/** A refusal that the user can resolve by answering a question. */
export class Undecided extends Refusal {}

/** Says that nothing is left to do. After an earlier edit of the same run, that is no refusal. */
export class Settled extends Refusal {}

/** Runs some work, and returns the refusal that it throws, if any. */
export function refusalFrom(work: () => unknown): Refusal | undefined {
  try {
    work();
    return undefined;
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}

/** Refuses picks that are not among a question's options. */
export function checkPicks(picked: readonly string[], options: readonly string[], at: ts.Node): void {
  const unknown = picked.find((pick) => !options.includes(pick));
  if (unknown !== undefined) throw new Refusal(`'${unknown}' is not one of: ${options.join(", ")}`, at);
}
