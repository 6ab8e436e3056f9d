import ts from "typescript";
import { cached } from "../program/model";
import type { Severity } from "../program/options";
import { rules } from "../registry";
import type { Report, Rule } from "../rules/rule";

export interface Finding extends Report {
  readonly rule: Rule;
  readonly severity: Severity;
}

/** What the rules that are on have to say about a file, in source order. */
export const findingsIn = cached((model, file: ts.SourceFile): Finding[] => {
  if (!model.owns(file) || model.isExcluded(file) || model.isInTest(file)) return [];
  const hasIgnores = file.text.includes("capabilities-ignore");
  const findings = rules.flatMap((rule) => {
    const level = model.options.rules[rule.id];
    if (level === "off") return [];
    model.checkCancelled();
    const reports = rule.check(model, file).filter(({ node }) => !(hasIgnores && isIgnored(node, rule.id)));
    return reports.map((report): Finding => ({ ...report, rule, severity: level ?? report.severity ?? rule.severity }));
  });
  return findings.sort((a, b) => a.node.getStart() - b.node.getStart());
});

/** Whether `// capabilities-ignore <rule>` stands above the line of a node, or above its nearest declaration or statement. */
function isIgnored(node: ts.Node, rule: string): boolean {
  const { text } = node.getSourceFile();
  for (let outer = node; !ts.isSourceFile(outer); outer = outer.parent) {
    for (const { pos, end } of ts.getLeadingCommentRanges(text, outer.pos) ?? []) {
      const named = /capabilities-ignore\b((?:[ \t,]+[a-z][\w-]*)*)/
        .exec(text.slice(pos, end))?.[1]
        ?.split(/[\s,]+/)
        .filter(Boolean);
      if (named && (named.length === 0 || named.includes(rule))) return true;
    }
    const isMember = ts.isClassElement(outer) || ts.isObjectLiteralElement(outer) || ts.isTypeElement(outer);
    if (isMember || "statements" in outer.parent) break;
  }
  return false;
}
