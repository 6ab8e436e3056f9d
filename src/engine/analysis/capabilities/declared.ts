import ts from "typescript";
import { best } from "../../basics/collections";
import { folderOf } from "../../basics/paths";
import { isCallable } from "../../reading/contracts/callables";
import {
  ancestryOf,
  basesOf,
  contractOf,
  isClass,
  isContractDeclaration,
  isMethod,
  membersOf,
  publicMembersOf,
  typeOfContract,
  type Contract,
} from "../../reading/contracts/contracts";
import { kept } from "../../reading/program/kept";
import { cached, type Model } from "../../reading/program/model";
import { acrossFiles } from "../../reading/program/project-tables";
import { isExported } from "../../reading/program/symbols";
import { indexOf } from "../../reading/syntax/file-index";
import { candidateFlags, isAbout, namedFlags } from "../flags/flag-links";
import type { Flag } from "../flags/flags";
import { guardsAsking } from "../flags/guards";
import { hasClues } from "../support/clues";
import type { Group } from "../topics/groups";

/** The groups that a contract's own heritage spells out, as in `Stream extends Readable, Writable`. */
export const declaredGroups = kept((model, contract: Contract): Group[] => {
  if (isClass(contract)) return [];
  const bases = basesOf(model, contract);
  const [only] = bases;
  const hasOwn = publicMembersOf(model, contract).some((member) => member.own);
  const sharing = only && bases.length === 1 && !hasOwn ? [only, ...basesOf(model, only)] : bases;
  if (sharing.length < 2) return [];
  const inCore = (name: string): boolean => sharing.every((base) => membersOf(model, base).has(name));
  const groups = bases.map((base) => publicMembersOf(model, base).filter(({ name }) => !inCore(name)));
  const seen = new Set<string>();
  return groups
    .filter(
      (members) =>
        members.some((member) => isMethod(model, member)) ||
        members.some(({ name }) => hasGuard(model, contract, name)),
    )
    .map((members) => members.map(({ name }) => name).filter((name) => !seen.has(name) && seen.add(name)))
    .filter((members) => members.length > 0)
    .map((members) => ({
      members,
      flag:
        hasClues(model, contract) || members.some((name) => hasGuard(model, contract, name))
          ? declaredFlag(model, contract, members)
          : undefined,
    }));
});

const guardsOn = cached((model, contract: Contract) =>
  guardsAsking(model, (name) => membersOf(model, contract).has(name)),
);

function hasGuard(model: Model, contract: Contract, member: string): boolean {
  return guardsOn(model, contract).some(
    (guard) => guard.checks.every(({ question }) => question.member !== member) && guard.grants.has(member),
  );
}

/** With the stubs gone, a flag is known by the guard that reads it, or by its name. */
function declaredFlag(model: Model, contract: Contract, members: readonly string[]): Flag | undefined {
  const flags = candidateFlags(model, contract).filter((flag) => !members.includes(flag.question.member));
  const guarded = flags.find((flag) =>
    guardsOn(model, contract).some((guard) => {
      const [check, more] = guard.checks;
      const reads = !more && check?.question.key === flag.question.key && check.positive !== flag.negative;
      return reads && members.every((member) => guard.grants.has(member));
    }),
  );
  return (
    guarded ??
    namedFlags(model, contract).find((flag) => flags.includes(flag) && members.some((name) => isAbout(flag, name)))
  );
}

const typeMembersNamed = acrossFiles((file) => indexOf(file).typeMembers);

/** An interface that already stands for a group, whoever wrote it. It has the group's members and no other's. */
export function interfaceFor(
  model: Model,
  contract: Contract,
  group: Group,
  core: ReadonlySet<string>,
): Contract | undefined {
  const [first] = group.members;
  const isOptional = (name: string): boolean => membersOf(model, contract).get(name)?.optional ?? false;
  const standsFor = (candidate: Contract): boolean => {
    if (candidate === contract || isClass(candidate)) return false;
    const members = membersOf(model, candidate);
    const isOwn = (name: string): boolean => group.members.includes(name) || core.has(name) || isOptional(name);
    const promises = (name: string): boolean => {
      const [own, wanted] = [members.get(name), membersOf(model, contract).get(name)];
      // A type that only maps the same names to data promises no method.
      return (
        !!own && !(group.optional && own.optional) && (!wanted || isCallable(model, own) === isCallable(model, wanted))
      );
    };
    const ownOthers = [...members.values()].filter(
      (member) => member.own && !group.members.includes(member.name) && isMethod(model, member),
    );
    return (
      group.members.every(promises) && [...members.keys()].every(isOwn) && ownOthers.length <= group.members.length
    );
  };
  const own = publicMembersOf(model, contract).filter((member) => member.own);
  const addsOnlyThis = own.length === group.members.length && own.every(({ name }) => group.members.includes(name));
  if (addsOnlyThis && !group.optional && !isClass(contract) && basesOf(model, contract).length > 0) return contract;
  const inherited = ancestryOf(model, contract).filter(standsFor);
  // A combination of one capability has the same members as that capability, which is the one that declares them.
  const fit = (base: Contract): number =>
    (membersOf(model, base).get(first ?? "")?.own ? 0.5 : 0) - membersOf(model, base).size;
  if (inherited.length > 0 || first === undefined) return best(inherited, fit);

  const folder = folderOf(contract.declaration.getSourceFile().fileName);
  const requiredBy = (candidate: Contract): number =>
    publicMembersOf(model, candidate).filter(({ name, optional }) => !optional && isOptional(name)).length;
  return typeMembersNamed(model, first)
    .map(({ parent }) => ts.findAncestor(parent, (node) => !ts.isTypeNode(node)))
    .flatMap((owner) => (owner && isContractDeclaration(owner) && contractOf(model, owner)) || [])
    .find((candidate) => {
      const isNameable =
        isExported(model, candidate.declaration) ||
        candidate.declaration.getSourceFile() === contract.declaration.getSourceFile();
      if (!standsFor(candidate) || !isNameable || model.isInTest(candidate.declaration)) return false;
      const extendsIt = ancestryOf(model, candidate).some((base) => ancestryOf(model, contract).includes(base));
      if (group.optional) return extendsIt && requiredBy(candidate) === group.members.length;
      // One with bases of its own is a part of some other contract.
      if (!basesOf(model, candidate).every((base) => base !== contract && ancestryOf(model, contract).includes(base)))
        return false;
      // One that is as much about the core fits by chance.
      const others = publicMembersOf(model, candidate).filter(
        (member) => member.own && isMethod(model, member) && core.has(member.name),
      );
      if (others.length >= group.members.length) return false;
      const near = folderOf(candidate.declaration.getSourceFile().fileName) === folder;
      const isGeneric = candidate.declaration.typeParameters !== undefined;
      return (
        near &&
        !isGeneric &&
        model.checker.isTypeAssignableTo(typeOfContract(model, contract), typeOfContract(model, candidate))
      );
    });
}
