export interface RuleInfo {
  readonly id: string;
  /** The diagnostic code in tsserver, which takes only numbers. */
  readonly code: number;
  readonly severity: "hint" | "info" | "warning" | "error";
  readonly summary: string;
  readonly advice: string;
}

/** What is known of the rules before any compiler is loaded, which is when ESLint asks for them. */
export const ruleTable: readonly RuleInfo[] = [
  {
    id: "oversized-interface",
    code: 990101,
    severity: "warning",
    summary: "A contract promises more than its implementers give, or than its clients want.",
    advice: "Split it with split-interface, or go all the way with migrate.",
  },
  {
    id: "throwing-stub",
    code: 990102,
    severity: "warning",
    summary: "A member throws or rejects on every path, though a contract promises it.",
    advice: "Remove it with remove-stubs, so that the implementer declares only what it has.",
  },
  {
    id: "unsupported-call",
    code: 990105,
    severity: "warning",
    summary: "A call can only throw: its value reaches its own stub, or its argument selects an unsupported branch.",
    advice: "Pass a value that has the capability, or check for it first.",
  },
  {
    id: "flag-mismatch",
    code: 990106,
    severity: "warning",
    summary: "A flag always says yes, and a member of its capability is a stub.",
    advice: "Make the flag say no, or implement the member.",
  },
  {
    id: "stale-check",
    code: 990107,
    severity: "warning",
    summary: "A capability is used after a call that resets the flag which was checked.",
    advice: "Check the flag again, or use the capability before the call.",
  },
  {
    id: "capability-check",
    code: 990103,
    severity: "hint",
    summary: "A check of a flag or an optional method could narrow the type.",
    advice: "Replace it with a guard, with narrow-check.",
  },
  {
    id: "unchecked-capability",
    code: 990108,
    severity: "hint",
    summary: "A member that some implementer stubs is used with no check.",
    advice: "Check the flag first, with add-guard, or ask for the capability in the type.",
  },
  {
    id: "wide-parameter",
    code: 990104,
    severity: "hint",
    summary: "A parameter needs fewer capabilities than it asks for.",
    advice: "Ask for less, with intersection-parameter.",
  },
  {
    id: "empty-stub",
    code: 990109,
    severity: "hint",
    summary: "A member does nothing, and is there only because a contract demands it.",
    advice: "Split the contract, and declare only the capabilities that the class has.",
  },
];

export const ruleIds: readonly string[] = ruleTable.map(({ id }) => id);
