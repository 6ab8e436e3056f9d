import { sep } from "node:path";
import { pathToFileURL } from "node:url";
import type { Location, Log, Result } from "sarif";
import { name, version } from "../../package.json";
import { rules, type Severity } from "../engine";
import type { ReportedFinding, ReportedPlace } from "../protocol";
import { digestOf } from "../protocol/digest";

const levels: Record<Severity, Result.level> = { hint: "note", info: "note", warning: "warning", error: "error" };

/** Each is a link in the message, which should stay readable. GitHub turns down a log with over 1,000 for one result. */
const mostRelated = 10;
/** Keeps a log small where a stub has thousands of uses. Nobody steps through a longer flow. */
const mostSteps = 100;
const root = "%SRCROOT%";

/** A SARIF 2.1.0 log. Paths are relative to the folder that the scan ran in. */
export function sarifReport(findings: readonly ReportedFinding[]): Log {
  const seen = new Map<string, number>();
  const results = findings.map((finding): Result => {
    const { rule, severity, symbol, file, kind, fixes } = finding;
    const related = finding.related.slice(0, mostRelated);
    // No line is part of it, so a finding keeps its identity when code moves.
    const identity = digestOf(JSON.stringify([file, rule, symbol]));
    seen.set(identity, (seen.get(identity) ?? 0) + 1);
    const steps = [finding, ...finding.related]
      .slice(0, mostSteps)
      .map((place) => ({ location: locationOf(place, place.message) }));
    return {
      ruleId: rule,
      ruleIndex: rules.findIndex(({ id }) => id === rule),
      level: levels[severity],
      message: { text: messageOf(finding) },
      locations: [{ ...locationOf(finding), logicalLocations: [{ fullyQualifiedName: symbol }] }],
      relatedLocations: related.map((place, id) => ({ id, ...locationOf(place, place.message) })),
      codeFlows: rule === "unsupported-call" ? [{ threadFlows: [{ locations: steps }] }] : undefined,
      partialFingerprints: { "capabilities/v1": `${identity}:${seen.get(identity)}` },
      properties: { severity, kind, fixes },
    };
  });
  const descriptors = rules.map(({ id, summary, advice, severity }) => ({
    id,
    shortDescription: { text: summary },
    fullDescription: { text: `${summary} ${advice}` },
    help: { text: advice },
    defaultConfiguration: { level: levels[severity] },
  }));
  const originalUriBaseIds = { [root]: { uri: pathToFileURL(process.cwd() + sep).href } };
  return {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [
      {
        tool: { driver: { name, version, rules: descriptors } },
        originalUriBaseIds,
        columnKind: "utf16CodeUnits",
        results,
      },
    ],
  };
}

/** GitHub shows a related location only where the message links to it. */
function messageOf({ message, related }: ReportedFinding): string {
  const links = related.slice(0, mostRelated).map((place, id) => `[${plain(place.message)}](${id})`);
  const more = related.length > mostRelated ? [`And ${related.length - mostRelated} more.`] : [];
  return [plain(message), ...links, ...more].join("\n");
}

function locationOf({ file, line, column, endLine, endColumn }: ReportedPlace, message?: string): Location {
  const artifactLocation = { uri: file.split("/").map(encodeURIComponent).join("/"), uriBaseId: root };
  const region = { startLine: line, startColumn: column, endLine, endColumn };
  return {
    physicalLocation: { artifactLocation, region },
    message: message === undefined ? undefined : { text: plain(message) },
  };
}

/** In a SARIF message, square brackets make links and braces make placeholders. */
function plain(text: string): string {
  return text.replace(/[\\[\]]/g, "\\$&").replace(/[{}]/g, "$&$&");
}
