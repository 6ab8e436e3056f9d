// A use of a member that the value's type lacks, and the capabilities that have it. It needs only declarations.
import ts from "typescript";
import { unknownMemberCodes } from "../../../protocol";
import { unique } from "../../basics/collections";
import {
  ancestryOf,
  contractNamedBy,
  contractOf,
  contractsOfType,
  isAbstract,
  isClass,
  membersOf,
  subtypesOf,
  type Contract,
} from "../../reading/contracts/contracts";
import { cached, type Model } from "../../reading/program/model";
import { packageOf } from "../../reading/program/packages";
import { functionOf } from "../../reading/program/symbols";
import { indexOf } from "../../reading/syntax/file-index";
import { boundName, memberName } from "../../reading/syntax/names";
import { nodeAt } from "../../reading/syntax/nodes";

export type MemberUse = ts.PropertyAccessExpression | ts.BindingElement;

export interface Provider {
  readonly contract: Contract;
  /** `isStapler(printer): printer is Stapler` */
  readonly guard: ts.Declaration | undefined;
  /** `asStapler(printer): Stapler` */
  readonly conversion: ts.Declaration | undefined;
}

export interface Missing {
  readonly use: MemberUse;
  readonly member: string;
  /** The expression that lacks the member, or the parameter or variable that is destructured. */
  readonly value: ts.Node;
  /** What the value's type is made of. */
  readonly contracts: readonly Contract[];
  /** Those with a conversion come first. */
  readonly capabilities: readonly [Provider, ...Provider[]];
}

/** The use whose member's name is at a node. */
export function useAt(node: ts.Node): MemberUse | undefined {
  const { parent } = node;
  if (!ts.isIdentifier(node)) return undefined;
  if (ts.isPropertyAccessExpression(parent)) return parent.name === node ? parent : undefined;
  const isKey = ts.isBindingElement(parent) && (parent.propertyName ?? parent.name) === node;
  return isKey && ts.isObjectBindingPattern(parent.parent) && !parent.dotDotDotToken ? parent : undefined;
}

/** The uses that the compiler reports. One under `@ts-expect-error` is meant as it is. */
export function missingIn(model: Model, file: ts.SourceFile): Missing[] {
  return model.program.getSemanticDiagnostics(file).flatMap(({ code, start = 0 }) => {
    const use = unknownMemberCodes.includes(code) ? useAt(nodeAt(file, start)) : undefined;
    return (use && missingAt(model, use)) ?? [];
  });
}

export const missingAt = cached((model, use: MemberUse): Missing | undefined => {
  const { checker } = model;
  const isAccess = ts.isPropertyAccessExpression(use);
  const member = isAccess ? use.name.text : boundName(use);
  const written = checker.getTypeAtLocation(isAccess ? use.expression : use.parent).getNonNullableType();
  const type = checker.getBaseConstraintOfType(written) ?? written;
  const contracts = contractsOfType(model, type);
  if (contracts.length === 0 || checker.getPropertyOfType(checker.getApparentType(type), member)) return undefined;
  if (type.getStringIndexType()) return undefined;
  const [first, ...others] = capabilitiesFor(model, type, member);
  const value = isAccess ? use.expression : use.parent.parent;
  return first && { use, member, value, contracts, capabilities: [first, ...others] };
});

const capabilitiesFor = cached((model, type: ts.Type, member: string): Provider[] => {
  const own = contractsOfType(model, type);
  const ancestors = new Set(own.flatMap((contract) => ancestryOf(model, contract)));
  const isIn = (contract: Contract, node: ts.Node): boolean =>
    packageOf(model, contract.declaration.getSourceFile()) === packageOf(model, node.getSourceFile());
  const isRelated = (contract: Contract): boolean =>
    ancestryOf(model, contract).some(
      (base) => own.includes(base) || (ancestors.has(base) && isIn(contract, base.declaration)),
    );
  const declaring = typesDeclaring(model, member).filter(isRelated);

  const helpers = declaredHelpersIn(model)
    .filter(
      ({ declaration }) => model.owns(declaration) || [...own, ...declaring].some((one) => isIn(one, declaration)),
    )
    .flatMap((helper) => {
      const parts = ts.isIntersectionTypeNode(helper.result) ? helper.result.types : [helper.result];
      const contract = parts
        .flatMap((part) => (ts.isTypeReferenceNode(part) && contractNamedBy(model, part)) || [])
        .find((one) => membersOf(model, one).has(member));
      const fit = contract && fitOf(model, helper.parameter, type, ancestors);
      return contract && (fit === "exact" || (fit === "any" && isRelated(contract))) ? [{ ...helper, contract }] : [];
    });

  const all = unique([...declaring, ...helpers.map(({ contract }) => contract)]).map((contract): Provider => {
    const find = (isGuard: boolean): ts.Declaration | undefined =>
      helpers.find((helper) => helper.contract === contract && helper.isGuard === isGuard)?.declaration;
    return { contract, guard: find(true), conversion: find(false) };
  });
  // Where the member's own capability will do, one that extends it would ask for too much.
  const isNeedless = ({ contract, conversion }: Provider): boolean =>
    all.some(
      (other) =>
        other.contract !== contract &&
        ancestryOf(model, contract).includes(other.contract) &&
        (other.conversion ?? !conversion),
    );
  return all.filter((one) => !isNeedless(one)).sort((a, b) => Number(!a.conversion) - Number(!b.conversion));
});

