import ts from "typescript";
import { NeedsSolver } from "../../analysis/flow/needs";
import type { Escape } from "../../analysis/flow/steps";
import { hardEscapeOf, softEscapeOf } from "../../analysis/flow/weakening";
import { literalsGivenTo } from "../../analysis/proofs/inflow";
import { isAssigned } from "../../analysis/support/mutators";
import { closure } from "../../basics/collections";
import type { Edit } from "../../editing/edits/edit";
import { nameAt } from "../../editing/edits/transplant";
import { angled, typeParameterNames } from "../../editing/edits/type-parameters";
import { hasUnnamedSignatures } from "../../reading/contracts/callables";
import { clientsOf, type Client } from "../../reading/contracts/clients";
import { membersOf, type Contract } from "../../reading/contracts/contracts";
import { contractsFulfilledBy, isImplementerNode } from "../../reading/contracts/implementers";
import type { Model } from "../../reading/program/model";
import { Refusal } from "../../reading/program/refusal";
import { symbolAt } from "../../reading/program/symbols";
import { isAccess, memberName } from "../../reading/syntax/names";
import { hasBody } from "../../reading/syntax/nodes";

/** The parameters that only read, and the variables and fields that they reach. */
export function readingClients(model: Model, contract: Contract, view: ReadonlySet<string>): Client[] {
  const stays = (node: ts.Node): Escape => ({ kind: "escape", node, why: "keeps its type" });
  const isInView = (needed: Iterable<string>): boolean => [...needed].every((name) => view.has(name));
  const all = clientsOf(model, contract);
  const solver = new NeedsSolver(model, {
    fixes: (client) =>
      !all.includes(client) ||
      narrowsBase(model, client, all) ||
      client.parts.length > 1 ||
      literalsGivenTo(model, client).length > 0
        ? stays(client.slot)
        : (hardEscapeOf(model, client) ?? softEscapeOf(model, client)),
    rewrites(step) {
      const isUnnamed =
        step.kind === "use" && !membersOf(model, contract).has(step.member) && hasUnnamedSignatures(model, contract);
      const changes = step.kind === "use" && isAccess(step.node) && isAssigned(step.node);
      return isUnnamed || changes || (step.kind === "flow" && ts.isFunctionLike(step.to)) ? [stays(step.node)] : [step];
    },
    widens: (_client, needed) => (isInView(needed) ? view : membersOf(model, contract).keys()),
  });
  const reads = (client: Client): boolean => {
    const { escape, members } = solver.needsOf(client);
    return !escape && isInView(members.keys());
  };
  const readers = all.filter((client) => ts.isParameter(client.slot) && hasBody(client.slot.parent) && reads(client));
  return closure(readers, (client) => reachedBy(model, client).filter((next) => all.includes(next) && reads(next)));
}

/** An override may take a subtype of what its base takes, and a view is no such subtype. */
function narrowsBase(model: Model, { slot }: Client, all: readonly Client[]): boolean {
  const method = slot.parent;
  if (!ts.isParameter(slot) || !ts.isMethodDeclaration(method) || !isImplementerNode(method.parent)) return false;
  return contractsFulfilledBy(model, method.parent)
    .flatMap((base) => membersOf(model, base).get(memberName(method) ?? "")?.declarations ?? [])
    .flatMap((above) => (ts.isFunctionLike(above) && above.parameters[method.parameters.indexOf(slot)]) || [])
    .some((parameter) => !all.some((client) => client.slot === parameter));
}

function reachedBy(model: Model, client: Client): Client[] {
  const solver = new NeedsSolver(model);
  solver.needsOf(client);
  return solver.clients;
}

export function takeView(edit: Edit, contract: Contract, view: Contract): void {
  const names = (type: Contract): string[] => typeParameterNames(type.declaration);
  for (const { parts } of readingClients(edit.model, contract, new Set(membersOf(edit.model, view).keys()))) {
    for (const { reference } of parts) {
      const isDirect = symbolAt(edit.model, reference.typeName) === contract.symbol;
      if (!isDirect && names(view).length > 0)
        throw new Refusal(`This alias hides the type arguments of ${contract.name}`, reference);
      const args = names(view).flatMap(
        (name) => reference.typeArguments?.[names(contract).indexOf(name)]?.getText() ?? [],
      );
      edit.replace(reference, nameAt(edit, view.declaration, reference, false, contract.declaration) + angled(args));
    }
  }
}
