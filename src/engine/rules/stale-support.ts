import { namesIn, sentencesOf } from "../analysis/notes/note";
import { documentedSites, reviewOf, type Review } from "../analysis/notes/review";
import { unique } from "../basics/collections";
import { displayName, nameNode } from "../reading/syntax/names";
import type { Evidence, Report, Rule } from "./rule";

export const staleSupport: Rule = {
  id: "stale-support",
  code: 990111,
  severity: "warning",
  summary: "A support note and the code disagree.",
  advice: "Refresh the notes with document-support.",
  manual: {
    details:
      "A note is a `@throws Not supported by …` or `@throws Only partly supported by …` tag. Once a contract has one, each of its members that somebody lacks needs one, and so does each public member that only forwards to those. A contract without notes is not reported. See [libraries](libraries.md).",
    example: `
export interface Printer {
  /** @throws Not supported by Laser. */
  staple(): void;
}
export class Laser implements Printer {
  staple(): void {
    console.log("stapled");
  }
}
`,
  },
  check: (model, file) =>
    documentedSites(model)
      .filter(({ declarations }) => declarations.some((one) => one.getSourceFile() === file))
      .flatMap((site): Report[] => {
        const review = reviewOf(model, site);
        const [first] = review.stale;
        if (first?.getSourceFile() !== file) return [];
        const symbol = `${displayName(site.owner)}.${site.name}`;
        const message = messageOf(symbol, review);
        return [{ node: nameNode(first), symbol, message, related: evidenceFor(review), fixes: ["document-support"] }];
      }),
};

function messageOf(symbol: string, { written, expected }: Review): string {
  const [says, should] = [sentencesOf(written), sentencesOf(expected)];
  if (should === "") return `The note on ${symbol} says "${says}" No implementer lacks it, so remove the note.`;
  return says === "" || says === should
    ? `${symbol} needs the note "${should}"`
    : `The note on ${symbol} says "${says}" It should say "${should}"`;
}

/** The implementers about which the two notes differ. */
function evidenceFor({ rows, written, expected }: Review): Evidence[] {
  const differs = (label: string): boolean =>
    written.lacking.includes(label) !== expected.lacking.includes(label) ||
    namesIn(written).includes(label) !== namesIn(expected).includes(label);
  const verdicts = { full: "works", partial: "works only in part", none: "always throws" };
  const differing = rows.filter(({ label }) => differs(label));
  return unique(differing.flatMap(({ declaration }) => declaration ?? [])).map((declaration) => {
    const { support = "full" } = differing.find((row) => row.declaration === declaration) ?? {};
    const message = `${displayName(declaration.parent)}.${displayName(declaration)} ${verdicts[support]}.`;
    return { node: nameNode(declaration), message };
  });
}
