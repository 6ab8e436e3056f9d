import ts from "typescript";
import { append } from "../../basics/collections";
import { remembered } from "../../basics/memo";
import { isStatic } from "./declarations";
import { isAssignedMember } from "./named-values";
import { accessName, lastName, memberName } from "./names";
import { callOf, hasBody, isBinary, walk, type FunctionWithBody } from "./nodes";

export type ContractDeclaration = ts.InterfaceDeclaration | ts.TypeAliasDeclaration | ts.ClassLikeDeclaration;

/** What one pass over a file's syntax finds. The checker is asked only about these nodes. */
export interface FileIndex {
  readonly types: ContractDeclaration[];
  /** Object literals that may hold a function, by the name of that property. */
  readonly literals: Map<string, ts.ObjectLiteralExpression[]>;
  /** Object literals that start as a copy of another value. */
  readonly spreads: ts.ObjectLiteralExpression[];
  /** Type references outside type declarations' own heritage, by their last name. */
  readonly typeReferences: Map<string, ts.TypeReferenceNode[]>;
  /** Those of them that are in the type of a parameter, where the function has a body. */
  readonly parameterTypes: Map<string, ts.TypeReferenceNode[]>;
  /** Other names for a name: `import { a as b }`, `export { a as b }`, `type B = A`. */
  readonly renames: Map<string, string[]>;
  /** Functions that return a type predicate. */
  readonly guards: FunctionWithBody[];
  /** Named functions and members with a body, and properties that may hold a function. */
  readonly routines: ts.NamedDeclaration[];
  /** Static methods, the functions of namespaces, and the `a.x` of the statements `a.x = …` that may assign a function. */
  readonly looseMembers: Map<string, ts.Declaration[]>;
  /** Functions with a parameter and a branch, in which some text or name speaks of support. */
  readonly refusers: Set<FunctionWithBody>;
  /** Where the file names a member of an object: the `x` of `a.x`, `a["x"]`, `{ x } = a` and `"x" in a`. */
  readonly memberUses: Map<string, ts.Expression[]>;
  /** Calls that take an optional method for granted: the `a.x` of `a.x!()`. */
  readonly assertedCalls: ts.PropertyAccessExpression[];
  /** Calls by the last name of what they call. */
  readonly calls: Map<string, ts.CallExpression[]>;
  /** The values before `instanceof`, and after `in`. */
  readonly classTests: ts.Expression[];
  /** The members of interfaces and type literals. */
  readonly typeMembers: Map<string, ts.TypeElement[]>;
  /** Every identifier and string, by what it spells. Which of them mean the same thing is for symbols to say. */
  readonly spellings: Map<string, NameUse[]>;
  /** Every module that the file names, in imports, exports and import types. */
  readonly specifiers: ts.StringLiteral[];
}

// Keyed by the source file object, which the compiler keeps for as long as the text is unchanged.
export const indexOf = remembered(buildIndex);

function buildIndex(file: ts.SourceFile): FileIndex {
  const index: FileIndex = {
    types: [],
    literals: new Map(),
    spreads: [],
    typeReferences: new Map(),
    parameterTypes: new Map(),
    renames: new Map(),
    guards: [],
    routines: [],
    looseMembers: new Map(),
    refusers: new Set(),
    memberUses: new Map(),
    assertedCalls: [],
    calls: new Map(),
    classTests: [],
    typeMembers: new Map(),
    spellings: new Map(),
    specifiers: [],
  };
  const recorders = (recordersByKind ??= makeRecorders());
  walk(file, (node) => void recorders[node.kind]?.(index, node));
  return index;
}

type Recorder<T extends ts.Node = ts.Node> = (index: FileIndex, node: T) => void;

// A `switch` would look up the number of every kind for every node, since the kinds are no constants here.
let recordersByKind: (Recorder | undefined)[] | undefined;

function makeRecorders(): (Recorder | undefined)[] {
  const kinds = ts.SyntaxKind;
  const recorders = Array.from<Recorder | undefined>({ length: kinds.Count });
  const on = <T extends ts.Node>(some: readonly T["kind"][], record: Recorder<T>): void => {
    for (const kind of some) recorders[kind] = record as Recorder;
  };
  on<ts.MemberName>([kinds.Identifier, kinds.PrivateIdentifier], (index, name) =>
    append(index.spellings, name.text, name),
  );
  on<ts.StringLiteralLike>([kinds.StringLiteral, kinds.NoSubstitutionTemplateLiteral], addString);
  on<ContractDeclaration>(
    [kinds.InterfaceDeclaration, kinds.ClassDeclaration, kinds.ClassExpression, kinds.TypeAliasDeclaration],
    (index, type) => index.types.push(type),
  );
  on([kinds.ObjectLiteralExpression], addLiteral);
  on([kinds.TypeReference], addTypeReference);
  on([kinds.ImportSpecifier, kinds.ExportSpecifier, kinds.ImportClause, kinds.ExportAssignment], addRename);
  on([kinds.PropertyAccessExpression], addAccess);
  on([kinds.ElementAccessExpression], addKey);
  on<ts.CallExpression>([kinds.CallExpression], (index, call) =>
    append(index.calls, lastName(call.expression)?.text ?? "", call),
  );
  on([kinds.InstanceOfKeyword], (index, { parent }) => index.classTests.push((parent as ts.BinaryExpression).left));
  on([kinds.InKeyword], (index, { parent }) => ts.isBinaryExpression(parent) && index.classTests.push(parent.right));
  on<ts.BindingElement>([kinds.BindingElement], (index, { propertyName, name }) =>
    addMemberUse(index, propertyName ?? name),
  );
  on([kinds.PropertySignature, kinds.MethodSignature], addTypeMember);
  on([kinds.IfStatement, kinds.SwitchStatement], addRefuser);
  on([kinds.TypePredicate], (index, { parent }) => hasBody(parent) && index.guards.push(parent));
  on([kinds.GetAccessor, kinds.SetAccessor], (index, node) =>
    hasBody(node) ? index.routines.push(node) : addTypeMember(index, node),
  );
  on<ts.NamedDeclaration>(
    [
      kinds.FunctionDeclaration,
      kinds.MethodDeclaration,
      kinds.VariableDeclaration,
      kinds.PropertyDeclaration,
      kinds.PropertyAssignment,
      kinds.ShorthandPropertyAssignment,
    ],
    addRoutine,
  );
  return recorders;
}

