import ts from "typescript";
import { literalsGivenTo } from "../../analysis/proofs/inflow";
import { allImplementersOf } from "../../analysis/support/all-implementers";
import { undeclaredImplementersOf } from "../../analysis/support/member-family";
import { isAssignable } from "../../analysis/support/mutators";
import { withArticle } from "../../basics/wording";
import { typeParameterNames } from "../../editing/edits/type-parameters";
import { callSignaturesOf } from "../../reading/contracts/callables";
import { clientsOf } from "../../reading/contracts/clients";
import {
  contractNamedBy,
  heritageOf,
  isClass,
  membersOf,
  publicMembersOf,
  subclassesOf,
  subtypesOf,
  type Contract,
  type Member,
} from "../../reading/contracts/contracts";
import type { Model } from "../../reading/program/model";
import { Refusal } from "../../reading/program/refusal";
import { displayName } from "../../reading/syntax/names";

/** The class that an interface only repeats. Throws a `Refusal` unless there is one. */
export function classMirroredBy(model: Model, contract: Contract): Contract {
  const mirrored = soleImplementer(model, contract);
  checkSameMembers(model, contract, mirrored);
  return mirrored;
}

function soleImplementer(model: Model, contract: Contract): Contract {
  const { name, declaration } = contract;
  const subtypes = subtypesOf(model, contract);
  const extender = subtypes.find((subtype) => !isClass(subtype));
  if (extender) throw new Refusal(`${extender.name} extends ${name}`, extender.declaration);
  const root = subtypes.find((subtype) => subclassesOf(model, subtype).length === subtypes.length - 1) ?? subtypes[0];
  if (!root || !ts.isClassDeclaration(root.declaration))
    throw new Refusal(`No class declaration implements ${name}`, declaration);
  const family = new Set<ts.Node>([root, ...subclassesOf(model, root)].map((member) => member.declaration));
  const [sample = ""] = publicMembersOf(model, contract).flatMap((member) => (member.optional ? [] : [member.name]));
  const others = [
    ...allImplementersOf(model, contract).map(({ node }) => node),
    ...clientsOf(model, contract).flatMap((client) => literalsGivenTo(model, client)),
    ...undeclaredImplementersOf(model, contract, sample),
  ];
  const other = others.find((node) => !family.has(node));
  if (other) throw new Refusal(`${displayName(other)} is ${withArticle(name)} too`, other);
  const written = heritageOf(root.declaration).find((base) => contractNamedBy(model, base) === contract);
  const parameters = (type: Contract): string =>
    type.declaration.typeParameters?.map((parameter) => parameter.getText()).join() ?? "";
  const passed = written?.typeArguments?.map((type) => type.getText()).join() ?? "";
  if (parameters(root) !== parameters(contract) || passed !== typeParameterNames(declaration).join())
    throw new Refusal(`${root.name} and ${name} have different type parameters`, root.declaration);
  return root;
}

function checkSameMembers(model: Model, contract: Contract, mirrored: Contract): void {
  const expected = membersOf(model, contract);
  const extra = publicMembersOf(model, mirrored).find(({ name }) => !expected.has(name));
  if (extra)
    throw new Refusal(
      `${contract.name} hides '${extra.name}' of ${mirrored.name}, so it is more than a mirror`,
      extra.declarations[0] ?? mirrored.declaration,
    );
  for (const member of expected.values()) {
    const twin = membersOf(model, mirrored).get(member.name);
    if (!twin || !isRepeatedBy(model, member, twin))
      throw new Refusal(
        `'${member.name}' is not the same in ${mirrored.name}`,
        member.declarations[0] ?? contract.declaration,
      );
  }
}

function isRepeatedBy(model: Model, member: Member, twin: Member): boolean {
  const { checker } = model;
  const textOf = (type: ts.Type): string => checker.typeToString(type, undefined, ts.TypeFormatFlags.NoTruncation);
  const isSame = (a: ts.Type, b: ts.Type | undefined): boolean =>
    b !== undefined &&
    (textOf(a) === textOf(b) || (checker.isTypeAssignableTo(a, b) && checker.isTypeAssignableTo(b, a)));
  // Methods are assignable to each other even where one takes less, so their parameters are compared one by one.
  const typesIn = (own: Member): ts.Type[] =>
    [own.symbol, ...callSignaturesOf(model, own).flatMap(({ parameters }) => parameters)].map((symbol) =>
      checker.getTypeOfSymbol(symbol),
    );
  const [expected, given] = [typesIn(member), typesIn(twin)];
  return (
    (isAssignable(model, twin) || !isAssignable(model, member)) &&
    expected.length === given.length &&
    expected.every((type, index) => isSame(type, given[index]))
  );
}
