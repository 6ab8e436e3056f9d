import ts from "typescript";
import {
  bindingsOf,
  fileNamedBy,
  hasSideEffects,
  isLoadedAtRunTime,
  valueNamesIn,
} from "../../analysis/proofs/loading";
import type { Model } from "../../reading/program/model";
import { spellingsOf } from "../../reading/syntax/file-index";
import { lastName } from "../../reading/syntax/names";
import { descendants, walk } from "../../reading/syntax/nodes";
import type { Change } from "../edits/changes";
import { removeFromList } from "../edits/name-lists";
import { styleOf } from "../edits/style";

/** Removes the imports that an edit left unused. Those that were unused before are not its business. */
export function dropUnusedImports(model: Model, before: ts.SourceFile, text: string): Change[] {
  const after = ts.createSourceFile(before.fileName, text, ts.ScriptTarget.Latest, true);
  const { verbatimModuleSyntax } = model.program.getCompilerOptions();
  const loading = before.statements
    .filter(ts.isImportDeclaration)
    .filter((statement) => isLoadedAtRunTime(model, statement));

  return after.statements.filter(ts.isImportDeclaration).flatMap((statement): Change[] => {
    const clause = statement.importClause;
    if (!clause) return [];
    const bindings = bindingsOf(clause);
    const isEmitted = (name: ts.Identifier): boolean =>
      verbatimModuleSyntax === true && !ts.isTypeOnlyImportOrExportDeclaration(name.parent);
    // Where imports are emitted as written, dropping one that was used only as a type would change the JavaScript.
    const gone = bindings.filter(
      (name) =>
        isUsed(before, name.text) &&
        !isUsed(after, name.text) &&
        (!isEmitted(name) || valueNamesIn(before).has(name.text)),
    );
    if (gone.length === 0) return [];

    const kept = bindings.filter((name) => !gone.includes(name));
    const original =
      !clause.isTypeOnly &&
      loading.find(({ moduleSpecifier }) => moduleSpecifier.getText() === statement.moduleSpecifier.getText());
    const lostValue = gone.some((name) => valueNamesIn(before).has(name.text));
    const module = original && lostValue && fileNamedBy(model, original.moduleSpecifier);
    const stopsLoading = !kept.some((name) => valueNamesIn(after).has(name.text));
    const mustLoad = module
      ? stopsLoading && hasSideEffects(model, module)
      : Boolean(original) && !lostValue && verbatimModuleSyntax === true;
    const { newline, semicolon } = styleOf(before);
    const bare = `import ${statement.moduleSpecifier.getText()}${semicolon}`;
    const start = statement.getStart();

    if (kept.length === 0) {
      if (mustLoad)
        return [{ start, end: statement.end, text: lostValue ? bare : bare.replace("import ", "import {} from ") }];
      const blank = start === 0 ? /^[ \t]*(\r?\n)*/ : /^[ \t]*(\r?\n)?/;
      return [{ start, end: statement.end + (blank.exec(text.slice(statement.end))?.[0].length ?? 0), text: "" }];
    }
    const changes = removeBindings(clause, gone);
    if (mustLoad && lostValue) changes.push({ start, end: start, text: bare + newline });
    if (lostValue && kept.every(({ parent }) => ts.isImportSpecifier(parent) && parent.isTypeOnly))
      changes.push(...hoistTypeKeyword(clause, kept));
    return changes;
  });
}

function isUsed(file: ts.SourceFile, name: string): boolean {
  const isMention = (node: ts.Node): boolean =>
    ts.isIdentifier(node) && lastName(node.parent) !== node && !ts.findAncestor(node, ts.isImportDeclaration);
  return (
    spellingsOf(file, name).some(isMention) || (file.text.includes("{@link") && linkedNamesIn(file).includes(name))
  );
}

/** The compiler counts `{@link Name}` as a use. */
function linkedNamesIn(file: ts.SourceFile): string[] {
  const comments: ts.Node[] = [];
  walk(file, (node) => void comments.push(...ts.getJSDocCommentsAndTags(node)));
  const links = comments.flatMap((comment) => descendants(comment, ts.isJSDocLinkLike));
  return links.flatMap(({ name }) => name?.getText().split(/[.#]/, 1) ?? []);
}

function removeBindings(clause: ts.ImportClause, gone: readonly ts.Identifier[]): Change[] {
  const { name, namedBindings } = clause;
  if (!namedBindings) return [];
  const removed = new Set(gone.map(({ parent }) => parent));
  const keepsList = ts.isNamedImports(namedBindings) && namedBindings.elements.some((element) => !removed.has(element));
  const changes = keepsList ? removeFromList(namedBindings, removed) : [];
  if (name && gone.includes(name)) changes.push({ start: name.getStart(), end: namedBindings.getStart(), text: "" });
  else if (name && !keepsList) changes.push({ start: name.end, end: namedBindings.end, text: "" });
  return changes;
}

/** `import { type A }` becomes `import type { A }` once no value is left in it. */
function hoistTypeKeyword(clause: ts.ImportClause, kept: readonly ts.Identifier[]): Change[] {
  const inline = kept.map(({ parent }): Change => {
    const specifier = parent as ts.ImportSpecifier;
    return { start: specifier.getStart(), end: (specifier.propertyName ?? specifier.name).getStart(), text: "" };
  });
  return [{ start: clause.getStart(), end: clause.getStart(), text: "type " }, ...inline];
}
