import type ts from "typescript";
import type { Choices } from "../../../protocol";
import { unique } from "../../basics/collections";
import { list } from "../../basics/wording";
import { capabilityWith, type Breakdown } from "../../capabilities/capabilities";
import { breakdownsAround } from "../../capabilities/families";
import { establishedBreakdown, oversized } from "../../capabilities/oversized";
import { isClass, isContractDeclaration, membersOf, type Contract } from "../../contracts/contracts";
import type { Model } from "../../program/model";
import { Refusal } from "../../program/refusal";
import type { Place, Refactoring } from "../../refactoring-steps/refactoring";
import type { Run } from "../../refactoring-steps/run";
import { refusalFrom } from "../../refactoring-steps/single-target";
import { asManyAsWork, tryOut } from "../../refactoring-steps/trial";
import type { Stub } from "../../stubs/stubs";
import { displayName } from "../../syntax/names";
import { contractAt } from "../../uses/cursor";
import { contractFor } from "../../uses/declarations-at";
import { entryQuestion, giveUpIn } from "../giving-up";
import { gapOf } from "../giving-up/departures";
import { obstacleToDeleting, staysWhole } from "../giving-up/stub-obstacles";
import { makeAbstract } from "../make-abstract";
import { splitObstacle } from "../split-interface";
import { chosenBreakdown } from "../split-interface/chosen";
import { removeByWeakening, weakeningFor } from "../weakening-clients";
import { hasClientsToMigrate, migrateClients } from "./clients";
import { belongsAbstract, dueIn, stubsOfFamily } from "./family";

export const migrate: Refactoring = {
  id: "migrate",
  title: "Migrate to capabilities",
  target: "an interface, an object type alias or a base class",
  manual: {
    details:
      "Removes every stub of the contract's family that can go, as one edit, and lists the others with their reasons. Where that needs no run-time check, as here, it splits the contract, narrows the checks and weakens the parameters. Otherwise the contract keeps its name and gives up the members, as [Removing stubs](removal.md) describes. A default that every subclass overrides becomes abstract. Where it would remove no stub, narrow no check and weaken no parameter, it writes nothing.",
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
      oversized(model, contract) ??
      (establishedBreakdown(model, contract) && stubsOfFamily(model, contract).length > 0);
    return isDue || asked ? [placeOf(model, contract)] : [];
  },
  everywhere: (model, file) => dueIn(model, file).map((contract) => ({ node: contract.declaration })),
  stubsAt: (model, node) => (isContractDeclaration(node) ? stubsOfFamily(model, contractFor(model, node)) : []),
  perform(run, nodes, choices) {
    const { model } = run.draft;
    const contracts = nodes.filter(isContractDeclaration).map((node) => contractFor(model, node));
    const [first] = contracts;
    let chosen: Breakdown | undefined;
    const wrongChoice = refusalFrom(
      () => (chosen = first && choices.capabilities && chosenBreakdown(model, first, choices.capabilities)),
    );
    if (first && wrongChoice) return run.refuse(first.declaration, wrongChoice);

    const [going, abstract, seen] = [new Set<Stub>(), new Set<Stub>(), new Set<Stub>()];
    for (const [index, contract] of contracts.entries()) {
      run.onStep(`Reading ${contract.name} (${index + 1} of ${contracts.length})`);
      for (const stub of stubsOfFamily(model, contract).filter((one) => !seen.has(one))) {
        seen.add(stub);
        const isAbstract = belongsAbstract(model, stub);
        const obstacle = isAbstract ? undefined : obstacleTo(model, stub, chosen);
        if (obstacle) run.refuse(stub.declaration, obstacle);
        else (isAbstract ? abstract : going).add(stub);
      }
    }

    const targetsOf = (some: readonly Stub[]): ts.Node[] => {
      const removed = new Set(some);
      return contracts
        .filter((contract) => stubsOfFamily(model, contract).some((stub) => removed.has(stub)))
        .map(({ declaration }) => declaration);
    };
    const stubless = contracts.filter((one) =>
      stubsOfFamily(model, one).every(({ owner }) => staysWhole(model, owner)),
    );
    run.together(() => {
      const rest = migrateByWeakening(run, contracts, going, choices);
      if (rest.length > 0) run.onStep(`Removing the stubs of ${list(targetsOf(rest).map(displayName))}`);
      giveUpIn(run, rest, { chosen, checkedOnEntry: choices.picked }, targetsOf);
      if (abstract.size > 0) run.onStep("Making defaults abstract");
      makeAbstract.perform(
        run,
        [...abstract].map(({ declaration }) => declaration),
        {},
      );
      const migrated = migrateStubless(run, stubless, choices);
      if (first && contracts.length === 1 && stubless.length > migrated.length) {
        const reason = `${first.name} has no stub to remove, no check to narrow and no parameter to weaken`;
        run.refuse(first.declaration, new Refusal(reason, first.declaration));
      }
    });
  },
};

