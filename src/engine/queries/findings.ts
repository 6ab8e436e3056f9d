import type ts from "typescript";
import type { ReportedFinding, ReportedPlace } from "../../protocol";
import { aspects } from "../reading/program/dependencies";
import { kept } from "../reading/program/kept";
import { cached } from "../reading/program/model";
import type { Severity } from "../reading/program/options";
import { ignoreListsAt, isIgnored } from "../reading/syntax/ignore-comments";
import { rules } from "../registry";
import { defaultSeverityOf, type Report, type Rule } from "../rules/rule";
import { positionIn } from "./positions";

export interface Finding extends Report {
  readonly rule: Rule;
  readonly severity: Severity;
}

/** What the rules that are on have to say about a file, in source order. */
export const findingsIn = cached((model, file: ts.SourceFile): Finding[] => {
  if (!model.owns(file) || model.isExcluded(file) || model.isInTest(file)) return [];
  const findings = rules.flatMap((rule) => {
    const level = model.options.rules[rule.id];
    if (level === "off") return [];
    model.checkCancelled();
    const reports = reportsOf(model, file, rule.id).filter(({ node }) => !isIgnored(node, rule.id));
    return reports.map((report): Finding => ({
      ...report,
      message: report.message + remarkOnComment(report.node, rule),
      rule,
      severity: report.isDocumented ? "hint" : (level ?? defaultSeverityOf(rule, report)),
    }));
  });
  return findings.sort((a, b) => a.node.getStart() - b.node.getStart());
});

/** A comment that names no rule silences nothing, and its writer should learn why. */
function remarkOnComment(node: ts.Node, { id }: Rule): string {
  const [word] = ignoreListsAt(node).find((named) => !rules.some((rule) => named.includes(rule.id))) ?? [];
  return word === undefined ? "" : ` Its ignore comment names '${word}', which is no rule. This one is ${id}.`;
}

const reportsOf = kept((model, file: ts.SourceFile, id: string): Report[] => {
  model.note(aspects.outline(file.fileName));
  return rules.find((rule) => rule.id === id)?.check(model, file) ?? [];
});

/** A finding with lines and columns, as hosts send it. */
export function reportOf({ node, rule, severity, symbol, kind, message, related, fixes }: Finding): ReportedFinding {
  const places = related.map(({ node: at, ...words }) => ({ ...placeOf(at), ...words }));
  return { rule: rule.id, severity, ...placeOf(node), symbol, kind, message, related: places, fixes };
}

function placeOf(node: ts.Node): ReportedPlace {
  const file = node.getSourceFile();
  const [from, to] = [positionIn(file, node.getStart()), positionIn(file, node.end)];
  return { file: file.fileName, line: from.line, column: from.offset, endLine: to.line, endColumn: to.offset };
}
