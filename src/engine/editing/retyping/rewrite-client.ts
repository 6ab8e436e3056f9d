import ts from "typescript";
import { returnsOf } from "../../analysis/flow/weakening";
import { clientIn, type Client } from "../../reading/contracts/clients";
import { isField } from "../../reading/program/references";
import { isExported } from "../../reading/program/symbols";
import { isPrivate } from "../../reading/syntax/declarations";
import { memberName, qualifiedName } from "../../reading/syntax/names";
import { descendants } from "../../reading/syntax/nodes";
import { asInline, commentsOf } from "../edits/comments";
import type { Edit } from "../edits/edit";
import { intersectionAt } from "../edits/smallest-types";

/** Writes clients' new types. It is a class because the parameters of one function share its type parameter list. */
export class ClientWriter {
  private readonly added = new Map<ts.SignatureDeclaration, Map<string, string>>();

  constructor(private readonly edit: Edit) {}

  /** `excess` are the literals given to the client that have more members than the new type. */
  write(client: Client, types: readonly string[], excess: readonly ts.ObjectLiteralExpression[]): void {
    const { edit } = this;
    const { slot, type } = client;
    const [returned] = returnsOf(edit.model, client);
    if (ts.isParameter(slot) && (returned || excess.length > 0)) {
      const name = this.addTypeParameter(slot.parent, types.join(" & "), type.getText());
      const result = returned && clientIn(edit.model, slot.parent, returned.shape);
      for (const node of result ? [type, result.type] : [type]) edit.replace(node, name);
      for (const literal of excess) this.keepContext(literal, client);
    } else {
      const comments = commentsOf(type).filter((text) => !types.join().includes(text));
      edit.replace(type, [intersectionAt(type, types), ...comments.map((text) => asInline(text).trimEnd())].join(" "));
    }
    const isRead = isField(slot) || !ts.isParameter(slot);
    if (isRead && !isPrivate(slot) && isExported(edit.model, slot)) {
      edit.remarks.changedExports.push(qualifiedName(slot));
      edit.note(
        `The exported ${qualifiedName(slot)} is now ${types.join(" & ")}. Code outside the project that uses more of it will not compile.`,
      );
    }
  }

  finish(): void {
    for (const [fn, parameters] of this.added) {
      const text = [...parameters.values()].join(", ");
      const file = fn.getSourceFile();
      const last = fn.typeParameters?.at(-1);
      if (last) this.edit.insertAfter(last, `, ${text}`);
      else this.edit.insert(file, fn.parameters.pos - 1, `<${text}>`);
    }
  }

  private addTypeParameter(fn: ts.SignatureDeclaration, constraint: string, original: string): string {
    const parameters = this.added.get(fn) ?? new Map<string, string>();
    this.added.set(fn, parameters);
    const mentioned = new Set(descendants(fn, ts.isIdentifier).map(({ text }) => text));
    const isFree = (name: string): boolean =>
      !mentioned.has(name) &&
      !parameters.has(name) &&
      !this.edit.model.checker.resolveName(name, fn, ts.SymbolFlags.Type, false);
    let name = ["T", "S", "U", "V"].find(isFree);
    for (let count = 2; name === undefined; count++) if (isFree(`T${count}`)) name = `T${count}`;
    // Callers that spell out the other type arguments get what they got before.
    parameters.set(name, `${name} extends ${constraint}${fn.typeParameters ? ` = ${original}` : ""}`);
    return name;
  }

  /** Adds `satisfies`, since a literal's methods got their parameter types from the old annotation. */
  private keepContext(literal: ts.ObjectLiteralExpression, { parts }: Client): void {
    const needsContextualType = literal.properties.some(
      (property) => memberName(property) && descendants(property, ts.isParameter).some(({ type }) => !type),
    );
    if (!needsContextualType || ts.isSatisfiesExpression(literal.parent)) return;
    const names = parts.map(({ contract, reference }) => {
      const name = this.edit.imports.spell(contract.declaration, literal, false)?.use() ?? contract.name;
      return name + reference.getText().slice(reference.typeName.getWidth());
    });
    this.edit.insertAfter(literal, ` satisfies ${names.join(" & ")}`);
  }
}
