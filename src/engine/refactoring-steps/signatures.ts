import ts from "typescript";
import type { Member } from "../contracts/contracts";
import { styleOf } from "../edits/style";
import { angled } from "../edits/type-parameters";
import type { Model } from "../program/model";
import { Refusal } from "../program/refusal";
import { functionOf } from "../program/symbols";
import { hasBody, hasModifier, presentParts } from "../syntax/nodes";
import type { Line } from "./layout";

/** A member's signatures as an interface would state them, required and without comments, which stay where they are. */
export function signatureLinesOf(model: Model, member: Member): Line[] {
  const overloads = member.declarations.filter((declaration) => !hasBody(declaration) && !ts.isAccessor(declaration));
  const sources = overloads.length > 0 ? overloads : member.declarations.slice(0, 1);
  return sources.map((source) => {
    const { semicolon } = styleOf(source.getSourceFile());
    return { text: signatureText(model, member, source) + semicolon, source };
  });
}

function signatureText(model: Model, member: Member, declaration: ts.Declaration): string {
  const name = ts.getNameOfDeclaration(declaration)?.getText() ?? member.name;
  if (ts.isMethodDeclaration(declaration) || ts.isMethodSignature(declaration))
    return (
      name +
      (declaration.getSourceFile().text.startsWith(" (", declaration.name.end) ? " " : "") +
      callText(model, declaration, ": ")
    );
  const fn = functionOf(declaration);
  const getter = member.declarations.find(ts.isGetAccessor);
  const isReadonly = getter
    ? !member.declarations.some(ts.isSetAccessor)
    : hasModifier(declaration, ts.SyntaxKind.ReadonlyKeyword);
  const { type } = (getter ?? declaration) as ts.PropertyDeclaration;
  const inferred = (): string =>
    fn && !ts.isAccessor(fn)
      ? callText(model, fn, " => ")
      : inferredText(model, model.checker.getTypeOfSymbol(member.symbol), declaration);
  return `${isReadonly ? "readonly " : ""}${name}: ${type ? typeText(type, member.optional) : inferred()}`;
}

function callText(model: Model, fn: ts.SignatureDeclaration, arrow: string): string {
  const parameters = fn.parameters.map((parameter, index) => {
    const name = ts.isIdentifier(parameter.name)
      ? parameter.name.text.replace(/^_(?=\p{L})/u, "")
      : fn.parameters.slice(0, index).every((other) => ts.isIdentifier(other.name) && other.name.text !== "options")
        ? "options"
        : `options${index + 1}`;
    const isOptional = model.checker.isOptionalParameter(parameter);
    const type = parameter.type
      ? typeText(parameter.type)
      : inferredText(model, model.checker.getTypeAtLocation(parameter), parameter);
    return `${parameter.dotDotDotToken ? "..." : ""}${name}${isOptional ? "?" : ""}: ${type}${parameter.initializer && !isOptional ? " | undefined" : ""}`;
  });
  const signature = model.checker.getSignatureFromDeclaration(fn);
  const result = fn.type ? typeText(fn.type) : signature ? inferredText(model, signature.getReturnType(), fn) : "void";
  return `${angled(fn.typeParameters?.map((parameter) => parameter.getText()) ?? [])}(${parameters.join(", ")})${arrow}${result}`;
}

function typeText(type: ts.TypeNode, dropUndefined = false): string {
  const parts = dropUndefined && ts.isUnionTypeNode(type) ? presentParts(type) : [type];
  return parts
    .map((part) => textWithoutComments(parts.length === 1 && ts.isParenthesizedTypeNode(part) ? part.type : part))
    .join(" | ");
}

function textWithoutComments(type: ts.TypeNode): string {
  if (!/\/[/*]/.test(type.getText())) return type.getText();
  return ts
    .createPrinter({ removeComments: true })
    .printNode(ts.EmitHint.Unspecified, type, type.getSourceFile())
    .replace(/\s*\n\s*/g, " ");
}

/** An untyped value is written as `unknown`, since an edit never adds `any`. */
function inferredText(model: Model, type: ts.Type, at: ts.Node): string {
  const widened = type.flags & ts.TypeFlags.Literal ? model.checker.getBaseTypeOfLiteralType(type) : type;
  const text = model.checker.typeToString(
    widened,
    at,
    ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope,
  );
  if (text.includes('import("'))
    throw new Refusal("This member's inferred type cannot be named here. Give it a type annotation first", at);
  return text.replace(/\bany\b/g, "unknown");
}
