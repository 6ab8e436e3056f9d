// Whether a member may go.
import ts from "typescript";
import { unique } from "../../basics/collections";
import { withArticle } from "../../basics/wording";
import { annotationOf, clientsOf, typeReferencesTo } from "../../reading/contracts/clients";
import { subtypesOf, type Contract } from "../../reading/contracts/contracts";
import { cached, type Model } from "../../reading/program/model";
import { Refusal, refuseIf } from "../../reading/program/refusal";
import { typesInside, type Slot } from "../../reading/program/shapes";
import { propertyOf } from "../../reading/program/symbols";
import { isAmbient } from "../../reading/syntax/declarations";
import { descendants, isCall, valueParameters } from "../../reading/syntax/nodes";
import { stepsOf, stepsOfExpression } from "../flow/flow";
import { signatureOf } from "../flow/flow-calls";
import { creationsOf, stepsOfThis, trailsFrom } from "../flow/reach";
import type { FlowStep } from "../flow/steps";
import { allImplementersOf } from "../support/all-implementers";
import { declarationsUnder } from "../support/member-family";
import { outermost } from "./expressions";
import { decoratedMember } from "./frameworks";
import { hiddenBy } from "./hidden-members";
import type { Obstacle } from "./obstacle";
import { uncheckedMentionsOf } from "./unchecked-mentions";

/** Refuses a member that can be reached without naming any of its declarations. */
export function checkNoHiddenUse(model: Model, contract: Contract, name: string): void {
  const keys = typeReferencesTo(model, contract).find(({ parent }) => ts.isTypeOperatorNode(parent));
  if (keys) throw new Refusal(`'keyof' makes '${name}' a part of another type here`, keys);
  const lookup = typeReferencesTo(model, contract).find(
    ({ parent }) =>
      (ts.isIndexedAccessTypeNode(parent) || ts.isTypeReferenceNode(parent)) &&
      descendants(parent, ts.isStringLiteral).some(({ text }) => text === name),
  );
  if (lookup) throw new Refusal(`'${name}' is a part of another type here`, lookup);
  const [mention] = uncheckedMentionsOf(model, contract, name);
  refuseIf(mention);
}

/** Why one of some members cannot be deleted along with the others. */
export function obstacleToDeleting(
  model: Model,
  declaration: ts.Declaration,
  all: readonly ts.Declaration[],
): Obstacle | undefined {
  return decoratedMember(declaration) ?? hiddenBy(model, declaration, new Set(all));
}

/** A place where a value is given a type. */
export interface Demanded {
  readonly value: ts.Expression;
  /** It has to fit one of these. */
  readonly types: readonly ts.Type[];
  /** The parameter, variable or field that has the type, where it is the project's. */
  readonly slot: Slot | undefined;
}

/** All that happens to a contract's values. */
const stepsOfValues = cached((model, contract: Contract): FlowStep[] => {
  const types = [contract, ...subtypesOf(model, contract)];
  const casts = types
    .flatMap((type) => typeReferencesTo(model, type))
    .map((reference) => ts.findAncestor(reference, (node) => !ts.isTypeNode(node)))
    .filter((node) => node !== undefined && ts.isAssertionExpression(node));
  const starts = [
    ...types.flatMap((type) => clientsOf(model, type)).flatMap(({ slot, shape }) => stepsOf(model, slot, shape)),
    ...casts.flatMap((cast) => stepsOfExpression(model, cast)),
    ...allImplementersOf(model, contract).flatMap(({ node }) => [
      ...creationsOf(model, node).flatMap((made) => stepsOfExpression(model, made)),
      ...(model.owns(node) ? stepsOfThis(model, node) : []),
    ]),
  ];
  // Each client is a start of its own, so only the slots with no annotation are followed.
  return trailsFrom(model, starts, ({ from }) => !from || !annotationOf(from.step.to)).map(({ step }) => step);
});

/**
 * The values that a dependency gets as an `any`, an `unknown` or an `object`, so that it may call anything on them.
 * A function that takes any number of values, as a logger does, is taken to call nothing, and so is a test's.
 */
export const looseHandOversOf = cached((model, contract: Contract): ts.Expression[] =>
  unique(stepsOfValues(model, contract).map(({ node }) => node)).filter((node): node is ts.Expression => {
    const argument = ts.isExpression(node) ? outermost(node) : node;
    const { parent } = argument;
    const index = isCall(parent) ? (parent.arguments?.findIndex((one) => one === argument) ?? -1) : -1;
    const signature = isCall(parent) && index >= 0 && !model.isInTest(node) ? signatureOf(model, parent) : undefined;
    const type = signature && valueParameters(signature)[index]?.type;
    return (
      type !== undefined &&
      /^(any|unknown|object)$/.test(type.getText()) &&
      isAmbient(type) &&
      !model.isInLib(type) &&
      !signature?.parameters.some(({ dotDotDotToken }) => dotDotDotToken)
    );
  }),
);

/** Where a contract's values are given a type other than the contract's own. */
const typesGivenTo = cached((model, contract: Contract): Demanded[] => {
  return stepsOfValues(model, contract).flatMap((step): Demanded[] => {
    const annotation = step.kind === "flow" ? annotationOf(step.to) : undefined;
    const expected =
      step.kind === "demand"
        ? step.types
        : step.kind === "flow" && annotation
          ? typesInside(model, model.checker.getTypeFromTypeNode(annotation), step.shape)
          : [];
    const slot = step.kind === "flow" ? step.to : undefined;
    const { node: value } = step;
    const types = expected.filter(({ flags }) => flags & ts.TypeFlags.StructuredType);
    return ts.isExpression(value) && types.length > 0 ? [{ value, types, slot }] : [];
  });
});

/** The places where a contract's values have to have a member, or may be asked for it, because of another type. */
export function demandsOf(model: Model, contract: Contract, name: string): Demanded[] {
  return typesGivenTo(model, contract).filter(({ types }) => types.every((type) => propertyOf(model, type, name)));
}

/** The first of those for a type that knows nothing of the contract. */
export function foreignDemandOf(model: Model, contract: Contract, name: string): ts.Node | undefined {
  const known = declarationsUnder(model, contract, name);
  const isForeign = ({ types }: Demanded): boolean =>
    types.every((type) => propertyOf(model, type, name)?.declarations?.every((one) => !known.includes(one)));
  return demandsOf(model, contract, name).find(isForeign)?.value;
}

/** Refuses to take a member from implementers that some other type needs it of. */
export function checkNotDemanded(model: Model, contract: Contract, name: string): void {
  const place = foreignDemandOf(model, contract, name);
  if (place)
    throw new Refusal(
      `${withArticle(contract.name).replace(/^a/, "A")} is given to a type here that has a '${name}' of its own`,
      place,
    );
}
