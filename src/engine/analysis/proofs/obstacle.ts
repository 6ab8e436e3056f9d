// Each question of safety has three answers. Proved is the absence of an obstacle. An obstacle is blocked or unknown.
import type ts from "typescript";
import { Refusal } from "../../reading/program/refusal";

interface Cause {
  /** `unknown` is a doubt, which a user who knows better may accept. */
  readonly answer: "blocked" | "unknown";
  /** The heading under which a plan lists such obstacles. */
  readonly title: string;
  readonly next: string;
}

const blocked = (title: string, next: string): Cause => ({ answer: "blocked", title, next });
const unknown = (title: string, next: string): Cause => ({
  answer: "unknown",
  title,
  next: `${next}, or accept the doubt`,
});

export const causes = {
  untyped: unknown("Used on a value whose type does not say what it is", "Give the value a type"),
  reflection: unknown("Reached by a key that is worked out at run time", "Call the member by its name"),
  unseen: unknown("Named by code that the compiler does not check", "Make sure that the code works without the stub"),
  "error-text": unknown("Code tests for the words of the stub's error", "Give the stubs one message"),
  "sent-as-text": unknown("Used in a function that may be sent as text", "Check the value before the function is sent"),
  test: unknown("A test only asserts the stub's error", "Delete the test"),
  hides: blocked("The stub hides a member that works", "Stop inheriting that member, or document the stub"),
  framework: blocked("A framework or the language itself may call the member", "Document the stub"),
  unfinished: blocked("The stub is unfinished work", "Write the member, or take the TODO away"),
  deliberate: blocked("The stub is there on purpose", "Document it"),
  "read-only": blocked("Code that cannot be edited needs the member", "Document the stub"),
  subclass: blocked("Subclasses rely on the member", "Override it in each subclass, with no call of 'super'"),
  essential: blocked("Nearly every class has the member, and the base calls it", "Give the odd class another base"),
  presence: blocked("Code tests whether the member is there", "Remove the test, which a stub always passes"),
  noop: blocked("An empty member would become an error", "Make it throw as the stubs do, or document the stubs"),
  use: blocked("No check fits the use", "Call the member directly on a value that is there, and await it at once"),
  error: blocked("One check cannot throw what the stubs throw", "Make each stub's body the same single 'throw'"),
  uneven: blocked("Support differs within the capability", "Move the member to a step of its own"),
  loading: blocked(
    "The check would load a module that is not loaded today",
    "Import the error from a module that only declares things",
  ),
  types: blocked("The types cannot say it", "Add the annotation by hand, and plan again"),
  rejected: blocked("The edit did not pass the final checks", "Look at the place, and change it by hand"),
  choice: blocked("The plan does not fit the code", "Correct the plan, or make a new one"),
} satisfies Record<string, Cause>;

/** Why something could not be proved, with the place in the way. */
export class Obstacle extends Refusal {
  /** Set where what is in the way is a file outside the program. `node` is then what that file may depend on. */
  user: { readonly fileName: string; readonly next: string; readonly isDoubt: boolean } | undefined;

  constructor(
    readonly kind: keyof typeof causes,
    reason: string,
    node: ts.Node,
    path?: readonly ts.Node[],
  ) {
    super(reason, node, path);
  }

  get isDoubt(): boolean {
    return this.user?.isDoubt ?? causes[this.kind].answer === "unknown";
  }
}
