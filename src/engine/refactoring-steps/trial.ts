import type ts from "typescript";
import { Run } from "./run";

/** Makes some attempts apart from a run, and adopts their edit for `targets` only if `work` says that it is worth it. */
export function tryOut(run: Run, targets: readonly ts.Node[], work: (trial: Run) => boolean): boolean {
  const trial = new Run(run.draft.project);
  trial.draft = run.draft;
  if (!work(trial) || trial.draft === run.draft) return false;
  run.attempt(targets, () => trial.draft);
  run.refused.push(...trial.refused);
  return true;
}
