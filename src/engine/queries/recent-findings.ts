import type ts from "typescript";
import type { Model } from "../program/model";
import { differenceOf, growthOf, type Difference } from "../syntax/difference";
import { findingsIn } from "./findings";
import { basisOf, isIdle, type Basis } from "./idle-edits";
import { place, type PlacedFinding, type Span } from "./placed-findings";

interface Entry {
  readonly files: readonly ts.SourceFile[];
  readonly settings: string;
  readonly findings: readonly PlacedFinding[];
  readonly basis: Basis;
}

const mostFiles = 20;

/** Findings for an editor, where each keystroke brings a new program and an empty checker. An idle edit only moves them. */
export class RecentFindings {
  private readonly entries = new Map<string, Entry>();

  in(model: Model, file: ts.SourceFile): readonly PlacedFinding[] {
    const files = model.program.getSourceFiles();
    const settings = JSON.stringify([model.options, model.program.getCompilerOptions()]);
    const known = this.entries.get(file.fileName);
    const moved = known?.settings === settings ? moveFindings(known, files) : undefined;
    const findings = moved ?? findingsIn(model, file).map(place);
    const basis = known && moved ? known.basis : basisOf(model);
    this.entries.delete(file.fileName);
    this.entries.set(file.fileName, { files, settings, findings, basis });
    const [oldest] = this.entries.keys();
    if (oldest !== undefined && this.entries.size > mostFiles) this.entries.delete(oldest);
    return findings;
  }
}

function moveFindings(
  { files: before, findings, basis }: Entry,
  after: readonly ts.SourceFile[],
): readonly PlacedFinding[] | undefined {
  if (before.length !== after.length) return undefined;
  let moved = findings;
  for (const [index, file] of after.entries()) {
    const old = before[index];
    if (old === file) continue;
    if (old?.fileName !== file.fileName) return undefined;
    const difference = differenceOf(old, file);
    const { start, end } = difference.before;
    const touches = (span: Span): boolean => span.fileName === file.fileName && span.start <= end && start <= span.end;
    if (moved.some((finding) => touches(finding) || finding.related.some(touches)) || !isIdle(old, difference, basis))
      return undefined;
    moved = moved.map((finding) => ({
      ...shift(finding, difference),
      related: finding.related.map((item) => shift(item, difference)),
    }));
  }
  return moved;
}

function shift<T extends Span>(span: T, difference: Difference): T {
  const { before, after } = difference;
  const by = span.fileName === after.file.fileName && span.start >= before.end ? growthOf(difference) : 0;
  return { ...span, start: span.start + by, end: span.end + by };
}
