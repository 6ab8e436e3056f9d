import type ts from "typescript";

/** Says that a refactoring has no correct edit, and names the place in the way. */
export class Refusal extends Error {
  constructor(
    reason: string,
    readonly node: ts.Node,
    /** The places that lead to `node`, where a value flows there. */
    readonly path: readonly ts.Node[] = [],
  ) {
    super(reason);
  }
}

/** Ends the work with a refusal, if there is one. */
export function refuseIf(refusal: Refusal | undefined): void {
  if (refusal) throw refusal;
}
