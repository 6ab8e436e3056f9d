/** What a list of a rule's findings is called, for people who do not know its id. Short, so that the count fits. */
export const ruleTitles: Readonly<Record<string, string>> = {
  "oversized-interface": "Oversized contracts",
  "throwing-stub": "Other stubs",
  "unsupported-call": "Calls that must throw",
  "flag-mismatch": "Flags that lie",
  "stale-check": "Outdated checks",
  "dropped-capability": "Dropped capabilities",
  "stale-support": "Outdated support notes",
  "capability-check": "Checks that could narrow",
  "unchecked-capability": "Uses with no check",
  "wide-parameter": "Overly wide parameters",
  "empty-stub": "Empty members",
};
