// Who lacks a member, in the terms of a note.
import ts from "typescript";
import { append, groupBy, unique } from "../../basics/collections";
import { isClass, makesPromises, membersOf, subclassesOfClass, type Contract } from "../../reading/contracts/contracts";
import { declarationsIn, implementerOf, type ImplementerNode } from "../../reading/contracts/implementers";
import { entriesExporting } from "../../reading/contracts/public-api";
import { isHidden } from "../../reading/contracts/reachable";
import { cached, type Model } from "../../reading/program/model";
import { packageOf } from "../../reading/program/packages";
import { isStatic } from "../../reading/syntax/declarations";
import { stubOf, type Stub } from "../stubs/stubs";
import { implementersOf } from "../support/all-implementers";
import { projectStubs } from "../support/clues";
import { supportOf } from "../support/support";
import { isTemplate } from "../support/templates";
import { labelOf } from "./labels";
import { namesIn, type Note } from "./note";
import { siteOf, type Site } from "./sites";

/** The support for one member in one implementer that a package's users can get hold of. */
export interface Row {
  readonly node: ImplementerNode;
  readonly label: string;
  readonly support: "full" | "partial" | "none";
  readonly declaration: ts.Declaration | undefined;
  readonly stub: Stub | undefined;
  /** It stands for all who inherit a stub, because they are only users' classes or too many to list. */
  readonly isDefault?: boolean;
}

/** More names than this no longer fit on a line or two of a hover. */
const mostNames = 5;

export function rowOf(model: Model, node: ImplementerNode, name: string): Row | undefined {
  const { level, declaration, deferred, stub: own } = supportOf(model, node, name);
  if (level === "absent" || (deferred && (!own || hasSubclasses(model, node)))) return undefined;
  const declarations = declarationsIn(model, node, name);
  const stub = declarations.map((one) => stubOf(model, one)).find(Boolean);
  // One of two accessors may work.
  const isWhole = level === "stub" && declarations.filter(ts.isAccessor).every((one) => stubOf(model, one));
  const support = isWhole ? "none" : stub || level === "conditional" ? "partial" : "full";
  return { node, label: labelOf(model, node), support, declaration: stub?.declaration ?? declaration, stub };
}

function hasSubclasses(model: Model, node: ImplementerNode): boolean {
  return subclassesOfClass(model, node).length > 0;
}

/** Users can make an instance of an exported base class, and one that nothing here extends stands for their subclasses. */
export function isVisibleToUsers(model: Model, node: ImplementerNode): boolean {
  return (
    !isTemplate(model, node) ||
    !hasSubclasses(model, node) ||
    (!implementerOf(model, node).abstract && entriesExporting(model, node).length > 0)
  );
}

const stubOwnersByContract = cached((model) => {
  const table = new Map<Contract, ImplementerNode[]>();
  for (const { contracts, owner } of projectStubs(model)) for (const one of contracts) append(table, one, owner);
  return table;
});

/**
 * Only a contract's own package counts. Its program does not hold the packages that depend on it, so a note that named
 * their classes could not be checked there.
 */
function isInSamePackage(model: Model, a: ts.Node, b: ts.Node): boolean {
  return packageOf(model, a.getSourceFile()) === packageOf(model, b.getSourceFile());
}

export const rowsOf = cached((model, contract: Contract, name: string): Row[] => {
  const nodes = unique([
    ...implementersOf(model, contract).map(({ node }) => node),
    ...(stubOwnersByContract(model).get(contract) ?? []),
  ]).filter((node) => isInSamePackage(model, node, contract.declaration));
  const rows = nodes.flatMap((node) => rowOf(model, node, name) ?? []);
  const met = rows
    .filter(({ node }) => isVisibleToUsers(model, node) && !isExportedFake(model, node, contract))
    .map((row) => withOwnerLabel(model, contract, row));
  const own = rows.find(({ node, support }) => node === contract.declaration && support === "none");
  return own && isTemplate(model, own.node) ? withDefault(model, own, met) : met;
});

/** Fakes that a package exports for its users' tests are nothing to choose between. */
function isExportedFake(model: Model, node: ImplementerNode, { declaration }: Contract): boolean {
  const isForTests = ({ fileName }: ts.SourceFile): boolean =>
    model.isTestPath(fileName) || fileName.includes("/testing/");
  return isForTests(node.getSourceFile()) && !isForTests(declaration.getSourceFile());
}

