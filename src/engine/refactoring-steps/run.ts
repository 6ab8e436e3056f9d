import ts from "typescript";
import { Draft, type Spot } from "../edits/draft";
import type { Project } from "../edits/project";
import { newErrorIn } from "../edits/type-check";
import { refuseIfUsedUnseen } from "../edits/unseen-users";
import { settleUnusedTypes } from "../edits/unused-types";
import { Refusal } from "../program/refusal";
import { isNamedScope, nameNode, qualifiedName } from "../syntax/names";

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

  constructor(project: Project) {
    this.draft = Draft.of(project);
  }

  /**
   * Makes one edit for all the places, checked once. If that fails, it halves them, so that one hard place costs a
   * few more checks and blocks no other. A single place is tried with each builder in turn.
   */
  attempt(nodes: readonly ts.Node[], ...builders: [Builder, ...Builder[]]): void {
    const present = nodes.flatMap((node) => this.draft.locate(node) ?? []);
    const [first] = present;
    if (!first) return;
    let failure: Omit<Refused, "target"> | undefined;
    for (const builder of present.length === 1 ? builders : builders.slice(0, 1)) {
      const result = this.tryBuilder(builder, present);
      if (result instanceof Draft) {
        this.applied.push(...present.map((node) => this.targetOf(node)));
        this.draft = result;
        return;
      }
      failure ??= result;
      if (!result.rejected) break;
    }
    if (present.length === 1 && failure) return void this.refused.push({ ...failure, target: this.targetOf(first) });
    const half = Math.ceil(present.length / 2);
    this.attempt(present.slice(0, half), ...builders);
    this.attempt(present.slice(half), ...builders);
  }

  refuse(node: ts.Node, refusal: Refusal): void {
    this.refused.push({ ...this.describe(refusal), target: this.targetOf(node) });
  }

  private tryBuilder(builder: Builder, nodes: readonly ts.Node[]): Draft | Omit<Refused, "target"> {
    try {
      const built = builder(this.draft, nodes);
      if (built === this.draft) return built;
      const next = settleUnusedTypes(built);
      refuseIfUsedUnseen(next);
      const error = newErrorIn(next, this.draft);
      return error
        ? { reason: `The edit would not compile: ${error.message}`, at: error, path: [], rejected: true }
        : next;
    } catch (error) {
      if (error instanceof Refusal) return this.describe(error);
      throw error;
    }
  }

  private describe({ message, node, path }: Refusal): Omit<Refused, "target"> {
    return {
      reason: message,
      at: Draft.spotOf(isNamedScope(node) ? nameNode(node) : node),
      path: path.map((step) => Draft.spotOf(step)),
      rejected: false,
    };
  }

  private targetOf(node: ts.Node): Target {
    const isNamed = isNamedScope(node) || (ts.isObjectLiteralExpression(node) && nameNode(node) !== node);
    return { ...Draft.spotOf(isNamed ? nameNode(node) : node), name: isNamed ? qualifiedName(node) : undefined };
  }
}
