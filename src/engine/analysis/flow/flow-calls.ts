import ts from "typescript";
import { clientIn } from "../../reading/contracts/clients";
import { kept } from "../../reading/program/kept";
import type { Model } from "../../reading/program/model";
import { leavesOf, promised, shapeKey, typeParameterNamed, typesInside } from "../../reading/program/shapes";
import { declarationAt, plainCalleeOf, quickSymbol, symbolAt } from "../../reading/program/symbols";
import { memberName } from "../../reading/syntax/names";
import { descendants, hasBody, isCall, unwrap, valueParameters, type Call } from "../../reading/syntax/nodes";
import { transitionsIntoContainer } from "./flow-containers";
import { carry, demand, escape, flow, type Carried, type Transition } from "./steps";

/** The declaration of the signature that a call resolves to. */
export const signatureOf = kept((model, call: Call): ts.SignatureDeclaration | undefined => {
  const declaration =
    plainCalleeOf(model, call) ?? soleSignatureOf(model, call) ?? model.checker.getResolvedSignature(call)?.declaration;
  return declaration && ts.isFunctionLike(declaration) ? declaration : undefined;
}, "typed");

/** The signature of a callee that has no overloads. The checker would first work out the type of every argument. */
function soleSignatureOf(model: Model, call: Call): ts.Declaration | undefined {
  const callee = call.expression;
  const [method, overload] =
    (ts.isPropertyAccessExpression(callee) && symbolAt(model, callee.name)?.declarations) || [];
  if (method && (ts.isMethodDeclaration(method) || ts.isMethodSignature(method))) return overload ? undefined : method;
  // A cast of a class does not change which constructor runs.
  const isClass = ts.isNewExpression(call) && (quickSymbol(model, callee)?.flags ?? 0) & ts.SymbolFlags.Class;
  const type = model.checker.getTypeAtLocation(isClass ? unwrap(callee) : callee).getNonNullableType();
  const constructs = ts.isNewExpression(call) || callee.kind === ts.SyntaxKind.SuperKeyword;
  const [only, other] = constructs ? type.getConstructSignatures() : type.getCallSignatures();
  return other ? undefined : only?.declaration;
}

/** What a call does with one of its arguments. */
export function transitionsIntoCall(
  model: Model,
  value: Carried,
  call: Call,
  index: number,
  spread = false,
): Transition[] {
  const stored = ts.isCallExpression(call) && transitionsIntoContainer(model, value, call);
  if (stored) return stored;
  if (isLogging(model, call)) return [];
  const signature = signatureOf(model, call);
  const parameters = signature ? valueParameters(signature) : [];
  const rest = parameters.find((candidate) => candidate.dotDotDotToken);
  const parameter = parameters[index] ?? rest;
  const afterSpread = call.arguments?.slice(0, index).some(ts.isSpreadElement);
  if (!signature || !parameter || ((spread || afterSpread) && parameter !== rest)) return expectedBy(model, value);

  const shape = parameter === rest ? [{ kind: "list" } as const, ...value.shape] : value.shape;
  const enters: Transition[] = model.owns(parameter) ? [{ ...flow(value, parameter, shape), call }] : [];
  const leaf =
    parameter.type &&
    leavesOf(model, parameter.type).find(
      (l) => typeParameterNamed(model, l.node) && shapeKey(shape).startsWith(shapeKey(l.shape)),
    );
  const generic = leaf && typeParameterNamed(model, leaf.node);
  if (!leaf || !generic) return enters.length > 0 ? enters : expectedBy(model, value);
  if (generic.parent !== signature || call.typeArguments) return [...enters, ...expectedBy(model, value)];

  // An inferred type parameter hands the value back at this call alone, whatever the callee does inside.
  const inner = shape.slice(leaf.shape.length);
  const mentions = (type: ts.Node): ts.Node[] =>
    descendants(type, ts.isTypeReferenceNode).filter((r) => typeParameterNamed(model, r) === generic);
  const result = signature.type && !ts.isTypePredicateNode(signature.type) ? signature.type : undefined;
  const returned = result ? leavesOf(model, result).filter((l) => typeParameterNamed(model, l.node) === generic) : [];
  const others = signature.parameters.filter((other) => other !== parameter).flatMap(mentions);
  const transitions = [...enters];
  const { constraint } = generic;
  if (constraint && !(enters.length > 0 && clientIn(model, parameter, shape)))
    transitions.push(demand(value, () => typesInside(model, model.checker.getTypeFromTypeNode(constraint), inner)));
  for (const { shape: outer } of returned) {
    const carried =
      outer.at(-1)?.kind === "promise" ? [...outer.slice(0, -1), ...promised(inner)] : [...outer, ...inner];
    transitions.push(carry(value, call, carried, others.length > 0 || (leaf.shape.length > 0 && outer.length === 0)));
  }
  const hidden =
    others.length > 0 ||
    (result && mentions(result).length > returned.length) ||
    ts.isConstructorDeclaration(signature);
  if (hidden) transitions.push(escape(value, "is passed to a generic function that ties its type to others"));
  return transitions;
}

