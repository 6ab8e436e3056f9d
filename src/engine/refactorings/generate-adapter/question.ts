import ts from "typescript";
import type { Choices } from "../../../protocol";
import { bindingsOf } from "../../analysis/proofs/loading";
import { unique } from "../../basics/collections";
import { typeParameterNames } from "../../editing/edits/type-parameters";
import type { Place } from "../../editing/refactoring-steps/refactoring";
import { refusalFrom } from "../../editing/refactoring-steps/refusals";
import { isCallable } from "../../reading/contracts/callables";
import { contractOf, isContractDeclaration, publicMembersOf, type Contract } from "../../reading/contracts/contracts";
import { cached, type Model } from "../../reading/program/model";
import { Refusal } from "../../reading/program/refusal";
import { symbolAt } from "../../reading/program/symbols";
import { findType } from "./find-type";
import { candidatesFor } from "./fitting";
import { adaptableTo } from "./to-wide";

/** A type that fits in more ways than this only matches by accident of its signatures. */
const maxOptions = 12;

/** The options are wider contracts by name, `from Queue`, and `from Queue: add=push` where several members fit. */
export function adapterQuestion(model: Model, capability: Contract): Place["question"] {
  const wider = adaptableTo(model, capability).map(({ name }) => name);
  const foreign = foreignTypes(model)
    .map((type) => optionsFrom(model, capability, type))
    .sort((a, b) => a.length - b.length);
  const options = [...wider, ...foreign.flat()];
  const single = foreign.every((ofType) => unique(ofType.map((option) => option.split("=")[0])).length <= 1);
  return options.length > 1 || options.length > wider.length
    ? { prompt: `Adapt ${capability.name} to which contract, or from which type?`, options, single }
    : undefined;
}

/** The choices that an answer to the question stands for. */
export function choicesOf({ from, picked = [] }: Choices, at: ts.Node): { from?: string; picked: readonly string[] } {
  const answers = picked.map((pick) => /^from ([^:]+)(?:: (.+))?$/.exec(pick) ?? []);
  const types = unique(answers.map(([, type]) => type));
  if (types.every((type) => type === undefined)) return { from, picked };
  if (types.length > 1) throw new Refusal("One adapter adapts one type. Pick the options of only one", at);
  return { from: types[0], picked: answers.flatMap(([, , pair]) => pair ?? []) };
}

/** The classes and interfaces that the project imports and does not own, and the standard collections. */
const foreignTypes = cached((model): Contract[] => {
  const imported = model.files
    .flatMap(({ statements }) => statements.filter(ts.isImportDeclaration))
    .flatMap(({ importClause }) => (importClause ? bindingsOf(importClause) : []))
    .map((name) => symbolAt(model, name));
  const standard = ["Array", "Set", "Map"].map((name) =>
    model.checker.resolveName(name, undefined, ts.SymbolFlags.Type, false),
  );
  return unique([...imported, ...standard])
    .flatMap((symbol) => symbol?.declarations?.find(isContractDeclaration) ?? [])
    .flatMap((declaration) => (!model.owns(declaration) && contractOf(model, declaration)) || []);
});

function optionsFrom(model: Model, capability: Contract, contract: Contract): string[] {
  const [own, theirs] = [typeParameterNames(capability.declaration), typeParameterNames(contract.declaration)];
  const required = publicMembersOf(model, capability).filter(({ optional }) => !optional);
  if (theirs.length > own.length || !required.some((member) => isCallable(model, member))) return [];
  const values = new Map(theirs.map((name, index) => [name, own[index] ?? name]));
  const taken = new Set<string>();
  const pairs: string[] = [];
  for (const member of required) {
    const candidates = candidatesFor(model, capability, member, { contract, values });
    for (const name of candidates) taken.add(name);
    if (candidates.length > 1) pairs.push(...candidates.map((name) => `${member.name}=${name}`));
    if (candidates.length === 0 || pairs.length > maxOptions) return [];
  }
  const needsNoAdapter = required.every(({ name }) => taken.has(name));
  if (needsNoAdapter || taken.size < required.length || refusalFrom(() => findType(model, capability, contract.name)))
    return [];
  return pairs.length === 0 ? [`from ${contract.name}`] : pairs.map((pair) => `from ${contract.name}: ${pair}`);
}
