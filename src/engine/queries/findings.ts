import type ts from "typescript";
import { cached } from "../program/model";
import type { Severity } from "../program/options";
import { rules } from "../registry";
import type { Report, Rule } from "../rules/rule";
import { isIgnored } from "../syntax/ignore-comments";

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
    const reports = rule.check(model, file).filter(({ node }) => !isIgnored(node, rule.id));
    return reports.map((report): Finding => ({ ...report, rule, severity: level ?? report.severity ?? rule.severity }));
  });
  return findings.sort((a, b) => a.node.getStart() - b.node.getStart());
});
