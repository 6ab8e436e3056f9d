import type ts from "typescript";
import type { Choices } from "../../../protocol";
import type { Model } from "../../reading/program/model";
import { Refusal } from "../../reading/program/refusal";
import { memberName } from "../../reading/syntax/names";
import type { Draft } from "../drafts/draft";
import type { Place, Refactoring } from "./refactoring";
import { refusalFrom, Settled, Undecided } from "./refusals";

/** A refactoring of one declaration, in which one analysis serves both the offer and the edit. */
export interface SingleTarget<N extends ts.Node, Analysis> extends Pick<
  Refactoring,
  "id" | "title" | "target" | "manual" | "changes"
> {
  /** The subject of a compiler error that the refactoring fixes. It is offered without the user asking. */
  errorAt?(model: Model, node: ts.Node): N | undefined;
  /** The subject where the user has asked. */
  subjectAt?(model: Model, node: ts.Node): N | undefined;
  /** The candidates in a file, for `--all`. Those that `plan` refuses are skipped. */
  subjectsIn(model: Model, file: ts.SourceFile): readonly N[];
  /** Throws a `Refusal` where there is no correct edit. */
  plan(model: Model, subject: N, choices: Choices): Analysis;
  question?(model: Model, subject: N): Place["question"];
  write(draft: Draft, plan: Analysis): Draft;
  /** For a refactoring whose subjects do not depend on each other, so that one step can take them all. */
  writeAll?(draft: Draft, plans: readonly Analysis[]): Draft;
}

export function singleTarget<N extends ts.Node, Analysis>(definition: SingleTarget<N, Analysis>): Refactoring {
  const { id, title, target, manual, changes } = definition;
  const plan = (model: Model, subject: N, choices: Choices): Analysis => {
    if (!model.canEdit(subject)) throw new Refusal("This is declared in a file that cannot be edited", subject);
    return definition.plan(model, subject, choices);
  };
  const refusalOf = (model: Model, subject: N): Refusal | undefined => refusalFrom(() => plan(model, subject, {}));
  return {
    id,
    title,
    target,
    manual,
    changes,
    at(model, cursor, asked) {
      const broken = definition.errorAt?.(model, cursor);
      const node = broken ?? (asked ? definition.subjectAt?.(model, cursor) : undefined);
      if (!node) return [];
      const refusal = refusalOf(model, node);
      const canBeAnswered = refusal instanceof Undecided && definition.question?.(model, node);
      if (refusal && !canBeAnswered) return asked ? [{ node, refusal }] : [];
      return [
        {
          node,
          fixesError: broken !== undefined,
          // Lazy, because menus do not need it and its options can be expensive to find.
          get question() {
            return definition.question?.(model, node);
          },
        },
      ];
    },
    everywhere: (model, file) =>
      definition.subjectsIn(model, file).flatMap((node) => (refusalOf(model, node) ? [] : [{ node }])),
    perform: (run, nodes, choices) =>
      run.attempt(
        nodes,
        (start, subjects) =>
          definition.writeAll?.(
            start,
            subjects.map((subject) => plan(start.model, subject as N, choices)),
          ) ??
          subjects.reduce((draft, earlier) => {
            const subject = draft.locate(earlier as N);
            // If an earlier edit deleted the subject, `locate` finds its neighbour instead.
            const isThere = subject && memberName(subject) === memberName(earlier);
            try {
              return isThere ? definition.write(draft, plan(draft.model, subject, choices)) : draft;
            } catch (error) {
              if (error instanceof Settled && draft.texts.size > 0) return draft;
              throw error;
            }
          }, start),
      ),
  };
}
