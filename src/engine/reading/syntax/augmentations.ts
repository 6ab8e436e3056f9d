import ts from "typescript";

export function isAugmentation(statement: ts.Statement): statement is ts.ModuleDeclaration {
  return (
    ts.isModuleDeclaration(statement) &&
    (ts.isStringLiteral(statement.name) || (statement.flags & ts.NodeFlags.GlobalAugmentation) !== 0)
  );
}

/** The specifier in `declare module "…"`. */
export function augmentedModule(statement: ts.Statement): string | undefined {
  return isAugmentation(statement) && ts.isStringLiteral(statement.name) ? statement.name.text : undefined;
}

/** Whether other files see some of a file's declarations without importing anything. */
export function declaresGlobals(file: ts.SourceFile): boolean {
  const isGlobal = (statement: ts.Statement): boolean =>
    ts.isNamespaceExportDeclaration(statement) || (isAugmentation(statement) && !augmentedModule(statement));
  return !ts.isExternalModule(file) || file.statements.some(isGlobal);
}

/** Whether a file has a say in types that it does not export. */
export function addsToOthers(file: ts.SourceFile): boolean {
  return declaresGlobals(file) || file.statements.some(isAugmentation);
}
