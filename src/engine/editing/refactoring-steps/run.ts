import ts from "typescript";
import type { Refusal } from "../../reading/program/refusal";
import { isNamedScope, nameNode, qualifiedName } from "../../reading/syntax/names";
import { Draft } from "../drafts/draft";
import { faultOf, tryEdit, tryInHalves, type Allowed, type Fault } from "../drafts/faults";
import type { Project } from "../drafts/project";
import { newErrorsIn } from "../drafts/type-check";
import type { Spot } from "../edits/changes";
import type { ScriptChange } from "../emit-check/forms";

export interface Target extends Spot {
  /** Its dotted name, where it is a declaration that has one. */
  readonly name: string | undefined;
}

export interface Refused extends Pick<Fault, "reason" | "at" | "path"> {
  readonly target: Target;
  /** The edit was built, and the final type check rejected it. */
  readonly rejected: boolean;
}

/** Builds the edit for some places. It throws a `Refusal` where there is no correct one. */
export type Builder = (draft: Draft, nodes: readonly ts.Node[]) => Draft;

/** Collects edits that the compiler has accepted, and the reasons for those that were not made. */
export class Run implements Allowed {
  draft: Draft;
  readonly applied: Target[] = [];
  readonly refused: Refused[] = [];

  /** What the user should know of the result, beside the draft's own remarks. */
  readonly notes = new Set<string>();
  /** What the users of a published package lose. */
  readonly breaks: string[] = [];
  acceptedFiles: readonly string[] = [];
  suspects?: Allowed["suspects"];

  constructor(
    project: Project,
    readonly changes: readonly ScriptChange[] = [],
    /** Reports the progress of a long run. */
    readonly onStep: (text: string) => void = () => undefined,
  ) {
    this.draft = Draft.of(project);
  }

  /** A run that starts where this one is. What it does leaves this one as it is. */
  fork(): Run {
    const { draft, acceptedFiles, suspects } = this;
    return Object.assign(new Run(draft.project, this.changes, this.onStep), { draft, acceptedFiles, suspects });
  }

  /** Makes several edits with one type check at their end. If that fails, makes them again with a check for each. */
  checkOnce(work: (run: Run) => void): void {
    const trial = Object.assign(this.fork(), { suspects: [] });
    work(trial);
    const [error] = newErrorsIn(trial.draft);
    if (error) return work(this);
    this.draft = trial.draft;
    this.applied.push(...trial.applied);
    this.refused.push(...trial.refused);
    this.breaks.push(...trial.breaks);
    for (const note of trial.notes) this.notes.add(note);
  }

  /** Takes over a draft that has passed the checks elsewhere. */
  adopt(draft: Draft, targets: readonly ts.Node[]): void {
    this.applied.push(...targets.map((node) => this.targetOf(node)));
    this.draft = draft;
  }

  /**
   * Makes one edit for as many of the places as possible, and returns those. The later builders are fallbacks, tried
   * for a single place whose edit the checks rejected.
   */
  attempt(nodes: readonly ts.Node[], ...builders: [Builder, ...Builder[]]): ts.Node[] {
    const done: ts.Node[] = [];
    const isPresent = (node: ts.Node): boolean => this.draft.locate(node) !== undefined;
    tryInHalves(nodes.filter(isPresent), (some) => {
      const present = some.filter(isPresent);
      const worked = this.tryTogether(
        present.flatMap((node) => this.draft.locate(node) ?? []),
        builders,
      );
      if (worked) done.push(...present);
      return worked || present.length < 2;
    });
    return done;
  }

  refuse(node: ts.Node, refusal: Refusal): void {
    this.record(node, faultOf(refusal));
  }

  private tryTogether(nodes: readonly ts.Node[], builders: readonly Builder[]): boolean {
    const [first, second] = nodes;
    if (!first) return false;
    let fault: Fault | undefined;
    for (const builder of second ? builders.slice(0, 1) : builders) {
      const result = tryEdit(this.draft, () => builder(this.draft, nodes), first, this);
      if (result instanceof Draft) {
        this.adopt(result, nodes);
        return true;
      }
      fault ??= result.fault;
      if (result.fault.kind !== "rejected") break;
    }
    if (fault && !second) this.record(first, fault);
    return false;
  }

  private record(node: ts.Node, { kind, reason, at, path }: Fault): void {
    this.refused.push({ target: this.targetOf(node), reason, at, path, rejected: kind === "rejected" });
  }

  private targetOf(node: ts.Node): Target {
    const isNamed = isNamedScope(node) || (ts.isObjectLiteralExpression(node) && nameNode(node) !== node);
    return { ...Draft.spotOf(isNamed ? nameNode(node) : node), name: isNamed ? qualifiedName(node) : undefined };
  }
}
