// The declarations that a user of some modules can get at: what their `.d.ts` files would show.
import ts from "typescript";
import { append } from "../../basics/collections";
import type { Model } from "../program/model";
import { canSee } from "../program/module-graph";
import { resolveAlias } from "../program/symbols";
import { isPrivate } from "../syntax/declarations";

/** An inferred type can unfold without end. Each named type in it starts the count again. */
const maxDepth = 12;

/** Whether `stripInternal` would leave a declaration out. */
export function isInternal(node: ts.Node): boolean {
  const commented = ts.isVariableDeclaration(node) ? node.parent.parent : node;
  return !ts.isSourceFile(commented) && ts.isInternalDeclaration(commented, node.getSourceFile());
}

export function isHidden(node: ts.Node): boolean {
  const isMember = ts.isClassElement(node) || ts.isParameter(node);
  return (isMember && isPrivate(node)) || isInternal(node);
}

/** Searches only as far as a question needs, and follows written types before it has any inferred. */
export class Reachable {
  private readonly reached = new Set<ts.Node>();
  private readonly seenTypes = new Set<ts.Type>();
  private readonly written: ts.Node[] = [];
  private readonly inferred = new Map<ts.SourceFile, ts.Node[]>();

  constructor(
    private readonly model: Model,
    starts: readonly ts.Node[],
  ) {
    for (const start of starts) this.add(start);
  }

  has(node: ts.Node): boolean {
    while (!this.reached.has(node)) {
      this.model.checkCancelled();
      const declaration = this.written.pop();
      const uninferred = declaration ? undefined : this.takeInferredFor(node);
      if (declaration) this.read(declaration);
      else if (uninferred) this.infer(uninferred);
      else return false;
    }
    return true;
  }

  /** Inference is expensive, and a type can lead only to what its file's imports lead to. */
  private takeInferredFor(target: ts.Node): ts.Node | undefined {
    for (const [file, nodes] of this.inferred)
      if (nodes.length > 0 && canSee(this.model, file, target)) return nodes.pop();
    return undefined;
  }

  private add(declaration: ts.Node, evenIfInternal = false): void {
    if (this.reached.has(declaration) || !this.model.owns(declaration)) return;
    if (!evenIfInternal && isHidden(declaration)) return;
    this.reached.add(declaration);
    this.written.push(declaration);
  }

  private addSymbol(symbol: ts.Symbol | undefined, evenIfInternal = false): void {
    for (const one of resolveAlias(this.model, symbol)?.declarations ?? []) this.add(one, evenIfInternal);
  }

  private read(node: ts.Node): void {
    const { checker } = this.model;
    if (ts.isSourceFile(node) || ts.isModuleDeclaration(node)) {
      for (const symbol of exportsOf(this.model, node)) this.addSymbol(symbol);
      return;
    }
    if (ts.isClassLike(node)) {
      const parameters = node.members.filter(ts.isConstructorDeclaration).flatMap((one) => [...one.parameters]);
      for (const one of parameters) if (ts.isParameterPropertyDeclaration(one, one.parent)) this.add(one);
    }
    if (hasInferredType(node)) append(this.inferred, node.getSourceFile(), node);
    const visit = (child: ts.Node): void => {
      if (ts.isClassElement(child) || ts.isTypeElement(child) || ts.isEnumMember(child)) return this.add(child);
      if (ts.isParameter(child)) {
        // The constructor shows the type of a private parameter property.
        if (isPrivate(child)) this.written.push(child);
        return this.add(child);
      }
      if (ts.isExpressionWithTypeArguments(child)) {
        // A public type offers what it inherits, whatever its base is tagged.
        const inherits = ts.isInterfaceDeclaration(node) || child.parent.getFirstToken()?.getText() === "extends";
        this.addSymbol(checker.getSymbolAtLocation(child.expression), inherits);
        if (ts.isCallExpression(child.expression)) append(this.inferred, node.getSourceFile(), child.expression);
        return child.typeArguments?.forEach(visit);
      }
      const name = referencedName(child);
      if (name) this.addSymbol(checker.getSymbolAtLocation(name));
      if (ts.isTypeLiteralNode(child)) this.reached.add(child);
      const isPartOfType = ts.isTypeNode(child) || ts.isHeritageClause(child) || ts.isTypeParameterDeclaration(child);
      if (isPartOfType) ts.forEachChild(child, visit);
    };
    ts.forEachChild(node, visit);
  }