/** An abstract class stands for its users' subclasses, and so does the base whose stub it inherits. */
function withOwnerLabel(model: Model, { declaration }: Contract, row: Row): Row {
  const { stub, support, node } = row;
  const inherits = stub && support === "none" && implementerOf(model, node).abstract && stub.owner !== declaration;
  return inherits ? { ...row, label: labelOf(model, stub.owner) } : row;
}

/** Has a note read "Not supported by default", where that says more than the names of those who inherit a base's stub. */
function withDefault(model: Model, base: Row, met: Row[]): Row[] {
  const lacking = unique([base, ...met]).filter(({ support }) => support === "none");
  const names = unique(lacking.filter((row) => row !== base).map(({ label }) => label));
  const isOnlyUsers = names.length === 0 && base.stub?.kind !== "abstract" && canUsersExtend(model, base.node);
  const isMetAsTemplate = met.includes(base) && implementerOf(model, base.node).abstract;
  if (!isOnlyUsers && !isMetAsTemplate && names.length <= mostNames) return met;
  const defaults = lacking.map((row) => ({ ...row, label: "default", isDefault: true }));
  return [...defaults, ...met.filter((row) => !lacking.includes(row))];
}

/** A package keeps a class to itself by a constructor that is private or `@internal`. */
function canUsersExtend(model: Model, node: ImplementerNode): boolean {
  const constructors = ts.isClassLike(node) ? node.members.filter(ts.isConstructorDeclaration) : [];
  return entriesExporting(model, node).length > 0 && !constructors.some((one) => isHidden(one));
}

/** The members whose notes speak for a stub: those that promise it, or else the stub itself. */
export function sitesFor(model: Model, stub: Stub): Site[] {
  const above = stub.contracts.flatMap((contract) => {
    const member = membersOf(model, contract).get(stub.name);
    const declaration = member?.own ? member.declarations.find((one) => siteOf(model, one)) : undefined;
    const site = declaration && isInSamePackage(model, declaration, stub.owner) && siteOf(model, declaration);
    return site && !stubAt(model, site) ? [site] : [];
  });
  if (above.length > 0) return unique(above);
  const inherited = stub.contracts
    .filter(isClass)
    .flatMap((contract) => membersOf(model, contract).get(stub.name)?.declarations ?? []);
  const top = inherited.filter((one) => isInSamePackage(model, one, stub.owner) && siteOf(model, one)).at(-1);
  return [siteOf(model, top ?? stub.declaration) ?? []].flat();
}

function stubAt(model: Model, { declarations }: Site): Stub | undefined {
  return declarations.map((one) => stubOf(model, one)).find(Boolean);
}

/** The implementers that a member's note is about. None where it needs no note for them. */
export const rowsAt = cached((model, site: Site): Row[] => {
  const { owner, contract, name, declarations } = site;
  const stub = stubAt(model, site);
  if (stub) {
    if (!sitesFor(model, stub).includes(site)) return [];
    if (contract && stub.owner === owner) return rowsOf(model, contract, name);
    return stub.kind === "abstract" ? [] : [rowOf(model, stub.owner, name) ?? []].flat();
  }
  if (isStatic(declarations[0])) return [];
  const rows = contract && makesPromises(model, contract) ? rowsOf(model, contract, name) : [];
  // A body that tests its own mode tells no implementer from another, and a hook's conditions concern only its subclass.
  const isHook = ts.getCombinedModifierFlags(declarations[0]) & ts.ModifierFlags.Protected;
  const varies = rows.some(
    (row) => row.support !== "full" && (row.stub ?? !isHook) && !declarations.some((one) => one === row.declaration),
  );
  return varies ? rows : [];
});

/** A label lacks a member only if all implementers with that label do. Unfinished work is named only if `written` names it. */
export function noteFor(rows: readonly Row[], written: Note): Note {
  const labels = [...groupBy(rows, ({ label }) => label)]
    .filter(([label, same]) =>
      same.some(({ support, stub }) => support !== "full" && (!stub?.unfinished || namesIn(written).includes(label))),
    )
    .sort(([a], [b]) => a.localeCompare(b, "en"));
  const lacking = labels.filter(([, same]) => same.every(({ support }) => support === "none")).map(([label]) => label);
  return { lacking, partial: labels.map(([label]) => label).filter((label) => !lacking.includes(label)) };
}
