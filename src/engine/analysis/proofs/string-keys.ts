// Where a string that spells a member's name ends up.
import ts from "typescript";
import { append } from "../../basics/collections";
import { remembered } from "../../basics/memo";
import { membersOf, type Contract } from "../../reading/contracts/contracts";
import { overridesOf } from "../../reading/contracts/implementers";
import { cached, type Model } from "../../reading/program/model";
import {
  mentionsOfMember,
  readsOf,
  referencedSymbol,
  referencesToAny,
  spellingsInProject,
  type Reference,
} from "../../reading/program/references";
import { declarationOf, functionOf } from "../../reading/program/symbols";
import { isAccess, memberName } from "../../reading/syntax/names";
import {
  callOf,
  descendants,
  enclosingFunction,
  equality,
  hasBody,
  isAssignment,
  isBinary,
  isCall,
  unwrap,
  valueParameters,
  walk,
  type Call,
} from "../../reading/syntax/nodes";
import { callersOf } from "../flow/flow";
import { alternativesOf, outermost } from "./expressions";
import { isTypedAs, mayHold } from "./untyped-values";

/** A string that gets to more places than this cannot be followed in reasonable time, and may be a key. */
const mostCarriers = 2000;

/** Whether a string may become a key of one of the contract's values, or is handed to a library along with one. */
export function mayBeKeyOf(model: Model, contract: Contract, text: ts.Expression): boolean {
  if (isMode(model, contract, text)) return false;
  const carriers = new Set([text]);
  for (const carrier of carriers) {
    model.checkCancelled();
    if (objectsKeyedBy(model, carrier).some((object) => mayHold(model, contract, object))) return true;
    if (carriers.size > mostCarriers) return true;
    for (const next of carriersAfter(model, carrier)) carriers.add(next);
  }
  return false;
}

/** Whether a string is expected to be one of a few, as in `mode: "list" | "fetch"`, that are no keys of another argument. */
function isMode(model: Model, contract: Contract, text: ts.Expression): boolean {
  const { parent } = text;
  const signature = isCall(parent) ? model.checker.getResolvedSignature(parent)?.declaration : undefined;
  const parameter = isCall(parent) && signature?.parameters[parent.arguments?.indexOf(text) ?? -1];
  const written = parameter && ts.isParameter(parameter) && parameter.type;
  const type = written ? model.checker.getTypeFromTypeNode(written) : undefined;
  const choices = type?.isUnion() ? type.types.filter((part) => part.isStringLiteral()) : [];
  const isBesideValue = (): boolean =>
    (parent as Call).arguments?.some((one) => isTypedAs(model, contract, one)) === true;
  return (
    choices.length > 0 &&
    (choices.some(({ value }) => !membersOf(model, contract).has(value)) || !isBesideValue()) &&
    bodiesOf(model, parent as Call).length === 0
  );
}

/** The texts that are put together at run time and may spell a name, as `get${kind}` and `"get" + kind` do. */
export function templatesFitting(model: Model, name: string): ts.Expression[] {
  return model.files.flatMap(patternsIn).flatMap(({ node, pattern }) => (pattern.test(name) ? [node] : []));
}

const patternsIn = remembered((file: ts.SourceFile): { node: ts.Expression; pattern: RegExp }[] => {
  const isSum = (node: ts.Node): node is ts.BinaryExpression => isBinary(node, ts.SyntaxKind.PlusToken);
  const found: { node: ts.Expression; pattern: RegExp }[] = [];
  walk(file, (node) => {
    if (!ts.isTemplateExpression(node) && !(isSum(node) && !isSum(node.parent))) return;
    const operands: ts.Expression[] = [];
    let first: ts.Expression = node;
    for (; isSum(first); first = first.left) operands.push(first.right);
    const pieces = ts.isTemplateExpression(node)
      ? [node.head.text, ...node.templateSpans.flatMap(({ literal }) => [undefined, literal.text])]
      : [first, ...operands.reverse()].map((one) => (ts.isStringLiteralLike(one) ? one.text : undefined));
    const known = pieces.join("");
    if (/^\w+$/.test(known))
      found.push({ node, pattern: new RegExp(`^${pieces.map((text) => text ?? ".*").join("")}$`) });
  });
  return found;
});

/** The lists of a literal's keys, as `Object.keys` and `for…in` make them. */
export function keyListsOf(model: Model, literal: ts.ObjectLiteralExpression): ts.Expression[] {
  const { parent } = outermost(literal);
  const mentions = ts.isVariableDeclaration(parent) ? readsOf(model, parent) : [literal];
  return mentions.map(outermost).flatMap(({ parent: user }): ts.Expression[] => {
    if (ts.isForInStatement(user) && ts.isVariableDeclarationList(user.initializer))
      return user.initializer.declarations.flatMap((variable) => readsOfVariable(model, variable));
    return ts.isCallExpression(user) && /^Object\.(keys|entries)$/.test(user.expression.getText()) ? [user] : [];
  });
}

