import ts from "typescript";
import { groupBy, unique } from "../../basics/collections";
import type { Contract } from "../../contracts/contracts";
import { contractsFulfilledBy, overridesOf, ownDeclarations } from "../../contracts/implementers";
import { intersectionAt } from "../../edits/smallest-types";
import type { Draft } from "../../drafts/draft";
import type { Edit } from "../../edits/edit";
import { hoist, type Hoisted } from "../../edits/hoisting";
import { nameAt } from "../../edits/transplant";
import type { Model } from "../../program/model";
import { writesTo } from "../../program/references";
import { leavesOf } from "../../program/shapes";
import { valueNameFor } from "../../refactoring-steps/guard-text";
import { relocate } from "../../refactoring-steps/single-target";
import { allImplementersOf } from "../../support/all-implementers";
import { enclosingFunction, hasBody, returnedExpressions, wrapped } from "../../syntax/nodes";
import { mayHaveEffect } from "./effects";
import { membersHeldBy, stillPromises, type Part } from "./parts";
import type { Plan } from "./plan";
import { valuesGivenTo } from "./stronger-slots";
import { departuresOf, MemberStays, statementStartingWith } from "./uses";
import { isWhole, spellShare, strongerTypes, type Share } from "./write-types";

/** An object literal may have only the members that its type has, so one that keeps a member needs a stronger type. */
export function retypeLiterals(edit: Edit, draft: Draft, start: Model, { parts, slots }: Plan): void {
  const literals = unique(parts.flatMap(({ root }) => allImplementersOf(start, root)).map(({ node }) => node))
    .filter(ts.isObjectLiteralExpression)
    .filter((literal) => start.canEdit(literal));
  const unnamed: { statement: ts.Node; hoisted: Hoisted }[] = [];
  for (const literal of literals) {
    const fulfilled = contractsFulfilledBy(start, literal);
    const [expected] = fulfilled;
    const isAsked = (part: Part): boolean =>
      slots.some((slot) => slot.part === part && valuesGivenTo(start, slot.client)?.includes(literal));
    const shares = parts.flatMap((part): Share[] => {
      const members = fulfilled.includes(part.root) && !isAsked(part) ? membersHeldBy(start, part, literal) : [];
      const isExcess = (name: string): boolean =>
        ownDeclarations(literal, name).length > 0 && !(expected && stillPromises(start, part, expected, name));
      return members.some(isExcess) ? [{ part, members }] : [];
    });
    if (!expected || shares.length === 0) continue;
    const written = writtenTypeOf(start, literal);
    const type = written && relocate(draft, written);
    if (type) edit.replace(type, intersectionAt(type, strongerTypes(edit, draft, type, shares)));
    // A literal is checked for excess members through its own `satisfies` too.
    const value = ts.isSatisfiesExpression(literal.parent) ? literal.parent : literal;
    if (!type || (value !== literal && start.checker.getContextualType(value)))
      unnamed.push(asConstant(edit, draft, relocate(draft, value), expected, shares));
  }
  for (const [statement, own] of groupBy(unnamed, (one) => one.statement))
    hoist(
      edit,
      statement,
      own.map(({ hoisted }) => hoisted).sort((a, b) => a.node.pos - b.node.pos),
    );
}

/** The annotation that types this literal and nothing else. */
function writtenTypeOf(model: Model, literal: ts.ObjectLiteralExpression): ts.TypeNode | undefined {
  const { parent } = wrapped(literal);
  const fn = ts.isReturnStatement(parent) || ts.isArrowFunction(parent) ? enclosingFunction(literal) : undefined;
  const isVariable = ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent);
  const isSoleResult = fn && hasBody(fn) && returnedExpressions(fn).length === 1 && overridesOf(model, fn).length === 0;
  const annotation =
    ts.isSatisfiesExpression(parent) ||
    ts.isAssertionExpression(parent) ||
    (isVariable && writesTo(model, parent).length === 0)
      ? parent.type
      : isSoleResult
        ? fn.type
        : undefined;
  const named = annotation ? leavesOf(model, annotation).filter(({ node }) => !ts.isToken(node)) : [];
  const [only] = named.length === 1 ? named : [];
  return only && (ts.isTypeReferenceNode(only.node) || ts.isIntersectionTypeNode(only.node)) ? only.node : undefined;
}

function asConstant(
  edit: Edit,
  draft: Draft,
  literal: ts.Expression,
  contract: Contract,
  shares: readonly Share[],
): { statement: ts.Node; hoisted: Hoisted } {
  const statement = ts.findAncestor(literal, (node) => (ts.isFunctionLike(node) ? "quit" : ts.isStatement(node)));
  const canGoFirst = statementStartingWith(literal) ?? !mayHaveEffect(edit.model, literal);
  if (!statement || !canGoFirst || !("statements" in statement.parent) || contract.declaration.typeParameters) {
    throw new MemberStays(
      shares.flatMap(({ part, members }) => members.flatMap((name) => departuresOf(part, name))),
      "This object needs a type of its own to keep the member. Put it in a const first",
      literal,
    );
  }
  const isImplied = shares.some((share) => share.part.root === contract && !share.part.declared && isWhole(share));
  const base = isImplied ? [] : [nameAt(edit, relocate(draft, contract.declaration), literal)];
  const type = [...base, ...shares.map((share) => spellShare(edit, draft, share, [], literal))].join(" & ");
  return { statement, hoisted: { node: literal, wish: valueNameFor(contract), type } };
}
