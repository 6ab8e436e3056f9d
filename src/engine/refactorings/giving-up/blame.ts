import ts from "typescript";
import { unique } from "../../basics/collections";
import { quoted } from "../../basics/wording";
import { Draft } from "../../drafts/draft";
import { newErrorsIn } from "../../drafts/type-check";
import { nodeAt } from "../../syntax/nodes";
import type { Departure } from "./departures";
import type { Plan } from "./plan";
import { departuresOf, MemberStays } from "./uses";

/** The errors that a draft would bring, each with the members that it names or whose use it is at. With `onlyIn`, those in that file and in new ones. */
export function errorsAsObstacles(draft: Draft, plan: Plan, onlyIn?: ts.SourceFile): MemberStays[] {
  const isWanted = (fileName: string): boolean =>
    fileName === onlyIn?.fileName || !draft.project.model.program.getSourceFile(fileName);
  const departures = plan.parts.flatMap((part) => part.departures);
  return [...newErrorsIn(draft, onlyIn && isWanted)].map(({ fileName, position, details: text }) => {
    // The compiler explains from the outside in, so the last sentence that names a member has the cause.
    const sentences = text.split(/(?<=\.) (?=[A-Z])/);
    const named =
      sentences.map((sentence) => departuresNamedIn(sentence, plan)).findLast(({ length }) => length > 0) ?? [];
    const mended = plan.uses.filter(({ node }) => {
      const spot = Draft.spotOf(node);
      return spot.fileName === fileName && spot.position <= position && position <= spot.position + node.getWidth();
    });
    const file = draft.project.model.program.getSourceFile(fileName);
    const at = file ? nodeAt(file, position) : (departures[0]?.root.declaration as ts.Node);
    const blamed = named.length > 0 ? named : mended.flatMap(({ part, name }) => departuresOf(part, name));
    const sentence = sentences.findLast((one) => departuresNamedIn(one, plan).length > 0) ?? sentences[0];
    const what = blamed.length > 0 ? quoted(unique(blamed.map(({ name }) => name))) : "the member";
    return new MemberStays(blamed, `Without ${what}, this would not compile: ${sentence?.replace(/\.$/, "")}`, at);
  });
}

function departuresNamedIn(sentence: string, { parts }: Plan): Departure[] {
  const words = new Set(sentence.match(/(?<=['"]|: |, )[\w$]+(?=['",.]|$| and)/g));
  return parts.flatMap((part) => part.members.flatMap((name) => (words.has(name) ? departuresOf(part, name) : [])));
}
