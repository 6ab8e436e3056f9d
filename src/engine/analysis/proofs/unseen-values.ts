// Values of a contract that no class or literal of the project describes.
import ts from "typescript";
import { closure } from "../../basics/collections";
import { withArticle } from "../../basics/wording";
import { clientsOf, typeReferencesTo } from "../../reading/contracts/clients";
import { isMethod, membersOf, subtypesOf, type Contract } from "../../reading/contracts/contracts";
import { classesImplementing } from "../../reading/contracts/implementers";
import { cached, type Model } from "../../reading/program/model";
import { spellingsInProject, writesTo } from "../../reading/program/references";
import { returnsOwnTypeParameter, typesInside } from "../../reading/program/shapes";
import { displayName, isAccess } from "../../reading/syntax/names";
import { isCall, isThis, unwrap } from "../../reading/syntax/nodes";
import { allImplementersOf } from "../support/all-implementers";
import { declarationsUnder } from "../support/member-family";
import { usesOfClass } from "./calls";
import { alternativesOf, outermost } from "./expressions";
import { valuesGivenTo } from "./inflow";
import { Obstacle } from "./obstacle";
import { reflectedWriteOf } from "./reflection";
import { isTypedAs } from "./untyped-values";

/** A place that can make a value of the contract which is like none of its known implementers. */
export const unseenValuesOf = cached((model, contract: Contract): Obstacle | undefined => {
  const types = [contract, ...subtypesOf(model, contract)];
  for (const find of [assertedValue, untypedValue])
    for (const type of types) {
      const found = find(model, type);
      if (found) return found;
    }
  return (
    guardedValue(model, contract) ??
    proxiedValue(model, contract) ??
    spreadValue(model, contract) ??
    assignedMember(model, contract) ??
    reflectedMember(model, contract) ??
    classAsValue(model, contract)
  );
});

/** `{ … } as Store` and `mock<Store>()` take the type on trust. */
function assertedValue(model: Model, contract: Contract): Obstacle | undefined {
  for (const reference of typeReferencesTo(model, contract)) {
    const container = ts.findAncestor(reference, (node) => !ts.isTypeNode(node));
    if (container && ts.isAssertionExpression(container) && !isRedundant(model, container))
      return new Obstacle("untyped", `This cast can make ${withArticle(contract.name)} of any value`, container);
    const signature =
      container && ts.isCallExpression(container) && model.checker.getResolvedSignature(container)?.declaration;
    if (!signature || !ts.isFunctionLike(signature)) continue;
    // A call that is given a value of the type, as `createContext<Store>(disk)` is, need not make one up.
    const isGiven = container.arguments.some((argument) => isTypedAs(model, contract, argument));
    if (returnsOwnTypeParameter(model, signature) || (!model.owns(signature) && !isGiven))
      return new Obstacle(
        "untyped",
        `This call makes ${withArticle(contract.name)} whose members are not known`,
        container,
      );
  }
  return undefined;
}

/** `value is Store` vouches for any value that passes its test. */
function guardedValue(model: Model, contract: Contract): Obstacle | undefined {
  const predicate = typeReferencesTo(model, contract).find(({ parent }) => ts.isTypePredicateNode(parent));
  return (
    predicate && new Obstacle("untyped", `This guard can make ${withArticle(contract.name)} of any value`, predicate)
  );
}

/** A proxy has whatever its traps answer, and one of a generic or unknown type may stand for anything. */
function proxiedValue(model: Model, contract: Contract): Obstacle | undefined {
  const proxies = spellingsInProject(model, "Proxy")
    .map(({ parent }) => parent)
    .filter(ts.isNewExpression);
  const proxy = proxies.find((made) => {
    const outer = outermost(made);
    return (
      model.checker.getTypeAtLocation(outer).flags & (ts.TypeFlags.Any | ts.TypeFlags.Instantiable) ||
      isTypedAs(model, contract, outer)
    );
  });
  return proxy && new Obstacle("untyped", `This proxy may stand for ${withArticle(contract.name)}`, proxy);
}

