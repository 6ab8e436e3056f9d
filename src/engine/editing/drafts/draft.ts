import ts from "typescript";
import { unique } from "../../basics/collections";
import type { Model } from "../../reading/program/model";
import { nodeAt } from "../../reading/syntax/nodes";
import { applyChanges, orderChanges, positionAfter, positionBefore, type Change, type Spot } from "../edits/changes";
import { Edit, noRemarks, type Remarks } from "../edits/edit";
import { rebuild, type Project } from "./project";
import { dropUnusedImports } from "./unused-imports";

/** One file's part in one step: the edit's own changes, then those that tidy its imports. */
type Rounds = readonly (readonly Change[])[];

export type { Spot };

/** The draft that each edited file was parsed for. */
const draftsByFile = new WeakMap<ts.SourceFile, Draft>();

/**
 * A project with edits applied in memory. Each step is built against the program that the last one left, so a
 * refactoring can bring the steps that it depends on and then treat their results as code that was always there.
 */
export class Draft {
  private rebuilt: Model | undefined;

  private constructor(
    readonly project: Project,
    private readonly previous: Draft | undefined,
    private readonly rounds: ReadonlyMap<string, Rounds>,
    /** The whole text of every file that differs from the project's. */
    readonly texts: ReadonlyMap<string, string>,
    readonly remarks: Remarks,
  ) {}

  static of(project: Project): Draft {
    return new Draft(project, undefined, new Map(), new Map(), noRemarks());
  }

  get model(): Model {
    if (!this.previous) return this.project.model;
    if (!this.rebuilt) {
      this.rebuilt = rebuild({ ...this.project, model: this.previous.model }, this.texts);
      for (const fileName of this.rounds.keys()) {
        const file = this.rebuilt.program.getSourceFile(fileName);
        if (file) draftsByFile.set(file, this);
      }
    }
    return this.rebuilt;
  }

  /** Where a node of any draft was before the edits. */
  static spotOf(node: ts.Node): Spot {
    const file = node.getSourceFile();
    const position = node === file ? 0 : node.getStart();
    return {
      fileName: file.fileName,
      position: draftsByFile.get(file)?.originalPosition(file.fileName, position) ?? position,
    };
  }

  /** This draft or the nearest before it that passes a test, else the project as it was. */
  latest(test: (draft: Draft) => boolean): Draft {
    return test(this) || !this.previous ? this : this.previous.latest(test);
  }

  /** The same draft if `build` changes nothing. */
  step(build: (edit: Edit) => void): Draft {
    const edit = new Edit(this.model);
    build(edit);
    const rounds = new Map<string, Rounds>();
    const texts = new Map(this.texts);
    for (const [file, changes] of edit.finish()) {
      const ordered = orderChanges(changes);
      const edited = applyChanges(file.text, ordered);
      if (edited === file.text) continue;
      const tidying = orderChanges(dropUnusedImports(this.model, file, edited));
      rounds.set(file.fileName, [ordered, tidying]);
      texts.set(file.fileName, applyChanges(edited, tidying));
    }
    for (const [fileName, text] of edit.created) {
      rounds.set(fileName, []);
      texts.set(fileName, text);
    }
    const [before, added] = [this.remarks, edit.remarks];
    const remarks: Remarks = {
      notes: unique([...before.notes, ...added.notes]),
      checks: [...before.checks, ...added.checks],
      changedErrors: unique([...before.changedErrors, ...added.changedErrors]),
      changedExports: unique([...before.changedExports, ...added.changedExports]),
    };
    return rounds.size === 0 ? this : new Draft(this.project, this, rounds, texts, remarks);
  }

  /** What a node of an earlier draft, or of the project, has become; undefined if it is gone. */
  locate<T extends ts.Node>(node: T): T | undefined {
    const { fileName } = node.getSourceFile();
    const file = this.model.program.getSourceFile(fileName);
    if (!file || file === node.getSourceFile()) return file && node;
    const anchor = anchorOf(node);
    const position = this.positionSince(anchor.getSourceFile(), anchor.getStart());
    const matches: ts.Node[] = [];
    for (let found: ts.Node | undefined = nodeAt(file, position); found; found = found.parent) {
      if (found.kind === node.kind && anchorOf(found).getStart() === position) matches.push(found);
    }
    return (matches.find((found) => found.getWidth() === node.getWidth()) ?? matches[0]) as T | undefined;
  }

  private positionSince(file: ts.SourceFile, position: number): number {
    if (!this.previous || draftsByFile.get(file) === this) return position;
    return (this.rounds.get(file.fileName) ?? []).reduce(positionAfter, this.previous.positionSince(file, position));
  }

  /** Where a position in this draft's text was in the project's. */
  originalPosition(fileName: string, position: number): number {
    const before = (this.rounds.get(fileName) ?? []).reduceRight(positionBefore, position);
    return this.previous ? this.previous.originalPosition(fileName, before) : before;
  }
}

/** A name survives edits around it that move the start of its declaration. */
function anchorOf(node: ts.Node): ts.Node {
  return (!ts.isExpression(node) && (node as ts.NamedDeclaration).name) || node;
}
