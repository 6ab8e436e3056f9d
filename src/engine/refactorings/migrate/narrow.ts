import type ts from "typescript";
import type { Choices } from "../../../protocol";
import { breakdownOf, type Breakdown, type Capability } from "../../analysis/capabilities/capabilities";
import { lacks, supportOf } from "../../analysis/support/support";
import { capabilityChecksIn, usesUnder, type CapabilityCheck } from "../../analysis/uses/capability-checks";
import { isRepeated, isWorthNarrowing, narrowingObstacle } from "../../analysis/uses/narrowing";
import { wideParametersIn } from "../../analysis/uses/width";
import { unique } from "../../basics/collections";
import { list } from "../../basics/wording";
import { contractIn } from "../../editing/refactoring-steps/relocation";
import type { Builder, Run } from "../../editing/refactoring-steps/run";
import { guardingObstacle } from "../../editing/retyping";
import { split, splitAsChosen } from "../../editing/splitting";
import { clientsOf } from "../../reading/contracts/clients";
import { isClass, type Contract } from "../../reading/contracts/contracts";
import { classesImplementing } from "../../reading/contracts/implementers";
import type { Model } from "../../reading/program/model";
import { canSee } from "../../reading/program/module-graph";
import { memberUsesOf } from "../../reading/program/references";
import type { ContractDeclaration } from "../../reading/syntax/file-index";
import { weaken } from "../intersection-parameter";
import { narrow } from "../narrow-check";

/** Splits contracts, turns their checks into guards and has their parameters ask for less. Returns those with a changed client. */
function migrateClients(run: Run, nodes: readonly ts.Node[], chosen: Choices["capabilities"]): ts.Node[] {
  const contractNow = (node: ts.Node): Contract => contractIn(run.draft, node as ContractDeclaration);
  if (chosen) run.attempt(nodes, (draft, some) => splitAsChosen(draft, some, chosen));
  else run.attempt(nodes, (draft, some) => split(draft, some, neededPartOf));

  const changed = new Set<ts.Node>();
  const attempt = (placesOf: (contract: Contract) => ts.Node[], builder: Builder): void => {
    const places = new Map(nodes.map((node) => [node, placesOf(contractNow(node))]));
    const made = new Set(run.attempt(unique([...places.values()].flat()), builder));
    for (const [node, own] of places) if (own.some((place) => made.has(place))) changed.add(node);
  };
  attempt(
    (contract) => narrowableChecks(run, contract),
    (draft, checks) => narrow(draft, checks, true),
  );
  attempt((contract) => wideParameters(run.draft.model, contract), weaken(false));
  return [...changed];
}

/**
 * Whether a split may let a client change, which is far cheaper than trying it. For a class only optional methods
 * count, since narrowing by a flag would need a copy of its members as the core.
 */
export function hasClientsToMigrate(model: Model, contract: Contract): boolean {
  return (
    checksToNarrow(model, breakdownOf(model, contract)).some(
      (found) => (found.capability.optional || !isClass(contract)) && isWorthNarrowing(model, found),
    ) || wideParameters(model, contract).length > 0
  );
}

/** A breakdown without the capabilities of optional methods that no check would be narrowed to, and no class has. */
export function neededPartOf(model: Model, contract: Contract): Breakdown {
  const breakdown = breakdownOf(model, contract);
  const checked = checksToNarrow(model, breakdown).map(({ capability }) => capability);
  const isImplemented = ({ members }: Capability): boolean =>
    classesImplementing(model, contract).some((node) => members.every((name) => !lacks(supportOf(model, node, name))));
  const capabilities = breakdown.capabilities.filter(
    (one) => !one.optional || checked.includes(one) || isImplemented(one),
  );
  return { ...breakdown, capabilities };
}

/** `port.cancel?.()` is checked already, and reads better than any guard. */
function checksToNarrow(model: Model, breakdown: Breakdown): CapabilityCheck[] {
  const names = breakdown.capabilities.flatMap(({ flag, optional, members }) =>
    flag ? [flag.question.member] : optional ? members : [],
  );
  const files = unique(names.flatMap((name) => memberUsesOf(model, name)).map((use) => use.getSourceFile()));
  return files
    .filter((file) => canSee(model, file, breakdown.contract.declaration))
    .flatMap((file) => capabilityChecksIn(model, file, [breakdown]))
    .filter((found) => !found.optionalCall);
}

function narrowableChecks(run: Run, contract: Contract): ts.Node[] {
  const { model } = run.draft;
  const checks = checksToNarrow(model, breakdownOf(model, contract));
  const wanted = checks.filter(
    (found) =>
      isWorthNarrowing(model, found) ||
      (narrowingObstacle(model, found) && !isRepeated(model, found) && usesUnder(model, found).length > 0),
  );
  const possible = wanted.filter((found) => {
    const obstacle = guardingObstacle(model, found);
    if (obstacle) run.refuse(found.check.node, obstacle);
    return !obstacle;
  });
  return possible.map(({ check }) => check.node);
}

/** A class's clients keep their type, since the alternative is a copy of its members. */
function wideParameters(model: Model, contract: Contract): ts.Node[] {
  const clients = isClass(contract) ? [] : clientsOf(model, contract);
  const files = unique(clients.map(({ slot }) => slot.getSourceFile())).filter((file) => model.canEdit(file));
  const wide = files.flatMap((file) => wideParametersIn(model, file)).filter(({ client }) => clients.includes(client));
  return wide.map(({ client }) => client.slot);
}

/** With no stub to remove, a contract is split only if one of its clients gains by that. Returns those that were. */
export function narrowClients(
  run: Run,
  contracts: readonly Contract[],
  chosen: Choices["capabilities"],
): readonly Contract[] {
  for (let left = contracts; left.length > 0;) {
    run.onStep(`Narrowing the clients of ${list(left.map(({ name }) => name))}`);
    const targets = left.map(({ declaration }) => declaration);
    const trial = run.fork();
    const changed = migrateClients(trial, targets, chosen);
    if (changed.length === targets.length) {
      run.adopt(trial.draft, targets);
      run.refused.push(...trial.refused);
      return left;
    }
    // The trial also split contracts whose clients did not change, so repeat it without those.
    left = left.filter(({ declaration }) => changed.includes(declaration));
  }
  return [];
}
