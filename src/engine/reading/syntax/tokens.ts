import ts from "typescript";

/** A node's tokens, without the semicolons and closing commas that are a matter of style. */
export function tokensOf(node: ts.Node): ts.Node[] {
  if (ts.isJSDoc(node)) return [];
  if (ts.isToken(node)) return [node];
  const children = node.getChildren();
  const last = children.at(-1)?.kind;
  const isClosed = last === ts.SyntaxKind.SemicolonToken || last === ts.SyntaxKind.CommaToken;
  return (isClosed ? children.slice(0, -1) : children).flatMap(tokensOf);
}

/** A token's text, the same in either kind of quotes. */
export function tokenText(token: ts.Node): string {
  return ts.isStringLiteral(token) ? JSON.stringify(token.text) : token.getText();
}
