import ts from "typescript";
import { unique } from "../../basics/collections";
import { quoted } from "../../basics/wording";
import { clientsOf, type Client } from "../../contracts/clients";
import {
  ancestryOf,
  basesOf,
  contractNamedBy,
  contractsOfType,
  heritageOf,
  isClass,
  referenceName,
  subtypesOf,
  type Contract,
  type Member,
  type TypeReference,
} from "../../contracts/contracts";
import { ownDeclarations } from "../../contracts/implementers";
import type { Draft } from "../../edits/draft";
import { changeHeritage } from "../../edits/heritage";
import { nameAt } from "../../edits/transplant";
import { typeArgumentsText } from "../../edits/type-parameters";
import { stepsOf } from "../../flow/flow";
import { needsOf, pathOf } from "../../flow/needs";
import { stepsOfInstances } from "../../flow/reach";
import type { Model } from "../../program/model";
import { Refusal } from "../../program/refusal";
import type { GuardedCapability } from "../../refactoring-steps/guarded-capability";
import { declaredIn } from "../../refactoring-steps/new-declarations";
import { relocate } from "../../refactoring-steps/single-target";
import { usesOf } from "../../support/member-family";
import { displayName, isAccess } from "../../syntax/names";
import { callOf, descendants } from "../../syntax/nodes";
import { implementersLacking } from "../../uses/missing-members";

/** The mentions of a contract that have to name the capability, once its new members are optional. */
export function mentionsToUpgrade(model: Model, contract: Contract, members: readonly Member[]): TypeReference[] {
  const uses = members.flatMap(({ name, declarations }) => usesOf(model, name, declarations));
  const isOn = (heir: Contract, use: ts.Node): boolean =>
    isAccess(use) &&
    contractsOfType(model, model.checker.getTypeAtLocation(use.expression)).some((type) =>
      ancestryOf(model, type).includes(heir),
    );
  // Classes may fit an interface without saying so, so it asks for the members only where they are used on it.
  const heirs = heirsThatHave(model, contract, members).filter(
    (heir) => isClass(heir) || uses.some((use) => isOn(heir, use)),
  );
  const clients = clientsThatReach(
    model,
    contract,
    members,
    uses.filter((use) => !heirs.some((heir) => isOn(heir, use))),
  );
  checkNoneLacks(model, contract, members, clients);
  const mentions = [
    ...clients.flatMap(({ parts }) => parts.map(({ reference }) => reference)),
    ...heirs.flatMap(({ declarations }) => declarations.flatMap(heritageOf)),
  ];
  return unique(mentions).filter((mention) => contractNamedBy(model, mention) === contract);
}

/** The classes and interfaces right below a contract, in which the members can stay required. */
function heirsThatHave(model: Model, contract: Contract, members: readonly Member[]): Contract[] {
  const has = (heir: Contract): boolean => {
    const { declaration } = heir;
    if (!ts.isClassLike(declaration)) return implementersLacking(model, heir, members).length === 0;
    return isClass(contract)
      ? members.every(({ name }) => ownDeclarations(declaration, name).length > 0)
      : !implementersLacking(model, heir, members).includes(declaration);
  };
  return subtypesOf(model, contract).filter(
    (heir) => basesOf(model, heir).includes(contract) && model.canEdit(heir.declaration) && has(heir),
  );
}

function clientsThatReach(
  model: Model,
  contract: Contract,
  members: readonly Member[],
  uses: readonly ts.Node[],
): Client[] {
  const served = new Set<ts.Node>();
  const clients = clientsOf(model, contract).filter((client) => {
    const reasons = members.flatMap(({ name }) => needsOf(model, client).members.get(name) ?? []);
    const ends = reasons.flatMap((reason) => pathOf(reason).at(-1) ?? []).filter((end) => uses.includes(end));
    if (ends.length === 0) return false;
    for (const node of [...ends, ...stepsOf(model, client.slot, client.shape).map((step) => step.node)])
      served.add(node);
    return true;
  });
  const stranded = uses.find((use) => !served.has(use) && !(ts.isExpression(use) && callOf(use)?.questionDotToken));
  if (stranded)
    throw new Refusal(
      `This use would need a check, and no ${contract.name} annotation above it can ask for the capability instead`,
      stranded,
    );
  return clients;
}

function checkNoneLacks(
  model: Model,
  contract: Contract,
  members: readonly Member[],
  clients: readonly Client[],
): void {
  for (const node of implementersLacking(model, contract, members)) {
    for (const step of stepsOfInstances(model, node)) {
      const client = step.kind === "flow" && clients.find(({ slot }) => slot === step.to);
      if (client)
        throw new Refusal(
          `${displayName(node)} is given to '${client.name}' here, which uses ${quoted(members.map(({ name }) => name))} with no check`,
          step.node,
        );
    }
  }
}

export function upgrade(draft: Draft, { home, name }: GuardedCapability, mentions: readonly TypeReference[]): Draft {
  const capability = declaredIn(draft, home.getSourceFile(), name);
  return draft.step((edit) => {
    for (const earlier of mentions) {
      const [first] = descendants(earlier, ts.isIdentifier);
      const mention =
        first && ts.findAncestor(relocate(draft, first), (node): node is TypeReference => node.kind === earlier.kind);
      if (!mention) continue;
      const spelling = nameAt(edit, capability, mention, false, relocate(draft, home));
      const { parent: clause } = mention;
      const isSuperclass =
        ts.isHeritageClause(clause) && clause.token === ts.SyntaxKind.ExtendsKeyword && ts.isClassLike(clause.parent);
      if (isSuperclass) changeHeritage(edit, clause.parent, [], [spelling + typeArgumentsText(mention)]);
      else edit.replace(referenceName(mention), spelling);
    }
  });
}
