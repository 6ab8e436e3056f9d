import ts from "typescript";
import { findingsIn } from "./findings";
import type { Model } from "./model/model";
import { failingNames, holdsSuspect } from "./model/suspects";
import { indexOf } from "./syntax/file-index";
import { accessName, displayName, isAccess } from "./syntax/names";
import { contains, descendants, isWritten, nodeAt, outermostRoutine } from "./syntax/nodes";
import { projectTelltales } from "./model/signs";
import { place, type PlacedFinding, type Span } from "./placed-findings";

interface Entry {
  readonly files: readonly ts.SourceFile[];
  readonly settings: string;
  readonly findings: readonly PlacedFinding[];
  readonly basis: Basis;
}

/** The names that an answer rested on. */
interface Basis {
  readonly vocabularies: readonly ReadonlySet<string>[];
  readonly failing: ReadonlySet<string>;
}

/** The one stretch in which two texts differ. */
interface Difference {
  readonly start: number;
  readonly oldEnd: number;
  readonly newEnd: number;
}

const mostFiles = 20;

/**
 * Findings for an editor, where each keystroke brings a new program and an empty checker. An edit to a comment, or
 * inside a function that had no part in the last answer and spells no name that it rested on, only moves the findings.
 */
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

function basisOf(model: Model): Basis {
  return { vocabularies: [model.vocabulary, new Set(projectTelltales(model).keys())], failing: failingNames(model) };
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
    const difference = differenceOf(old.text, file.text);
    const { start, oldEnd, newEnd } = difference;
    const isIdle = (version: ts.SourceFile, end: number): boolean =>
      isInComment(version, start, end) || isInBystander(version, start, end, basis);
    const touches = (span: Span): boolean =>
      span.fileName === file.fileName && span.start <= oldEnd && start <= span.end;
    if (
      !isIdle(old, oldEnd) ||
      !isIdle(file, newEnd) ||
      moved.some((finding) => touches(finding) || finding.related.some(touches))
    )
      return undefined;
    moved = moved.map((finding) => ({
      ...shift(finding, file, difference),
      related: finding.related.map((item) => shift(item, file, difference)),
    }));
  }
  return moved;
}

function differenceOf(before: string, after: string): Difference {
  let [start, oldEnd, newEnd] = [0, before.length, after.length];
  while (start < oldEnd && before.charCodeAt(start) === after.charCodeAt(start)) start++;
  for (; oldEnd > start && newEnd > start && before.charCodeAt(oldEnd - 1) === after.charCodeAt(newEnd - 1); newEnd--)
    oldEnd--;
  return { start, oldEnd, newEnd };
}

function shift<T extends Span>(span: T, file: ts.SourceFile, { oldEnd, newEnd }: Difference): T {
  const by = span.fileName === file.fileName && span.start >= oldEnd ? newEnd - oldEnd : 0;
  return { ...span, start: span.start + by, end: span.end + by };
}

function isInComment(file: ts.SourceFile, start: number, end: number): boolean {
  const next = ts.forEachChild(nodeAt(file, start), (child) => (child.end > start ? child : undefined));
  const comments = next ? (ts.getLeadingCommentRanges(file.text, next.pos) ?? []) : [];
  // The comments at the top of a file say whether it is generated.
  return (
    next?.pos !== 0 &&
    comments.some(
      (comment) =>
        comment.pos + 2 <= start &&
        end <= comment.end &&
        !file.text.slice(comment.pos, comment.end).includes("capabilities-"),
    )
  );
}

/** Whether a stretch lies in the body of a function that can be no stub, noop, guard, client or caller of interest. */
function isInBystander(file: ts.SourceFile, start: number, end: number, { vocabularies, failing }: Basis): boolean {
  const routine = outermostRoutine(nodeAt(file, start));
  const body = routine?.body;
  if (
    !routine ||
    !body ||
    !ts.isBlock(body) ||
    body.statements.length === 0 ||
    start <= body.getStart() ||
    end >= body.end
  )
    return false;
  const { types, refusers, guards } = indexOf(file);
  if (
    [...types, ...refusers, ...guards].some(
      (node) => contains(routine, node) || (node === routine.parent && !ts.isClassLike(node)),
    )
  )
    return false;
  if (holdsSuspect(routine, failing)) return false;
  const names = descendants(routine, (node) => ts.isMemberName(node) || ts.isStringLiteralLike(node)).map(
    ({ text }) => text,
  );
  const writes = descendants(routine, isAccess)
    .filter(isWritten)
    .map((access) => `${accessName(access)}=`);
  return ![displayName(routine), ...names, ...writes].some((name) =>
    vocabularies.some((vocabulary) => vocabulary.has(name)),
  );
}