  private infer(node: ts.Node): void {
    const { checker } = this.model;
    if (!ts.isFunctionLike(node))
      return this.addType(checker.getTypeAtLocation(ts.isExportAssignment(node) ? node.expression : node), 0);
    const signature = checker.getSignatureFromDeclaration(node);
    if (signature) this.addType(signature.getReturnType(), 0);
  }

  private addType(type: ts.Type, depth: number): void {
    if (depth > maxDepth || this.seenTypes.has(type)) return;
    this.seenTypes.add(type);
    for (const part of this.partsOf(type)) this.addType(part, depth + 1);
  }

  /** Adds the declarations of a type itself, and returns the types that it is made of. */
  private partsOf(type: ts.Type): readonly ts.Type[] {
    const { checker } = this.model;
    if (type.aliasSymbol) {
      this.addSymbol(type.aliasSymbol);
      return type.aliasTypeArguments ?? [];
    }
    if (type.isUnionOrIntersection()) return type.types;
    const symbol = type.getSymbol();
    const isNamed =
      symbol && symbol.flags & (ts.SymbolFlags.Type | ts.SymbolFlags.Module) & ~ts.SymbolFlags.TypeLiteral;
    if (isNamed) this.addSymbol(symbol);
    if (!(type.flags & ts.TypeFlags.Object)) return [];
    if ((type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference)
      return checker.getTypeArguments(type as ts.TypeReference);
    if (isNamed) return [];

    const properties = type.getProperties().filter(({ declarations }) => !declarations?.every(isHidden));
    const signatures = [...type.getCallSignatures(), ...type.getConstructSignatures()];
    const values = [...properties, ...signatures.flatMap(({ parameters }) => parameters)];
    for (const { declarations = [] } of symbol ? [symbol, ...values] : values)
      for (const declaration of declarations) this.reached.add(declaration);
    return [
      ...values.map((value) => checker.getTypeOfSymbol(value)),
      ...signatures.map((signature) => signature.getReturnType()),
      ...checker.getIndexInfosOfType(type).map((info) => info.type),
    ];
  }
}

/** What a module or namespace exports, less the re-exports that are tagged `@internal`. */
export function exportsOf(model: Model, module: ts.SourceFile | ts.ModuleDeclaration): ts.Symbol[] {
  const symbol = model.checker.getSymbolAtLocation(ts.isSourceFile(module) ? module : module.name);
  if (!symbol) return [];
  const assigned = symbol.exports?.get(ts.InternalSymbolName.ExportEquals);
  const isInternalExport = (one: ts.Node): boolean =>
    ts.isExportSpecifier(one) && (isInternal(one) || isInternal(one.parent.parent));
  return [...model.checker.getExportsOfModule(symbol), ...(assigned ? [assigned] : [])].filter(
    ({ declarations }) => !declarations?.some(isInternalExport),
  );
}

function referencedName(node: ts.Node): ts.Node | undefined {
  if (ts.isTypeReferenceNode(node)) return node.typeName;
  if (ts.isTypeQueryNode(node)) return node.exprName;
  return ts.isImportTypeNode(node) ? (node.qualifier ?? node) : undefined;
}

function hasInferredType(node: ts.Node): boolean {
  if (ts.isConstructorDeclaration(node) || ts.isSetAccessor(node)) return false;
  const canBeAnnotated =
    ts.isFunctionLike(node) || ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node) || ts.isParameter(node);
  if (canBeAnnotated) return !node.type;
  return ts.isExportAssignment(node) || ts.isBindingElement(node) || ts.isObjectLiteralElement(node);
}
