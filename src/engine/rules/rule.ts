import type ts from "typescript";
import type { RuleInfo } from "../../protocol/rule-table";
import type { Model } from "../reading/program/model";
import type { Severity } from "../reading/program/options";

export interface Evidence {
  readonly node: ts.Node;
  readonly message: string;
  /** Where it is a stub, the symbol of that stub's own finding. */
  readonly symbol?: string;
}

/** What a rule has to say about one place. */
export interface Report {
  /** The name to point at. */
  readonly node: ts.Node;
  readonly symbol: string;
  readonly message: string;
  readonly related: readonly Evidence[];
  /** The ids of the refactorings that fix it when they are asked for at `node`. */
  readonly fixes: readonly string[];
  /** Where the evidence is weaker than the rule's default severity assumes. A level that the user set comes first. */
  readonly severity?: Severity;
  /** A note tells users about it. It is then a hint, whatever the rule's level. */
  readonly isDocumented?: boolean;
  /** It is sure to be a bug, which a note on the stub does not make less so. */
  readonly isCertain?: boolean;
  readonly kind?: string;
}

export interface Rule extends RuleInfo {
  /** Its entry in docs/rules.md. The example must give exactly one finding of this rule. */
  readonly manual: { readonly details: string; readonly example?: string };
  /** The refactorings that a lightbulb lists for a finding, where those are more than its `fixes`. */
  menuFor?(fixes: readonly string[]): readonly string[];
  check(model: Model, file: ts.SourceFile): Report[];
}

/** A warning fails a build, so it takes a fix to offer or a certain bug. */
export function defaultSeverityOf(rule: Rule, { severity = rule.severity, fixes, isCertain }: Report): Severity {
  return severity === "warning" && fixes.length === 0 && !isCertain ? "info" : severity;
}
