import ts from "typescript";
import { groupBy, unique } from "../basics/collections";
import { breakdownOf, type Breakdown } from "../capabilities/capabilities";
import { establishedBreakdown, oversized } from "../capabilities/oversized";
import { clientsOf } from "../contracts/clients";
import { contractOf, isClass, isContractDeclaration, membersOf, type Contract } from "../contracts/contracts";
import type { Model } from "../program/model";
import { Refusal } from "../program/refusal";
import type { Refactoring } from "../refactoring-steps/refactoring";
import type { Run } from "../refactoring-steps/run";
import { ownStubsOf, type Stub } from "../stubs/stubs";
import { implementersOf } from "../support/all-implementers";
import { displayName } from "../syntax/names";
import { capabilityChecksIn, usesUnder } from "../uses/capability-checks";
import { contractAt } from "../uses/cursor";
import { isRepeated, isWorthNarrowing, narrowingObstacle } from "../uses/narrowing";
import { wideParametersIn } from "../uses/width";
import { weaken } from "./intersection-parameter";
import { narrow } from "./narrow-check";
import { remove } from "./remove-stubs";
import { capabilityOfStub } from "./remove-stubs/losses";
import { planRemoval } from "./remove-stubs/plan";
import { checkObstacle } from "./retyping";
import { oversizedIn, split, splitObstacle } from "./split-interface";

export const migrate: Refactoring = {
  id: "migrate",
  title: "Migrate to capabilities",
  target: "an interface, an object type alias or a base class",
  manual: {
    details:
      "Splits, narrows every check, weakens every wide parameter and removes every stub that can go, as one edit. What cannot be done is left working, and listed with its reason.",
    example: `
export function rewind(stream: Stream): void {
  stream.seek(0);
}

export function restart(stream: Stream): number {
  if (stream.canSeek) stream.seek(0);
  return stream.read();
}

restart(new Pipe());
`,
    target: "Stream",
  },
  at(model, node, asked) {
    const contract = contractAt(model, node);
    if (!contract) return [];
    const isDue =
      oversized(model, contract) ?? (establishedBreakdown(model, contract) && stubsUnder(model, contract).length > 0);
    if (isDue) return [{ node: contract.declaration }];
    return asked
      ? [
          {
            node: contract.declaration,
            refusal: establishedBreakdown(model, contract) ? undefined : splitObstacle(model, contract),
          },
        ]
      : [];
  },
  everywhere: (model, file) => oversizedIn(model, file).map(({ declaration }) => ({ node: declaration })),
  perform(run, nodes) {
    for (const node of nodes) {
      const before = run.draft;
      const refused = run.refused.length;
      migrateOne(run, node);
      if (run.draft === before && run.refused.length === refused)
        run.refuse(node, new Refusal(`${displayName(node)} has nothing left to migrate`, node));
    }
  },
};

type Stage = (run: Run, model: Model, contract: Contract) => void;

function migrateOne(run: Run, node: ts.Node): void {
  // Clients of a class can keep its name, and narrow from it once the members have left.
  const stages: Stage[] = ts.isClassLike(node)
    ? [splitIt, removeAll, narrowAll]
    : [splitIt, narrowAll, weakenAll, removeAll];
  for (const stage of stages) {
    const { model } = run.draft;
    const declaration = run.draft.locate(node);
    const contract = declaration && isContractDeclaration(declaration) && contractOf(model, declaration);
    if (contract) stage(run, model, contract);
  }
}

const splitIt: Stage = (run, model, contract) => {
  if (!splitObstacle(model, contract)) run.attempt([contract.declaration], split);
};

const narrowAll: Stage = (run, model, contract) => {
  const breakdowns: Breakdown[] = [breakdownOf(model, contract)];
  const checks = model.files.flatMap((file) => capabilityChecksIn(model, file, breakdowns));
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
    narrow,
  );
};

const weakenAll: Stage = (run, model, contract) => {
  const clients = clientsOf(model, contract);
  const files = unique(clients.map(({ slot }) => slot.getSourceFile())).filter((file) => model.canEdit(file));
  const wide = files.flatMap((file) => wideParametersIn(model, file)).filter(({ client }) => clients.includes(client));
  run.attempt(
    wide.map(({ client }) => client.slot),
    weaken(false),
  );
};

const removeAll: Stage = (run, model, contract) => {
  const byOwner = [...groupBy(stubsUnder(model, contract), ({ owner }) => owner).values()];
  const firsts = byOwner.flatMap((own) =>
    [...groupBy(own, (stub) => capabilityOfStub(model, stub)?.capability ?? stub).values()].flatMap((same) =>
      same.slice(0, 1),
    ),
  );
  const possible = firsts.filter((stub) => {
    const planned = planRemoval(model, stub);
    if (planned instanceof Refusal) run.refuse(stub.declaration, planned);
    return !(planned instanceof Refusal);
  });
  run.attempt(
    possible.map(({ declaration }) => declaration),
    remove,
  );
};

function stubsUnder(model: Model, contract: Contract): Stub[] {
  const owners = implementersOf(model, contract).map(({ node }) => node);
  const isPromised = ({ name, kind }: Stub): boolean =>
    membersOf(model, contract).has(name) && !(kind === "abstract" && isClass(contract));
  return owners.flatMap((owner) => ownStubsOf(model, owner)).filter(isPromised);
}
