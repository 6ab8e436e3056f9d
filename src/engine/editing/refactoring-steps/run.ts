import ts from "typescript";
import { Obstacle } from "../../analysis/proofs/obstacle";
import { Refusal } from "../../reading/program/refusal";
import { isNamedScope, nameNode, qualifiedName } from "../../reading/syntax/names";
import { Draft } from "../drafts/draft";
import { faultsOf, refuseIfUnverifiable } from "../drafts/faults";
import type { Project } from "../drafts/project";
import { settleUnusedTypes } from "../drafts/unused-types";
import type { Spot } from "../edits/changes";
import type { ScriptChange } from "../emit-check/forms";

export interface Target extends Spot {
  /** Its dotted name, where it is a declaration that has one. */
  readonly name: string | undefined;
}

export interface Refused {
  readonly target: Target;
  readonly reason: string;
  /** The place in the way. */
  readonly at: Spot;
  readonly path: readonly Spot[];
  /** The edit was built, and the final type check rejected it. */
  readonly rejected: boolean;
}

/** Builds the edit for some places. It throws a `Refusal` where there is no correct one. */
export type Builder = (draft: Draft, nodes: readonly ts.Node[]) => Draft;

/** Collects edits that the compiler has accepted, and the reasons for those that were not made. */
export class Run {
  draft: Draft;
  readonly applied: Target[] = [];
  readonly refused: Refused[] = [];

  /** What the user should know of the result, beside the draft's own remarks. */
  readonly notes = new Set<string>();
  /** What the users of a published package lose. */
  readonly breaks: string[] = [];
  /** The names of the files outside the type check whose doubts the user has accepted. */
  acceptedFiles: readonly string[] = [];

  constructor(
    project: Project,
    readonly changes: readonly ScriptChange[] = [],
    /** Hears of each step of a long run. */
    readonly onStep: (text: string) => void = () => undefined,
  ) {
    this.draft = Draft.of(project);
  }

  /** Takes over a draft that has passed the checks elsewhere. */
  adopt(draft: Draft, targets: readonly ts.Node[]): void {
    this.applied.push(...targets.map((node) => this.targetOf(node)));
    this.draft = draft;
  }

  /**
   * Makes one edit for all the places, checked once. If that fails, it halves them, so that one hard place costs a
   * few more checks and blocks no other. A single place is tried with each builder in turn. Returns those that worked.
   */
  attempt(nodes: readonly ts.Node[], ...builders: [Builder, ...Builder[]]): ts.Node[] {
    const present = new Map(
      nodes.flatMap((node) => [this.draft.locate(node) ?? []].flat().map((now) => [node, now] as const)),
    );
    const [given, located] = [[...present.keys()], [...present.values()]];
    const [first] = located;
    if (!first) return [];
    let failure: Omit<Refused, "target"> | undefined;
    for (const builder of given.length === 1 ? builders : builders.slice(0, 1)) {
      const result = this.tryBuilder(builder, located);
      if (result instanceof Draft) {
        this.applied.push(...located.map((node) => this.targetOf(node)));
        this.draft = result;
        return given;
      }
      failure ??= result;
      if (!result.rejected) break;
    }
    if (given.length === 1 && failure) {
      this.refused.push({ ...failure, target: this.targetOf(first) });
      return [];
    }
    const half = Math.ceil(given.length / 2);
    return [given.slice(0, half), given.slice(half)].flatMap((some) => this.attempt(some, ...builders));
  }

  refuse(node: ts.Node, refusal: Refusal): void {
    this.refused.push({ ...this.describe(refusal), target: this.targetOf(node) });
  }

  private tryBuilder(builder: Builder, nodes: readonly ts.Node[]): Draft | Omit<Refused, "target"> {
    try {
      const built = builder(this.draft, nodes);
      if (built === this.draft) return built;
      const next = settleUnusedTypes(built);
      refuseIfUnverifiable(next, this.acceptedFiles);
      const [fault] = faultsOf(this.draft, next, this.changes);
      return fault ? { reason: fault.reason, at: fault.at, path: [], rejected: true } : next;
    } catch (error) {
      if (error instanceof Refusal) return this.describe(error);
      throw error;
    }
  }

  private describe(refusal: Refusal): Omit<Refused, "target"> {
    const { message, node, path } = refusal;
    return {
      reason: message,
      at: Draft.spotOf(isNamedScope(node) ? nameNode(node) : node),
      path: path.map((step) => Draft.spotOf(step)),
      rejected: refusal instanceof Obstacle && refusal.kind === "rejected",
    };
  }

  private targetOf(node: ts.Node): Target {
    const isNamed = isNamedScope(node) || (ts.isObjectLiteralExpression(node) && nameNode(node) !== node);
    return { ...Draft.spotOf(isNamed ? nameNode(node) : node), name: isNamed ? qualifiedName(node) : undefined };
  }
}
