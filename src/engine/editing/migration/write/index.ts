// Writes removals in three steps, so that each can import what the last one declared.
import type { Draft } from "../../drafts/draft";
import { writeAnnotations } from "./annotations";
import { declareCapabilities } from "./capabilities";
import type { NamedRemoval, WriteContext } from "./context";
import { writeDocLinks } from "./doc-links";
import { Helpers } from "./helpers";
import { writeImplementers } from "./implementers";
import { writeUses } from "./uses";

export function writeRemovals(first: Draft, removals: readonly NamedRemoval[], keepsOptional: boolean): Draft {
  const helpers = new Helpers(first.model, removals, keepsOptional);
  const steps: ((context: WriteContext) => void)[] = [
    (context) => {
      declareCapabilities(context);
      helpers.prepare(context);
    },
    (context) => helpers.writeShared(context),
    (context) => {
      writeImplementers(context);
      writeAnnotations(context);
      writeDocLinks(context);
      writeUses(context, helpers);
      helpers.finish(context);
    },
  ];
  return steps.reduce(
    (draft, write) => draft.step((edit) => write({ edit, draft, start: first.model, removals, keepsOptional })),
    first,
  );
}
