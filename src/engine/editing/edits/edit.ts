import type ts from "typescript";
import { append } from "../../basics/collections";
import type { Model } from "../../reading/program/model";
import { Refusal } from "../../reading/program/refusal";
import type { Change, Spot } from "./changes";
import { endWithComments, startWithComments } from "./comments";
import { Imports } from "./imports";
import { indentOf } from "./lines";
import { learnProjectStyle, styleOf } from "./style";

/** What an edit does that its diff does not show. */
export interface Remarks {
  readonly notes: string[];
  /** The uses that got a run-time check. */
  readonly checks: Spot[];
  /** The removed stubs whose callers now get a different error message. */
  readonly changedErrors: string[];
  /** The exported parameters, fields and variables that now ask for more or offer less. */
  readonly changedExports: string[];
}

export function noRemarks(): Remarks {
  return { notes: [], checks: [], changedErrors: [], changedExports: [] };
}

/** The text changes of one step, against one program. */
export class Edit {
  readonly imports: Imports;
  readonly remarks = noRemarks();
  /** The text of each file that the step creates. */
  readonly created = new Map<string, string>();
  private readonly changes = new Map<ts.SourceFile, Change[]>();

  constructor(readonly model: Model) {
    this.imports = new Imports(model);
    learnProjectStyle(model);
  }

  replaceRange(file: ts.SourceFile, start: number, end: number, text: string): void {
    if (!this.model.canEdit(file))
      throw new Refusal("The edit would have to change a file that cannot be edited", file);
    append(this.changes, file, { start, end, text });
  }

  apply(file: ts.SourceFile, changes: readonly Change[]): void {
    for (const { start, end, text } of changes) this.replaceRange(file, start, end, text);
  }

  replace(node: ts.Node, text: string): void {
    this.replaceRange(node.getSourceFile(), node.getStart(), node.end, text);
  }

  insert(file: ts.SourceFile, position: number, text: string): void {
    this.replaceRange(file, position, position, text);
  }

  insertBefore(node: ts.Node, text: string): void {
    this.insert(node.getSourceFile(), node.getStart(), text);
  }

  insertAfter(node: ts.Node, text: string): void {
    this.insert(node.getSourceFile(), node.end, text);
  }

  /** Adds declarations above a statement and its comments. Their later lines must carry their own indentation. */
  insertAbove(statement: ts.Node, declarations: readonly string[]): void {
    const file = statement.getSourceFile();
    const gap = styleOf(file).newline.repeat(2) + indentOf(statement);
    this.insert(file, startWithComments(statement), declarations.map((text) => text + gap).join(""));
  }

  insertBelow(statement: ts.Node, declaration: string): void {
    const file = statement.getSourceFile();
    this.insert(file, endWithComments(statement), styleOf(file).newline.repeat(2) + indentOf(statement) + declaration);
  }

  /** Tells the user something about the result that the diff does not show. */
  note(text: string): void {
    this.remarks.notes.push(text);
  }

  finish(): ReadonlyMap<ts.SourceFile, readonly Change[]> {
    for (const [file, change] of this.imports.changes()) this.apply(file, [change]);
    return this.changes;
  }
}
