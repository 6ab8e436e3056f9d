import ts from "typescript";
import type { Contract } from "../contracts/contracts";
import { exportTypeBeside } from "../edits/barrels";
import { endWithComments } from "../edits/comments";
import type { Edit } from "../edits/edit";
import { indentOf, startsLine, styleOf } from "../edits/style";
import { angled, typeParametersUsed } from "../edits/type-parameters";
import { isExported } from "../program/symbols";
import type { ContractDeclaration } from "../syntax/file-index";
import { hasModifier } from "../syntax/nodes";
import { docComment, releaseTagOf } from "./doc-tags";

/** One member of a new type. */
export interface Line {
  readonly text: string;
  /** The declaration that it comes from, which tells what type parameters it uses. */
  readonly source: ts.Node;
  readonly blankAbove?: boolean;
}

/** A mention of a type in a heritage list. */
export interface Base {
  readonly text: string;
  /** Nodes that mention the type parameters which `text` does. */
  readonly sources: readonly ts.Node[];
}

/** Writes the new types of a split, beside the contract and in its manner. */
export class Layout {
  private readonly declarations: string[] = [];
  private readonly statement: ts.Node;

  constructor(
    private readonly edit: Edit,
    private readonly declaration: ContractDeclaration,
  ) {
    this.statement = ts.findAncestor(declaration, (node) => "statements" in node.parent) ?? declaration;
  }

  /** Adds an interface, or an alias where the contract is one: only an alias fits an index signature. */
  declare(name: string, bases: readonly Base[], lines: readonly Line[]): Base {
    const { declaration, statement } = this;
    const { newline, indent, semicolon } = styleOf(declaration.getSourceFile());
    const sources = [...bases.flatMap((base) => base.sources), ...lines.map((line) => line.source)];
    const parameters = typeParametersUsed(declaration.typeParameters ?? [], sources);
    const head = name + angled(parameters.map((parameter) => parameter.getText()));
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
    const modifier = docComment(statement.getSourceFile(), outer, tag) + (this.isPublic() ? "export " : "");
    exportTypeBeside(this.edit, declaration, name);
    this.declarations.push(
      ts.isTypeAliasDeclaration(declaration)
        ? `${modifier}type ${head} = ${[...names, body].join(" & ")}${/;$/.test(declaration.getText()) ? semicolon : ""}`
        : `${modifier}interface ${head}${names.length > 0 ? ` extends ${names.join(", ")}` : ""} ${body}`,
    );
    return { text: name + angled(parameters.map((parameter) => parameter.name.text)), sources };
  }

  /** The contract itself, as a base. */
  self({ name }: Contract): Base {
    const parameters = this.declaration.typeParameters ?? [];
    return { text: name + angled(parameters.map((parameter) => parameter.name.text)), sources: parameters };
  }

  /** Writes what was declared so far above the contract. */
  writeAbove(): void {
    this.edit.insertAbove(this.statement, this.declarations.splice(0));
  }

  writeBelow(): void {
    const file = this.statement.getSourceFile();
    const gap = styleOf(file).newline.repeat(2) + indentOf(this.statement);
    this.edit.insert(
      file,
      endWithComments(this.statement),
      this.declarations
        .splice(0)
        .map((text) => gap + text)
        .join(""),
    );
  }

  private isPublic(): boolean {
    const isTopLevel = ts.isSourceFile(this.statement.parent);
    return (
      hasModifier(this.statement, ts.SyntaxKind.ExportKeyword) ||
      (isTopLevel && isExported(this.edit.model, this.declaration))
    );
  }
}
