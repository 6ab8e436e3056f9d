import ts from "typescript";
import { introduces } from "../../analysis/capabilities/capabilities";
import { isAssignable, isMutator } from "../../analysis/support/mutators";
import { Namer, splitPrefix } from "../../analysis/topics/naming";
import { contractAt } from "../../analysis/uses/cursor";
import { contractFor, interfacesIn } from "../../analysis/uses/declarations-at";
import { withArticle } from "../../basics/wording";
import { checkMovable, extractBase } from "../../editing/refactoring-steps/extraction";
import { checkPicks } from "../../editing/refactoring-steps/refusals";
import { contractIn, declaredIn } from "../../editing/refactoring-steps/relocation";
import { singleTarget } from "../../editing/refactoring-steps/single-target";
import { isCallable } from "../../reading/contracts/callables";
import {
  contractNamedBy,
  heritageOf,
  isClass,
  isContractDeclaration,
  membersOf,
  publicMembersOf,
  type Contract,
  type Member,
} from "../../reading/contracts/contracts";
import type { Model } from "../../reading/program/model";
import { Refusal } from "../../reading/program/refusal";
import { markCovariant } from "./covariance";
import { readingClients, takeView } from "./readers";

export const extractReadonlyView = singleTarget({
  id: "extract-readonly-view",
  title: "Extract read-only view",
  target: "a contract that has both readers and mutators",
  manual: {
    details:
      "Moves the members that only read into a read-only base interface. A method counts as a mutator by its verb, by having no result, or by an implementer that changes its own state in it; `--pick <method>` names the mutators instead. Parameters that only read take the view, with the variables and fields that they reach. A type parameter whose values only leave the view is marked `out`.",
    example: `
export interface List<T> {
  label: string;
  at(index: number): T;
  add(item: T): void;
}

export function first<T>(list: List<T>): T {
  return list.at(0);
}
export function repeat<T>(list: List<T>): void {
  list.add(first(list));
}
`,
    alone: true,
    target: "List",
  },
  subjectAt: (model, node) => contractAt(model, node)?.declaration,
  subjectsIn: (model, file) =>
    interfacesIn(model, file).filter((declaration) => {
      const contract = declaration.members.some(ts.isMethodSignature) && contractFor(model, declaration);
      const readers = contract
        ? ownMembers(model, contract).filter((member) => !isMutator(model, contract, member))
        : [];
      return contract && readingClients(model, contract, new Set(readers.map(({ name }) => name))).length > 0;
    }),
  plan(model, declaringType, { picked }) {
    const contract = contractFor(model, declaringType);
    const own = ownMembers(model, contract);
    checkPicks(
      picked ?? [],
      own.filter((member) => isCallable(model, member)).map(({ name }) => name),
      declaringType,
    );
    const changes = (member: Member): boolean =>
      picked?.length ? picked.includes(member.name) : isMutator(model, contract, member);
    const frozen = own.filter((member) => isAssignable(model, member));
    const members = own.filter((member) => !changes(member) && !frozen.includes(member));
    if (members.length === own.length)
      throw new Refusal(`${contract.name} declares nothing that changes it`, declaringType);
    if (members.length + frozen.length === 0)
      throw new Refusal(`Every member of ${contract.name} changes it`, declaringType);
    // A type with only optional members is a weak type: the compiler rejects a value that has none of them.
    if ([...members, ...frozen].every(({ optional }) => optional) && own.some(({ optional }) => !optional))
      throw new Refusal(
        `The view would have only optional members, which ${withArticle(contract.name)} may lack altogether`,
        declaringType,
      );
    checkMovable(declaringType, members);
    const bases = (ts.isInterfaceDeclaration(declaringType) ? heritageOf(declaringType) : []).filter((reference) => {
      const base = contractNamedBy(model, reference);
      const isPlain = (member: Member): boolean =>
        !isAssignable(model, member) && !membersOf(model, contract).get(member.name)?.own;
      return (
        base &&
        !isClass(base) &&
        publicMembersOf(model, base).every((member) => isPlain(member) && !isMutator(model, base, member))
      );
    });
    const [prefix, noun] = splitPrefix(contract.name);
    const name = new Namer(model).take([`${prefix}Readonly${noun}`, `${prefix}${noun}View`], declaringType);
    return { declaringType, name, members, frozen, bases };
  },
  write(start, extraction) {
    const draft = start.step((edit) => extractBase(edit, extraction));
    const view = declaredIn(draft, extraction.declaringType.getSourceFile(), extraction.name);
    if (!isContractDeclaration(view)) return draft;
    return draft.step((edit) => {
      markCovariant(edit, view);
      takeView(edit, contractIn(draft, extraction.declaringType), contractFor(edit.model, view));
    });
  },
});

function ownMembers(model: Model, contract: Contract): Member[] {
  return publicMembersOf(model, contract).filter(({ name }) => introduces(model, contract, name));
}
