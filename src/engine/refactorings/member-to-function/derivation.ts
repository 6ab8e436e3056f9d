import ts from "typescript";
import { allImplementersOf } from "../../analysis/support/all-implementers";
import { undeclaredImplementersOf } from "../../analysis/support/member-family";
import { isAssignable, isAssigned } from "../../analysis/support/mutators";
import { supportOf } from "../../analysis/support/support";
import { membersOf, type Contract } from "../../reading/contracts/contracts";
import { declarationsIn } from "../../reading/contracts/implementers";
import type { Model } from "../../reading/program/model";
import { Refusal } from "../../reading/program/refusal";
import { declarationAt, functionOf } from "../../reading/program/symbols";
import { hasModifier } from "../../reading/syntax/declarations";
import { isNamedValue } from "../../reading/syntax/named-values";
import { accessName, displayName, isAccess } from "../../reading/syntax/names";
import {
  contains,
  descendants,
  isSelf,
  isThis,
  nodeKey,
  thisOwner,
  type FunctionWithBody,
} from "../../reading/syntax/nodes";
import { tokensOf, tokenText } from "../../reading/syntax/tokens";

/** The one way in which every implementer works a member out from the contract's other members. */
export interface Derivation {
  readonly fn: FunctionWithBody;
  readonly needs: ReadonlySet<string>;
}

/** The mentions of a method's receiver: `this`, `super` and `arguments`, where they are its own. */
export function selfMentionsIn(fn: FunctionWithBody): ts.Node[] {
  const isMention = (node: ts.Node): node is ts.Node =>
    isSelf(node) || (ts.isIdentifier(node) && node.text === "arguments");
  const rebinds = (node: ts.Node): boolean =>
    node === fn || (ts.isFunctionLike(node) && !ts.isArrowFunction(node)) || ts.isClassElement(node);
  return descendants(fn, isMention).filter((node) => ts.findAncestor(node, rebinds) === fn);
}

/** Throws a `Refusal` unless there is one. An implementer may stub the member if it stubs what that is derived from. */
export function derivationOf(model: Model, contract: Contract, name: string): Derivation {
  const supports = allImplementersOf(model, contract)
    .map(({ node }) => ({ node, ...supportOf(model, node, name) }))
    .filter(({ deferred }) => !deferred);
  const bodies = supports
    .filter(({ node, stub }) => !stub || isNamedValue(node))
    .map(({ node, declaration }) => {
      const fn = functionOf(declaration);
      const isPlain = fn && !isNamedValue(node) && !ts.isAccessor(fn) && declarationsIn(model, node, name).length === 1;
      if (!isPlain) throw new Refusal(`${displayName(node)} has no plain body for '${name}'`, declaration ?? node);
      return fn;
    });
  const [fn] = bodies;
  if (!fn) throw new Refusal(`Nothing implements '${name}'`, contract.declaration);
  const other = bodies.find((body) => fingerprintOf(model, body) !== fingerprintOf(model, fn));
  if (other)
    throw new Refusal(`This '${name}' differs from the one in ${displayName(thisOwner(fn.body) ?? fn)}`, other);

  const needs = new Set(selfMentionsIn(fn).map((self) => neededAt(model, contract, name, self)));
  if (needs.size === 0) throw new Refusal(`'${name}' uses no other member of ${contract.name}`, fn);
  const foreign = bodies.find((body) => ts.isArrowFunction(body) && !ts.isClassElement(body.parent));
  if (foreign) throw new Refusal(`Here 'this' is not the ${contract.name}`, foreign);
  const lone = supports.find(({ node, stub }) => stub && ![...needs].some((need) => supportOf(model, node, need).stub));
  if (lone)
    throw new Refusal(
      `${displayName(lone.node)} stubs '${name}', which would start to work`,
      lone.declaration ?? lone.node,
    );
  // This asks for the type of every object with such a member, so it comes last.
  const [undeclared] = undeclaredImplementersOf(model, contract, name);
  if (undeclared)
    throw new Refusal(`${displayName(undeclared)} fits ${contract.name} with a '${name}' of its own`, undeclared);
  return { fn, needs };
}

function neededAt(model: Model, contract: Contract, name: string, self: ts.Node): string {
  const { parent } = self;
  const used = isThis(self) && isAccess(parent) && parent.expression === self ? accessName(parent) : undefined;
  const member = used !== undefined && used !== name && membersOf(model, contract).get(used);
  if (member && isAccess(parent) && isAssigned(parent) && !isAssignable(model, member))
    throw new Refusal(`'${name}' assigns '${member.name}', which ${contract.name} makes read-only`, parent);
  if (member && !member.protected) return member.name;
  throw new Refusal(
    `'${name}' uses '${(used === undefined ? self : parent).getText()}', which is not another member of ${contract.name}`,
    self,
  );
}

/** Equal for functions that differ only in formatting, comments, header annotations and local names. */
function fingerprintOf(model: Model, fn: FunctionWithBody): string {
  const locals: ts.Node[] = [...fn.parameters];
  const wordOf = (token: ts.Node): string => {
    const isMember =
      (ts.isPropertyAccessExpression(token.parent) || ts.isPropertyAssignment(token.parent)) &&
      token.parent.name === token;
    const declaration = ts.isIdentifier(token) && !isMember ? declarationAt(model, token) : undefined;
    if (!declaration) return tokenText(token);
    if (ts.isTypeParameterDeclaration(declaration)) return token.getText();
    if (!contains(fn, declaration)) return nodeKey(declaration);
    if (!locals.includes(declaration)) locals.push(declaration);
    const isKey = ts.isShorthandPropertyAssignment(token.parent) || ts.isBindingElement(token.parent);
    return `${isKey ? token.getText() : ""}#${locals.indexOf(declaration)}`;
  };
  const header = fn.parameters.flatMap(({ dotDotDotToken, name, initializer }) =>
    [dotDotDotToken ?? [], name, initializer ?? []].flat(),
  );
  const words = [...header, fn.body].flatMap(tokensOf).map(wordOf);
  return [hasModifier(fn, ts.SyntaxKind.AsyncKeyword), fn.asteriskToken !== undefined, ...words].join(" ");
}
