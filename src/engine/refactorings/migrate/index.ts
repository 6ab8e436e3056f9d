import type ts from "typescript";
import type { Choices } from "../../../protocol";
import { unique } from "../../basics/collections";
import { capabilityWith, type Breakdown } from "../../capabilities/capabilities";
import { breakdownsAround } from "../../capabilities/families";
import { establishedBreakdown, oversized } from "../../capabilities/oversized";
import { isClass, isContractDeclaration, membersOf, type Contract } from "../../contracts/contracts";
import type { Model } from "../../program/model";
import { Refusal } from "../../program/refusal";
import type { Place, Refactoring } from "../../refactoring-steps/refactoring";
import type { Run } from "../../refactoring-steps/run";
import { refusalFrom } from "../../refactoring-steps/single-target";
import { tryOut } from "../../refactoring-steps/trial";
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
import { migrateClients } from "./clients";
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
    const stubs = unique(contracts.flatMap((contract) => stubsOfFamily(model, contract)));
    const targetsOf = (some: readonly Stub[]): ts.Node[] =>
      contracts
        .filter((contract) => stubsOfFamily(model, contract).some((stub) => some.includes(stub)))
        .map(({ declaration }) => declaration);
    const [first] = contracts;
    let chosen: Breakdown | undefined;
    const wrongChoice = refusalFrom(
      () => (chosen = first && choices.capabilities && chosenBreakdown(model, first, choices.capabilities)),
    );
    if (first && wrongChoice) return run.refuse(first.declaration, wrongChoice);

    const abstract = stubs.filter((stub) => belongsAbstract(model, stub));
    const going = new Set(
      stubs.filter((stub) => {
        const obstacle = abstract.includes(stub) ? undefined : obstacleTo(model, stub, chosen);
        if (obstacle) run.refuse(stub.declaration, obstacle);
        return !obstacle && !abstract.includes(stub);
      }),
    );
    const provable = contracts.filter((contract) =>
      weakeningFor(
        model,
        stubsOfFamily(model, contract).filter((stub) => going.has(stub)),
      ),
    );
    for (const contract of provable) {
      const own = stubsOfFamily(model, contract).filter((stub) => going.has(stub));
      if (own.length > 0 && migrateByWeakening(run, contract, own, choices)) for (const stub of own) going.delete(stub);
    }
    giveUpIn(run, [...going], { chosen, checkedOnEntry: choices.picked }, targetsOf);
    makeAbstract.perform(
      run,
      abstract.map(({ declaration }) => declaration),
      {},
    );

    for (const contract of contracts) {
      const { declaration, name } = contract;
      const hasStubs = stubsOfFamily(model, contract).some((stub) => !staysWhole(model, stub.owner));
      if (hasStubs || tryOut(run, [declaration], (trial) => migrateClients(trial, declaration, choices.capabilities)))
        continue;
      if (contracts.length === 1)
        run.refuse(
          declaration,
          new Refusal(`${name} has no stub to remove, no check to narrow and no parameter to weaken`, declaration),
        );
    }
  },
};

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

/** Adopted only if every one of the stubs goes, so that the contract's name means one thing afterwards. */
function migrateByWeakening(run: Run, contract: Contract, stubs: readonly Stub[], { capabilities }: Choices): boolean {
  const { model } = run.draft.project;
  const whole = breakdownsAround(model, contract).find(({ basis }) => basis === "declared")?.contract ?? contract;
  return tryOut(run, [contract.declaration], (trial) => {
    migrateClients(trial, (capabilities || isClass(whole) ? contract : whole).declaration, capabilities);
    const { draft } = trial;
    trial.attempt([contract.declaration], (start) =>
      removeByWeakening(
        start,
        stubs.map(({ declaration }) => declaration),
      ),
    );
    return trial.draft !== draft;
  });
}
