import ts from "typescript";

/** The largest file of the project's own that is read. TypeScript's 53,000-line checker.ts is about 3 million. */
export const mostCharacters = 10_000_000;
/** The deepest nesting of brackets, which is known before parsing. */
export const deepestNesting = 500;
/** The deepest syntax tree. The compiler recurses over it, and its stack gives out not far above this. */
const deepestTree = 1500;

/** The longest chain of subtypes in one file. Each link has the members of all before it, so the work grows steeply. */
export const longestHeritage = 200;

export const tooDeepForCompiler = "a chain of types or imports is too long for the compiler";

/** The compiler follows types by recursion, across files, so no limit on one file's text can rule this out. */
export function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && error.message.includes("call stack");
}

export function hasLongHeritage({ statements }: ts.SourceFile): boolean {
  if (statements.length <= longestHeritage) return false;
  const bases = new Map(
    statements
      .filter((node) => ts.isClassDeclaration(node) || ts.isInterfaceDeclaration(node))
      .map(({ name, heritageClauses }) => [name?.text, heritageClauses?.[0]?.types[0]?.expression]),
  );
  return [...bases.keys()].some((start) => {
    const chain = new Set([start]);
    for (const name of chain) {
      const base = bases.get(name);
      if (base && ts.isIdentifier(base) && chain.add(base.text).size > longestHeritage + 1) return true;
    }
    return false;
  });
}

/** Why a file is past the limits, if it is. */
export function excessOf(text: string): string | undefined {
  if (text.length > mostCharacters) return `it is larger than ${mostCharacters / 1_000_000} million characters`;
  const start = text.slice(0, 1000);
  if (start.split("\0").length - 1 > start.length / 4)
    return "it looks like UTF-16 with no byte-order mark, which the compiler cannot read. Save it as UTF-8";
  let depth = 0;
  // Strings and comments are matched so that the brackets in them are passed over.
  for (const [token] of text.matchAll(/[([{}\])]|\/\/.*|\/\*[^]*?(?:\*\/|$)|"[^"\n]*"|'[^'\n]*'/g)) {
    if (token.length > 1) continue;
    depth = "([{".includes(token) ? depth + 1 : Math.max(depth - 1, 0);
    if (depth > deepestNesting) return `it nests deeper than ${deepestNesting} levels`;
  }
  return undefined;
}

/** Whether a chain of calls, of `else if` or of `&&` is longer than the compiler can bind. */
export function isTooDeep(file: ts.SourceFile): boolean {
  const nodes: ts.Node[] = [file];
  const depths = [0];
  let depth = 0;
  const push = (child: ts.Node): void => {
    nodes.push(child);
    depths.push(depth);
  };
  for (let node = nodes.pop(); node; node = nodes.pop()) {
    // It takes chains of other operators in a loop, so they may have any length. A logical one costs it the most.
    const cost = ts.isBinaryExpression(node) ? (isLogical(node.operatorToken.kind) ? 3 : 0) : 1;
    depth = (depths.pop() ?? 0) + cost;
    if (depth > deepestTree) return true;
    // No character adds more than two levels, so most of the tree needs no visit.
    if (depth + 2 * (node.end - node.pos) > deepestTree) ts.forEachChild(node, push);
  }
  return false;
}

function isLogical(kind: ts.SyntaxKind): boolean {
  return (
    kind === ts.SyntaxKind.AmpersandAmpersandToken ||
    kind === ts.SyntaxKind.BarBarToken ||
    kind === ts.SyntaxKind.QuestionQuestionToken
  );
}
