import ts from "typescript";
import type { Contract, Member } from "../../reading/contracts/contracts";
import type { ImplementerNode } from "../../reading/contracts/implementers";
import type { Model } from "../../reading/program/model";
import { writesTo } from "../../reading/program/references";
import { supportOf } from "../support/support";
import type { Wrapper } from "../support/wrappers";
import type { MemberGuard } from "./guarded-members";

/** A member of the inner value that its wrapper does not pass on. */
export interface Drop {
  readonly member: Member;
  readonly how: "omitted" | "throws" | "does nothing" | "not copied";
  /** The wrapper's own or inherited declaration. An omitted member has one only where it is a field that nothing sets. */
  readonly declaration: ts.Declaration | undefined;
  /** Where a client asks for the member, or failing that an implementer has it. */
  readonly witness: ts.Node | undefined;
  /** Set where the contract does not have the member, and this guard looks for it. */
  readonly guard?: MemberGuard;
  /** Code in the project behaves differently because of it, so it deserves a warning. */
  readonly affectsClients: boolean;
}

export interface DroppingWrapper extends Wrapper {
  /** What the wrapper and its inner value both are. */
  readonly contract: Contract;
  readonly drops: readonly Drop[];
}

/** A wrapper whose drops are still to be found. */
export type PossibleWrapper = Omit<DroppingWrapper, "drops">;

/** Whether an implementer has a member that works, or a field that something sets. */
export function hasWorking(model: Model, node: ImplementerNode, name: string): boolean {
  const { level, deferred, declaration } = supportOf(model, node, name);
  if (level === "absent")
    return !!declaration && !ts.isTypeElement(declaration) && writesTo(model, declaration).length > 0;
  return (level === "implemented" || level === "conditional") && !deferred;
}
