/** The largest file of the project's own that is read. TypeScript's 53,000-line checker.ts is about 3 million. */
export const mostCharacters = 10_000_000;
/** The deepest nesting of brackets. The compiler's own recursion gives out at about twice this. */
export const deepestNesting = 500;

/** Why a file is past the limits, if it is. */
export function excessOf(text: string): string | undefined {
  if (text.length > mostCharacters) return `it is larger than ${mostCharacters / 1_000_000} million characters`;
  let depth = 0;
  // Strings and comments are matched so that the brackets in them are passed over.
  for (const [token] of text.matchAll(/[([{}\])]|\/\/.*|\/\*[^]*?(?:\*\/|$)|"[^"\n]*"|'[^'\n]*'/g)) {
    if (token.length > 1) continue;
    depth = "([{".includes(token) ? depth + 1 : Math.max(depth - 1, 0);
    if (depth > deepestNesting) return `it nests deeper than ${deepestNesting} levels`;
  }
  return undefined;
}
