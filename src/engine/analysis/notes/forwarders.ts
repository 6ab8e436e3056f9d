// Members that only pass a call on. Users meet those, so they need the note of the member behind them.
import ts from "typescript";
import { contractOfClass, contractsOfType, membersOf, type Contract } from "../../reading/contracts/contracts";
import { declarationsIn, overridesOf } from "../../reading/contracts/implementers";
import { aspects } from "../../reading/program/dependencies";
import { cached, type Model } from "../../reading/program/model";
import { memberUsesOf } from "../../reading/program/references";
import { functionOf } from "../../reading/program/symbols";
import { isMarkedAbstract, isStatic } from "../../reading/syntax/declarations";
import { accessName, isAccess, type Access } from "../../reading/syntax/names";
import { isThis, soleExpression, unwrap } from "../../reading/syntax/nodes";
import { stubOf } from "../stubs/stubs";
import { isNullObject } from "../support/null-objects";
import { rowsOf, type Row } from "./gaps";
import { siteOf, type Site } from "./sites";

/** The `a.b` of a member whose whole body is `a.b(…)`, or of a getter that only reads it. */
export function forwardedBy(member: ts.Node): Access | undefined {
  const fn = functionOf(member);
  if (!fn || ts.isSetAccessor(fn)) return undefined;
  const [only, ...others] = ts.isBlock(fn.body) ? fn.body.statements : [];
  let value = only && others.length === 0 && ts.isExpressionStatement(only) ? only.expression : soleExpression(fn);
  if (value && ts.isAwaitExpression(value)) value = unwrap(value.expression);
  if (value && ts.isCallExpression(value)) value = unwrap(value.expression);
  return value && isAccess(value) && value.expression.kind !== ts.SyntaxKind.SuperKeyword ? value : undefined;
}

interface Delegation {
  readonly member: ts.Declaration;
  readonly name: string;
  readonly isOnThis: boolean;
  /** The receiver's type, or each alternative of it. */
  readonly contracts: readonly Contract[];
}

const forwardAt = cached((model, site: Site): Delegation | undefined => {
  model.note(aspects.body(site.name));
  const member = site.declarations.find(forwardedBy);
  const access = member && forwardedBy(member);
  if (!member || !access || stubOf(model, member)) return undefined;
  const name = accessName(access);
  const isOnThis = isThis(access.expression) && !isStatic(member);
  const contracts = isOnThis
    ? [contractOfClass(model, site.owner) ?? []].flat()
    : contractsBehind(model, model.checker.getTypeAtLocation(access.expression).getNonNullableType(), name);
  const having = contracts.filter((one) => model.owns(one.declaration) && membersOf(model, one).has(name));
  // An override that works in its own way makes the forwarder one implementation among others.
  // Below a subclass that declares the member abstract again, it is that subclass's own.
  const overrides = overridesOf(model, member);
  const apart = overrides.filter(isMarkedAbstract).flatMap((one) => [one, ...overridesOf(model, one)]);
  const isReplaced = !isOnThis && overrides.some((one) => !apart.includes(one) && !stubOf(model, one));
  return having.length > 0 && !isReplaced ? { member, name, isOnThis, contracts: having } : undefined;
});

function contractsBehind(model: Model, type: ts.Type, name: string): Contract[] {
  const known = model.checker.getBaseConstraintOfType(type) ?? type;
  if (known.isUnion()) return known.types.flatMap((part) => contractsBehind(model, part, name));
  // In an intersection, another part may rule out just those who lack the member.
  return known.isIntersection() && !known.aliasSymbol ? [] : contractsOfType(model, known);
}

/** The members that a forwarder passes its calls to. */
export function targetsOf(model: Model, site: Site): Site[] {
  const { name = "", contracts = [] } = forwardAt(model, site) ?? {};
  return contracts
    .flatMap((contract) => membersOf(model, contract).get(name)?.declarations ?? [])
    .flatMap((declaration) => siteOf(model, declaration) ?? []);
}

/** The members that pass their calls straight to this one. */
export function forwardersTo(model: Model, target: Site): Site[] {
  model.note(target.name);
  return memberUsesOf(model, target.name).flatMap(({ parent: access }) => {
    const member = ts.findAncestor(access, (node) => ts.isClassElement(node) || ts.isObjectLiteralElement(node));
    const site = member && forwardedBy(member) === access && !model.isInTest(member) && siteOf(model, member);
    return site && targetsOf(model, site).includes(target) ? [site] : [];
  });
}

/** The implementers at the end of a chain of forwarders. */
export function rowsBehind(model: Model, site: Site, seen: readonly Site[] = []): Row[] {
  const forward = seen.includes(site) ? undefined : forwardAt(model, site);
  if (!forward) return [];
  const { member, name, isOnThis, contracts } = forward;
  const direct = contracts
    .flatMap((contract) => rowsOf(model, contract, name))
    // A null object stands in for the whole facade, and another class's default is not the facade's.
    .filter(({ node, isDefault }) => isOnThis || !(isNullObject(model, node) || isDefault))
    .filter(({ node }) => !isOnThis || declarationsIn(model, node, site.name).includes(member));
  const further = targetsOf(model, site).flatMap((target) => rowsBehind(model, target, [...seen, site]));
  // A class that tests its own mode is nothing for users to choose between.
  const varies = direct.some(({ stub }) => stub) || direct.length > 1;
  return [...(varies ? direct : []), ...further];
}
