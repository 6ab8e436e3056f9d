import { wordsOf } from "./wording";

export const flagWords = new Set([
  "can",
  "cannot",
  "supports",
  "support",
  "supported",
  "unsupported",
  "allows",
  "allow",
  "capability",
  "capable",
  "feature",
]);

export function isFlagName(name: string): boolean {
  const words = wordsOf(name);
  return words.some((word) => flagWords.has(word) || /..[ai]ble$/.test(word)) || isNegativeName(name);
}

export function isNegativeName(name: string): boolean {
  const words = wordsOf(name);
  return words.some((word) =>
    /^(readonly|writeonly|only|no|not|non|cannot|immutable|frozen|disabled|un\w+(ble|ed))$/.test(word),
  );
}
