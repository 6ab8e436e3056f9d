import ts from "typescript";
import type { Choices } from "../../../protocol";
import { unique } from "../../basics/collections";
import { breakdownOf, type Breakdown, type Capability } from "../../capabilities/capabilities";
import { clientsOf } from "../../contracts/clients";
import type { Contract } from "../../contracts/contracts";
import { classesImplementing } from "../../contracts/implementers";
import type { Model } from "../../program/model";
import type { Run } from "../../refactoring-steps/run";
import { relocate } from "../../refactoring-steps/single-target";
import { lacks, supportOf } from "../../support/support";
import type { ContractDeclaration } from "../../syntax/file-index";
import { capabilityChecksIn, usesUnder, type CapabilityCheck } from "../../uses/capability-checks";
import { contractFor } from "../../uses/declarations-at";
import { isRepeated, isWorthNarrowing, narrowingObstacle } from "../../uses/narrowing";
import { wideParametersIn } from "../../uses/width";
import { weaken } from "../intersection-parameter";
import { narrow } from "../narrow-check";
import { checkObstacle } from "../retyping";
import { splitAsChosen, splitInto, splitObstacle } from "../split-interface";

/** Splits a contract, turns its checks into guards and has its parameters ask for less. Says whether a client changed. */
export function migrateClients(run: Run, node: ts.Node, chosen: Choices["capabilities"]): boolean {
  const contractNow = (): Contract => contractFor(run.draft.model, relocate(run.draft, node as ContractDeclaration));
  if (chosen) run.attempt([node], (draft, nodes) => splitAsChosen(draft, nodes, chosen));
  else if (!splitObstacle(run.draft.model, contractNow()))
    run.attempt([node], (draft) => splitInto(draft, [neededPartOf(draft.model, contractNow())]));
  const afterSplit = run.draft;
  narrowChecks(run, run.draft.model, contractNow());
  // A class's clients keep its name: they could only trade it for a copy of its members.
  if (!ts.isClassLike(node)) weakenParameters(run, run.draft.model, contractNow());
  return run.draft !== afterSplit;
}

/** A breakdown without the capabilities of optional methods that no check would be narrowed to, and no class has. */
function neededPartOf(model: Model, contract: Contract): Breakdown {
  const breakdown = breakdownOf(model, contract);
  const checked = checksToNarrow(model, breakdown).map(({ capability }) => capability);
  const isHad = ({ members }: Capability): boolean =>
    classesImplementing(model, contract).some((node) => members.every((name) => !lacks(supportOf(model, node, name))));
  const capabilities = breakdown.capabilities.filter((one) => !one.optional || checked.includes(one) || isHad(one));
  return { ...breakdown, capabilities };
}

/** `port.cancel?.()` is checked already, and reads better than any guard. */
function checksToNarrow(model: Model, breakdown: Breakdown): CapabilityCheck[] {
  return model.files
    .flatMap((file) => capabilityChecksIn(model, file, [breakdown]))
    .filter((found) => !found.optionalCall);
}

function narrowChecks(run: Run, model: Model, contract: Contract): void {
  const checks = checksToNarrow(model, breakdownOf(model, contract));
  const wanted = checks.filter(
    (found) =>
      isWorthNarrowing(model, found) ||
      (narrowingObstacle(model, found) && !isRepeated(model, found) && usesUnder(model, found).length > 0),
  );
  const possible = wanted.filter((found) => {
    const obstacle = checkObstacle(model, found);
    if (obstacle) run.refuse(found.check.node, obstacle);
    return !obstacle;
  });
  run.attempt(
    possible.map(({ check }) => check.node),
    (draft, nodes) => narrow(draft, nodes, true),
  );
}

function weakenParameters(run: Run, model: Model, contract: Contract): void {
  const clients = clientsOf(model, contract);
  const files = unique(clients.map(({ slot }) => slot.getSourceFile())).filter((file) => model.canEdit(file));
  const wide = files.flatMap((file) => wideParametersIn(model, file)).filter(({ client }) => clients.includes(client));
  run.attempt(
    wide.map(({ client }) => client.slot),
    weaken(false),
  );
}
