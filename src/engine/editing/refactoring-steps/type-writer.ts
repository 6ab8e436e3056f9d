import ts from "typescript";
import type { Contract } from "../../reading/contracts/contracts";
import { isExported } from "../../reading/program/symbols";
import { hasModifier } from "../../reading/syntax/declarations";
import type { ContractDeclaration } from "../../reading/syntax/file-index";
import { exportTypeBeside } from "../edits/barrels";
import type { Edit } from "../edits/edit";
import { indentOf, startsLine } from "../edits/lines";
import { styleOf } from "../edits/style";
import { angled, typeParameterNames, typeParametersUsed } from "../edits/type-parameters";
import { interfaceHeader, joinLines } from "./layout";
import { docCommentWith, releaseTagOf } from "./release-tags";

/** One member of a new type. */
export interface MemberLine {
  readonly text: string;
  /** The declaration that it comes from, which tells what type parameters it uses. */
  readonly source: ts.Node;
  readonly blankAbove?: boolean;
}

/** A mention of a type in a heritage list. */
export interface BaseType {
  readonly text: string;
  /** Nodes that mention the type parameters which `text` does. */
  readonly sources: readonly ts.Node[];
}

/** Declares new types beside a contract, in its form and with its visibility. */
export class TypeWriter {
  private readonly declarations: string[] = [];
  private readonly statement: ts.Node;

  constructor(
    private readonly edit: Edit,
    private readonly declaration: ContractDeclaration,
  ) {
    this.statement = ts.findAncestor(declaration, (node) => "statements" in node.parent) ?? declaration;
  }

  /** Adds an interface, or an alias if the contract is one, since only an alias is assignable to an index signature. */
  declare(name: string, bases: readonly BaseType[], lines: readonly MemberLine[]): BaseType {
    const { declaration, statement } = this;
    const file = declaration.getSourceFile();
    const { newline, indent, semicolon, isBraceOnOwnLine } = styleOf(file);
    const sources = [...bases.flatMap((base) => base.sources), ...lines.map((line) => line.source)];
    const parameters = typeParametersUsed(declaration.typeParameters ?? [], sources);
    const typeParameters = parameters.map((parameter) => parameter.getText());
    const outer = indentOf(statement);
    const [sample] = lines.map((line) => line.source).filter(startsLine);
    const inner = sample ? indentOf(sample) : outer + indent;
    const members = lines.map(
      ({ text, blankAbove }, index) => (blankAbove && index > 0 ? newline : "") + inner + text + newline,
    );
    const body = `{${newline}${members.join("")}${outer}}`;
    const names = bases.map((base) => base.text);
    const isAllInternal = lines.length > 0 && lines.every(({ source }) => releaseTagOf(source) === "@internal");
    const tag = isAllInternal ? "@internal" : releaseTagOf(statement);
    const isAlias = ts.isTypeAliasDeclaration(declaration);
    const start = `${this.isPublic() ? "export " : ""}${isAlias ? "type" : "interface"} ${name}`;
    const header = joinLines(
      file,
      interfaceHeader(file, { start, typeParameters, bases: isAlias ? [] : names }, outer),
      outer,
    );
    // With `stripInternal`, a barrel's declarations would name a type that is not there.
    if (tag === releaseTagOf(statement)) exportTypeBeside(this.edit, declaration, name);
    this.declarations.push(
      docCommentWith(tag, file, outer) +
        (isAlias
          ? `${header} = ${[...names, body].join(" & ")}${/;$/.test(declaration.getText()) ? semicolon : ""}`
          : header + (isBraceOnOwnLine ? newline + outer : " ") + body),
    );
    return { text: name + angled(parameters.map((parameter) => parameter.name.text)), sources };
  }

  /** The contract itself, as a base. */
  self({ name }: Contract): BaseType {
    return {
      text: name + angled(typeParameterNames(this.declaration)),
      sources: this.declaration.typeParameters ?? [],
    };
  }

  /** Writes what was declared so far above the contract. */
  writeAbove(): void {
    this.edit.insertAbove(this.statement, this.declarations.splice(0));
  }

  writeBelow(): void {
    for (const text of this.declarations.splice(0)) this.edit.insertBelow(this.statement, text);
  }

  private isPublic(): boolean {
    const isTopLevel = ts.isSourceFile(this.statement.parent);
    return (
      hasModifier(this.statement, ts.SyntaxKind.ExportKeyword) ||
      (isTopLevel && isExported(this.edit.model, this.declaration))
    );
  }
}
