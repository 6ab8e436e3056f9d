import ts from "typescript";
import { instantiationsOf, type ImplementerNode } from "../../reading/contracts/implementers";
import { mentionsOf } from "../../reading/contracts/value-implementers";
import type { Model } from "../../reading/program/model";
import type { Slot } from "../../reading/program/shapes";
import { isNamedValue } from "../../reading/syntax/named-values";
import { isThis, outsideFreezing, thisOwner, walk } from "../../reading/syntax/nodes";
import { callersOf, stepsOf, stepsOfExpression } from "./flow";
import { deepestShape, type Flow, type FlowStep } from "./steps";

/** A step that a value takes, with the flow that brought it there. */
export interface Trail {
  readonly step: FlowStep;
  readonly from?: Trail & { readonly step: Flow };
}

/** The steps from the first to the last. */
export function stepsAlong(trail: Trail): FlowStep[] {
  const steps: FlowStep[] = [];
  for (let at: Trail | undefined = trail; at; at = at.from) steps.push(at.step);
  return steps.reverse();
}

/** Every step that a value can take from `starts`, shortest trail first. `passes` says which steps it really takes. */
export function trailsFrom(
  model: Model,
  starts: readonly FlowStep[],
  passes: (trail: Trail) => boolean,
  onward = stepsOf,
): Trail[] {
  const trails: Trail[] = starts.map((step) => ({ step })).filter(passes);
  const seen = new Map<Slot, Set<string>>();
  for (const trail of trails) {
    const { step } = trail;
    if (step.kind !== "flow" || step.shape.length > deepestShape) continue;
    const shapes = seen.get(step.to) ?? new Set<string>();
    const shape = JSON.stringify(step.shape);
    if (shapes.has(shape)) continue;
    seen.set(step.to, shapes.add(shape));
    model.checkCancelled();
    const from = { ...trail, step };
    for (const next of onward(model, step.to, step.shape))
      if (passes({ step: next, from })) trails.push({ step: next, from });
  }
  return trails;
}

/** The expressions that make an instance of exactly this implementer. */
export function creationsOf(model: Model, node: ImplementerNode): ts.Expression[] {
  if (ts.isObjectLiteralExpression(node)) return [outsideFreezing(node)];
  if (isNamedValue(node)) return [...mentionsOf(model, node)];
  if (ts.isClassDeclaration(node)) return instantiationsOf(model, node);
  return callersOf(model, node as ts.Node as ts.FunctionExpression).calls.filter(ts.isNewExpression);
}

/** The steps that `this` takes in an implementer's own members. */
export function stepsOfThis(model: Model, node: ImplementerNode): FlowStep[] {
  const steps: FlowStep[] = [];
  walk(node, (inner) => {
    if (isThis(inner) && thisOwner(inner) === node) steps.push(...stepsOfExpression(model, inner));
  });
  return steps;
}

/** Every step that an implementer's instances can take. */
export function stepsOfInstances(model: Model, owner: ImplementerNode): FlowStep[] {
  const made = creationsOf(model, owner).flatMap((creation) => stepsOfExpression(model, creation));
  return trailsFrom(model, [...made, ...stepsOfThis(model, owner)], () => true).map(({ step }) => step);
}
