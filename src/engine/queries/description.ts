import ts from "typescript";
import type { Description, Position, Summary } from "../../protocol";
import { implementerAt } from "../analysis/uses/cursor";
import { groupBy, unique } from "../basics/collections";
import { fileNameOf } from "../basics/paths";
import {
  ancestryOf,
  contractOf,
  contractsIn,
  isContractDeclaration,
  membersOf,
  type Contract,
} from "../reading/contracts/contracts";
import { contractsFulfilledBy } from "../reading/contracts/implementers";
import type { Model } from "../reading/program/model";
import { symbolAt } from "../reading/program/symbols";
import { nameNode, qualifiedName } from "../reading/syntax/names";
import { positionOfName } from "./positions";
import { summaryAt } from "./summary";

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
    ({ declarations }) => {
      const owner = ts.findAncestor(declarations[0], isContractDeclaration);
      return owner && contractOf(model, owner);
    },
  );
  const all = unique([...bases, ...[...inherited.keys()].flatMap((base) => base ?? [])]);
  const nameOf = ({ name, declaration: base }: Contract): string => {
    const hasNamesake = [own, ...all].some((other) => other?.name === name && other.declaration !== base);
    const inFull =
      qualifiedName(base) === name ? `${name} (${fileNameOf(base.getSourceFile().fileName)})` : qualifiedName(base);
    return hasNamesake ? inFull : name;
  };
  return {
    ...summary,
    inherits: all.map((base) => ({ name: nameOf(base), members: inherited.get(base)?.map(({ name }) => name) ?? [] })),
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
