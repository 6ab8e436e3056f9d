import ts from "typescript";
import { unique } from "../../basics/collections";
import { quoted } from "../../basics/wording";
import { Draft } from "../../edits/draft";
import { newErrorIn, newErrorsIn } from "../../edits/type-check";
import { nodeAt } from "../../syntax/nodes";
import type { Plan } from "./plan";
import { departuresOf, MemberStays } from "./uses";

/** The errors that a draft would bring, each with the members that it names or whose use it is at. */
export function errorsAsObstacles(start: Draft, draft: Draft, plan: Plan): MemberStays[] {
  const own = newErrorsIn(draft, start).flatMap(({ file, start: position = 0, messageText }) => {
    const text = ts.flattenDiagnosticMessageText(messageText, " ").replace(/\s+/g, " ");
    return file ? [{ fileName: file.fileName, position: draft.originalPosition(file.fileName, position), text }] : [];
  });
  // Only that check sees the other projects.
  const other = own.length === 0 ? newErrorIn(draft, start) : undefined;
  const departures = plan.parts.flatMap((part) => part.departures);
  return [...own, ...(other ? [{ ...other, text: other.message }] : [])].map(({ fileName, position, text }) => {
    const words = new Set(text.match(/(?<=['"]|: |, )[\w$]+(?=['",]|$| and)/g));
    const named = plan.parts.flatMap((part) =>
      part.members.flatMap((name) => (words.has(name) ? departuresOf(part, name) : [])),
    );
    const mended = plan.uses.filter(({ node }) => {
      const spot = Draft.spotOf(node);
      return spot.fileName === fileName && spot.position <= position && position <= spot.position + node.getWidth();
    });
    const file = draft.project.model.program.getSourceFile(fileName);
    const at = file ? nodeAt(file, position) : (departures[0]?.root.declaration as ts.Node);
    const blamed = named.length > 0 ? named : mended.flatMap(({ part, name }) => departuresOf(part, name));
    const [sentence] = text.split(/(?<=\.) (?=[A-Z])/);
    const what = blamed.length > 0 ? quoted(unique(blamed.map(({ name }) => name))) : "the member";
    return new MemberStays(blamed, `Without ${what}, this would not compile: ${sentence?.replace(/\.$/, "")}`, at);
  });
}
