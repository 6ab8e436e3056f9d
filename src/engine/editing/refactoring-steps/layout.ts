import type ts from "typescript";
import { best } from "../../basics/collections";
import { indentOf } from "../edits/lines";
import { styleOf } from "../edits/style";
import { angled } from "../edits/type-parameters";

// Formats new code in its file's style. Code is a list of lines without the indentation of its destination. `outer` is
// that indentation, which counts towards the width.

/** Joins lines for a position that is indented already, so the first line gets no indentation. */
export function joinLines(file: ts.SourceFile, lines: readonly string[], outer = ""): string {
  const { newline } = styleOf(file);
  return lines.map((line, index) => (index > 0 && line !== "" ? outer + line : line)).join(newline);
}

/** A header and its body, with the brace where the file has it. */
export function block(file: ts.SourceFile, header: readonly string[], body: readonly string[]): string[] {
  const opening = styleOf(file).isBraceOnOwnLine ? [...header, "{"] : endingWith(header, " {");
  return [...opening, ...indented(file, body), "}"];
}

/** A method or accessor of one statement. */
export function oneStatementBlock(file: ts.SourceFile, header: string, statement: string): string[] {
  return block(file, [header], [statement + styleOf(file).semicolon]);
}

export interface FunctionHeader {
  /** All that stands before the type parameters, as in `export function isStapler`. */
  readonly start: string;
  readonly typeParameters?: readonly string[];
  readonly parameters: readonly string[];
  readonly result?: string;
}

/** On one line if that fits; else with a line for each parameter, and then for each type parameter. */
export function functionHeader(file: ts.SourceFile, header: FunctionHeader, outer = ""): string[] {
  const { start, typeParameters = [], parameters, result } = header;
  const [name, end] = [start + angled(typeParameters), `)${result ? `: ${result}` : ""}`];
  const inline = `(${parameters.join(", ")}${end}`;
  const below = [...listed(file, parameters), end];
  const generic = typeParameters.length > 0 ? [`${start}<`, ...listed(file, typeParameters)] : undefined;
  return firstThatFits(file, outer, [
    [name + inline],
    parameters.length > 0 && [`${name}(`, ...below],
    generic && [...generic, `>${inline}`],
    generic && parameters.length > 0 && [...generic, ">(", ...below],
  ]);
}

/** A function that stands below `anchor`. */
export function functionText(anchor: ts.Node, header: FunctionHeader, body: readonly string[]): string {
  const [file, outer] = [anchor.getSourceFile(), indentOf(anchor)];
  return joinLines(file, block(file, functionHeader(file, header, outer), body), outer);
}

export interface InterfaceHeader {
  /** As in `export interface Stapler`. */
  readonly start: string;
  readonly typeParameters?: readonly string[];
  readonly bases?: readonly string[];
}

/** On one line if that fits; else with `extends` on the next line, or a line for each type parameter or base. */
export function interfaceHeader(file: ts.SourceFile, header: InterfaceHeader, outer = ""): string[] {
  const { start, typeParameters = [], bases = [] } = header;
  const name = start + angled(typeParameters);
  const clause = bases.length > 0 ? ` extends ${bases.join(", ")}` : "";
  const below = indented(file, ["extends", ...indented(file, bases.join(",\n").split("\n"))]);
  const generic = typeParameters.length > 0 ? [`${start}<`, ...listed(file, typeParameters)] : undefined;
  return firstThatFits(file, outer, [
    [name + clause],
    bases.length > 0 && [name, ...indented(file, [clause.trim()])],
    generic && [...generic, `>${clause}`],
    bases.length > 0 && [name, ...below],
    generic && bases.length > 0 && [...generic, ">", ...below],
  ]);
}

/** `if (condition) statement`, with braces where the project always has them or one line is not enough. */
export function ifStatement(
  file: ts.SourceFile,
  condition: string,
  statement: readonly string[],
  outer = "",
): string[] {
  const line = `if (${condition}) ${statement.join("")}`;
  const isPlain = statement.length === 1 && !styleOf(file).hasBracesOnEveryIf && fits(file, outer + line);
  return isPlain ? [line] : block(file, [`if (${condition})`], statement);
}

/** `return a && b;`, with a line for each test if need be. */
export function returnAll(file: ts.SourceFile, tests: readonly string[], outer = "", operator = "&&"): string[] {
  const { semicolon } = styleOf(file);
  const line = `return ${tests.join(` ${operator} `)}${semicolon}`;
  if (tests.length === 1 || fits(file, outer + line)) return [line];
  const operands = tests.map((test, index) => (index < tests.length - 1 ? `${test} ${operator}` : test));
  return ["return (", ...indented(file, operands), `)${semicolon}`];
}

export function fits(file: ts.SourceFile, line: string): boolean {
  const { width, tabWidth } = styleOf(file);
  return line.split("\n").every((part) => part.replaceAll("\t", " ".repeat(tabWidth)).trimEnd().length <= width);
}

/** The first layout of a header that fits with its brace, or else the narrowest. */
function firstThatFits(file: ts.SourceFile, outer: string, all: readonly (string[] | false | undefined)[]): string[] {
  const layouts = all.filter((lines) => Array.isArray(lines));
  const brace = styleOf(file).isBraceOnOwnLine ? "" : " {";
  const fitting = layouts.find((lines) => endingWith(lines, brace).every((line) => fits(file, outer + line)));
  return fitting ?? best(layouts, (lines) => -Math.max(...lines.map(({ length }) => length))) ?? [];
}

function listed(file: ts.SourceFile, items: readonly string[]): string[] {
  const last = items.at(-1)?.startsWith("...") ? "" : styleOf(file).trailingComma;
  return indented(
    file,
    items.map((item, index) => item + (index < items.length - 1 ? "," : last)),
  );
}

function indented(file: ts.SourceFile, lines: readonly string[]): string[] {
  const { indent } = styleOf(file);
  return lines.map((line) => line && indent + line);
}

export function endingWith(lines: readonly string[], ending: string): string[] {
  return [...lines.slice(0, -1), (lines.at(-1) ?? "") + ending];
}
