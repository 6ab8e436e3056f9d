import ts from "typescript";
import { membersOf, type Contract } from "../../reading/contracts/contracts";
import {
  classesImplementing,
  contractsFulfilledBy,
  declarationsIn,
  type Implementer,
  type ImplementerNode,
} from "../../reading/contracts/implementers";
import { aspects } from "../../reading/program/dependencies";
import { kept } from "../../reading/program/kept";
import { cached, type Model } from "../../reading/program/model";
import { constValue, functionOf, initializerOf } from "../../reading/program/symbols";
import { isMarkedAbstract } from "../../reading/syntax/declarations";
import { doesNothing, isEmptyField, soleLogOf } from "../../reading/syntax/empty-members";
import { isNullish } from "../../reading/syntax/nodes";
import { conditionsOf, type Condition } from "../stubs/conditions";
import { saysUnsupported } from "../stubs/stub-kinds";
import { stubOf, stubOfAnyKind, type Stub } from "../stubs/stubs";
import { stubbedContracts } from "./clues";

export type SupportLevel = "implemented" | "stub" | "conditional" | "noop" | "absent";

/** What one implementer does about one member. */
export interface Support {
  readonly level: SupportLevel;
  readonly declaration?: ts.Declaration;
  readonly stub?: Stub;
  readonly conditions?: readonly Condition[];
  /** The member is abstract here, or a stub that subclasses must override, or for another reason no evidence. */
  readonly deferred?: boolean;
}

export const supportOf = cached((model, node: ImplementerNode, name: string): Support => {
  const support = findSupport(model, node, name);
  return support.level === "stub" && support.declaration
    ? { ...support, stub: stubOf(model, support.declaration) }
    : support;
});

/** Stubs are compared by identity, and a kept answer is a copy. So this leaves the stub out. */
const findSupport: (model: Model, node: ImplementerNode, name: string) => Support = kept(
  (model, node: ImplementerNode, name: string): Support => {
    model.note(aspects.body(name));
    const declarations = declarationsIn(model, node, name);
    const isOptional = (): boolean =>
      contractsFulfilledBy(model, node).some((contract) => membersOf(model, contract).get(name)?.optional);
    const declaration = declarations.find(ts.isGetAccessor) ?? declarations.find(functionOf) ?? declarations[0];
    if (!declaration) return { level: "absent" };
    const stub = stubOfAnyKind(model, declaration);
    if (stub) return { level: "stub", declaration, deferred: stub.kind === "abstract" || stub.kind === "intended" };
    // What a spread brings along shows only as its type, in which an optional member may or may not be there.
    if (ts.isObjectLiteralExpression(node) && ts.isTypeElement(declaration)) return supportBySpread(model, node, name);
    if (isMarkedAbstract(declaration)) return { level: "implemented", declaration, deferred: true };

    const fn = functionOf(declaration);
    const value = initializerOf(declaration);
    const onlyDeclared = !fn && !value && (declaration as ts.PropertyDeclaration).questionToken !== undefined;
    if (!fn && ((onlyDeclared && !ts.isParameter(declaration)) || (value && isNullish(value) && isOptional())))
      return { level: "absent", declaration };
    const conditions = fn ? conditionsOf(model, fn) : [];
    if (conditions.length > 0) return { level: "conditional", declaration, conditions };
    return { level: isNoop(declaration) ? "noop" : "implemented", declaration };
  },
);

function supportBySpread(model: Model, { properties }: ts.ObjectLiteralExpression, name: string): Support {
  for (const { expression } of properties.filter(ts.isSpreadAssignment).reverse()) {
    const source = constValue(model, expression);
    if (!source || !ts.isObjectLiteralExpression(source) || source.properties.some(ts.isSpreadAssignment))
      return { level: "implemented", deferred: true };
    const support = findSupport(model, source, name);
    if (support.declaration) return support;
  }
  return { level: "absent" };
}

/** A level as users see it, with `abstract` where an abstract class leaves the member to its subclasses. */
export type ShownLevel = SupportLevel | "abstract";

export function shownLevelOf(model: Model, { node, abstract }: Implementer, name: string): ShownLevel {
  const { level, deferred } = supportOf(model, node, name);
  return abstract && deferred && level !== "stub" ? "abstract" : level;
}

export function isNoop(member: ts.Declaration): boolean {
  return doesNothing(member) || isEmptyField(member) || logsUnsupported(member);
}

/** Whether a member only logs that it is not supported. That is a stub in all but its failing. */
export function logsUnsupported(member: ts.Declaration): boolean {
  return saysUnsupported(soleLogOf(member) ?? "");
}

/** Whether any implementer stubs a member or makes it depend on its mode. Much cheaper than the whole table. */
export const hasGaps = cached((model, contract: Contract): boolean => {
  if (stubbedContracts(model).has(contract)) return true;
  const names = [...membersOf(model, contract).keys()];
  const hasGap = (node: ImplementerNode): boolean =>
    names.some((name) => ["stub", "conditional"].includes(supportOf(model, node, name).level));
  return classesImplementing(model, contract).some(hasGap);
});

export function lacks({ level, deferred }: Support): boolean {
  return (level === "stub" || level === "absent") && !deferred;
}
