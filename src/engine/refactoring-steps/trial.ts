import type ts from "typescript";
import { Run } from "./run";

/** Makes some attempts apart from a run, and adopts their edit for `targets` only if `work` says that it is worth it. */
export function tryOut(run: Run, targets: readonly ts.Node[], work: (trial: Run) => boolean): boolean {
  const trial = new Run(run.draft.project);
  trial.draft = run.draft;
  trial.isCheckedLater = run.isCheckedLater;
  if (!work(trial) || trial.draft === run.draft) return false;
  run.attempt(targets, () => trial.draft);
  run.refused.push(...trial.refused);
  return true;
}

/** Tries some subjects all at once, since each step costs a new program, and else in halves. Returns those that worked. */
export function asManyAsWork<T>(subjects: readonly T[], works: (some: readonly T[]) => boolean): readonly T[] {
  if (subjects.length === 0 || works(subjects)) return subjects;
  const half = Math.ceil(subjects.length / 2);
  const halves = subjects.length > 1 ? [subjects.slice(0, half), subjects.slice(half)] : [];
  return halves.flatMap((some) => asManyAsWork(some, works));
}
