import table from "./rule-table.json";

export interface RuleInfo {
  readonly id: string;
  /** The diagnostic code in tsserver, which takes only numbers. */
  readonly code: number;
  readonly severity: "hint" | "info" | "warning" | "error";
  readonly summary: string;
  readonly advice: string;
}

/** The rules as data, for hosts that have loaded no compiler. `npm run generate` writes the table from the registry. */
export const ruleTable = table as readonly RuleInfo[];

export const ruleIds: readonly string[] = ruleTable.map(({ id }) => id);
