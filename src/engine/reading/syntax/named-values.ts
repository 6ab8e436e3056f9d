// Values that get their members outside any one body, going by syntax.
import ts from "typescript";
import { groupBy } from "../../basics/collections";
import { remembered } from "../../basics/memo";
import { isStatic } from "./declarations";
import { memberName } from "./names";
import { hasBody, isBinary, unwrap } from "./nodes";

/** A module, or the name of a namespace, of a class that has static members, or of a function or object that is assigned some. */
export type NamedValue = ts.SourceFile | ts.Identifier;

export function isNamedValue(node: ts.Node): node is NamedValue {
  return ts.isSourceFile(node) || ts.isIdentifier(node);
}

/** The `kiosk.rent` of the statement `kiosk.rent = …`. It stands for the member's declaration, as it does in the compiler. */
export type AssignedMember = ts.PropertyAccessExpression & { readonly parent: ts.BinaryExpression };

export function isAssignedMember(node: ts.Node): node is AssignedMember {
  const { parent } = node;
  return (
    ts.isPropertyAccessExpression(node) &&
    ts.isIdentifier(node.expression) &&
    isBinary(parent, ts.SyntaxKind.EqualsToken) &&
    parent.left === node &&
    ts.isExpressionStatement(parent.parent)
  );
}

/** The functions and objects that a list of statements declares and then assigns members to, by their names. */
const assembledIn = remembered((list: ts.Node): Map<ts.Identifier, AssignedMember[]> => {
  const statements = ts.isBlock(list) || ts.isSourceFile(list) ? list.statements : [];
  const targets = statements.flatMap((statement) =>
    ts.isExpressionStatement(statement) && ts.isBinaryExpression(statement.expression) ? statement.expression.left : [],
  );
  const byName = groupBy(targets.filter(isAssignedMember), ({ expression }) => expression.getText());
  const declared = statements.flatMap((statement): readonly ts.NamedDeclaration[] => {
    if (ts.isFunctionDeclaration(statement)) return statement.body ? [statement] : [];
    return ts.isVariableStatement(statement) ? statement.declarationList.declarations.filter(startsBare) : [];
  });
  return new Map(
    declared.flatMap((declaration) => {
      const { name } = declaration;
      // To replace a literal's member adds none.
      const written = literalOf(declaration)?.properties.map(memberName) ?? [];
      const added = byName.get(name?.getText() ?? "")?.filter((member) => !written.includes(member.name.text));
      return name && ts.isIdentifier(name) && added?.length ? [[name, added]] : [];
    }),
  );
});

/** Any value but a function or a whole literal may have members that are not in sight. */
function startsBare(variable: ts.VariableDeclaration): boolean {
  const literal = literalOf(variable);
  return literal
    ? !literal.properties.some(ts.isSpreadAssignment)
    : !!variable.initializer && hasBody(unwrap(variable.initializer));
}

function literalOf(variable: ts.Node): ts.ObjectLiteralExpression | undefined {
  const value = ts.isVariableDeclaration(variable) && variable.initializer && unwrap(variable.initializer);
  return value && ts.isObjectLiteralExpression(value) ? value : undefined;
}

/** The value that a static member, an assigned one or a declaration at the top of a module may be a member of. */
export function namedValueAround(member: ts.Node): NamedValue | undefined {
  if (isAssignedMember(member))
    return [...assembledIn(member.parent.parent.parent)].find(([, members]) => members.includes(member))?.[0];
  if (ts.isClassLike(member.parent)) return isStatic(member) ? member.parent.name : undefined;
  const statement = ts.isVariableDeclaration(member) ? member.parent.parent : member;
  const list = statement.parent;
  if (ts.isModuleBlock(list)) return ts.isIdentifier(list.parent.name) ? list.parent.name : undefined;
  return ts.isSourceFile(list) ? list : undefined;
}

/** The members that are written for a value: a class's static ones, the assigned ones, or a module's declarations. */
export function membersWrittenFor(value: NamedValue): readonly ts.Declaration[] {
  const list = ts.isSourceFile(value) ? value : ts.isModuleDeclaration(value.parent) ? value.parent.body : undefined;
  if (list && "statements" in list)
    return list.statements.flatMap((one): readonly ts.Declaration[] =>
      ts.isVariableStatement(one) ? one.declarationList.declarations : ts.isFunctionDeclaration(one) ? [one] : [],
    );
  const { parent } = value;
  if (ts.isClassLike(parent)) return parent.members.filter((member) => isStatic(member) && memberName(member));
  const statement = ts.isVariableDeclaration(parent) ? parent.parent.parent : parent;
  const assigned = assembledIn(statement.parent).get(value as ts.Identifier);
  return assigned ? [...(literalOf(parent)?.properties ?? []), ...assigned] : [];
}
