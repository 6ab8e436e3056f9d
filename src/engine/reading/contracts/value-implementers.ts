// Modules, functions and classes that are themselves used as a value of a contract.
import ts from "typescript";
import { append, closure, unique } from "../../basics/collections";
import { remembered } from "../../basics/memo";
import { kept } from "../program/kept";
import type { Model } from "../program/model";
import { acrossFiles } from "../program/project-tables";
import { readsOf } from "../program/references";
import { functionOf, isConst, resolveAlias, symbolAt } from "../program/symbols";
import { indexOf, spellingsOf } from "../syntax/file-index";
import { isAssignedMember, membersWrittenFor, namedValueAround, type NamedValue } from "../syntax/named-values";
import { isAccess, memberName } from "../syntax/names";
import { contains, isCall, outsideFreezing, unwrap, wrapped } from "../syntax/nodes";
import { ancestryOf, contractOf, contractsOfType, isMethod, membersOf, superclassOf, type Contract } from "./contracts";

/** Whether a mention hands a value on whole, so that some type may be expected of it. */
function isHandedOn(mention: ts.Expression): boolean {
  const { parent } = wrapped(mention);
  if (isCall(parent)) return parent.expression !== wrapped(mention);
  if (ts.isBinaryExpression(parent)) return parent.operatorToken.kind !== ts.SyntaxKind.InstanceOfKeyword;
  const onlyNames = ts.isTypeNode(parent) || ts.isQualifiedName(parent) || ts.isImportOrExportSpecifier(parent);
  return !onlyNames && !isAccess(parent) && !ts.isNamespaceImport(parent);
}

/** Where a file hands on a whole module, each with the specifier: `import * as gas`, and `import("./gas")`. */
const moduleMentionsIn = remembered((file: ts.SourceFile): (readonly [ts.StringLiteral, ts.Expression])[] =>
  indexOf(file).specifiers.flatMap((specifier) => {
    const [name, loaded] = [moduleNameFor(specifier), importCallOf(specifier)];
    const mentions = name ? wholeMentionsOf(name) : loaded && isHandedOn(loaded) ? [loaded] : [];
    return mentions.map((mention) => [specifier, mention] as const);
  }),
);

/** The `import("./gas")` around a specifier, with its `await`. */
function importCallOf({ parent }: ts.StringLiteral): ts.Expression | undefined {
  if (!ts.isCallExpression(parent) || parent.expression.kind !== ts.SyntaxKind.ImportKeyword) return undefined;
  return ts.isAwaitExpression(parent.parent) ? parent.parent : parent;
}

/** The `gas` of `import * as gas` and of `const gas = await import("./gas")`. */
function moduleNameFor(specifier: ts.StringLiteral): ts.Identifier | undefined {
  const { parent } = specifier;
  const bindings = ts.isImportDeclaration(parent) ? parent.importClause?.namedBindings : undefined;
  if (bindings) return ts.isNamespaceImport(bindings) ? bindings.name : undefined;
  const loaded = importCallOf(specifier);
  const variable = loaded && ts.isAwaitExpression(loaded) ? loaded.parent : undefined;
  const isPlain = variable && ts.isVariableDeclaration(variable) && isConst(variable) && !variable.type;
  return isPlain && ts.isIdentifier(variable.name) ? variable.name : undefined;
}

const wholeMentionsOf = remembered((name: ts.Identifier): ts.Expression[] => {
  const isDeclared = (one: ts.Node): boolean =>
    (one.parent as ts.NamedDeclaration).name === one && !ts.isShorthandPropertyAssignment(one.parent);
  return spellingsOf(name.getSourceFile(), name.text).filter(
    (one) => ts.isIdentifier(one) && !isDeclared(one) && isHandedOn(one),
  );
});

const moduleMentions = kept((model): ReadonlyMap<ts.SourceFile, ts.Expression[]> => {
  const found = new Map<ts.SourceFile, ts.Expression[]>();
  const passedOn = new Set(model.files.flatMap((file) => namespacesIn(file).exported));
  for (const file of model.files) {
    const { imported, named } = namespacesIn(file);
    const byName = named.filter(({ name, propertyName }) => passedOn.has((propertyName ?? name).text));
    for (const name of [...imported, ...byName.map((one) => one.name.text)]) model.note(name);
    const more = byName.flatMap(({ name }) => wholeMentionsOf(name).map((mention) => [name, mention] as const));
    for (const [origin, mention] of [...moduleMentionsIn(file), ...more]) {
      const module = symbolAt(model, origin);
      const source = module?.valueDeclaration;
      const meant = ts.isIdentifier(mention) ? symbolAt(model, mention) : module;
      const isShadowed = meant !== module && !(meant?.valueDeclaration && contains(meant.valueDeclaration, origin));
      if (source && ts.isSourceFile(source) && model.owns(source) && !isShadowed) append(found, source, mention);
    }
  }
  return found;
}, "compared");

