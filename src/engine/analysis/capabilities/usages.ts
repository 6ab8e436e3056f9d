import ts from "typescript";
import { unique } from "../../basics/collections";
import { annotationOf, clientsOf, type Client } from "../../reading/contracts/clients";
import { publicMembersOf, type Contract } from "../../reading/contracts/contracts";
import { cached, type Model } from "../../reading/program/model";
import { hasBody } from "../../reading/syntax/nodes";
import { stepsNear } from "../flow/flow";
import { trailsFrom, type Trail } from "../flow/reach";
import type { Partition } from "../topics/groups";

export interface Usage {
  readonly client: Client;
  readonly members: readonly string[];
}

/** What each client uses. One that only hands the value on says nothing about which members belong together. */
export const usagesOf = cached((model, contract: Contract): Usage[] => {
  const size = publicMembersOf(model, contract).length;
  return clientsOf(model, contract).flatMap((client) => {
    if (model.isInTest(client.slot) && !model.isInTest(contract.declaration)) return [];
    if (!isSignOfUse(client)) return [];
    const keepsType = ({ step }: Trail): boolean =>
      step.kind === "use" || (step.kind === "flow" && isLocal(step.to) && !annotationOf(step.to));
    const steps = trailsFrom(model, stepsNear(model, client.slot, client.shape), keepsType, stepsNear).map(
      ({ step }) => step,
    );
    const used = new Set(steps.flatMap((step) => (step.kind === "use" ? [step.member] : [])));
    return used.size > 0 && used.size < size ? [{ client, members: [...used] }] : [];
  });
});

/** Results and the properties of other interfaces are read all over a project, by code that has nothing else in common. */
function isSignOfUse({ slot }: Client): boolean {
  return ts.isParameter(slot) ? hasBody(slot.parent) : ts.isVariableDeclaration(slot) || ts.isPropertyDeclaration(slot);
}

function isLocal(slot: ts.Node): boolean {
  return (
    ts.isVariableDeclaration(slot) ||
    ts.isBindingElement(slot) ||
    ts.isParameter(slot) ||
    ts.isPropertyDeclaration(slot)
  );
}

/** The fraction of the members in use that the average client would still ask for after a split. */
export function fractionRequiredAfter(model: Model, contract: Contract, { groups, unused }: Partition): number {
  const usages = usagesOf(model, contract);
  const used = unique(usages.flatMap(({ members }) => members));
  const core = used.filter((name) => !unused.includes(name) && !groups.some(({ members }) => members.includes(name)));
  const askedBy = ({ members: needed }: Usage): number =>
    needed.some((name) => unused.includes(name))
      ? used.length
      : groups
          .filter(({ members }) => members.some((name) => needed.includes(name)))
          .flatMap(({ members }) => members.filter((name) => used.includes(name))).length + core.length;
  return usages.length > 0 ? usages.reduce((sum, usage) => sum + askedBy(usage), 0) / usages.length / used.length : 1;
}
