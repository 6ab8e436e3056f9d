// Places where a type that the compiler could not work out may demand a member.
import ts from "typescript";
import {
  ancestryOf,
  contractsOfType,
  heritageOf,
  referenceName,
  subtypesOf,
  type Contract,
} from "../../reading/contracts/contracts";
import { ownDeclarations } from "../../reading/contracts/implementers";
import { cached, type Model } from "../../reading/program/model";
import { canSee, resolutionsIn } from "../../reading/program/module-graph";
import { resolveAlias } from "../../reading/program/symbols";
import { isAccess } from "../../reading/syntax/names";
import { hasBody, isCall, returnedExpressions, walk } from "../../reading/syntax/nodes";
import { stubOf } from "../stubs/stubs";

/** The names without a type that a value may be bound to, after it has lost a member along with `owner`. */
export function unknownDemandsOn(model: Model, owner: Contract, member: string): ts.Node[] {
  const keepsIt = ({ declaration }: Contract): boolean =>
    ts.isClassLike(declaration) && ownDeclarations(declaration, member).some((own) => !stubOf(model, own));
  const losers = [owner, ...subtypesOf(model, owner).filter((subtype) => !keepsIt(subtype))];
  const inherited = losers
    .flatMap((loser) => ancestryOf(model, loser))
    .flatMap(({ declarations }) => declarations.filter((declaration) => model.owns(declaration)))
    .flatMap(heritageOf)
    .map(referenceName)
    .filter((name) => isUnresolved(model, name));
  const handedOver = model.files
    .filter((file) => canSee(model, file, owner.declaration))
    .flatMap((file) => handOversIn(model, file))
    .filter(({ contracts }) => contracts.some((contract) => losers.includes(contract)))
    .map(({ name }) => name);
  return [...new Set([...inherited, ...handedOver])];
}

/** Whether the name that an expression or a type starts with stands for nothing. */
function isUnresolved(model: Model, node: ts.Node): boolean {
  if (ts.isQualifiedName(node)) return isUnresolved(model, node.left);
  if (isAccess(node) || ts.isCallExpression(node)) return isUnresolved(model, node.expression);
  return ts.isIdentifier(node) && !resolveAlias(model, model.checker.getSymbolAtLocation(node))?.declarations?.length;
}

interface HandOver {
  /** An import that did not resolve, where it is called or named as a type. */
  readonly name: ts.Node;
  /** What the values that go there are. */
  readonly contracts: readonly Contract[];
}

const handOversIn = cached((model, file: ts.SourceFile): HandOver[] => {
  const resolutions = resolutionsIn(model, file);
  const lost = new Set<string>();
  for (const statement of file.statements.filter(ts.isImportDeclaration)) {
    const { importClause, moduleSpecifier } = statement;
    if (!importClause || resolutions.get((moduleSpecifier as ts.StringLiteral).text)) continue;
    walk(importClause, (node) => {
      if (ts.isIdentifier(node) && isUnresolved(model, node)) lost.add(node.text);
    });
  }
  const found: HandOver[] = [];
  if (lost.size === 0) return found;
  walk(file, (name) => {
    if (!ts.isIdentifier(name) || !lost.has(name.text)) return !ts.isImportDeclaration(name);
    const contracts = valuesBoundTo(name).flatMap((value) => contractsAmong(model, value));
    if (contracts.length > 0) found.push({ name, contracts });
    return false;
  });
  return found;
});

/** The arguments of a call that starts with a name, or the values that a type with that name has to take. */
function valuesBoundTo(name: ts.Identifier): ts.Node[] {
  let node: ts.Node = name;
  while (ts.isQualifiedName(node.parent) || (isAccess(node.parent) && node.parent.expression === node))
    node = node.parent;
  if (isCall(node.parent)) return node.parent.expression === node ? [...(node.parent.arguments ?? [])] : [];
  if (!ts.isTypeReferenceNode(node.parent)) return [];
  const typed = ts.findAncestor(node.parent, (above) => !ts.isTypeNode(above));
  if (typed && ts.isSatisfiesExpression(typed)) return [typed.expression];
  if (typed && hasBody(typed)) return returnedExpressions(typed);
  const { initializer } = (typed ?? {}) as Partial<ts.VariableDeclaration>;
  return initializer ? [initializer] : [];
}

function contractsAmong(model: Model, value: ts.Node): Contract[] {
  if (ts.isArrayLiteralExpression(value)) return value.elements.flatMap((element) => contractsAmong(model, element));
  if (ts.isObjectLiteralExpression(value))
    return value.properties.flatMap((property) =>
      contractsAmong(model, ts.isPropertyAssignment(property) ? property.initializer : property),
    );
  if (ts.isFunctionLike(value) || ts.isLiteralExpression(value)) return [];
  const type = model.checker.getTypeAtLocation(value);
  return contractsOfType(model, model.checker.getBaseConstraintOfType(type) ?? type);
}
