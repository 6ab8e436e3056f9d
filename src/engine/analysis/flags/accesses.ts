import ts from "typescript";
import { groupBy } from "../../basics/collections";
import { membersOf, type Contract } from "../../reading/contracts/contracts";
import { declarationsIn } from "../../reading/contracts/implementers";
import { kept } from "../../reading/program/kept";
import { cached, type Model } from "../../reading/program/model";
import { memberUsesOf, referencesToAny, type Reference, type Search } from "../../reading/program/references";
import { indexOf } from "../../reading/syntax/file-index";
import { isAccess, type Access } from "../../reading/syntax/names";
import { unwrap } from "../../reading/syntax/nodes";
import { allImplementersOf } from "../support/all-implementers";
import { checkInPattern, checkOn, type Check } from "./checks";

/** The mentions of a contract's member, through the contract's type or an implementer's. */
function findMentions(model: Model, contract: Contract, name: string, search?: Search): Reference[] {
  const passes = ({ parent }: ts.Node): boolean =>
    (isAccess(parent) || ts.isBindingElement(parent)) && search?.prefilter?.(parent) === true;
  model.note(name);
  if (search?.prefilter && !memberUsesOf(model, name).some(passes)) return [];
  const declarations = new Set([
    ...(membersOf(model, contract).get(name)?.declarations ?? []),
    ...allImplementersOf(model, contract).flatMap(({ node }) => declarationsIn(model, node, name)),
  ]);
  return referencesToAny(model, [name], declarations, search);
}

export const accessesOf = kept((model, contract: Contract, name: string): Access[] =>
  findMentions(model, contract, name).filter(isAccess),
);

export function accessesIn(model: Model, file: ts.SourceFile, contract: Contract, name: string): Access[] {
  return indexOf(file).memberUses.has(name) ? (accessesByFile(model, contract, name).get(file) ?? []) : [];
}

const accessesByFile = cached((model, contract: Contract, name: string) =>
  groupBy(accessesOf(model, contract, name), (access) => access.getSourceFile()),
);

/** The accesses of a member that pass a test of their syntax, which spares the checker all the others. */
export function accessesWhere(
  model: Model,
  contract: Contract,
  name: string,
  isWanted: (access: Access) => boolean,
): Access[] {
  return findMentions(model, contract, name, { prefilter: (mention) => isAccess(mention) && isWanted(mention) }).filter(
    isAccess,
  );
}

/** The reads of a member, seen as checks. */
export function checksOfMember(
  model: Model,
  contract: Contract,
  name: string,
  isWanted: (check: Check) => boolean = () => true,
): Check[] {
  const wanted = (mention: Reference): Check[] => [checkWith(model, mention) ?? []].flat().filter(isWanted);
  return findMentions(model, contract, name, { prefilter: (mention) => wanted(mention).length > 0 }).flatMap(wanted);
}

function checkWith(model: Model, mention: Reference): Check | undefined {
  if (ts.isBindingElement(mention)) return checkInPattern(mention);
  return isAccess(mention) ? checkOn(model, unwrap(mention.expression)) : undefined;
}
