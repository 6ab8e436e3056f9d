// Writes removals in three steps, so that each can import what the last one declared.
import type { Draft } from "../../drafts/draft";
import { writeAnnotations } from "./annotations";
import { declareCapabilities } from "./capabilities";
import { writeDocLinks } from "./doc-links";
import { Helpers } from "./helpers";
import { writeImplementers } from "./implementers";
import { writeUses } from "./uses";
import type { NamedRemoval, Writing } from "./writing";

export function writeRemovals(first: Draft, removals: readonly NamedRemoval[], keepsOptional: boolean): Draft {
  const helpers = new Helpers(first.model, removals, keepsOptional);
  const steps: ((writing: Writing) => void)[] = [
    (writing) => {
      declareCapabilities(writing);
      helpers.prepare(writing);
    },
    (writing) => helpers.writeShared(writing),
    (writing) => {
      writeImplementers(writing);
      writeAnnotations(writing);
      writeDocLinks(writing);
      writeUses(writing, helpers);
      helpers.finish(writing);
    },
  ];
  return steps.reduce(
    (draft, write) => draft.step((edit) => write({ edit, draft, start: first.model, removals, keepsOptional })),
    first,
  );
}
