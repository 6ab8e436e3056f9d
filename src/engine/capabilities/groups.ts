import type { Flag } from "../flags/flags";

/** Members that belong together, before they have a name. */
export interface Group {
  readonly members: string[];
  readonly flag?: Flag;
  /** The members are optional in the contract, and required in the capability. */
  readonly optional?: boolean;
  /** The name of the client that it serves, for when its members share no word. */
  readonly client?: string;
}