/** The console takes `any`, and calls nothing on it. */
function isLogging(model: Model, { expression }: Call): boolean {
  if (!ts.isPropertyAccessExpression(expression) || expression.expression.getText() !== "console") return false;
  const declaration = declarationAt(model, expression.expression);
  return !declaration || !hasBody(declaration.parent);
}

/** The demand of the place where a value stands, when nothing better is known about it. */
export function expectedBy(model: Model, value: Carried): Transition[] {
  const { node, shape } = value;
  const expected = (): ts.Type | undefined => writtenOptionTypeOf(model, node) ?? model.checker.getContextualType(node);
  const typesOf = (): ts.Type[] => typesInside(model, expected() ?? model.checker.getAnyType(), shape);
  // An argument always has a type to fit, and to find it takes the whole call.
  const isArgument = isCall(node.parent) && node.parent.expression !== node;
  const isGiven = isArgument || (ts.isObjectLiteralElement(node.parent) && writtenOptionsOf(model, node.parent));
  return isGiven || expected()
    ? [demand(value, typesOf)]
    : [escape(value, "is used here in a way that is not followed")];
}

/** The type of the option that a value is given as, where the call's type arguments have no say in it. */
function writtenOptionTypeOf(model: Model, { parent }: ts.Expression): ts.Type | undefined {
  const options = ts.isObjectLiteralElement(parent) ? writtenOptionsOf(model, parent) : undefined;
  const [option, other] = options?.getProperty(memberName(parent) ?? "")?.declarations ?? [];
  const type = option && !other && ts.isPropertySignature(option) ? option.type : undefined;
  const isOpen = (node: ts.Node): boolean => ts.isThisTypeNode(node) || typeParameterNamed(model, node) !== undefined;
  return type && !descendants(type, ts.isTypeNode).some(isOpen) ? model.checker.getTypeFromTypeNode(type) : undefined;
}

/** The type that a callee has written down for the literal around a property, where that declares the property. */
export function writtenOptionsOf(model: Model, property: ts.ObjectLiteralElement): ts.Type | undefined {
  const literal = property.parent;
  const call = literal.parent;
  if (!isCall(call) || call.arguments?.some(ts.isSpreadElement)) return undefined;
  const signature = signatureOf(model, call);
  const parameter = signature && valueParameters(signature)[call.arguments?.findIndex((one) => one === literal) ?? -1];
  const written = parameter && !parameter.dotDotDotToken && parameter.type;
  const type = written ? model.checker.getTypeFromTypeNode(written).getNonNullableType() : undefined;
  const isPlain = (type?.getSymbol()?.declarations ?? []).some(
    (one) => ts.isInterfaceDeclaration(one) || ts.isTypeLiteralNode(one),
  );
  return isPlain && type?.getProperty(memberName(property) ?? "") ? type : undefined;
}
