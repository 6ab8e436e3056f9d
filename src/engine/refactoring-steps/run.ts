import ts from "typescript";
import { Draft, type Spot } from "../drafts/draft";
import { refuseIfUnlisted } from "../drafts/new-files";
import { refuseIfNotLoadable } from "../drafts/new-imports";
import type { Project } from "../drafts/project";
import { newErrorIn } from "../drafts/type-check";
import { refuseIfUsedUnseen } from "../drafts/unseen-users";
import { settleUnusedTypes } from "../drafts/unused-types";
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

  /** Attempts are taken on trust for now, because one type check of all of them will follow. */
  isCheckedLater = false;

  constructor(
    project: Project,
    /** Hears of each step of a long run. */
    readonly onStep: (text: string) => void = () => undefined,
  ) {
    this.draft = Draft.of(project);
  }

  /** Makes several attempts with one type check at the end. If that fails, it makes them again and checks each. */
  together(work: () => void): void {
    if (this.isCheckedLater) return work();
    const [draft, applied, refused] = [this.draft, this.applied.length, this.refused.length];
    this.isCheckedLater = true;
    work();
    this.isCheckedLater = false;
    this.onStep("Type-checking the edit");
    if (this.draft === draft || !newErrorIn(this.draft)) return;
    this.draft = draft;
    this.applied.length = applied;
    this.refused.length = refused;
    work();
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
      refuseIfUsedUnseen(next);
      refuseIfNotLoadable(next);
      refuseIfUnlisted(next);
      const error = this.isCheckedLater ? undefined : newErrorIn(next);
      return error
        ? {
            reason: `The edit would not compile: ${error.message}`,
            at: { fileName: error.fileName, position: error.position },
            path: [],
            rejected: true,
          }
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
