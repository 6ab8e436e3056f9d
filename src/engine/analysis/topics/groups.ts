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
  /** A word in the names of those who have the members, and of nobody who lacks them: `Sql`, `Cdp`. */
  readonly supporters?: string;
}

/** A way to divide a contract whose members every implementer has. */
export interface Partition {
  readonly groups: readonly Group[];
  /** The members that stay on the old name: they fit no part. */
  readonly unused: readonly string[];
}
