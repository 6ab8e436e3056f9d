import ts from "typescript";
import { append, unique } from "../../basics/collections";
import { isImplementerNode, overridesOf } from "../../reading/contracts/implementers";
import { constantOf } from "../../reading/program/constants";
import { aspects } from "../../reading/program/dependencies";
import { kept } from "../../reading/program/kept";
import type { Model } from "../../reading/program/model";
import { writesTo } from "../../reading/program/references";
import { declarationAt } from "../../reading/program/symbols";
import { indexOf } from "../../reading/syntax/file-index";
import { accessName, isAccess, memberName } from "../../reading/syntax/names";
import { callOf, hasBody, unwrap, valueParameters, type Call, type FunctionWithBody } from "../../reading/syntax/nodes";
import { branchesTo } from "../flags/known-at-use";
import { conditionsOf, type Condition } from "../stubs/conditions";
import { isExpected } from "../stubs/expected-failures";
import { isCertain } from "./certainty";
import { bindingOf, callersOf, stepsOfExpression } from "./flow";
import { creationsOf, trailsFrom } from "./reach";

/** A literal argument that selects a branch which only throws "unsupported". */
export interface RefusedArgument {
  readonly argument: ts.Expression;
  readonly fn: FunctionWithBody;
  readonly condition: Condition;
  /** The arguments that pass the value on, after the first. */
  readonly path: readonly ts.Expression[];
}

export const refusedArgumentsByFile = kept((model): ReadonlyMap<ts.SourceFile, RefusedArgument[]> => {
  const found = new Map<ts.SourceFile, RefusedArgument[]>();
  model.note(aspects.refusers);
  for (const fn of model.files.flatMap((file) => [...indexOf(file).refusers])) {
    for (const condition of conditionsOf(model, fn)) {
      if (!condition.argument) continue;
      const { index, values, throws } = condition.argument;
      const parameter = fn.parameters[index];
      if (!parameter || writesTo(model, parameter).length > 0) continue;
      for (const [argument, ...path] of argumentsGivenTo(model, parameter, 0)) {
        const value = argument && constantOf(model, argument);
        if (argument && value !== undefined && values.includes(value) === throws)
          append(found, argument.getSourceFile(), { argument, fn, condition, path });
      }
    }
  }
  return found;
});

/** Ends recursion. An argument is seldom passed on through more functions before it is tested. */
const deepest = 5;

/** The arguments that are sure to become a parameter, each with the chain of arguments that takes it there. */
function argumentsGivenTo(model: Model, parameter: ts.ParameterDeclaration, depth: number): ts.Expression[][] {
  const index = valueParameters(parameter.parent).indexOf(parameter);
  return callsSureToReach(model, parameter.parent).flatMap((call) => {
    const argument = call.arguments?.[index];
    if (!argument || isExpected(call)) return [];
    const source = ts.isIdentifier(unwrap(argument)) && declarationAt(model, unwrap(argument));
    if (!source || !ts.isParameter(source)) return [[argument]];
    const isPassedOn =
      depth < deepest && writesTo(model, source).length === 0 && branchesTo(model, argument).length === 0;
    return isPassedOn ? argumentsGivenTo(model, source, depth + 1).map((chain) => [...chain, argument]) : [];
  });
}

function callsSureToReach(model: Model, fn: ts.SignatureDeclaration): Call[] {
  const binding = bindingOf(fn);
  if (!binding || !hasBody(fn)) return [];
  const direct = overridesOf(model, binding).length === 0 ? callersOf(model, fn).calls : [];
  const owner = binding.parent;
  if (!isImplementerNode(owner)) return direct;
  const starts = creationsOf(model, owner).flatMap((node) => stepsOfExpression(model, node));
  const onInstances = trailsFrom(model, starts, (trail) => isCertain(model, owner, trail)).flatMap(
    ({ step: { node } }) => (isAccess(node) && accessName(node) === memberName(binding) ? (callOf(node) ?? []) : []),
  );
  return unique([...direct, ...onInstances]);
}
