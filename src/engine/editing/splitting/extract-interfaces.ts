import type ts from "typescript";
import { pendingCapabilities, type Breakdown } from "../../analysis/capabilities/capabilities";
import { needsOf } from "../../analysis/flow/needs";
import { clientsOf } from "../../reading/contracts/clients";
import { ancestryOf, membersOf } from "../../reading/contracts/contracts";
import type { Edit } from "../edits/edit";
import { changeHeritage } from "../edits/heritage";
import { signatureLinesOf } from "../refactoring-steps/signatures";
import { TypeWriter, type MemberLine } from "../refactoring-steps/type-writer";

/** Splits a class: it keeps its members, and implements one new interface for each capability. */
export function extractInterfaces(edit: Edit, breakdown: Breakdown, declaration: ts.ClassLikeDeclaration): void {
  const { model } = edit;
  const { contract, capabilities } = breakdown;
  const writer = new TypeWriter(edit, declaration);
  const linesOf = (names: readonly string[]): MemberLine[] =>
    names
      .flatMap((name) => membersOf(model, contract).get(name) ?? [])
      .filter((member) => member.own)
      .flatMap((member) => signatureLinesOf(edit, member));

  // A class's core can be large. Clients need an interface only for the flags, and for what they use beside a capability.
  const pending = pendingCapabilities(model, breakdown);
  const needs = clientsOf(model, contract).map((client) => needsOf(model, client));
  const partial = needs.filter(
    ({ members, escape }) =>
      !escape && pending.some((capability) => capability.members.some((name) => members.has(name))),
  );
  const isFlag = (name: string): boolean => capabilities.some(({ flag }) => flag?.question.member === name);
  const isRequired = (name: string): boolean => !membersOf(model, contract).get(name)?.optional;
  const coreLines = linesOf(
    breakdown.core.filter(
      (name) => isRequired(name) && (isFlag(name) || partial.some(({ members }) => members.has(name))),
    ),
  );
  const needsCore = coreLines.length > 0 && pending.some(({ declared, optional }) => !declared && !optional);
  const core = needsCore ? [writer.declare(breakdown.coreName, [], coreLines)] : [];

  const implemented = pending.flatMap(({ name, members, declared, optional }) => {
    if (declared)
      return ancestryOf(model, contract).includes(declared)
        ? []
        : (edit.imports.spell(declared.declaration, declaration, false)?.use() ?? []);
    const { text } = writer.declare(name, optional ? [] : core, linesOf(members));
    return optional ? [] : [text];
  });
  writer.writeAbove();
  changeHeritage(edit, declaration, [], implemented);
}
