import ts from "typescript";

/** Far longer than anything written by hand. */
const longestShortChain = 200;

const tops = new WeakMap<ts.Node, ts.Node>();

/** The whole of `a + b + c + …` around an operand or a part of one, where that chain is very long. */
export function longChainAround(node: ts.Node): ts.Node | undefined {
  let link = node.parent;
  while (ts.isCallExpression(link) || ts.isPropertyAccessExpression(link) || ts.isParenthesizedExpression(link))
    link = link.parent;
  if (!ts.isBinaryExpression(link)) return undefined;
  const links: ts.Node[] = [];
  for (; !tops.has(link) && ts.isBinaryExpression(link.parent); link = link.parent) links.push(link);
  const top = tops.get(link) ?? (links.length > longestShortChain ? link : undefined);
  if (top) for (const one of links) tops.set(one, top);
  return top;
}

/** As `getSourceFile`, which climbs every link of a chain. */
export function fileAround(node: ts.Node): ts.SourceFile {
  return (longChainAround(node) ?? node).getSourceFile();
}
