import ts from "typescript";
import { groupBy, unique } from "../../basics/collections";
import { isClass, isMethod, membersOf, subtypesOf, type Contract } from "../../reading/contracts/contracts";
import { ownDeclarations } from "../../reading/contracts/implementers";
import { contractWrittenFor, hasRequiredMembers, keysOf } from "../../reading/contracts/literal-types";
import { aspects } from "../../reading/program/dependencies";
import { cached, type Model } from "../../reading/program/model";
import { canSee } from "../../reading/program/module-graph";
import { acrossFiles } from "../../reading/program/project-tables";
import { functionOf, functionOfSymbol, initializerOf, quickSymbol } from "../../reading/program/symbols";
import { indexOf } from "../../reading/syntax/file-index";
import { memberName } from "../../reading/syntax/names";
import { enclosingFunction, outsideFreezing, wrapped } from "../../reading/syntax/nodes";
import { hasClues } from "./clues";

const literalsWith = acrossFiles((file) => indexOf(file).literals);

/** Literals whose property names fit the contract. Asking for a literal's type is expensive, so callers filter these first. */
export const literalsLike = cached((model, contract: Contract): ts.ObjectLiteralExpression[] => {
  const methods = [...membersOf(model, contract).values()].filter((member) => isMethod(model, member));
  for (const { name } of methods) model.note(aspects.body(name));
  // A literal with a property that the contract lacks would not compile as one. Subtypes may add some.
  const family = [contract, ...subtypesOf(model, contract).filter((subtype) => !isClass(subtype))];
  const isKnown = (name: string | undefined): boolean =>
    name === undefined || family.some((one) => membersOf(model, one).has(name));
  const addsOnlyKnown = (literal: ts.ObjectLiteralExpression): boolean =>
    literal.properties.map(memberName).every(isKnown);
  const isWorthInferring = (literal: ts.ObjectLiteralExpression): boolean =>
    !ts.isCallExpression(outsideFreezing(literal).parent) ||
    contractWrittenFor(model, literal) !== undefined ||
    hasClues(model, contract);
  // A literal with a spread would fit any contract.
  const fits = (literal: ts.ObjectLiteralExpression): boolean =>
    literal.properties.some(ts.isSpreadAssignment)
      ? hasWrittenType(literal) ||
        (addsOnlyKnown(literal) &&
          isWorthInferring(literal) &&
          methods.some(({ name }) => givesFunction(model, literal, name)))
      : hasRequiredMembers(model, literal, contract) &&
        (!ts.isCallLikeExpression(outsideFreezing(literal).parent) || addsOnlyKnown(literal));
  const fitting = unique(methods.flatMap(keysOf).flatMap((key) => literalsWith(model, key))).filter(
    (literal) => fits(literal) && canSee(model, literal.getSourceFile(), contract.declaration),
  );
  const byFile = groupBy(fitting, (literal) => literal.getSourceFile());
  return (byFile.size > 1 ? model.files : [...byFile.keys()]).flatMap(
    (file) => byFile.get(file)?.sort((a, b) => a.pos - b.pos) ?? [],
  );
});

function hasWrittenType(literal: ts.ObjectLiteralExpression): boolean {
  const { parent } = wrapped(outsideFreezing(literal));
  const container = ts.isReturnStatement(parent) ? enclosingFunction(parent) : parent;
  return (container as ts.VariableDeclaration | undefined)?.type !== undefined;
}

/** Whether an annotation says what a literal is. To infer that can cost as much as a full check. */
export function isTypedInWriting(model: Model, literal: ts.ObjectLiteralExpression): boolean {
  return hasWrittenType(literal) || contractWrittenFor(model, literal) !== undefined;
}

/** Whether a literal plainly sets a property to a function, which takes no types to tell. */
function givesFunction(model: Model, literal: ts.ObjectLiteralExpression, name: string): boolean {
  return ownDeclarations(literal, name).some((property) => {
    const value = initializerOf(property);
    const source = value && ts.isCallExpression(value) ? value.expression : value;
    return functionOf(property) ?? (source && ts.isIdentifier(source) && functionOfSymbol(quickSymbol(model, source)));
  });
}
