import ts from "typescript";
import { indexOf } from "../syntax/file-index";
import { contains } from "../syntax/nodes";
import { contractNamedBy, publicMembersOf, type Contract } from "./contracts";
import { declarationsIn } from "./implementers";
import type { Model } from "./model";

/** A contract that a class says it implements, with the required members that the class does not have. */
export interface Shortfall {
  readonly reference: ts.ExpressionWithTypeArguments;
  readonly contract: Contract;
  readonly missing: readonly string[];
}

export function shortfallsOf(model: Model, node: ts.ClassLikeDeclaration): Shortfall[] {
  const clause = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ImplementsKeyword);
  return (clause?.types ?? []).flatMap((reference) => {
    const contract = contractNamedBy(model, reference);
    const missing = contract ? missingFrom(model, node, contract) : [];
    return contract && missing.length > 0 ? [{ reference, contract, missing }] : [];
  });
}

function missingFrom(model: Model, node: ts.ClassLikeDeclaration, contract: Contract): string[] {
  return publicMembersOf(model, contract)
    .filter(({ name, optional }) => !optional && declarationsIn(model, node, name).length === 0)
    .map(({ name }) => name);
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