function addString(index: FileIndex, string: ts.StringLiteralLike): void {
  append(index.spellings, string.text, string);
  if (namesModule(string)) index.specifiers.push(string as ts.StringLiteral);
  else if (isBinary(string.parent, ts.SyntaxKind.InKeyword)) addMemberUse(index, string);
}

function addAccess(index: FileIndex, access: ts.PropertyAccessExpression): void {
  append(index.memberUses, access.name.text, access.name);
  if (ts.isNonNullExpression(access.parent) && callOf(access)) index.assertedCalls.push(access);
  if (isAssignedMember(access) && !isData(access.parent.right)) addRoutine(index, access);
}

function addRoutine(index: FileIndex, routine: ts.NamedDeclaration): void {
  index.routines.push(routine);
  const isLoose =
    ts.isPropertyAccessExpression(routine) ||
    (ts.isMethodDeclaration(routine) && isStatic(routine)) ||
    (ts.isFunctionDeclaration(routine) && ts.isModuleBlock(routine.parent));
  if (isLoose) append(index.looseMembers, memberName(routine) ?? "", routine);
}

function addTypeMember(index: FileIndex, member: ts.Node): void {
  append(index.typeMembers, memberName(member) ?? "", member as ts.TypeElement);
}

export function namesModule({ parent }: ts.Node): boolean {
  if (ts.isCallExpression(parent)) {
    const callee = parent.expression;
    return callee.kind === ts.SyntaxKind.ImportKeyword || (ts.isIdentifier(callee) && callee.text === "require");
  }
  if (ts.isLiteralTypeNode(parent)) return ts.isImportTypeNode(parent.parent);
  return (
    ts.isImportDeclaration(parent) ||
    ts.isExportDeclaration(parent) ||
    ts.isExternalModuleReference(parent) ||
    ts.isModuleDeclaration(parent)
  );
}

function addMemberUse(index: FileIndex, name: ts.Node): void {
  if (ts.isMemberName(name) || ts.isStringLiteralLike(name)) append(index.memberUses, name.text, name);
}

function addKey(index: FileIndex, access: ts.ElementAccessExpression): void {
  const key = access.argumentExpression;
  if (ts.isStringLiteralLike(key) || lastName(key)) append(index.memberUses, accessName(access), key);
}

function addLiteral(index: FileIndex, literal: ts.ObjectLiteralExpression): void {
  if (literal.properties[0] && ts.isSpreadAssignment(literal.properties[0])) index.spreads.push(literal);
  for (const property of literal.properties) {
    const name = memberName(property);
    if (name === undefined || (ts.isPropertyAssignment(property) && isData(property.initializer))) continue;
    append(index.literals, name, literal);
  }
}

function isData(value: ts.Expression): boolean {
  return ts.isLiteralExpression(value) || ts.isObjectLiteralExpression(value) || ts.isArrayLiteralExpression(value);
}

function addTypeReference(index: FileIndex, reference: ts.TypeReferenceNode): void {
  const name = lastName(reference.typeName)?.text ?? "";
  append(index.typeReferences, name, reference);
  let container = reference.parent;
  while (ts.isTypeNode(container)) container = container.parent;
  if (ts.isParameter(container) && hasBody(container.parent)) append(index.parameterTypes, name, reference);
  if (ts.isTypeAliasDeclaration(reference.parent)) append(index.renames, name, reference.parent.name.text);
}

function addRename(index: FileIndex, node: ts.Node): void {
  if (ts.isImportClause(node) && node.name) append(index.renames, "default", node.name.text);
  else if (ts.isExportAssignment(node) && ts.isIdentifier(node.expression)) {
    append(index.renames, node.expression.text, "default");
  } else if ((ts.isImportSpecifier(node) || ts.isExportSpecifier(node)) && node.propertyName) {
    append(index.renames, node.propertyName.text, node.name.text);
  }
}

function addRefuser(index: FileIndex, branch: ts.Node): void {
  const fn = branch.parent.parent;
  if (!fn || !hasBody(fn) || fn.parameters.length === 0 || index.refusers.has(fn)) return;
  if (/support|implemented|available/i.test(branch.getFullText())) index.refusers.add(fn);
}

export type NameUse = ts.MemberName | ts.StringLiteralLike;

export function spellingsOf(file: ts.SourceFile, name: string): readonly NameUse[] {
  return indexOf(file).spellings.get(name) ?? [];
}