/** Whether a migration may change something, as far as can be told without trying it. */
export function canMigrate(model: Model, contract: Contract): boolean {
  const stubs = stubsOfFamily(model, contract).filter(({ owner }) => !staysWhole(model, owner));
  return stubs.length > 0
    ? stubs.some((stub) => belongsAbstract(model, stub) || !obstacleTo(model, stub))
    : hasClientsToMigrate(model, contract);
}

function placeOf(model: Model, contract: Contract): Place {
  const stubs = stubsOfFamily(model, contract);
  return {
    node: contract.declaration,
    refusal: stubs.length > 0 || establishedBreakdown(model, contract) ? undefined : splitObstacle(model, contract),
    // A menu has no use for it, and its options are dear to find.
    get question() {
      return entryQuestion(
        model,
        stubs.filter((stub) => !belongsAbstract(model, stub) && !obstacleTo(model, stub)).map(gapOf),
      );
    },
  };
}

function obstacleTo(model: Model, stub: Stub, chosen?: Breakdown): Refusal | undefined {
  const { owner, name, declaration } = stub;
  if (staysWhole(model, owner))
    return new Refusal(`${displayName(owner)} implements nothing, and is there to be accepted everywhere`, owner);
  const isLeftOut = chosen && membersOf(model, chosen.contract).has(name) && !capabilityWith(chosen, name);
  return isLeftOut
    ? new Refusal(`'${name}' is in none of the chosen capabilities`, declaration)
    : obstacleToDeleting(model, stub);
}

/**
 * Removes the stubs that need no run-time check, and returns the others. A contract goes this way only if every one of
 * its stubs does, so that its name means one thing afterwards.
 */
function migrateByWeakening(
  run: Run,
  contracts: readonly Contract[],
  going: ReadonlySet<Stub>,
  { capabilities }: Choices,
): Stub[] {
  const { model } = run.draft.project;
  const rest = new Set(going);
  const stubsOf = (some: readonly Contract[]): Stub[] =>
    unique(some.flatMap((contract) => stubsOfFamily(model, contract))).filter((stub) => rest.has(stub));
  const wholeOf = (contract: Contract): ts.Node => {
    const whole = breakdownsAround(model, contract).find(({ basis }) => basis === "declared")?.contract ?? contract;
    return (capabilities || isClass(whole) ? contract : whole).declaration;
  };
  asManyAsWork(
    contracts.filter((contract) => weakeningFor(model, stubsOf([contract]))),
    (some) => {
      const stubs = stubsOf(some);
      const targets = some.map(({ declaration }) => declaration);
      run.onStep(`Splitting ${list(some.map(({ name }) => name))}`);
      const works = (trial: Run): boolean => {
        migrateClients(trial, unique(some.map(wholeOf)), capabilities);
        const { draft } = trial;
        trial.attempt(targets.slice(0, 1), (start) =>
          removeByWeakening(
            start,
            stubs.map(({ declaration }) => declaration),
          ),
        );
        return trial.draft !== draft;
      };
      if (stubs.length > 0 && !tryOut(run, targets, works)) return false;
      for (const stub of stubs) rest.delete(stub);
      return true;
    },
  );
  return [...rest];
}

/** With no stub to remove, a contract is split only if one of its clients gains by that. Returns those that were. */
function migrateStubless(run: Run, contracts: readonly Contract[], { capabilities }: Choices): readonly Contract[] {
  const { model } = run.draft.project;
  let left = contracts.filter((contract) => capabilities ?? hasClientsToMigrate(model, contract));
  while (left.length > 0) {
    const targets = left.map(({ declaration }) => declaration);
    let changed: readonly ts.Node[] = [];
    run.onStep(`Narrowing the clients of ${list(left.map(({ name }) => name))}`);
    const works = (trial: Run): boolean =>
      (changed = migrateClients(trial, targets, capabilities)).length === targets.length;
    if (tryOut(run, targets, works)) return left;
    // The trial has split the others too, for nothing, so it is made again without them.
    left = changed.length < left.length ? left.filter(({ declaration }) => changed.includes(declaration)) : [];
  }
  return [];
}
