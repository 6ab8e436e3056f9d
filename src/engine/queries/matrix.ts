import ts from "typescript";
import type { Matrix, MatrixGroup, MatrixRow } from "../../protocol";
import { pendingCapabilities, type Breakdown, type Capability } from "../analysis/capabilities/capabilities";
import { constantAnswer } from "../analysis/flags/answers";
import { needsOf } from "../analysis/flow/needs";
import { implementersOf } from "../analysis/support/all-implementers";
import { shownLevelOf, supportOf } from "../analysis/support/support";
import { widthOf } from "../analysis/uses/width";
import { unique } from "../basics/collections";
import { clientsOf, type Client } from "../reading/contracts/clients";
import { isContractDeclaration, membersOf, type Member } from "../reading/contracts/contracts";
import type { Implementer } from "../reading/contracts/implementers";
import type { Model } from "../reading/program/model";
import { displayName, qualifiedName } from "../reading/syntax/names";
import { contains } from "../reading/syntax/nodes";
import { breakdownAt } from "./explain";
import { contractPlaceOf, positionOfName } from "./positions";

/** The matrix of the contract at a node, or of that of the implementer or client there. */
export function matrixAt(model: Model, node: ts.Node): Matrix | undefined {
  const breakdown = breakdownAt(model, node);
  if (!breakdown) return undefined;
  const { contract, capabilities, core } = breakdown;
  const implementers = implementersOf(model, contract);
  const pending = model.canEdit(contract.declaration) ? pendingCapabilities(model, breakdown) : [];
  const uses = clientUsesOf(model, breakdown);
  const rowsOf = (names: readonly string[]): MatrixRow[] =>
    names
      .flatMap((name) => membersOf(model, contract).get(name) ?? [])
      .map((member) => matrixRowOf(model, member, breakdown, implementers));
  const named = ({ client, checked }: ClientUse, capability?: Capability): MatrixGroup["clients"][number] => ({
    name: qualifiedName(client.slot),
    at: positionOfName(client.slot),
    checked: checked.some((other) => other === capability),
  });
  const groups: MatrixGroup[] = [
    ...capabilities.map((capability) => ({
      name: capability.name,
      flag: capability.flag?.name ?? null,
      proposed: pending.includes(capability),
      needsName: capability.needsName,
      members: rowsOf(capability.members),
      clients: uses.filter(({ needed }) => needed.includes(capability)).map((use) => named(use, capability)),
    })),
    {
      name: null,
      flag: null,
      proposed: false,
      members: rowsOf(core),
      clients: uses.filter(({ needed }) => needed.length === 0).map((use) => named(use)),
    },
  ];
  return {
    ...contractPlaceOf(contract),
    implementers: implementers.map(({ name, node: own, abstract }) => ({ name, at: positionOfName(own), abstract })),
    groups: groups.filter(({ members }) => members.length > 0),
  };
}

function matrixRowOf(
  model: Model,
  member: Member,
  { contract, capabilities }: Breakdown,
  implementers: readonly Implementer[],
): MatrixRow {
  const flag = capabilities
    .flatMap(({ flag: own }) => own?.question ?? [])
    .find(({ member: name, field, operand }) => name === member.name && field === undefined && !operand);
  const [first] = member.declarations;
  return {
    name: member.name,
    at: positionOfName(first ?? contract.declaration),
    origin: member.own ? null : ownerName(first),
    cells: implementers.map((implementer) => {
      const { node } = implementer;
      const { declaration } = supportOf(model, node, member.name);
      const level = shownLevelOf(model, implementer, member.name);
      const isInherited = declaration && !contains(node, declaration);
      const cell = {
        level,
        at: positionOfName(declaration ?? node),
        origin: isInherited ? ownerName(declaration) : null,
      };
      const answers = flag && (level === "implemented" || level === "noop");
      return answers ? { ...cell, answer: `${constantAnswer(model, node, flag) ?? "varies"}` as const } : cell;
    }),
  };
}

/** The name of the type or literal that declares a member. */
function ownerName(member: ts.Node | undefined): string | null {
  const owner = ts.findAncestor(member?.parent, (n) => isContractDeclaration(n) || ts.isObjectLiteralExpression(n));
  return owner ? displayName(owner) : null;
}

interface ClientUse {
  readonly client: Client;
  readonly needed: readonly Capability[];
  readonly checked: readonly Capability[];
}

/** A client whose value escapes may use anything, which says nothing about one capability. It is left out. */
function clientUsesOf(model: Model, { contract, capabilities }: Breakdown): ClientUse[] {
  const types = [contract, ...capabilities.flatMap(({ declared }) => declared ?? [])];
  return unique(types.flatMap((type) => clientsOf(model, type))).flatMap((client): ClientUse[] => {
    if (model.isInTest(client.slot)) return [];
    model.checkCancelled();
    const usage = widthOf(model, client);
    const { members, escape } = usage?.needs ?? needsOf(model, client);
    if (escape || members.size === 0) return [];
    const needed = capabilities.filter((capability) => capability.members.some((name) => members.has(name)));
    const optional = usage?.optional ?? [];
    const checked = needed.filter(({ name }) => optional.some((other) => other.name === name));
    return [{ client, needed, checked }];
  });
}