const objectsKeyedBy = cached((model, key: ts.Expression): ts.Node[] => {
  const { parent } = key;
  // An option in the call itself is handed on as an argument is.
  if (ts.isPropertyAssignment(parent) && isCall(parent.parent.parent)) return objectsKeyedBy(model, parent.parent);
  if (ts.isElementAccessExpression(parent) && parent.argumentExpression === key)
    return isTable(model, parent.expression) ? [] : [parent.expression];
  if (isBinary(parent, ts.SyntaxKind.InKeyword)) return parent.left === key ? [parent.right] : [];
  if (ts.isComputedPropertyName(parent) && ts.isBindingElement(parent.parent)) return [parent.parent.parent.parent];
  if (!isCall(parent) || parent.expression === key) return [];
  const decorated = ts.isDecorator(parent.parent) && ts.findAncestor(parent, ts.isClassLike);
  if (decorated) return decorated.name ? [decorated.name] : [];
  const callee = unwrap(parent.expression);
  if (isAccess(callee) && callee.getText().endsWith(".hasOwnProperty")) return [callee.expression];
  if (bodiesOf(model, parent).length > 0 || !mayLookUp(model, callee)) return [];
  return (parent.arguments ?? []).flatMap(valuesIn);
});

/** A record that is declared to hold the contract's values has keys of its own. */
function isTable(model: Model, object: ts.Expression): boolean {
  const held = model.checker.getTypeAtLocation(unwrap(object)).getStringIndexType();
  return held?.isClassOrInterface() ?? false;
}

/** Of the standard functions, only those of `Object` and `Reflect` take a member's name. */
function mayLookUp(model: Model, callee: ts.Expression): boolean {
  if (/^(Object|Reflect)\./.test(callee.getText())) return true;
  const declaration = declarationOf(model, callee);
  const isStandard = declaration && model.isInLib(declaration);
  return !isStandard && !/^console\.|\.(emit|on|once|off)$/.test(callee.getText());
}

function valuesIn(argument: ts.Expression): ts.Expression[] {
  if (!ts.isObjectLiteralExpression(argument)) return hasBody(argument) ? [] : [argument];
  return argument.properties.flatMap((property) =>
    ts.isPropertyAssignment(property)
      ? valuesIn(property.initializer)
      : ts.isShorthandPropertyAssignment(property)
        ? [property.name]
        : [],
  );
}

/** The project's functions that a call may run. */
function bodiesOf(model: Model, call: Call): ts.SignatureDeclaration[] {
  const signature = model.checker.getResolvedSignature(call)?.declaration;
  if (!signature || !model.owns(signature) || signature.getSourceFile().isDeclarationFile) return [];
  const name = memberName(signature);
  const named = name === undefined || hasBody(signature) ? [] : methodsNamed(model, name);
  return [signature, ...overridesOf(model, signature), ...named].flatMap((one) => functionOf(one) ?? []);
}

function methodsNamed(model: Model, name: string): ts.Node[] {
  return spellingsInProject(model, name).flatMap(({ parent }) => (hasBody(parent) ? [parent] : []));
}

/** The expressions that have the string next, or a collection with it. */
const carriersAfter = cached((model, node: ts.Expression): readonly ts.Expression[] => {
  const { parent } = node;
  if (ts.isExpression(parent) && (alternativesOf(parent).includes(node) || unwrap(parent) === unwrap(node)))
    return [parent, ...(isAssignment(parent) ? readsOfTarget(model, parent.left) : [])];
  if (ts.isVariableDeclaration(parent) || ts.isParameter(parent) || ts.isBindingElement(parent))
    return readsOfVariable(model, parent);
  if (ts.isForOfStatement(parent) && ts.isVariableDeclarationList(parent.initializer))
    return parent.initializer.declarations.flatMap((variable) => readsOfVariable(model, variable));
  if (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent))
    return readsOfProperty(model, parent);
  if (ts.isPropertyDeclaration(parent)) return readsOf(model, parent);
  if (ts.isEnumMember(parent)) {
    const uses = referencesToAny(model, [memberName(parent) ?? ""], new Set([parent]), { prefilter: mayPassOn });
    return readsAt(model, uses);
  }
  if (ts.isReturnStatement(parent) || ts.isArrowFunction(parent)) {
    const fn = enclosingFunction(node);
    return fn ? callersOf(model, fn).calls : [];
  }
  // Whatever is compared with the name may be the name.
  if (ts.isStringLiteralLike(node) && ts.isCaseClause(parent))
    return readsOfTarget(model, parent.parent.parent.expression);
  if (ts.isStringLiteralLike(node) && ts.isBinaryExpression(parent) && equality(parent) !== undefined)
    return readsOfTarget(model, parent.left === node ? parent.right : parent.left);
  if (isAccess(parent) && parent.expression === node) return elementsTaken(model, parent);
  return isCall(parent) && parent.expression !== node ? carriersInCall(model, parent, node) : [];
});

