// What another package has to spell for a migration to matter to it. A host loads no dependent that spells none of it.
import ts from "typescript";
import { allImplementersOf } from "../analysis/support/all-implementers";
import { projectStubs } from "../analysis/support/clues";
import { contractAt } from "../analysis/uses/cursor";
import { append, unique } from "../basics/collections";
import { dependentsOf } from "../editing/drafts/dependents";
import {
  ancestryOf,
  contractsIn,
  isMethod,
  membersOf,
  subtypesOf,
  type Contract,
} from "../reading/contracts/contracts";
import type { Model } from "../reading/program/model";
import { topStatementOf } from "../reading/syntax/declarations";
import { exported, namesGivenBy, type Path } from "../reading/syntax/name-links";

/**
 * The exports whose types lead to the contracts at some nodes, or else to any contract with a method, and the stubbed
 * members. The member's name alone would not do: a type that loses it also narrows and converts differently.
 */
export function namesAtStake(model: Model, nodes?: readonly ts.Node[]): string[] | undefined {
  const hasMethod = (one: Contract): boolean => [...membersOf(model, one).values()].some((m) => isMethod(model, m));
  const chosen = nodes
    ? nodes.flatMap((node) => contractAt(model, node) ?? [])
    : model.files.flatMap((file) => contractsIn(model, file)).filter(hasMethod);
  if (nodes && chosen.length < nodes.length) return undefined;
  const family = unique(
    chosen.flatMap((one) => [one, ...subtypesOf(model, one)]).flatMap((one) => [one, ...ancestryOf(model, one)]),
  );
  const stubs = projectStubs(model).filter(({ contracts }) => !nodes || contracts.some((one) => family.includes(one)));
  const declarations = [
    ...family.flatMap((one) => one.declarations),
    ...(nodes ? family.flatMap((one) => allImplementersOf(model, one)) : []).map(({ node }) => node),
    ...stubs.map(({ owner }) => owner),
  ];
  const changes = new Map<ts.SourceFile, Path[]>();
  for (const node of declarations.filter((one) => model.owns(one))) {
    const statement = topStatementOf(node);
    const paths = ts.isSourceFile(statement) ? [[exported]] : namesGivenBy(statement as ts.Statement);
    for (const path of paths) append(changes, node.getSourceFile(), path);
  }
  const names = dependentsOf(model, changes).paths?.flatMap(([first, name]) => (first === exported ? [name] : []));
  // A module that changes as a whole has no name to spell.
  return names?.every((name) => name !== undefined) ? unique([...names, ...stubs.map(({ name }) => name)]) : undefined;
}
