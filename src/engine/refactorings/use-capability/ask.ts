// Strengthens annotations to the capability, where every value that reaches them has it.
import ts from "typescript";
import { Prover } from "../../analysis/proofs/prover";
import { groupBy, unique } from "../../basics/collections";
import type { Edit } from "../../editing/edits/edit";
import { Imports } from "../../editing/edits/imports";
import { instanceBeside, instancesOfClient } from "../../editing/edits/instances";
import { intersectionAt } from "../../editing/edits/smallest-types";
import { nameAt } from "../../editing/edits/transplant";
import { angled } from "../../editing/edits/type-parameters";
import type { Client } from "../../reading/contracts/clients";
import { ancestryOf, contractsOfType, typeOfContract, type Contract } from "../../reading/contracts/contracts";
import { isPublic } from "../../reading/contracts/public-api";
import { cached } from "../../reading/program/model";
import { propertyOf, requiredMembersOf } from "../../reading/program/symbols";
import { classLacking, type Missing } from "./missing";

export interface TypeRequest {
  readonly capability: Contract;
  readonly clients: readonly Client[];
}

const proverOf = cached((model, capability: Contract): Prover => {
  const required = [...requiredMembersOf(model, typeOfContract(model, capability))];
  const isMetBy = (type: ts.Type): boolean =>
    required.every((name) => {
      const property = propertyOf(model, model.checker.getApparentType(type.getNonNullableType()), name);
      return property && !(property.flags & ts.SymbolFlags.Optional);
    });
  const isMetByLiteral = (literal: ts.Node): boolean => isMetBy(model.checker.getTypeAtLocation(literal));
  const isRuledOutBy = (type: ts.Type): boolean =>
    classLacking(model, contractsOfType(model, type), capability) !== undefined;
  return new Prover(model, { isMetBy, isMetByLiteral, isChecked: () => false, isRuledOutBy });
});

/** The annotations to change. A public one stays, since the package's users also pass values to it. */
export const requestFor = cached((model, { value, capabilities }: Missing): TypeRequest | undefined => {
  for (const { contract: capability } of capabilities) {
    const clients = proverOf(model, capability).prove(value)?.clients ?? [];
    const canAsk = (client: Client): boolean =>
      !isPublic(model, client.slot) &&
      instanceBeside(capability, instancesOfClient(model, client)) !== undefined &&
      new Imports(model).spell(capability.declaration, client.type, false, client.parts[0]?.contract.declaration) !==
        undefined;
    if (clients.length > 0 && clients.every(canAsk)) return { capability, clients };
  }
  return undefined;
});

export function writeRequests(edit: Edit, requests: readonly TypeRequest[]): void {
  const { model } = edit;
  const wanted = requests.flatMap(({ capability, clients }) => clients.map((client) => ({ capability, client })));
  for (const [type, same] of groupBy(wanted, ({ client }) => client.type)) {
    const client = same[0]?.client as Client;
    const added = unique(same.map(({ capability }) => capability));
    const isImplied = (contract: Contract): boolean =>
      added.some((other) => other !== contract && ancestryOf(model, other).includes(contract));
    const spelled = added
      .filter((one) => !isImplied(one))
      .map((capability) => {
        const name = nameAt(edit, capability.declaration, type, false, client.parts[0]?.contract.declaration);
        const { args = [] } = instanceBeside(capability, instancesOfClient(model, client)) ?? {};
        return name + angled(args);
      });
    const kept = client.parts
      .filter(({ contract }) => !isImplied(contract))
      .map(({ reference }) => reference.getText());
    edit.replace(type, intersectionAt(type, [...kept, ...spelled]));
  }
}
