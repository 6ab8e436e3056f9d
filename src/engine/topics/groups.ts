import type { Flag } from "../flags/flags";

/** Members that belong together, before they have a name. */
export interface Group {
  readonly members: string[];
  readonly flag?: Flag;
  /** The members are optional in the contract, and required in the capability. */
  readonly optional?: boolean;
  /** The title of the comment that the members stand under. */
  readonly heading?: string;
  /** Set where the members are together because they all read, or all write. */
  readonly access?: "read" | "write";
  /** What its stubs say that they lack, as lower-case words. */
  readonly feature?: readonly string[];
  /** The members share no topic. All that they have in common is who lacks them. */
  readonly mixed?: boolean;
  /** A word in the names of those who have the members, and of nobody who lacks them: `Sql`, `Cdp`. */
  readonly holders?: string;
}

/** A way to divide a contract whose members every implementer has. */
export interface Parts {
  readonly groups: readonly Group[];
  /** The members that stay on the old name: no client uses them, or they fit no part. */
  readonly unused: readonly string[];
}
