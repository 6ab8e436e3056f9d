import type ts from "typescript";
import type { ReportedFinding, ReportedPlace } from "../../protocol";
import type { Finding } from "./findings";
import { positionIn } from "./positions";

export interface Span {
  readonly fileName: string;
  readonly start: number;
  readonly end: number;
}

/** A finding that holds no node, and so keeps no program alive. */
export interface PlacedFinding extends Span, Omit<Finding, "node" | "related"> {
  readonly related: readonly (Span & { readonly message: string })[];
}

export function place({ node, related, ...rest }: Finding): PlacedFinding {
  const spanOf = (at: ts.Node): Span => ({ fileName: at.getSourceFile().fileName, start: at.getStart(), end: at.end });
  return {
    ...rest,
    ...spanOf(node),
    related: related.map((item) => ({ ...spanOf(item.node), message: item.message })),
  };
}

/** A finding with lines and columns, as hosts send it. */
export function reportOf(program: ts.Program, finding: PlacedFinding): ReportedFinding {
  const placeOf = ({ fileName, start, end }: Span): ReportedPlace => {
    const file = program.getSourceFile(fileName) as ts.SourceFile;
    const [from, to] = [positionIn(file, start), positionIn(file, end)];
    return { file: fileName, line: from.line, column: from.offset, endLine: to.line, endColumn: to.offset };
  };
  const { rule, severity, symbol, kind, message, fixes } = finding;
  const related = finding.related.map((item) => ({ ...placeOf(item), message: item.message }));
  return { rule: rule.id, severity, ...placeOf(finding), symbol, kind, message, related, fixes };
}
