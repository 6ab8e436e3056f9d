// The two nets that every edit has to pass.
import { fileNameOf } from "../../basics/paths";
import type { Spot } from "../edits/changes";
import { undeclaredChangeIn } from "../emit-check";
import type { ScriptChange } from "../emit-check/forms";
import type { Draft } from "./draft";
import { refuseIfUnlisted } from "./new-files";
import { refuseIfNotLoadable } from "./new-imports";
import { newErrorsIn } from "./type-check";
import { refuseIfUsedUnseen } from "./unseen-users";

export interface Fault {
  readonly reason: string;
  /** The compiler's whole explanation. */
  readonly details?: string;
  readonly at: Spot;
}

/** The undeclared changes to the JavaScript since an earlier draft, or else the new compile errors. */
export function* faultsOf(earlier: Draft, draft: Draft, allowed: readonly ScriptChange[]): Generator<Fault> {
  for (const [fileName, text] of draft.texts) {
    const change =
      earlier.texts.get(fileName) !== text && undeclaredChangeIn([earlier.model, draft.model], fileName, allowed);
    if (!change) continue;
    yield {
      reason: `The edit would change the JavaScript in a way that it may not: ${change}`,
      at: { fileName, position: 0 },
    };
    return;
  }
  for (const { fileName, position, message, details } of newErrorsIn(draft))
    yield { reason: `The edit would not compile: ${message}`, details, at: { fileName, position } };
}

/** Refuses an edit that the checks cannot vouch for. `accepted` are the files whose doubts the user has overruled. */
export function refuseIfUnverifiable(draft: Draft, accepted: readonly string[]): void {
  refuseIfUsedUnseen(draft, ({ fileName, isDoubt }) => isDoubt && accepted.includes(fileNameOf(fileName)));
  refuseIfNotLoadable(draft);
  refuseIfUnlisted(draft);
}
