import ts from "typescript";
import type { Description, Position, Summary } from "../protocol";
import { groupBy, unique } from "./collections";
import { ownerName } from "./matrix";
import { ancestryOf, contractOf, contractsIn, isContractDeclaration, membersOf } from "./model/contracts";
import { implementerAt } from "./model/cursor";
import { contractsFulfilledBy } from "./model/implementers";
import type { Model } from "./model/model";
import { symbolAt } from "./model/symbols";
import { positionOfName } from "./positions";
import { summaryAt } from "./summary";
import { nameNode } from "./syntax/names";

/** Describes the contract or implementer that a name declares or refers to, if it has to do with capabilities. */
export function descriptionAt(model: Model, node: ts.Node): Description | undefined {
  if (!ts.isIdentifier(node)) return undefined;
  const implementer = implementerAt(node);
  const declaration =
    implementer && nameNode(implementer) === node
      ? implementer
      : symbolAt(model, node)?.declarations?.find(isContractDeclaration);
  const summary = declaration && model.owns(declaration) && summaryAt(model, nameNode(declaration));
  if (!summary) return undefined;

  const own = ts.isObjectLiteralExpression(declaration) ? undefined : contractOf(model, declaration);
  const bases = ts.isObjectLiteralExpression(declaration)
    ? contractsFulfilledBy(model, declaration)
    : own
      ? ancestryOf(model, own).slice(1)
      : [];
  const inherited = groupBy(
    own ? [...membersOf(model, own).values()].filter((member) => !member.own) : [],
    ({ declarations }) => ownerName(declarations[0]),
  );
  const names = unique([...bases.map(({ name }) => name), ...[...inherited.keys()].flatMap((name) => name ?? [])]);
  return {
    ...summary,
    inherits: names.map((name) => ({ name, members: inherited.get(name)?.map((member) => member.name) ?? [] })),
  };
}

/** The summary of each type in a file that has one. */
export function summariesIn(model: Model, file: ts.SourceFile): (Summary & { at: Position })[] {
  return contractsIn(model, file).flatMap(({ declaration }) => {
    model.checkCancelled();
    const summary = declaration.getSourceFile() === file && summaryAt(model, nameNode(declaration));
    // A capability's own interface would only repeat what its combination says.
    const isRepeat = summary && summary.kind === "contract" && summary.name !== nameNode(declaration).getText();
    return summary && !isRepeat ? [{ ...summary, at: positionOfName(declaration) }] : [];
  });
}
