// Values that get their members outside any one body, going by syntax.
import ts from "typescript";
import { groupBy, remembered } from "../basics/collections";
import { memberName } from "./names";
import { hasBody, isBinary, isStatic, unwrap } from "./nodes";

/** A module, or the name of a class that has static members, or of a function or object that is assigned some. */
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
    declared.flatMap(({ name }) =>
      name && ts.isIdentifier(name) && byName.has(name.text) ? [[name, byName.get(name.text) ?? []]] : [],
    ),
  );
});

/** A literal that has methods is an implementer itself, and any other value may have members that are not in sight. */
function startsBare({ initializer }: ts.VariableDeclaration): boolean {
  const value = initializer && unwrap(initializer);
  return (
    value !== undefined && (hasBody(value) || (ts.isObjectLiteralExpression(value) && value.properties.length === 0))
  );
}

/** The value that a static member, an assigned one or a declaration at the top of a module may be a member of. */
export function namedValueAround(member: ts.Node): NamedValue | undefined {
  if (isAssignedMember(member))
    return [...assembledIn(member.parent.parent.parent)].find(([, members]) => members.includes(member))?.[0];
  if (ts.isClassLike(member.parent)) return isStatic(member) ? member.parent.name : undefined;
  const statement = ts.isVariableDeclaration(member) ? member.parent.parent : member;
  return ts.isSourceFile(statement.parent) ? statement.parent : undefined;
}

/** The members that are written for a value: a class's static ones, the assigned ones, or a module's declarations. */
export function membersWrittenFor(value: NamedValue): readonly ts.Declaration[] {
  if (ts.isSourceFile(value))
    return value.statements.flatMap((one): readonly ts.Declaration[] =>
      ts.isVariableStatement(one) ? one.declarationList.declarations : ts.isFunctionDeclaration(one) ? [one] : [],
    );
  const { parent } = value;
  if (ts.isClassLike(parent)) return parent.members.filter((member) => isStatic(member) && memberName(member));
  const statement = ts.isVariableDeclaration(parent) ? parent.parent.parent : parent;
  return assembledIn(statement.parent).get(value) ?? [];
}
