// Tells the errors that an edit brings from those that a file had before.
import ts from "typescript";
import { unique } from "../../basics/collections";
import { remembered } from "../../basics/memo";
import type { Model } from "../../reading/program/model";
import { nodeAt } from "../../reading/syntax/nodes";
import { errorsAt, errorsIn, type CompileError } from "./compile-errors";

/** A project as it was before the edit. */
export interface Original {
  readonly program: ts.Program;
  /** Makes its checker, which only a file with errors needs. */
  readonly before: () => Model;
}

/** The old errors that have been found so far. An edit that is tried again meets the same ones. */
const knownErrors = remembered<ts.Program, Map<ts.SourceFile, readonly CompileError[]>>(() => new Map());

/** `errors` are placed in `file`, which is the old version. That is checked only as far as it takes to explain them. */
export function withoutOldErrors(
  errors: readonly CompileError[],
  { program, before }: Original,
  file: ts.SourceFile,
): readonly CompileError[] {
  const known = knownErrors(program);
  let left = unmatched(errors, known.get(file) ?? []);
  for (const isWhole of [false, true]) {
    if (left.length === 0) break;
    const model = before();
    const old = isWhole ? errorsIn(model, file) : errorsAt(model, file, statementsAround(file, errors));
    known.set(file, old);
    left = unmatched(errors, old);
  }
  return left;
}

function statementsAround(file: ts.SourceFile, errors: readonly CompileError[]): ts.Node[] {
  const isCheckedAlone = (node: ts.Node): boolean => ts.isStatement(node) && !ts.isBlock(node);
  return unique(errors.flatMap(({ start }) => ts.findAncestor(nodeAt(file, start), isCheckedAlone) ?? []));
}

/** An old error keeps its place but may name other types now, or keeps its words but moved with its member. */
function unmatched(errors: readonly CompileError[], known: readonly CompileError[]): CompileError[] {
  const old = [...known];
  const differsIn =
    (key: "start" | "message") =>
    (error: CompileError): boolean => {
      const index = old.findIndex((one) => commonCodeOf(one) === commonCodeOf(error) && one[key] === error[key]);
      if (index >= 0) old.splice(index, 1);
      return index < 0;
    };
  return errors.filter(differsIn("start")).filter(differsIn("message"));
}

/** The compiler has a code for one missing member, for several and for many. */
function commonCodeOf({ code }: CompileError): number {
  return code === 2739 || code === 2740 ? 2741 : code;
}
