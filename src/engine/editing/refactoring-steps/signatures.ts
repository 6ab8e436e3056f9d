import ts from "typescript";
import type { Member } from "../../reading/contracts/contracts";
import { Refusal } from "../../reading/program/refusal";
import { functionOf } from "../../reading/program/symbols";
import { hasModifier } from "../../reading/syntax/declarations";
import { lastName } from "../../reading/syntax/names";
import { hasBody, presentParts } from "../../reading/syntax/nodes";
import { printOnOneLine, textWithoutComments } from "../edits/comments";
import type { Edit } from "../edits/edit";
import { followsBlankLine } from "../edits/lines";
import { memberRangeOf } from "../edits/members";
import { styleOf } from "../edits/style";
import { nameAt } from "../edits/transplant";
import { angled } from "../edits/type-parameters";
import type { MemberLine } from "./type-writer";

/** A member as it is written, with its comments. `code` replaces the member's own text between those. */
export function movedLineOf(source: ts.Node, code = source.getText(), withHeadings = false): MemberLine {
  const { text } = source.getSourceFile();
  const { start, end } = memberRangeOf(source, withHeadings);
  return {
    source,
    text: text.slice(start, source.getStart()) + code + text.slice(source.end, end),
    blankAbove: followsBlankLine(text, start),
  };
}

/** A member's signatures as an interface would declare them, without comments. They are required, unless `keepsOptional`. */
export function signatureLinesOf(edit: Edit, member: Member, keepsOptional = false): MemberLine[] {
  const overloads = member.declarations.filter((declaration) => !hasBody(declaration) && !ts.isAccessor(declaration));
  const sources = overloads.length > 0 ? overloads : member.declarations.slice(0, 1);
  return sources.map((source) => {
    const { semicolon } = styleOf(source.getSourceFile());
    return { text: signatureText(edit, member, source, keepsOptional) + semicolon, source };
  });
}

function signatureText(edit: Edit, member: Member, declaration: ts.Declaration, keepsOptional: boolean): string {
  const mark = member.optional && keepsOptional ? "?" : "";
  const name = (ts.getNameOfDeclaration(declaration)?.getText() ?? member.name) + mark;
  if (ts.isMethodDeclaration(declaration) || ts.isMethodSignature(declaration))
    return (
      name +
      (declaration.getSourceFile().text.startsWith(" (", declaration.name.end) ? " " : "") +
      callText(edit, declaration, ": ")
    );
  const fn = functionOf(declaration);
  const getter = member.declarations.find(ts.isGetAccessor);
  const isReadonly = getter
    ? !member.declarations.some(ts.isSetAccessor)
    : hasModifier(declaration, ts.SyntaxKind.ReadonlyKeyword);
  const { type } = (getter ?? declaration) as ts.PropertyDeclaration;
  const inferred = (): string =>
    fn && !ts.isAccessor(fn)
      ? callText(edit, fn, " => ")
      : inferredText(edit, edit.model.checker.getTypeOfSymbol(member.symbol), declaration);
  return `${isReadonly ? "readonly " : ""}${name}: ${type ? typeText(type, member.optional && !keepsOptional) : inferred()}`;
}

function callText(edit: Edit, fn: ts.SignatureDeclaration, arrow: string): string {
  const parameters = fn.parameters.map((parameter, index) => {
    const name = ts.isIdentifier(parameter.name)
      ? parameter.name.text.replace(/^_(?=\p{L})/u, "")
      : fn.parameters.slice(0, index).every((other) => ts.isIdentifier(other.name) && other.name.text !== "options")
        ? "options"
        : `options${index + 1}`;
    const isOptional = edit.model.checker.isOptionalParameter(parameter);
    const type = parameter.type
      ? typeText(parameter.type)
      : inferredText(edit, edit.model.checker.getTypeAtLocation(parameter), parameter);
    return `${parameter.dotDotDotToken ? "..." : ""}${name}${isOptional ? "?" : ""}: ${type}${parameter.initializer && !isOptional ? " | undefined" : ""}`;
  });
  const signature = edit.model.checker.getSignatureFromDeclaration(fn);
  const result = fn.type ? typeText(fn.type) : signature ? inferredText(edit, signature.getReturnType(), fn) : "void";
  return `${angled(fn.typeParameters?.map((parameter) => parameter.getText()) ?? [])}(${parameters.join(", ")})${arrow}${result}`;
}

function typeText(type: ts.TypeNode, dropUndefined = false): string {
  const parts = dropUndefined && ts.isUnionTypeNode(type) ? presentParts(type) : [type];
  return parts
    .map((part) => textWithoutComments(parts.length === 1 && ts.isParenthesizedTypeNode(part) ? part.type : part))
    .join(" | ");
}

/** An untyped value is written as `unknown`, since an edit never adds `any`. */
function inferredText(edit: Edit, type: ts.Type, at: ts.Node): string {
  const { checker } = edit.model;
  const widened = type.flags & ts.TypeFlags.Literal ? checker.getBaseTypeOfLiteralType(type) : type;
  const { NoTruncation, UseAliasDefinedOutsideCurrentScope, IgnoreErrors } = ts.NodeBuilderFlags;
  const written = checker.typeToTypeNode(widened, at, NoTruncation | UseAliasDefinedOutsideCurrentScope | IgnoreErrors);
  const visit = (node: ts.Node): ts.Node => {
    if (node.kind === ts.SyntaxKind.AnyKeyword) return ts.factory.createKeywordTypeNode(ts.SyntaxKind.UnknownKeyword);
    const inner = ts.visitEachChild(node, visit, undefined);
    if (!ts.isTypeReferenceNode(inner) && !ts.isImportTypeNode(inner)) return inner;
    // The compiler marks each name that it writes with the symbol that it means.
    const name = ts.isImportTypeNode(inner) ? inner.qualifier : inner.typeName;
    const declaration = ((name && lastName(name)) as { symbol?: ts.Symbol } | undefined)?.symbol?.declarations?.[0];
    if (!declaration && ts.isImportTypeNode(inner))
      throw new Refusal("This member's inferred type cannot be named here. Give it a type annotation first", at);
    const isInScope = !declaration || ts.isTypeParameterDeclaration(declaration) || ts.isEnumMember(declaration);
    return isInScope ? inner : ts.factory.createTypeReferenceNode(nameAt(edit, declaration, at), inner.typeArguments);
  };
  return written ? printOnOneLine(visit(written), at.getSourceFile()) : "unknown";
}