/** The names under which a file takes or exports whole modules, and the named imports that may mean another file's. */
const namespacesIn = remembered((file: ts.SourceFile) => {
  const { statements } = file;
  const bindings = statements.filter(ts.isImportDeclaration).flatMap((one) => one.importClause?.namedBindings ?? []);
  const clauses = statements.filter(ts.isExportDeclaration).flatMap((one) => one.exportClause ?? []);
  return {
    imported: indexOf(file).specifiers.flatMap((specifier) => moduleNameFor(specifier)?.text ?? []),
    exported: clauses.filter(ts.isNamespaceExport).map(({ name }) => name.text),
    named: bindings.filter(ts.isNamedImports).flatMap(({ elements }) => elements),
  };
});

/** The expressions that stand for a value. */
export function mentionsOf(model: Model, value: NamedValue): readonly ts.Expression[] {
  return ts.isSourceFile(value)
    ? (moduleMentions(model).get(value) ?? [])
    : readsOf(model, value.parent as ts.Declaration);
}

const contractsExpectedOf = kept((model, node: ts.Expression): Contract[] => {
  const { checker } = model;
  const expected = checker.getContextualType(node);
  // An async function's result and the promise of `import()` stand for what they resolve to.
  const type = expected && checker.getAwaitedType(expected);
  return type && !type.getNonNullableType().isUnion() ? contractsOfType(model, type) : [];
}, "typed");

/** The contracts that a value is declared as, cast to or given as, nearest first. */
export const contractsOfValue = kept((model, value: NamedValue): Contract[] => {
  const { initializer } = ts.isIdentifier(value) && ts.isVariableDeclaration(value.parent) ? value.parent : {};
  const own = initializer && ts.isAssertionExpression(initializer) ? initializer.expression : initializer;
  const hasSome = (contract: Contract): boolean =>
    [...membersOf(model, contract).keys()].some((name) => declarationsOfValue(model, value, name).length > 0);
  const direct = [...(own ? contractsExpectedOf(model, own) : []), ...contractsGiven(model, value)];
  return unique(direct.filter(hasSome).flatMap((contract) => ancestryOf(model, contract)));
});

/** The contracts that a literal in a constant with no type is given as later. */
export function contractsOfConstant(model: Model, literal: ts.ObjectLiteralExpression): Contract[] {
  const isWrapper = (node: ts.Node): boolean =>
    ts.isExpression(node) && (unwrap(node) === literal || node === outsideFreezing(literal));
  const parent = ts.findAncestor(literal, (node) => !isWrapper(node)) ?? literal;
  if (!ts.isVariableDeclaration(parent) || !isConst(parent) || parent.type || !ts.isIdentifier(parent.name)) return [];
  return unique(contractsGiven(model, parent.name).flatMap((contract) => ancestryOf(model, contract)));
}

function contractsGiven(model: Model, value: NamedValue): Contract[] {
  const isInSource = (place: ts.Node): boolean => !model.isInTest(place) || model.isInTest(value);
  return mentionsOf(model, value)
    .filter((place) => isHandedOn(place) && isInSource(place))
    .flatMap((place) => contractsExpectedOf(model, place));
}

/** The declarations that give a value a member: its own, one that it exports again, or a static one that it inherits. */
export function declarationsOfValue(model: Model, value: NamedValue, name: string): readonly ts.Declaration[] {
  if (ts.isSourceFile(value)) {
    const module = model.checker.getSymbolAtLocation(value);
    return resolveAlias(model, module && model.checker.tryGetMemberInModuleExports(name, module))?.declarations ?? [];
  }
  const lineage = closure([value], (one) => [superclassNameOf(model, one) ?? []].flat());
  const written = lineage.map((one) => membersWrittenFor(one).filter((member) => memberName(member) === name));
  const found = written.find(({ length }) => length > 0) ?? [];
  // The last assignment is the one that stays.
  return found.some(isAssignedMember) ? found.slice(-1) : found;
}

export function superclassNameOf(model: Model, { parent }: ts.Identifier): ts.Identifier | undefined {
  const contract = ts.isClassLike(parent) ? contractOf(model, parent) : undefined;
  return contract && superclassOf(model, contract)?.declaration.name;
}

/** The value that a declaration is a member of. That of a function is the module which exports it as a contract's member. */
export function valueWith(model: Model, member: ts.Declaration): NamedValue | undefined {
  const around = namedValueAround(member);
  if (!around || !ts.isSourceFile(around)) return around;
  const name = memberName(member) ?? "";
  return unique([around, ...moduleMentions(model).keys()]).find(
    (module) => declarationsOfValue(model, module, name).includes(member) && contractsOfValue(model, module).length > 0,
  );
}

/** The values that have one of a contract's methods, and are used as that contract. */
export function valuesImplementing(model: Model, contract: Contract): NamedValue[] {
  const names = [...membersOf(model, contract).values()].flatMap((one) => (isMethod(model, one) ? one.name : []));
  const hasMethod = (value: NamedValue): boolean =>
    names.some((name) => declarationsOfValue(model, value, name).some(functionOf));
  const named = names.flatMap((name) => looseMembersNamed(model, name)).flatMap((one) => namedValueAround(one) ?? []);
  const candidates = [...[...moduleMentions(model).keys()].filter(hasMethod), ...unique(named)];
  return candidates.filter((value) => contractsOfValue(model, value).includes(contract));
}

const looseMembersNamed = acrossFiles((file) => indexOf(file).looseMembers);