/** What `list[0]`, `list.forEach(…)` and `list.includes(name)` make of a list's elements. */
function elementsTaken(
  model: Model,
  access: ts.PropertyAccessExpression | ts.ElementAccessExpression,
): ts.Expression[] {
  const call = callOf(access);
  if (!call) return ts.isElementAccessExpression(access) ? [access] : [];
  const given = call.arguments.flatMap((argument) => {
    const fn = functionOf(argument) ?? functionOf(declarationOf(model, argument));
    if (fn) return fn.parameters.flatMap((parameter) => readsOfVariable(model, parameter));
    return /\.(includes|has|indexOf)$/.test(access.getText()) ? readsOfTarget(model, argument) : [];
  });
  return [call, ...given];
}

function carriersInCall(model: Model, call: Call, argument: ts.Expression): ts.Expression[] {
  const index = call.arguments?.indexOf(argument) ?? -1;
  const bodies = bodiesOf(model, call);
  const callee = unwrap(call.expression);
  if (bodies.length === 0) {
    if (isAccess(callee) && /\.(push|unshift|add|set)$/.test(callee.getText()))
      return readsOfTarget(model, callee.expression);
    return /^(Set|Map|Array\.from|Object\.(freeze|values|entries))$/.test(callee.getText()) ? [call] : [];
  }
  return bodies.flatMap((body) => {
    const parameters = valueParameters(body);
    const parameter = parameters[index] ?? parameters.find(({ dotDotDotToken }) => dotDotDotToken);
    return parameter ? readsOfVariable(model, parameter) : [];
  });
}

function readsOfTarget(model: Model, target: ts.Expression): ts.Expression[] {
  const declaration = declarationOf(model, unwrap(target));
  return declaration && model.owns(declaration) ? readsOf(model, declaration) : [];
}

function readsOfVariable(
  model: Model,
  variable: ts.VariableDeclaration | ts.ParameterDeclaration | ts.BindingElement,
): ts.Expression[] {
  const parts = ts.isIdentifier(variable.name) ? [variable] : descendants(variable.name, ts.isBindingElement);
  return parts.flatMap((part) => readsOf(model, part));
}

/** The reads of a literal's property: by its name, or by any key where the literal is a table. */
function readsOfProperty(
  model: Model,
  property: ts.PropertyAssignment | ts.ShorthandPropertyAssignment,
): ts.Expression[] {
  const literal = outermost(property.parent);
  const expected = model.checker.getContextualType(property.parent)?.getNonNullableType();
  const promised = (expected?.isUnion() ? expected.types : expected ? [expected] : []).flatMap(
    (type) => type.getProperty(memberName(property) ?? "")?.declarations ?? [],
  );
  const mentions = ts.isVariableDeclaration(literal.parent) ? readsOf(model, literal.parent) : [literal];
  const lookups = mentions.flatMap(({ parent }) => {
    const isListed = ts.isCallExpression(parent) && /^Object\.(values|entries)$/.test(parent.expression.getText());
    return isListed || ts.isElementAccessExpression(parent) ? [parent] : [];
  });
  const table = readsByDeclaration(model, memberName(property) ?? "");
  return [
    ...lookups,
    ...readsAt(
      model,
      [property, ...promised].flatMap((one) => table.get(one) ?? []),
    ),
  ];
}

function readsAt(model: Model, uses: readonly Reference[]): ts.Expression[] {
  return uses.flatMap((use) => (ts.isBindingElement(use) ? readsOfVariable(model, use) : [use]));
}

/** Thousands of literals may have a property of one name, so its reads are sorted once for them all. */
const readsByDeclaration = cached((model, name: string): Map<ts.Node, Reference[]> => {
  const table = new Map<ts.Node, Reference[]>();
  for (const read of mentionsOfMember(model, name).filter(mayPassOn))
    for (const declaration of referencedSymbol(model, read)?.declarations ?? []) append(table, declaration, read);
  return table;
});

/** Most reads of a name such as `type` only test it, and the syntax shows that before the checker is asked whose it is. */
function mayPassOn(read: Reference): boolean {
  const { parent } = read;
  return !(
    (ts.isBinaryExpression(parent) && equality(parent) !== undefined) ||
    (ts.isPropertyAccessExpression(parent) && !callOf(parent)) ||
    ts.isSwitchStatement(parent) ||
    ts.isIfStatement(parent) ||
    ts.isPrefixUnaryExpression(parent) ||
    ts.isTypeOfExpression(parent)
  );
}
