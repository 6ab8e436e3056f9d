import ts from "typescript";
import { closure } from "../../collections";
import type { Edit } from "../../edits/edit";
import { nameAt } from "../../edits/transplant";
import { angled } from "../../edits/type-parameters";
import { introduces } from "../../model/capabilities";
import { clientsOf, type Client } from "../../model/clients";
import { isCallable } from "../../model/callables";
import {
  contractNamedBy,
  heritageOf,
  isClass,
  isContractDeclaration,
  membersOf,
  publicMembersOf,
  type Contract,
  type Member,
} from "../../model/contracts";
import { contractAt } from "../../model/cursor";
import type { Model } from "../../model/model";
import { isAssignable, isMutator } from "../../model/mutators";
import { Namer, splitPrefix } from "../../model/naming";
import { NeedsSolver } from "../../model/needs";
import { Refusal } from "../../model/refusal";
import type { Escape } from "../../model/steps";
import { contractFor, interfacesIn } from "../../model/subjects";
import { symbolAt } from "../../model/symbols";
import { hardObstacle, literalsGivenTo, softObstacle } from "../../model/weakening";
import type { ContractDeclaration } from "../../syntax/file-index";
import { isAccess } from "../../syntax/names";
import { descendants, hasBody, isWritten } from "../../syntax/nodes";
import { checkMovable, extractBase } from "./extraction";
import { checkPicks, declaredIn, move, relocate } from "./move";

