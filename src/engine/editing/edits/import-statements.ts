import ts from "typescript";
import { groupBy } from "../../basics/collections";
import type { Model } from "../../reading/program/model";
import type { Change } from "./changes";
import { endWithComments, startWithComments } from "./comments";
import { addSpecifiers, sortSpecifiers } from "./name-lists";
import { styleOf } from "./style";

/** A name to import into a file, or to re-export from a barrel. */
export interface ImportRequest {
  readonly file: ts.SourceFile;
  readonly keyword: "import" | "export";
  /** With its quotes. */
  readonly module: string;
  readonly specifier: string;
  readonly isValue: boolean;
  /** The statement that a new one should follow. */
  readonly after?: ts.Node;
  /** The statement that a new one has to stand below, so that modules load in the same order. */
  readonly below?: ts.Node;
}

/** Adds each name to an existing import or export list where it can, and otherwise to a new statement. */
export function* changesFor(model: Model, requests: Iterable<ImportRequest>): Iterable<[ts.SourceFile, Change]> {
  const lists = new Map<ts.NamedImports | ts.NamedExports, string[]>();
  const statements = new Map<string, { request: ImportRequest; specifiers: string[] }>();
  for (const request of requests) {
    const joined = isDefaultImport(request) ? undefined : listFor(model, request);
    const key = [
      request.file.fileName,
      request.keyword,
      request.module,
      request.isValue,
      isDefaultImport(request),
    ].join(" ");
    if (joined) lists.set(joined.list, [...(lists.get(joined.list) ?? []), joined.specifier]);
    else statements.set(key, { request, specifiers: [...(statements.get(key)?.specifiers ?? []), request.specifier] });
  }
  for (const [list, specifiers] of lists)
    for (const change of addSpecifiers(list, specifiers)) yield [list.getSourceFile(), change];
  for (const [file, added] of groupBy(statements.values(), ({ request }) => request.file))
    for (const one of added) yield [file, newStatement(one.request, one.specifiers, one === added.at(-1))];
}

/** A list that the name can join: a value never joins `import type`. */
function listFor(
  model: Model,
  request: ImportRequest,
): { list: ts.NamedImports | ts.NamedExports; specifier: string } | undefined {
  const lists = statementsFor(request).flatMap((statement) => {
    const list = ts.isImportDeclaration(statement) ? statement.importClause?.namedBindings : statement.exportClause;
    const isTypeOnly = ts.isImportDeclaration(statement) ? statement.importClause?.isTypeOnly : statement.isTypeOnly;
    return list && (ts.isNamedImports(list) || ts.isNamedExports(list)) ? [{ list, isTypeOnly }] : [];
  });
  const ofTypes = lists.find(({ isTypeOnly }) => isTypeOnly);
  const mixed = lists.find(({ isTypeOnly }) => !isTypeOnly);
  if (!request.isValue && ofTypes) return { list: ofTypes.list, specifier: request.specifier };
  if (!mixed) return undefined;
  const { verbatimModuleSyntax, isolatedModules, erasableSyntaxOnly, allowImportingTsExtensions } =
    model.program.getCompilerOptions();
  const marksTypes =
    verbatimModuleSyntax ||
    // Node strips types file by file, and would look for a value of that name.
    (erasableSyntaxOnly ?? allowImportingTsExtensions) ||
    (isolatedModules && request.keyword === "export") ||
    /^(import|export) (type \{|\{[^}]*\btype \w)/m.test(request.file.text);
  return {
    list: mixed.list,
    specifier: !request.isValue && marksTypes ? `type ${request.specifier}` : request.specifier,
  };
}

function isDefaultImport({ keyword, specifier }: ImportRequest): boolean {
  return keyword === "import" && specifier.startsWith("default as ");
}

function statementsFor({ file, keyword, module }: ImportRequest): (ts.ImportDeclaration | ts.ExportDeclaration)[] {
  return file.statements
    .filter((statement) => ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement))
    .filter(
      (statement) =>
        ts.isImportDeclaration(statement) === (keyword === "import") && statement.moduleSpecifier?.getText() === module,
    );
}

function newStatement(request: ImportRequest, specifiers: readonly string[], isLast: boolean): Change {
  const { file, keyword, module, isValue } = request;
  const { newline, semicolon, padding } = styleOf(file);
  const names = isDefaultImport(request)
    ? request.specifier.replace("default as ", "")
    : `{${padding}${sortSpecifiers(specifiers).join(", ")}${padding}}`;
  const text = `${keyword}${isValue ? "" : " type"} ${names} from ${module}${semicolon}`;
  const usual = statementsFor(request).at(-1) ?? request.after ?? importAbove(request);
  const above = request.below && request.below.pos > (usual?.pos ?? -1) ? request.below : usual;
  // "use client" and its like count only at the very top.
  const first = file.statements.find((one) => !(ts.isExpressionStatement(one) && ts.isStringLiteral(one.expression)));
  const start = above ? endWithComments(above) : first ? startWithComments(first) : file.end;
  return { start, end: start, text: above ? newline + text : text + newline + (first && isLast ? newline : "") };
}

/**
 * The import that a new one follows: its alphabetical predecessor if the relative imports are sorted, else the last.
 */
function importAbove({ file, module }: ImportRequest): ts.Node | undefined {
  const imports = file.statements.filter(ts.isImportDeclaration);
  const keyOf = (statement: ts.ImportDeclaration): string => statement.moduleSpecifier.getText().toLowerCase();
  const relative = imports.filter((statement) => keyOf(statement).charAt(1) === "." && statement.importClause);
  const keys = relative.map(keyOf);
  const isSorted = keys.every((key, index) => (keys[index - 1] ?? "") <= key);
  const next = isSorted ? relative.find((statement) => keyOf(statement) > module.toLowerCase()) : undefined;
  return (next && imports[imports.indexOf(next) - 1]) ?? imports.at(-1);
}
