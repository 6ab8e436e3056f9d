// The members that can carry a note.
import ts from "typescript";
import { groupBy } from "../../basics/collections";
import { contractOf, isContractDeclaration, type Contract } from "../../reading/contracts/contracts";
import { nameOfMember } from "../../reading/contracts/implementers";
import { cached, type Model } from "../../reading/program/model";
import { isPrivate, isStatic } from "../../reading/syntax/declarations";
import { docCommentOf } from "../../reading/syntax/doc-comments";
import type { ContractDeclaration } from "../../reading/syntax/file-index";
import { memberName } from "../../reading/syntax/names";
import { hasBody } from "../../reading/syntax/nodes";
import { writtenMembersOf } from "../support/clues";

export type SiteOwner = ContractDeclaration | ts.ObjectLiteralExpression;

/** One member that a type or literal declares itself. */
export interface Site {
  readonly owner: SiteOwner;
  /** None for a literal. */
  readonly contract: Contract | undefined;
  readonly name: string;
  /** Its overloads or accessors. */
  readonly declarations: readonly [ts.Declaration, ...ts.Declaration[]];
}

export function isSiteOwner(node: ts.Node): node is SiteOwner {
  return isContractDeclaration(node) || ts.isObjectLiteralExpression(node);
}

export const sitesIn: (model: Model, owner: SiteOwner) => Site[] = cached((model, owner: SiteOwner): Site[] => {
  const contract = ts.isObjectLiteralExpression(owner) ? undefined : contractOf(model, owner);
  if (contract && contract.declaration !== owner) return sitesIn(model, contract.declaration);
  const members = ts.isObjectLiteralExpression(owner) ? owner.properties : contract ? writtenMembersOf(contract) : [];
  const open = [...members].filter((one) => memberName(one) !== undefined && !isPrivate(one) && model.canEdit(one));
  const byName = groupBy(open, (one) => `${isStatic(one)} ${memberName(one)}`);
  return [...byName.values()].flatMap(([first, ...more]) =>
    first ? [{ owner, contract, name: nameOfMember(model, first), declarations: [first, ...more] as const }] : [],
  );
});

const sitesByDeclaration = cached(
  (model, owner: SiteOwner) =>
    new Map<ts.Node, Site>(
      sitesIn(model, owner).flatMap((site) => site.declarations.map((one) => [one, site] as const)),
    ),
);

export function siteOf(model: Model, declaration: ts.Node): Site | undefined {
  const owner = ts.findAncestor(declaration.parent, isSiteOwner);
  return owner && sitesByDeclaration(model, owner).get(declaration);
}

/** An editor shows the comment of the overload that a call picks, or else the first one's. Accessors share theirs. */
export function declarationsToAnnotate({ declarations }: Site): ts.Declaration[] {
  const accessors = declarations.filter(ts.isAccessor);
  if (accessors.length > 0)
    return [accessors.find(docCommentOf) ?? accessors.find(ts.isGetAccessor) ?? declarations[0]];
  return declarations.filter((one, index) => index === 0 || (!hasBody(one) && docCommentOf(one)));
}
