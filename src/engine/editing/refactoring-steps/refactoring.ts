import type ts from "typescript";
import type { Choices, Question } from "../../../protocol";
import type { Stub } from "../../analysis/stubs/stubs";
import type { Model } from "../../reading/program/model";
import type { Refusal } from "../../reading/program/refusal";
import type { ScriptChange } from "../emit-check/forms";
import type { Run } from "./run";

/** Somewhere that a refactoring can be asked for. */
export interface Place {
  readonly node: ts.Node;
  /** Overrides the refactoring's title for this place. */
  readonly title?: string;
  /** Set if the refactoring is known to be impossible here, without building the edit. */
  readonly refusal?: Refusal;
  /** Set where the compiler reports an error, and the edit fixes it. */
  readonly fixesError?: boolean;
  /** Set where only the user can settle something. The answer comes back as `Choices.picked`. */
  readonly question?: Question;
}

/** A refactoring's entry in docs/refactorings.md. A test runs the example, and the page shows the diff. */
export interface Manual {
  readonly details: string;
  /** `‸` marks the cursor, where there is no `target`. */
  readonly example?: string;
  readonly target?: string;
  readonly choices?: Choices;
  /** The example does not build on the `Stream` that the others share. */
  readonly alone?: boolean;
  /** The example starts with a compiler error, which the refactoring fixes. */
  readonly broken?: boolean;
}

export interface Refactoring {
  readonly id: string;
  readonly title: string;
  /** Completes "It applies to …". */
  readonly target: string;
  readonly manual: Manual;
  /** The ways in which it may change the JavaScript. Any other difference rejects the edit. */
  readonly changes?: readonly ScriptChange[];
  /** The codes of the compiler errors that it fixes, other than a class's missing members. */
  readonly errorCodes?: readonly number[];
  /** `--all` starts from test files too. */
  readonly reachesTests?: boolean;
  /** The places for a cursor on this node. It runs on every cursor move, so it must be fast unless the user `asked`. */
  at(model: Model, node: ts.Node, asked: boolean): Place[];
  /** The places in a file where it is worth doing. */
  everywhere(model: Model, file: ts.SourceFile): Place[];
  /** Whether a place without a refusal would really get an edit, if that is too slow for `at`. Menus call it. */
  hasWork?(model: Model, node: ts.Node): boolean;
  /** The user may choose the capabilities, which needs no evidence for a split. */
  readonly takesCapabilities?: boolean;
  /** It works from a migration's plan, which covers all the stubs of a contract. */
  readonly followsPlan?: boolean;
  /** The names that it would invent at a place, which an editor offers to rename. */
  newNamesAt?(model: Model, node: ts.Node): readonly string[];
  /** The stubs that it aims to remove at a place. Those still there afterwards are reported as left. */
  stubsAt?(model: Model, node: ts.Node): readonly Stub[];
  perform(run: Run, nodes: readonly ts.Node[], choices: Choices): void;
}
