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

/** Whether a member is named as a table, list or set of flags. */
export function isTableName(name: string): boolean {
  return (
    name === "has" || wordsOf(name).some((word) => /^(caps|capabilit(y|ies)|features?|supports|supported)$/.test(word))
  );
}

export function isNegativeName(name: string): boolean {
  const words = wordsOf(name);
  return words.some((word) =>
    /^(readonly|writeonly|only|no|not|non|cannot|immutable|frozen|disabled|un\w+(ble|ed))$/.test(word),
  );
}
