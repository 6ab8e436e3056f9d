// Values of a contract that no class or literal of the project describes.
import ts from "typescript";
import { closure } from "../basics/collections";
import { withArticle } from "../basics/wording";
import { clientsOf, typeReferencesTo } from "../contracts/clients";
import { isMethod, membersOf, subtypesOf, type Contract } from "../contracts/contracts";
import { classesImplementing } from "../contracts/implementers";
import { cached, type Model } from "../program/model";
import { readsOf, writesTo } from "../program/references";
import { Refusal } from "../program/refusal";
import { returnsOwnTypeParameter, typesInside } from "../program/shapes";
import { allImplementersOf } from "../support/all-implementers";
import { declarationsUnder } from "../support/member-family";
import { accessName, displayName, isAccess } from "../syntax/names";
import { isBinary, isThis, unwrap, wrapped } from "../syntax/nodes";
import { isCall, partsOf, valuesGivenTo } from "./expressions";

/** A place that can make a value of the contract which is like none of its known implementers. */
export const unseenValuesOf = cached((model, contract: Contract): Refusal | undefined => {
  const types = [contract, ...subtypesOf(model, contract)];
  for (const find of [assertedValue, untypedValue])
    for (const type of types) {
      const found = find(model, type);
      if (found) return found;
    }
  return spreadValue(model, contract) ?? assignedMember(model, contract) ?? classAsValue(model, contract);
});

/** `{ … } as Store` and `mock<Store>()` take the type on trust. */
function assertedValue(model: Model, contract: Contract): Refusal | undefined {
  for (const reference of typeReferencesTo(model, contract)) {
    const holder = ts.findAncestor(reference, (node) => !ts.isTypeNode(node));
    if (holder && ts.isAssertionExpression(holder) && !fits(model, holder))
      return new Refusal(`This cast can make ${withArticle(contract.name)} of any value`, holder);
    const signature = holder && ts.isCallExpression(holder) && model.checker.getResolvedSignature(holder)?.declaration;
    if (!signature || !ts.isFunctionLike(signature)) continue;
    const isMade = model.owns(signature)
      ? returnsOwnTypeParameter(model, signature)
      : /mock|stub|fake|substitute|proxy|wrap/i.test(holder.expression.getText());
    if (isMade) return new Refusal(`This call makes ${withArticle(contract.name)} whose members are not known`, holder);
  }
  return undefined;
}

/** Whether a cast says only what the compiler knows already. */
function fits({ checker }: Model, cast: ts.AssertionExpression): boolean {
  const actual = checker.getTypeAtLocation(unwrap(cast));
  return !(actual.flags & ts.TypeFlags.Any) && checker.isTypeAssignableTo(actual, checker.getTypeAtLocation(cast));
}

/** An `any`, a module, a proxy or a merged object that is given to a client. */
function untypedValue(model: Model, contract: Contract): Refusal | undefined {
  for (const { slot, shape } of clientsOf(model, contract)) {
    for (const value of closure(valuesGivenTo(model, slot), partsOf)) {
      const maker =
        isCall(value) && /^(Proxy|Object\.(assign|create)|Reflect\.construct)$/.exec(value.expression.getText());
      if (maker)
        return new Refusal(`${maker[0]} makes ${withArticle(contract.name)} here whose members are not known`, value);
      const type = model.checker.getTypeAtLocation(value);
      const isLoose = [type, ...typesInside(model, type, shape)].some(
        (part) => part.flags & ts.TypeFlags.Any || (part.getSymbol()?.flags ?? 0) & ts.SymbolFlags.ValueModule,
      );
      if (isLoose)
        return new Refusal(`A value that is no known implementer becomes ${withArticle(contract.name)} here`, value);
    }
  }
  return undefined;
}

/** `{ name: "test", ...overrides }` has whatever members its caller likes. */
function spreadValue(model: Model, contract: Contract): Refusal | undefined {
  const methods = [...membersOf(model, contract).values()].filter((member) => isMethod(model, member));
  const given = clientsOf(model, contract).flatMap(({ slot }) => closure(valuesGivenTo(model, slot), partsOf));
  const spread = [...allImplementersOf(model, contract).map(({ node }) => node), ...given]
    .flatMap((node) => (ts.isObjectLiteralExpression(node) ? node.properties.filter(ts.isSpreadAssignment) : []))
    .find(({ expression }) => {
      const type = model.checker.getApparentType(model.checker.getTypeAtLocation(expression).getNonNullableType());
      return type.flags & ts.TypeFlags.Any || methods.some(({ name }) => type.getProperty(name));
    });
  return spread && new Refusal(`This spread can give ${withArticle(contract.name)} any of its members`, spread);
}

function assignedMember(model: Model, contract: Contract): Refusal | undefined {
  for (const member of membersOf(model, contract).values()) {
    if (!isMethod(model, member)) continue;
    const isBinding = (write: ts.Expression): boolean =>
      isAccess(write) && isThis(write.expression) && write.parent.getText().includes(`this.${member.name}.bind(`);
    const write = declarationsUnder(model, contract, member.name)
      .flatMap((declaration) => writesTo(model, declaration))
      .find((one) => !isBinding(one));
    if (write) return new Refusal(`'${member.name}' is assigned here, so values differ in what they have`, write);
  }
  return undefined;
}

/** A class that is handed on can be extended, patched or made anywhere. */
function classAsValue(model: Model, contract: Contract): Refusal | undefined {
  for (const node of classesImplementing(model, contract)) {
    const holder = ts.isClassExpression(node) && ts.isVariableDeclaration(node.parent) ? node.parent : node;
    const read = readsOf(model, holder).find(isHandedOn);
    if (read)
      return new Refusal(`${displayName(node)} is used as a value here, so it can be extended or changed`, read);
  }
  return undefined;
}

function isHandedOn(read: ts.Expression): boolean {
  const node = wrapped(read);
  const { parent } = node;
  if (isAccess(parent) && parent.expression === node) return accessName(parent) === "prototype";
  if (ts.isNewExpression(parent)) return parent.expression !== node;
  const isNamedOnly = ts.isTypeNode(parent) || ts.isQualifiedName(parent) || ts.isExportAssignment(parent);
  return !isNamedOnly && !isBinary(parent, ts.SyntaxKind.InstanceOfKeyword);
}