function fitOf(
  model: Model,
  parameter: ts.Node,
  type: ts.Type,
  ancestors: ReadonlySet<Contract>,
): "exact" | "any" | "none" {
  const { checker } = model;
  const written = checker.getTypeAtLocation(parameter);
  const wanted =
    checker.getBaseConstraintOfType(written) ?? (written.isTypeParameter() ? checker.getAnyType() : written);
  const contracts = contractsOfType(model, wanted);
  // A generic contract's type arguments are only inferred at the call.
  const isGenericBase = contracts.some((one) => one.declaration.typeParameters && ancestors.has(one));
  if (!isGenericBase && !checker.isTypeAssignableTo(type, wanted)) return "none";
  return contracts.length > 0 ? "exact" : "any";
}

const nonLibFilesOf = cached(({ program }) =>
  program.getSourceFiles().filter((file) => !program.isSourceFileDefaultLibrary(file)),
);

const typesDeclaring = cached((model, member: string): Contract[] =>
  nonLibFilesOf(model)
    .filter(({ text }) => text.includes(member))
    .flatMap((file) => indexOf(file).typeMembers.get(member) ?? [])
    .flatMap((element) => {
      const owner = ts.findAncestor(
        element,
        (node) => ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node),
      );
      const contract = owner && contractOf(model, owner);
      return contract && !isClass(contract) && membersOf(model, contract).has(member) ? [contract] : [];
    }),
);

interface DeclaredHelper {
  readonly declaration: ts.Declaration;
  readonly parameter: ts.ParameterDeclaration;
  readonly result: ts.TypeNode;
  readonly isGuard: boolean;
}

/** Only its name tells a conversion from a function that makes a new value, such as `withStapler`. */
const declaredHelpersIn = cached((model): DeclaredHelper[] =>
  nonLibFilesOf(model)
    .flatMap(({ statements }) => statements.flatMap(functionsIn))
    .flatMap((declaration) => {
      const { type } = declaration;
      const signature = ts.isFunctionDeclaration(declaration)
        ? declaration
        : type && ts.isFunctionTypeNode(type)
          ? type
          : functionOf(declaration);
      const [parameter, ...others] = signature?.parameters ?? [];
      const written = signature?.type;
      if (!parameter || !written || others.some((one) => !one.questionToken && !one.initializer)) return [];
      const isGuard = ts.isTypePredicateNode(written);
      const result = isGuard
        ? !written.assertsModifier && written.type
        : /^as\p{Lu}/u.test(memberName(declaration) ?? "") && written;
      return result ? [{ declaration, parameter, result, isGuard }] : [];
    }),
);

function functionsIn(statement: ts.Statement): (ts.FunctionDeclaration | ts.VariableDeclaration)[] {
  if (ts.isVariableStatement(statement)) return [...statement.declarationList.declarations];
  if (ts.isFunctionDeclaration(statement)) return [statement];
  const body = ts.isModuleDeclaration(statement) ? statement.body : undefined;
  return body && ts.isModuleBlock(body) ? body.statements.flatMap(functionsIn) : [];
}

/** The value's class, if that is known and lacks the capability. A check could then only fail. */
export function classLacking(model: Model, contracts: readonly Contract[], contract: Contract): Contract | undefined {
  const bases = ancestryOf(model, contract);
  const isLeaf = (one: Contract): boolean =>
    isClass(one) &&
    !isAbstract(one) &&
    !bases.includes(one) &&
    ancestryOf(model, one).some((base) => bases.includes(base));
  const hasAbleSubclass = (one: Contract): boolean =>
    subtypesOf(model, one).some((subtype) => ancestryOf(model, subtype).includes(contract));
  return contracts.every((one) => isLeaf(one) && !hasAbleSubclass(one)) ? contracts[0] : undefined;
}