export const extractReadonlyView = move({
  id: "extract-readonly-view",
  title: "Extract read-only view",
  target: "a contract that has both readers and mutators",
  subjectAt: (model, node) => contractAt(model, node)?.declaration,
  subjectsIn: (model, file) =>
    interfacesIn(file).filter((declaration) => {
      const contract = declaration.members.some(ts.isMethodSignature) && contractFor(model, declaration);
      const readers = contract
        ? ownMembers(model, contract).filter((member) => !isMutator(model, contract, member))
        : [];
      return contract && readingClients(model, contract, new Set(readers.map(({ name }) => name))).length > 0;
    }),
  plan(model, home, { picked }) {
    const contract = contractFor(model, home);
    const own = ownMembers(model, contract);
    checkPicks(
      picked ?? [],
      own.filter((member) => isCallable(model, member)).map(({ name }) => name),
      home,
    );
    const changes = (member: Member): boolean =>
      picked?.length ? picked.includes(member.name) : isMutator(model, contract, member);
    const frozen = own.filter((member) => isAssignable(model, member));
    const members = own.filter((member) => !changes(member) && !frozen.includes(member));
    if (members.length === own.length) throw new Refusal(`${contract.name} declares nothing that changes it`, home);
    if (members.length + frozen.length === 0) throw new Refusal(`Every member of ${contract.name} changes it`, home);
    // The compiler takes no value for a type of optional members unless the two have one in common.
    if ([...members, ...frozen].every(({ optional }) => optional) && own.some(({ optional }) => !optional))
      throw new Refusal(
        `The view would have only optional members, which a ${contract.name} may lack altogether`,
        home,
      );
    checkMovable(home, members);
    const bases = (ts.isInterfaceDeclaration(home) ? heritageOf(home) : []).filter((reference) => {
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
    const name = new Namer(model).take([`${prefix}Readonly${noun}`, `${prefix}${noun}View`], home);
    return { home, name, members, frozen, bases };
  },
  write(start, extraction) {
    const draft = start.step((edit) => extractBase(edit, extraction));
    const view = declaredIn(draft, extraction.home.getSourceFile(), extraction.name);
    if (!isContractDeclaration(view)) return draft;
    return draft.step((edit) => {
      markCovariant(edit, view);
      takeView(edit, contractFor(edit.model, relocate(draft, extraction.home)), contractFor(edit.model, view));
    });
  },
});

function ownMembers(model: Model, contract: Contract): Member[] {
  return publicMembersOf(model, contract).filter(({ name }) => introduces(model, contract, name));
}

/** The parameters that only read, and the variables and fields that they reach. */
function readingClients(model: Model, contract: Contract, view: ReadonlySet<string>): Client[] {
  const stays = (node: ts.Node): Escape => ({ kind: "escape", node, why: "keeps its type" });
  const isInView = (needed: Iterable<string>): boolean => [...needed].every((name) => view.has(name));
  const all = clientsOf(model, contract);
  const solver = new NeedsSolver(model, {
    fixes: (client) =>
      !all.includes(client) || client.parts.length > 1 || literalsGivenTo(model, client).length > 0
        ? stays(client.slot)
        : (hardObstacle(model, client) ?? softObstacle(model, client)),
    rewrites(step) {
      const isAssigned = step.kind === "use" && isAccess(step.node) && isWritten(step.node);
      return isAssigned || (step.kind === "flow" && ts.isFunctionLike(step.to)) ? [stays(step.node)] : [step];
    },
    widens: (_client, needed) => (isInView(needed) ? view : membersOf(model, contract).keys()),
  });
  const reads = (client: Client): boolean => {
    const { escape, members } = solver.needsOf(client);
    return !escape && isInView(members.keys());
  };
  const readers = all.filter((client) => ts.isParameter(client.slot) && hasBody(client.slot.parent) && reads(client));
  return closure(readers, (client) => reachedBy(model, client).filter((next) => all.includes(next) && reads(next)));
}

function reachedBy(model: Model, client: Client): Client[] {
  const solver = new NeedsSolver(model);
  solver.needsOf(client);
  return solver.clients;
}

function takeView(edit: Edit, contract: Contract, view: Contract): void {
  const names = (type: Contract): string[] => type.declaration.typeParameters?.map(({ name }) => name.text) ?? [];
  for (const { parts } of readingClients(edit.model, contract, new Set(membersOf(edit.model, view).keys()))) {
    for (const { reference } of parts) {
      const isDirect = symbolAt(edit.model, reference.typeName) === contract.symbol;
      if (!isDirect && names(view).length > 0)
        throw new Refusal(`This alias hides the type arguments of ${contract.name}`, reference);
      const args = names(view).flatMap(
        (name) => reference.typeArguments?.[names(contract).indexOf(name)]?.getText() ?? [],
      );
      edit.replace(reference, nameAt(edit, view.declaration, reference, false, contract.declaration) + angled(args));
    }
  }
}

const covariant =
  /^(Promise|PromiseLike|Iterable|IterableIterator|Iterator|AsyncIterable|Array|Readonly(Array|Set|Map)?)$/;

/** Marks with `out` the type parameters whose values only ever leave the view. */
function markCovariant(edit: Edit, view: ContractDeclaration): void {
  const comesOut = (mention: ts.Node): boolean => {
    let isOutput = true;
    for (let node = mention.parent; node !== view; node = node.parent) {
      const keeps = ts.isTypeReferenceNode(node)
        ? covariant.test(node.typeName.getText())
        : ts.isTypeOperatorNode(node)
          ? node.operator === ts.SyntaxKind.ReadonlyKeyword
          : ![
              ts.isConditionalTypeNode,
              ts.isMappedTypeNode,
              ts.isIndexedAccessTypeNode,
              ts.isTypeParameterDeclaration,
              ts.isHeritageClause,
              ts.isImportTypeNode,
            ].some((is) => is(node));
      if (!keeps) return false;
      if (ts.isParameter(node)) isOutput = !isOutput;
    }
    return isOutput;
  };
  for (const parameter of ts.isInterfaceDeclaration(view) ? (view.typeParameters ?? []) : []) {
    const mentions = descendants(view, ts.isTypeReferenceNode).filter(
      (mention) => mention.getText() === parameter.name.text,
    );
    if (!parameter.modifiers && mentions.every(comesOut))
      edit.insert(view.getSourceFile(), parameter.getStart(), "out ");
  }
}
