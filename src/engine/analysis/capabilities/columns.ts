import { isClass, publicMembersOf, type Contract, type Member } from "../../reading/contracts/contracts";
import type { Implementer } from "../../reading/contracts/implementers";
import { cached } from "../../reading/program/model";
import { implementersOf } from "../support/all-implementers";
import { isNullObject } from "../support/null-objects";
import { lacks, supportOf, type Support } from "../support/support";
import { isTemplate } from "../support/templates";

/** One member's column of the support table. */
export interface Column {
  readonly member: Member;
  readonly name: string;
  readonly position: number;
  readonly cells: readonly Support[];
  /** The rows of the implementers that lack the member. Equal for members that are supported together. */
  readonly lacking: string;
}

export interface SupportTable {
  readonly contract: Contract;
  readonly rows: readonly Implementer[];
  readonly columns: readonly Column[];
}

export const supportTableOf = cached((model, contract: Contract): SupportTable => {
  const all = implementersOf(model, contract);
  const members = publicMembersOf(model, contract);
  const hasStub = ({ node }: Implementer): boolean => members.some(({ name }) => supportOf(model, node, name).stub);
  // A null object lacks everything, so beside an implementer that lacks a part it would leave no core.
  const real = all.filter(({ node }) => !isNullObject(model, node));
  const rows = real.some(hasStub) ? real : all;
  const table = members.map((member) => {
    model.checkCancelled();
    return { member, cells: rows.map(({ node }) => supportOf(model, node, member.name)) };
  });
  // A class that does not compile lacks required members. That is an error in it, not a capability.
  const isGap = (member: Member, cell: Support): boolean => lacks(cell) && (member.optional || cell.stub !== undefined);
  const isLasting = ({ stub }: Support, row: number): boolean =>
    !stub?.unfinished && !(rows[row] && isTemplate(model, rows[row].node));
  // Unfinished stubs and templates shape nothing, unless they are all that a user who asks for a split can mean.
  const hasLasting = table.some(({ cells }) =>
    cells.some((cell, row) => cell.stub && lacks(cell) && isLasting(cell, row)),
  );
  const columns = table.flatMap(({ member, cells }, position): Column[] => {
    const counts = (cell: Support, row: number): boolean =>
      isGap(member, cell) && (!hasLasting || isLasting(cell, row));
    const lacking = cells.flatMap((cell, row) => (counts(cell, row) ? [row] : [])).join();
    // A class's `_member` is there for its subclasses, not for its clients.
    const isInternal = isClass(contract) && member.name.startsWith("_") && (member.optional || lacking === "");
    return isInternal ? [] : [{ member, name: member.name, position, cells, lacking }];
  });
  return { contract, rows, columns };
});

export function namesOf(columns: readonly Column[]): string[] {
  return [...columns].sort((a, b) => a.position - b.position).map(({ name }) => name);
}

/** The number of bodies that set two members apart. A noop may stand for either side, and subclasses count with their base. */
export function distanceOf({ rows }: SupportTable, a: Column, b: Column): number {
  const owners = a.cells.flatMap((cell, row) => {
    const other = b.cells[row];
    const isOpen = ({ level, deferred }: Support): boolean => level === "noop" || deferred === true;
    if (!other || isOpen(cell) || isOpen(other) || lacks(cell) === lacks(other)) return [];
    return [(lacks(cell) ? cell : other).stub?.owner ?? rows[row]?.node];
  });
  return new Set(owners).size;
}
