import ts from "typescript";
import { append, remembered } from "../basics/collections";
import { accessName, lastName, memberName } from "./names";
import { callOf, hasBody, isBinary, walk, type FunctionWithBody } from "./nodes";

export type ContractDeclaration = ts.InterfaceDeclaration | ts.TypeAliasDeclaration | ts.ClassLikeDeclaration;

/** What one pass over a file's syntax finds. The checker is asked only about these nodes. */
export interface FileIndex {
  readonly types: ContractDeclaration[];
  /** Object literals that may hold a function, by the name of that property. */
  readonly literals: Map<string, ts.ObjectLiteralExpression[]>;
  /** Type references outside type declarations' own heritage, by their last name. */
  readonly typeReferences: Map<string, ts.TypeReferenceNode[]>;
  /** Other names for a name: `import { a as b }`, `export { a as b }`, `type B = A`. */
  readonly renames: Map<string, string[]>;
  /** Functions that return a type predicate. */
  readonly guards: FunctionWithBody[];
  /** Named functions and members with a body, and properties that may hold a function. */
  readonly routines: ts.NamedDeclaration[];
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
  /** Every identifier and string. */
  readonly words: Set<string>;
  /** Every module that the file names, in imports, exports and import types. */
  readonly specifiers: ts.StringLiteral[];
}

// Keyed by the source file object, which the compiler keeps for as long as the text is unchanged.
export const indexOf = remembered(buildIndex);

function buildIndex(file: ts.SourceFile): FileIndex {
  const index: FileIndex = {
    types: [],
    literals: new Map(),
    typeReferences: new Map(),
    renames: new Map(),
    guards: [],
    routines: [],
    refusers: new Set(),
    memberUses: new Map(),
    assertedCalls: [],
    calls: new Map(),
    classTests: [],
    typeMembers: new Map(),
    words: new Set(),
    specifiers: [],
  };
  const kinds = ts.SyntaxKind;
  walk(file, (node) => {
    switch (node.kind) {
      case kinds.Identifier:
      case kinds.PrivateIdentifier:
        index.words.add((node as ts.Identifier).text);
        break;
      case kinds.InterfaceDeclaration:
      case kinds.ClassDeclaration:
      case kinds.ClassExpression:
      case kinds.TypeAliasDeclaration:
        index.types.push(node as ContractDeclaration);
        break;
      case kinds.ObjectLiteralExpression:
        addLiteral(index, node as ts.ObjectLiteralExpression);
        break;
      case kinds.TypeReference:
        addTypeReference(index, node as ts.TypeReferenceNode);
        break;
      case kinds.ImportSpecifier:
      case kinds.ExportSpecifier:
      case kinds.ImportClause:
      case kinds.ExportAssignment:
        addRename(index, node);
        break;
      case kinds.StringLiteral:
      case kinds.NoSubstitutionTemplateLiteral:
        index.words.add((node as ts.StringLiteral).text);
        if (namesModule(node)) index.specifiers.push(node as ts.StringLiteral);
        else if (isBinary(node.parent, kinds.InKeyword)) addMemberUse(index, node);
        break;
      case kinds.PropertyAccessExpression:
        addMemberUse(index, (node as ts.PropertyAccessExpression).name);
        if (node.parent.kind === kinds.NonNullExpression && callOf(node as ts.Expression))
          index.assertedCalls.push(node as ts.PropertyAccessExpression);
        break;
      case kinds.CallExpression:
        append(index.calls, lastName((node as ts.CallExpression).expression)?.text ?? "", node as ts.CallExpression);
        break;
      case kinds.InstanceOfKeyword:
        index.classTests.push((node.parent as ts.BinaryExpression).left);
        break;
      case kinds.InKeyword:
        if (ts.isBinaryExpression(node.parent)) index.classTests.push(node.parent.right);
        break;
      case kinds.ElementAccessExpression:
        addKey(index, node as ts.ElementAccessExpression);
        break;
      case kinds.BindingElement:
        addMemberUse(index, (node as ts.BindingElement).propertyName ?? (node as ts.BindingElement).name);
        break;
      case kinds.PropertySignature:
      case kinds.MethodSignature:
        append(index.typeMembers, memberName(node) ?? "", node as ts.TypeElement);
        break;
      case kinds.IfStatement:
      case kinds.SwitchStatement:
        addRefuser(index, node, file);
        break;
      case kinds.TypePredicate:
        if (hasBody(node.parent)) index.guards.push(node.parent);
        break;
      case kinds.GetAccessor:
      case kinds.SetAccessor:
        if (hasBody(node)) index.routines.push(node);
        else append(index.typeMembers, memberName(node) ?? "", node as ts.TypeElement);
        break;
      case kinds.FunctionDeclaration:
      case kinds.MethodDeclaration:
      case kinds.VariableDeclaration:
      case kinds.PropertyDeclaration:
      case kinds.PropertyAssignment:
      case kinds.ShorthandPropertyAssignment:
        index.routines.push(node as ts.NamedDeclaration);
        break;
    }
  });
  return index;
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

function addRefuser(index: FileIndex, branch: ts.Node, file: ts.SourceFile): void {
  const fn = branch.parent.parent;
  if (!fn || !hasBody(fn) || fn.parameters.length === 0 || index.refusers.has(fn)) return;
  if (/support|implemented|available/i.test(file.text.slice(branch.pos, branch.end))) index.refusers.add(fn);
}

export type NameUse = ts.MemberName | ts.StringLiteralLike;
