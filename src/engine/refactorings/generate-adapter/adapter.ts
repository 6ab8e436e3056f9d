import type ts from "typescript";
import { isAssignable } from "../../analysis/support/mutators";
import { Namer, splitPrefix } from "../../analysis/topics/naming";
import type { Edit } from "../../editing/edits/edit";
import { indentOf } from "../../editing/edits/lines";
import { keyText } from "../../editing/edits/members";
import { styleOf } from "../../editing/edits/style";
import { transplant } from "../../editing/edits/transplant";
import { angled, withoutVariance } from "../../editing/edits/type-parameters";
import { access } from "../../editing/refactoring-steps/flag-text";
import { block, endingWith, joinLines, oneStatementBlock } from "../../editing/refactoring-steps/layout";
import type { Contract, Member } from "../../reading/contracts/contracts";
import type { Model } from "../../reading/program/model";

/** A function from one type to another, whose body is one object literal. */
export interface Adapter {
  readonly name: string;
  /** The statement that it goes below. */
  readonly anchor: ts.Node;
  readonly exported: boolean;
  readonly typeParameters: readonly ts.TypeParameterDeclaration[];
  /** The parameter's type and the result's. */
  types(edit: Edit): readonly [string, string];
  /** The literal's properties, each as its lines. */
  readonly properties: readonly (readonly string[])[];
}

export const source = "source";

export function adapterName(from: Contract, to: Contract): string {
  const [, given] = splitPrefix(from.name);
  return `${given.charAt(0).toLowerCase()}${given.slice(1)}As${splitPrefix(to.name)[1]}`;
}

export function writeAdapter(edit: Edit, adapter: Adapter): void {
  const { anchor } = adapter;
  const file = anchor.getSourceFile();
  const { indent, semicolon } = styleOf(file);
  const [from, to] = adapter.types(edit);
  const generics = adapter.typeParameters.map((parameter) =>
    withoutVariance(transplant(edit, parameter, anchor.parent)),
  );
  const name = new Namer(edit.model).take([adapter.name], anchor);
  const header = `${adapter.exported ? "export " : ""}function ${name}${angled(generics)}(${source}: ${from}): ${to}`;
  const properties = adapter.properties.flatMap((lines) => endingWith(lines, ",")).map((line) => indent + line);
  const body = ["return {", ...properties, `}${semicolon}`];
  edit.insertBelow(anchor, joinLines(file, block(file, [header], body), indentOf(anchor)));
}

/** A property that is omitted if the source lacks it, as `exactOptionalPropertyTypes` requires. */
export function ifPresent(file: ts.SourceFile, { name }: Member, value: string, from = name): string[] {
  return [`...(${access(file, source, from)} !== undefined && { ${keyText(file, name)}: ${value} })`];
}

/** Accessors that keep a property in step with the source's, since it may change. */
export function forwardProperty(model: Model, file: ts.SourceFile, member: Member, from = member.name): string[][] {
  const [key, read] = [keyText(file, member.name), access(file, source, from)];
  if (member.optional && model.program.getCompilerOptions().exactOptionalPropertyTypes)
    return [ifPresent(file, member, read, from)];
  const getter = oneStatementBlock(file, `get ${key}()`, `return ${read}`);
  return isAssignable(model, member)
    ? [getter, oneStatementBlock(file, `set ${key}(value)`, `${read} = value`)]
    : [getter];
}
