import type ts from "typescript";
import type { Project } from "../engine";

/** What a request is about. */
export interface Subject {
  readonly project: Project;
  readonly file: ts.SourceFile;
  readonly position: number;
}
