import * as vscode from "vscode";
import type { FilePosition, RefactorResponse } from "../../protocol";
import { positionOf } from "../basics/documents";

/** What an edit that has been built does, and what it leaves. */
export interface Report extends Omit<RefactorResponse, "files"> {
  readonly title: string;
  /** A sentence under the title. */
  readonly lead: string;
}

/** The report with each of a file's places on the line that some changes have moved it to. */
export function movedBy(
  report: Report,
  uri: vscode.Uri,
  changes: readonly Pick<vscode.TextDocumentContentChangeEvent, "range" | "text">[],
): Report {
  const moved = <T extends FilePosition>(place: T): T => {
    if (vscode.Uri.file(place.file).toString() !== uri.toString()) return place;
    const growth = changes
      .filter(({ range }) => range.end.isBeforeOrEqual(positionOf(place)))
      .map(({ range, text }) => text.split("\n").length - 1 - (range.end.line - range.start.line));
    return { ...place, line: growth.reduce((sum, lines) => sum + lines, place.line) };
  };
  const refused = report.refused.map(({ reason, at, target, path }) => ({
    reason,
    at: moved(at),
    target: target && moved(target),
    path: path.map(moved),
  }));
  return { ...report, refused, checks: report.checks?.map(moved) };
}