/** Whether a cast says only what the compiler knows already. */
function isRedundant({ checker }: Model, cast: ts.AssertionExpression): boolean {
  const actual = checker.getTypeAtLocation(unwrap(cast));
  return !(actual.flags & ts.TypeFlags.Any) && checker.isTypeAssignableTo(actual, checker.getTypeAtLocation(cast));
}

/** An `any`, a module, a proxy or a merged object that is given to a client. */
function untypedValue(model: Model, contract: Contract): Obstacle | undefined {
  for (const { slot, shape } of clientsOf(model, contract)) {
    for (const value of closure(valuesGivenTo(model, slot), alternativesOf)) {
      const maker =
        isCall(value) && /^(Proxy|Object\.(assign|create)|Reflect\.construct)$/.exec(value.expression.getText());
      if (maker)
        return new Obstacle(
          "untyped",
          `${maker[0]} makes ${withArticle(contract.name)} here whose members are not known`,
          value,
        );
      const type = model.checker.getTypeAtLocation(value);
      const isLoose = [type, ...typesInside(model, type, shape)].some(
        (part) => part.flags & ts.TypeFlags.Any || (part.getSymbol()?.flags ?? 0) & ts.SymbolFlags.ValueModule,
      );
      if (isLoose)
        return new Obstacle(
          "untyped",
          `A value that is no known implementer becomes ${withArticle(contract.name)} here`,
          value,
        );
    }
  }
  return undefined;
}

/** `{ name: "test", ...overrides }` has whatever members its caller likes. */
function spreadValue(model: Model, contract: Contract): Obstacle | undefined {
  const methods = [...membersOf(model, contract).values()].filter((member) => isMethod(model, member));
  const given = clientsOf(model, contract).flatMap(({ slot }) => closure(valuesGivenTo(model, slot), alternativesOf));
  const spread = [...allImplementersOf(model, contract).map(({ node }) => node), ...given]
    .flatMap((node) => (ts.isObjectLiteralExpression(node) ? node.properties.filter(ts.isSpreadAssignment) : []))
    .find(({ expression }) => {
      const type = model.checker.getApparentType(model.checker.getTypeAtLocation(expression).getNonNullableType());
      return type.flags & ts.TypeFlags.Any || methods.some(({ name }) => type.getProperty(name));
    });
  return (
    spread && new Obstacle("untyped", `This spread can give ${withArticle(contract.name)} any of its members`, spread)
  );
}

function assignedMember(model: Model, contract: Contract): Obstacle | undefined {
  for (const member of membersOf(model, contract).values()) {
    if (!isMethod(model, member)) continue;
    const isBinding = (write: ts.Expression): boolean =>
      isAccess(write) && isThis(write.expression) && write.parent.getText().includes(`this.${member.name}.bind(`);
    const write = declarationsUnder(model, contract, member.name)
      .flatMap((declaration) => writesTo(model, declaration))
      .find((one) => !isBinding(one));
    if (write)
      return new Obstacle("untyped", `'${member.name}' is assigned here, so values differ in what they have`, write);
  }
  return undefined;
}

function reflectedMember(model: Model, contract: Contract): Obstacle | undefined {
  const methods = [...membersOf(model, contract).values()].filter((member) => isMethod(model, member));
  const write = methods.map(({ name }) => reflectedWriteOf(model, contract, name)).find(Boolean);
  return write && new Obstacle("untyped", "A member may be assigned here, so values differ in what they have", write);
}

/** A class that is handed on can be extended, patched or made anywhere. */
function classAsValue(model: Model, contract: Contract): Obstacle | undefined {
  for (const node of classesImplementing(model, contract)) {
    const [read] = usesOfClass(model, node).handed;
    if (read)
      return new Obstacle(
        "untyped",
        `${displayName(node)} is used as a value here, so it can be extended or changed`,
        read,
      );
  }
  return undefined;
}
