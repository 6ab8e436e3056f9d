import ts from "typescript";
import { isNot, soleExpression, unwrap } from "./nodes";

/** A call that lets through only the elements that pass a test, as `list.filter(test)` and `list.find(test)` do. */
export type Sieve = ts.CallExpression & { readonly expression: ts.PropertyAccessExpression };

export function isSieve(node: ts.Node | undefined): node is Sieve {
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
  sieve: Sieve,
): { arrow: ts.ArrowFunction; element: ts.Identifier; test: ts.Expression } | undefined {
  const arrow = sieve.arguments[0] && unwrap(sieve.arguments[0]);
  if (!arrow || !ts.isArrowFunction(arrow) || arrow.modifiers) return undefined;
  const element = arrow.parameters[0]?.name;
  const test = soleExpression(arrow);
  return element && ts.isIdentifier(element) && test ? { arrow, element, test } : undefined;
}

/** The sieve whose whole test is this check of its element, or its negation, so that a guard can take the arrow's place. */
export function sieveOf(check: ts.Node, subject: ts.Expression): Sieve | undefined {
  const sieve = ts.findAncestor(check, ts.isFunctionLike)?.parent;
  const found = isSieve(sieve) ? testOf(sieve) : undefined;
  if (!found || found.arrow.type || found.arrow.parameters.some(({ type }) => type)) return undefined;
  const isWhole = (isNot(found.test) ? unwrap(found.test.operand) : found.test) === check;
  return isWhole && !ts.isOptionalChain(subject.parent) && subject.getText() === found.element.text
    ? (sieve as Sieve)
    : undefined;
}
