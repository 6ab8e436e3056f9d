// Reads the value of a config file. A script is parsed and never run, so only what it spells out is known.
import { createRequire } from "node:module";
import { extname } from "node:path";
import JSON5 from "json5";
import { parse as parseToml } from "smol-toml";
import ts from "typescript";
import { parse as parseYaml } from "yaml";
import { fieldsOf, textOf } from "./config-files";

const parsers: Readonly<Record<string, (text: string) => unknown>> = {
  "": (text): unknown => parseYaml(text, { logLevel: "error" }),
  ".yml": (text): unknown => parseYaml(text, { logLevel: "error" }),
  ".yaml": (text): unknown => parseYaml(text, { logLevel: "error" }),
  ".json": JSON5.parse,
  ".jsonc": JSON5.parse,
  ".json5": JSON5.parse,
  ".toml": parseToml,
};

/** Undefined stands for what only running the file would tell. Throws where data is malformed. */
export function dataIn(path: string, importers: readonly string[] = []): unknown {
  const text = textOf(path) ?? "";
  const parse = parsers[extname(path)];
  if (parse) return parse(text);
  return importers.includes(path) ? undefined : exportOf(path, text, [...importers, path]);
}

/** The value of a config that another one names. Finding it runs no code. */
export function dataOfModule(from: string, specifier: string, importers: readonly string[] = []): unknown {
  try {
    return dataIn(createRequire(from).resolve(specifier), importers);
  } catch {
    return undefined;
  }
}

function exportOf(path: string, text: string, importers: readonly string[]): unknown {
  const file = ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true);
  const variables = new Map<string, unknown>();

  function valueOf(node: ts.Node): unknown {
    if (ts.isStringLiteralLike(node)) return node.text;
    if (ts.isNumericLiteral(node)) return Number(node.text);
    if (ts.isIdentifier(node)) return variables.get(node.text);
    if (ts.isArrayLiteralExpression(node)) return node.elements.map(valueOf);
    if (ts.isParenthesizedExpression(node) || ts.isAsExpression(node) || ts.isSatisfiesExpression(node))
      return valueOf(node.expression);
    if (ts.isCallExpression(node) && node.expression.getText() === "require") return moduleOf(node.arguments[0]);
    if (!ts.isObjectLiteralExpression(node)) return { true: true, false: false }[node.getText()];
    const parts = node.properties.map((property) => {
      if (ts.isSpreadAssignment(property)) return fieldsOf(valueOf(property.expression));
      if (ts.isComputedPropertyName(property.name)) return undefined;
      return {
        [property.name.text]: valueOf(ts.isPropertyAssignment(property) ? property.initializer : property.name),
      };
    });
    return parts.includes(undefined) ? undefined : Object.assign({}, ...parts);
  }
  const moduleOf = (specifier: ts.Node | undefined): unknown =>
    specifier && ts.isStringLiteralLike(specifier) ? dataOfModule(path, specifier.text, importers) : undefined;

  let exported: unknown;
  for (const statement of file.statements) {
    const expression = ts.isExpressionStatement(statement) ? statement.expression : undefined;
    if (ts.isImportDeclaration(statement))
      variables.set(statement.importClause?.name?.text ?? "", moduleOf(statement.moduleSpecifier));
    else if (ts.isVariableStatement(statement))
      for (const { name, initializer } of statement.declarationList.declarations)
        variables.set(name.getText(), initializer && valueOf(initializer));
    else if (ts.isExportAssignment(statement)) exported = valueOf(statement.expression);
    else if (expression && ts.isBinaryExpression(expression) && expression.left.getText() === "module.exports")
      exported = valueOf(expression.right);
    // Any other statement may change the config.
    else if (!expression || !ts.isStringLiteral(expression)) return undefined;
  }
  return exported;
}
