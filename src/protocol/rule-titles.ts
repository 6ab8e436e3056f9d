/** What a list of a rule's findings is called, for people who do not know its id. */
export const ruleTitles: Readonly<Record<string, string>> = {
  "oversized-interface": "Contracts that promise too much",
  "throwing-stub": "Other members that always throw",
  "unsupported-call": "Calls that can only throw",
  "flag-mismatch": "Flags that say yes over a stub",
  "stale-check": "Checks that no longer hold",
  "dropped-capability": "Wrappers that drop a capability",
  "capability-check": "Checks that could narrow a type",
  "unchecked-capability": "Uses with no check",
  "wide-parameter": "Parameters that ask for too much",
  "empty-stub": "Members that do nothing",
};
