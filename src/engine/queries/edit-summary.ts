import ts from "typescript";
import type { EditSummary } from "../../protocol";
import { unique } from "../basics/collections";
import {
  contractOf,
  contractsIn,
  isAbstract,
  membersOf,
  publicMembersOf,
  subtypesOf,
  type Contract,
  type Member,
} from "../contracts/contracts";
import type { Draft } from "../edits/draft";
import { isExported } from "../program/symbols";
import { stubsIn, type Stub } from "../stubs/stubs";
import { displayName, memberName, qualifiedName } from "../syntax/names";
import { hasModifier } from "../syntax/nodes";

/** The figures of a finished draft. `wanted` are the stubs that the refactoring set out to remove. */
export function summaryOf(draft: Draft, wanted: readonly Stub[]): EditSummary {
  const { model } = draft.project;
  const { checks, changedErrors, changedExports } = draft.remarks;
  const changed = [...draft.texts.keys()].flatMap((fileName) => model.program.getSourceFile(fileName) ?? []);
  const isGone = ({ declaration, name }: Stub): boolean => {
    const located = draft.locate(declaration);
    return !located || memberName(located) !== name || hasModifier(located, ts.SyntaxKind.AbstractKeyword);
  };
  return {
    stubsRemoved: changed.flatMap((file) => stubsIn(model, file)).filter(isGone).length,
    stubsLeft: unique(wanted).filter((stub) => !isGone(stub)).length,
    checksAdded: checks.length,
    errorsChanged: [...changedErrors].sort(),
    exportsChanged: unique([...typesOfferingLess(draft, changed), ...changedExports]).sort(),
  };
}

/** The exported classes and interfaces that lose a member, or are gone. */
function typesOfferingLess(draft: Draft, changed: readonly ts.SourceFile[]): string[] {
  const { model } = draft.project;
  const offersLess = (contract: Contract): boolean => {
    const located = draft.locate(contract.declaration);
    const after = located && displayName(located) === contract.name ? contractOf(draft.model, located) : undefined;
    if (!after) return true;
    const members = membersOf(draft.model, after);
    const isWeaker = ({ name, optional }: Member): boolean =>
      members.get(name)?.optional !== optional && members.get(name)?.optional !== false;
    return publicMembersOf(model, contract).some(isWeaker) || (isAbstract(after) && !isAbstract(contract));
  };
  const edited = changed
    .flatMap((file) => contractsIn(model, file))
    .filter((contract) => model.owns(contract.declaration) && offersLess(contract));
  return unique([...edited, ...edited.flatMap((contract) => subtypesOf(model, contract)).filter(offersLess)])
    .filter(({ declaration }) => isExported(model, declaration) && !model.isInTest(declaration))
    .map(({ declaration }) => qualifiedName(declaration));
}
