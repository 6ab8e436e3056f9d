import ts from "typescript";
import { checkNotInjected } from "../../analysis/proofs/frameworks";
import { checkNoHiddenUse, checkNotDemanded } from "../../analysis/proofs/members";
import { unseenValuesOf } from "../../analysis/proofs/unseen-values";
import { allImplementersOf } from "../../analysis/support/all-implementers";
import { declarationsUnder, undeclaredImplementersOf, usesOf } from "../../analysis/support/member-family";
import { checkUnmerged, contractFor } from "../../analysis/uses/declarations-at";
import { capitalize, withArticle } from "../../basics/wording";
import { heritageOf, isClass, subtypesOf } from "../../reading/contracts/contracts";
import { elementsOf, type ImplementerNode } from "../../reading/contracts/implementers";
import { nodeAroundName, isImportOrExport, namesFor } from "../../reading/contracts/type-mentions";
import type { Model } from "../../reading/program/model";
import { Refusal, refuseIf } from "../../reading/program/refusal";
import { functionOf, functionOfSymbol, initializerOf, quickSymbol } from "../../reading/program/symbols";
import { hasModifier, isAmbient } from "../../reading/syntax/declarations";
import { isNamedValue } from "../../reading/syntax/named-values";
import { displayName, isAccess, memberName, type Access } from "../../reading/syntax/names";
import { descendants, isWritten, presentParts } from "../../reading/syntax/nodes";
import { selfMentionsIn } from "../member-to-function/derivation";
import { checkIdentityUnused, checkShapeUnused } from "./object-uses";

export interface FunctionTypePlan {
  readonly declaration: ts.InterfaceDeclaration;
  readonly method: ts.TypeElement;
  readonly signature: ts.MethodSignature | ts.FunctionTypeNode;
  readonly implementers: readonly ImplementerNode[];
  readonly accesses: readonly Access[];
}

export function planConversion(model: Model, declaration: ts.InterfaceDeclaration): FunctionTypePlan {
  const contract = contractFor(model, declaration);
  const [method, second] = declaration.members;
  const signature = method && (ts.isPropertySignature(method) ? method.type : method);
  const name = method && memberName(method);
  const isSignature = signature && (ts.isMethodSignature(signature) || ts.isFunctionTypeNode(signature));
  if (!name || !isSignature || !signature.type || second || method.questionToken || heritageOf(declaration).length > 0)
    throw new Refusal(
      `${contract.name} is not an interface of one required method and nothing else`,
      second ?? declaration,
    );
  if (["call", "apply", "bind"].includes(name))
    throw new Refusal(
      `Every function has a '${name}', so any function may stand for ${withArticle(contract.name)} today`,
      method,
    );
  checkUnmerged(contract);
  if (hasModifier(declaration, ts.SyntaxKind.DefaultKeyword))
    throw new Refusal("A type alias cannot be declared as a default export", declaration);
  const [self] = descendants(signature, ts.isThisTypeNode);
  if (self) throw new Refusal(`The type of '${name}' speaks of 'this'`, self);
  const extender = subtypesOf(model, contract).find((subtype) => !isClass(subtype));
  if (extender) throw new Refusal(`${extender.name} extends ${contract.name}`, extender.declaration);
  const mixed = namesFor(model, contract).map(nodeAroundName).find(isPartOfLargerType);
  if (mixed)
    throw new Refusal(`${contract.name} is part of a type here that would change its meaning with a function`, mixed);
  const [undeclared] = undeclaredImplementersOf(model, contract, name);
  if (undeclared)
    throw new Refusal(
      `${displayName(undeclared)} fits ${contract.name} without saying so, and would stay an object`,
      undeclared,
    );
  checkNotInjected(model, namesFor(model, contract));
  checkNoHiddenUse(model, contract, name);
  checkNotDemanded(model, contract, name);

  const implementers = allImplementersOf(model, contract).map(({ node }) => node);
  const foreign = namesFor(model, contract).map(nodeAroundName).find(describesForeignValue);
  if (foreign || implementers.length === 0)
    throw new Refusal(
      `${capitalize(withArticle(contract.name))} comes from outside the project's code, and would stay an object`,
      foreign ?? declaration,
    );
  const value = implementers.find(isNamedValue);
  if (value)
    throw new Refusal(`${displayName(value)} is ${withArticle(contract.name)} too, and is no class or literal`, value);
  for (const node of implementers) checkImplementer(model, node, name);
  checkIdentityUnused(model, contract, implementers);
  checkShapeUnused(model, contract, implementers);
  const accesses = usesOf(model, name, declarationsUnder(model, contract, name)).map((use) => {
    if (!isAccess(use) || isWritten(use)) throw new Refusal(`'${name}' is assigned or destructured here`, use);
    return use;
  });
  refuseIf(unseenValuesOf(model, contract));
  return { declaration, method, signature, implementers, accesses };
}

/** A cast or an ambient declaration gives the type to a value that no edit reaches. */
function describesForeignValue(type: ts.Node): boolean {
  const container = ts.findAncestor(type, (node) => !ts.isTypeNode(node));
  if (!container || isImportOrExport(container)) return false;
  return ts.isAssertionExpression(container) || isAmbient(container);
}

function isPartOfLargerType({ parent }: ts.Node): boolean {
  if (ts.isUnionTypeNode(parent)) return presentParts(parent).length > 1;
  const isMapped =
    ts.isTypeReferenceNode(parent) && /^(Partial|Required|Readonly|Pick|Omit)$/.test(parent.typeName.getText());
  return (
    isMapped || ts.isIntersectionTypeNode(parent) || ts.isIndexedAccessTypeNode(parent) || ts.isTypeOperatorNode(parent)
  );
}

function checkImplementer(model: Model, node: ImplementerNode, name: string): void {
  const label = displayName(node);
  const [element, ...others] = elementsOf(node);
  const state = element && memberName(element) === name ? others[0] : (element ?? node);
  if (state || !element)
    throw new Refusal(`${label} has more to it than '${name}', which a function cannot hold`, state ?? node);
  const value = initializerOf(element);
  const fn = functionOf(element) ?? (value && functionOfSymbol(quickSymbol(model, value)));
  if (
    ts.isAccessor(element) ||
    (ts.isClassLike(node) && !ts.isMethodDeclaration(element)) ||
    (!fn && !(value && ts.isIdentifier(value)))
  )
    throw new Refusal(`The '${name}' of ${label} is not a plain function`, element);
  const isOwn = fn && (!ts.isArrowFunction(fn) || ts.isClassLike(node));
  const [self] = isOwn ? selfMentionsIn(fn) : [];
  if (self) throw new Refusal(`The '${name}' of ${label} uses '${self.getText()}'`, self);
  if (!ts.isClassLike(node)) return;

  const isPlain = ts.isClassDeclaration(node) && node.name && !node.typeParameters && heritageOf(node).length === 1;
  if (!isPlain || descendants(node, ts.isDecorator).length > 0)
    throw new Refusal(`${label} has a decorator, a type parameter or another base, or no name of its own`, node);
  const contract = contractFor(model, node);
  checkUnmerged(contract);
  const use = namesFor(model, contract).find((mention) => {
    const container = nodeAroundName(mention);
    return (
      mention.parent !== node &&
      !isImportOrExport(container) &&
      !(ts.isNewExpression(container) && !container.arguments?.length)
    );
  });
  if (use) throw new Refusal(`${label} is needed as a class here`, use);
}
