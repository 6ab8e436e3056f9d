// The checks that every edit has to pass, and what stopped one that did not.
import type ts from "typescript";
import { Obstacle } from "../../analysis/proofs/obstacle";
import { fileNameOf } from "../../basics/paths";
import { Refusal } from "../../reading/program/refusal";
import { isNamedScope, nameNode } from "../../reading/syntax/names";
import { Overlap, type Spot } from "../edits/changes";
import { undeclaredChangeIn } from "../emit-check";
import type { ScriptChange } from "../emit-check/forms";
import { Draft } from "./draft";
import { refuseIfUnlisted } from "./new-files";
import { refuseIfNotLoadable } from "./new-imports";
import { newErrorsIn, type Suspect } from "./type-check";
import { refuseIfUsedUnseen } from "./unseen-users";
import { settleUnusedTypes } from "./unused-types";

/** A refusal or a failed check, placed in the project as it was before any edit. */
export interface Fault {
  readonly kind: Obstacle["kind"];
  readonly reason: string;
  /** The compiler's whole explanation. */
  readonly details?: string;
  /** The place in the way. */
  readonly at: Spot;
  readonly path: readonly Spot[];
  /** Set where the type check has found it. */
  readonly suspect?: Suspect;
}

export interface Failed {
  readonly fault: Fault;
  /** Further faults, which take more checking to find. */
  readonly more: Iterable<Fault>;
}

export interface Allowed {
  readonly changes: readonly ScriptChange[];
  /** The names of the files outside the type check whose doubts the user has accepted. */
  readonly acceptedFiles: readonly string[];
  /** Set for a trial, whose draft is thrown away or checked later. Types are then checked only there. */
  readonly suspects?: readonly Suspect[];
}

/** Builds an edit and checks it. `build` throws a `Refusal` where it has none. `subject` stands for the whole edit. */
export function tryEdit(start: Draft, build: () => Draft, subject: ts.Node, allowed: Allowed): Draft | Failed {
  try {
    const built = build();
    if (built === start) return built;
    const draft = settleUnusedTypes(built);
    refuseIfUsedUnseen(
      draft,
      ({ fileName, isDoubt }) => isDoubt && allowed.acceptedFiles.includes(fileNameOf(fileName)),
    );
    refuseIfNotLoadable(draft);
    refuseIfUnlisted(draft);
    const more = faultsOf(start, draft, allowed);
    const first = more.next();
    return first.done ? draft : { fault: first.value, more };
  } catch (error) {
    const overlap = "Two changes that this needs fall on the same code";
    const refusal = error instanceof Overlap ? new Obstacle("rejected", overlap, subject) : error;
    if (!(refusal instanceof Refusal)) throw error;
    return { fault: faultOf(refusal), more: [] };
  }
}

export function faultOf(refusal: Refusal): Fault {
  const { message, node, path } = refusal;
  return {
    kind: refusal instanceof Obstacle ? refusal.kind : "types",
    reason: message,
    at: Draft.spotOf(isNamedScope(node) ? nameNode(node) : node),
    path: path.map((step) => Draft.spotOf(step)),
  };
}

/** The undeclared changes to the JavaScript since an earlier draft, or else the new compile errors. */
function* faultsOf(earlier: Draft, draft: Draft, { changes, suspects }: Allowed): Generator<Fault, void> {
  const rejection = (reason: string, at: Spot): Fault => ({
    kind: "rejected",
    reason,
    at,
    path: [],
  });
  for (const [fileName, text] of draft.texts) {
    const change =
      earlier.texts.get(fileName) !== text && undeclaredChangeIn([earlier.model, draft.model], fileName, changes);
    if (!change) continue;
    yield rejection(`The edit would change the JavaScript in a way that it may not: ${change}`, {
      fileName,
      position: 0,
    });
    return;
  }
  for (const { fileName, position, message, details, suspect } of newErrorsIn(draft, suspects))
    yield { ...rejection(`The edit would not compile: ${message}`, { fileName, position }), details, suspect };
}

/**
 * Calls `attempt` with all the items, and where it says no, with each half in turn. So one hard item costs a few more
 * checks, and blocks no other.
 */
export function tryInHalves<T>(items: readonly T[], attempt: (some: readonly T[]) => boolean): void {
  if (items.length === 0 || attempt(items) || items.length === 1) return;
  const half = Math.ceil(items.length / 2);
  tryInHalves(items.slice(0, half), attempt);
  tryInHalves(items.slice(half), attempt);
}
