import ts from "typescript";
import { clientsOf } from "../../reading/contracts/clients";
import {
  contractNamedBy,
  membersOf,
  publicMembersOf,
  type Contract,
  type Member,
} from "../../reading/contracts/contracts";
import { classesImplementing, declarationsIn, type ImplementerNode } from "../../reading/contracts/implementers";
import type { Model } from "../../reading/program/model";
import { isMarkedAbstract } from "../../reading/syntax/declarations";
import { indexOf } from "../../reading/syntax/file-index";
import { contains } from "../../reading/syntax/nodes";
import { literalsGivenTo } from "../proofs/inflow";

/** A contract that a class implements or extends, with the required members that the class does not have. */
export interface Shortfall {
  readonly reference: ts.ExpressionWithTypeArguments;
  readonly contract: Contract;
  readonly missing: readonly string[];
  /** The class extends the contract, and the missing members are abstract there. */
  readonly inherited: boolean;
}

export function shortfallsOf(model: Model, node: ts.ClassLikeDeclaration): Shortfall[] {
  return (node.heritageClauses ?? []).flatMap(({ token, types }) =>
    types.flatMap((reference) => {
      const contract = contractNamedBy(model, reference);
      if (!contract) return [];
      const inherited = token === ts.SyntaxKind.ExtendsKeyword;
      const demanded = inherited ? abstractMembersOf(model, contract) : publicMembersOf(model, contract);
      const missing = demanded.flatMap(({ name, optional }) =>
        !optional && isMissing(model, node, name) ? [name] : [],
      );
      return missing.length > 0 ? [{ reference, contract, missing, inherited }] : [];
    }),
  );
}

function abstractMembersOf(model: Model, contract: Contract): Member[] {
  return [...membersOf(model, contract).values()].filter(({ declarations }) => declarations.some(isMarkedAbstract));
}

/** An abstract member will do only in an abstract class. */
export function isMissing(model: Model, node: ImplementerNode, name: string): boolean {
  return declarationsIn(model, node, name).every((member) => isMarkedAbstract(member) && !isMarkedAbstract(node));
}

/** The classes and literals that are declared to be a contract, and lack one of these members of it. */
export function implementersLacking(model: Model, contract: Contract, members: readonly Member[]): ImplementerNode[] {
  const literals = clientsOf(model, contract).flatMap((client) => literalsGivenTo(model, client));
  return [...classesImplementing(model, contract), ...literals].filter((node) =>
    members.some(({ name }) => isMissing(model, node, name)),
  );
}

/** The class that lacks members, where its header holds the node. */
export function incompleteClassAt(model: Model, node: ts.Node): ts.ClassLikeDeclaration | undefined {
  const owner = ts.findAncestor(node, ts.isClassLike);
  const isInHeader = owner && !owner.members.some((member) => contains(member, node));
  return isInHeader && shortfallsOf(model, owner).length > 0 ? owner : undefined;
}

export function incompleteClassesIn(model: Model, file: ts.SourceFile): ts.ClassLikeDeclaration[] {
  return indexOf(file)
    .types.filter(ts.isClassLike)
    .filter((node) => shortfallsOf(model, node).length > 0);
}
