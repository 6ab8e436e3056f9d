import ts from "typescript";
import { ownStubsOf, type Stub } from "../analysis/stubs/stubs";
import { implementersOf } from "../analysis/support/all-implementers";
import { uncheckedUseAt, uncheckedUsesIn, type UncheckedUse } from "../analysis/uses/unchecked-uses";
import { unique } from "../basics/collections";
import { applySteps, report } from "../editing/migration/apply";
import { gapOf, type Gap } from "../editing/migration/gaps";
import { isSparedNullObject, stubObstacle } from "../editing/migration/stub-obstacles";
import type { Place, Refactoring } from "../editing/refactoring-steps/refactoring";
import type { Model } from "../reading/program/model";
import { Refusal } from "../reading/program/refusal";
import { accessName, isAccess } from "../reading/syntax/names";

export const addGuard: Refactoring = {
  id: "add-guard",
  title: "Check the capability first",
  target: "an unguarded use of a member that some implementer stubs",
  changes: ["stubs", "functions", "conversions", "guards"],
  manual: {
    details:
      "Takes the capability out of the contract, and gives this use a conversion that throws what the stub threw. That is one step of the [plan](migration.md), so the other uses get what each needs, and no new use can skip the check. It needs no flag.",
    example: `
export function rewind(stream: Stream): void {
  stream.‸seek(0);
}
`,
  },
  at(model, node) {
    const access = ts.isMemberName(node) ? node.parent : node;
    const use = isAccess(access) && uncheckedUseAt(model, access);
    return use ? [placeOf(model, use)] : [];
  },
  everywhere: (model, file) => uncheckedUsesIn(model, file).map((use) => placeOf(model, use)),
  stubsAt: (model, node) => stubsBehind(model, node),
  perform(run, nodes) {
    const { model } = run.draft;
    const stubs = unique(nodes.flatMap((node) => stubsBehind(model, node)));
    const targetsOf = (closed: readonly Gap[]): ts.Node[] =>
      nodes.filter((node) => stubsBehind(model, node).some((stub) => closed.some((gap) => gap.stub === stub)));
    report(run, applySteps(run, stubs.map(gapOf), { checkedUses: nodes }), targetsOf);
  },
};

function placeOf(model: Model, use: UncheckedUse): Place {
  return { node: use.access, title: `Check for ${use.capability.name} first`, refusal: guardObstacle(model, use) };
}

/** Why no stub of the used member can be removed. A presence check would then always pass. */
export function guardObstacle(model: Model, { access }: UncheckedUse): Refusal | undefined {
  const obstacles = stubsBehind(model, access)
    .filter(({ name }) => name === accessName(access))
    .map((stub) => stubObstacle(model, stub));
  if (obstacles.length === 0) return new Refusal(`No stub of '${accessName(access)}' can go`, access);
  return obstacles.every(Boolean) ? obstacles[0] : undefined;
}

/** The stubs of the capability that a use needs. */
function stubsBehind(model: Model, node: ts.Node): Stub[] {
  const use = isAccess(node) ? uncheckedUseAt(model, node) : undefined;
  if (!use) return [];
  return implementersOf(model, use.breakdown.contract)
    .flatMap((implementer) => ownStubsOf(model, implementer.node))
    .filter(({ name, owner }) => use.capability.members.includes(name) && !isSparedNullObject(model, owner));
}
