import ts from "typescript";
import { isNot, soleExpression, unwrap } from "./nodes";

/** A call that lets through only the elements that pass a test, as `list.filter(test)` and `list.find(test)` do. */
export type Filter = ts.CallExpression & { readonly expression: ts.PropertyAccessExpression };

export function isFilter(node: ts.Node | undefined): node is Filter {
  return (
    node !== undefined &&
    ts.isCallExpression(node) &&
    node.arguments.length === 1 &&
    ts.isPropertyAccessExpression(node.expression) &&
    /^(filter|find|findLast)$/.test(node.expression.name.text)
  );
}

/** The element and the test in `(element) => test`, where the arrow says nothing more. */
export function testOf(
  filter: Filter,
): { arrow: ts.ArrowFunction; element: ts.Identifier; test: ts.Expression } | undefined {
  const arrow = filter.arguments[0] && unwrap(filter.arguments[0]);
  if (!arrow || !ts.isArrowFunction(arrow) || arrow.modifiers) return undefined;
  const element = arrow.parameters[0]?.name;
  const test = soleExpression(arrow);
  return element && ts.isIdentifier(element) && test ? { arrow, element, test } : undefined;
}

/** The filter whose whole test is this check of its element, or its negation, so that a guard can take the arrow's place. */
export function filterOf(check: ts.Node, subject: ts.Expression): Filter | undefined {
  const filter = ts.findAncestor(check, ts.isFunctionLike)?.parent;
  const found = isFilter(filter) ? testOf(filter) : undefined;
  if (!found || found.arrow.type || found.arrow.parameters.some(({ type }) => type)) return undefined;
  const isWhole = (isNot(found.test) ? unwrap(found.test.operand) : found.test) === check;
  return isWhole && !ts.isOptionalChain(subject.parent) && subject.getText() === found.element.text
    ? (filter as Filter)
    : undefined;
}
