/** The texts that each `*` of a pattern stands for, or undefined where the pattern does not match. */
export function matchWildcards(pattern: string, text: string): string[] | undefined {
  const [first = "", ...rest] = pattern.split("*");
  if (!text.startsWith(first)) return undefined;
  const matches: string[] = [];
  let position = first.length;
  for (const [index, part] of rest.entries()) {
    const found = index === rest.length - 1 ? text.length - part.length : text.indexOf(part, position);
    if (found < position || !text.startsWith(part, found)) return undefined;
    matches.push(text.slice(position, found));
    position = found + part.length;
  }
  return position === text.length ? matches : undefined;
}
