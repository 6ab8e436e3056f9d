import ts from "typescript";
import { groupBy } from "../../basics/collections";
import { aspects } from "../../reading/program/dependencies";
import { kept } from "../../reading/program/kept";
import { cached, type Model } from "../../reading/program/model";
import { acrossFiles } from "../../reading/program/project-tables";
import { renamesOf } from "../../reading/program/references";
import { functionOf } from "../../reading/program/symbols";
import { memberName } from "../../reading/syntax/names";
import { unwrap } from "../../reading/syntax/nodes";
import { calleeSymbol, neverReturns } from "./callees";
import {
  asserting,
  calledAs,
  fileCandidatesOf,
  mayFail,
  neverNamesIn,
  routineFails,
  type NameTest,
} from "./file-candidates";

const declaredFailing = cached(
  (model) =>
    new Set(
      model.program
        .getSourceFiles()
        .flatMap((file) => (model.owns(file) ? fileCandidatesOf(file).names : neverNamesIn(file))),
    ),
);

function symbolCalledAs(model: Model, callee: ts.Expression): ts.Symbol | undefined {
  return calleeSymbol(model, callee, (name) => declaredFailing(model).has(name));
}

const waitingFor = acrossFiles((file) => fileCandidatesOf(file).byCallee);

const candidates = kept((model) => {
  const names = new Set([...declaredFailing(model), ...["assert", "ok", "strict"].map(asserting)]);
  const routines = new Set<ts.Node>();
  const add = (routine: ts.NamedDeclaration): void => {
    routines.add(routine);
    // A property that only names a failing function is a stub at most. Nothing calls it as a helper.
    if (!functionOf(routine)) return;
    // A name is looked at again for each new function that bears it.
    const name = calledAs(routine, memberName(routine) ?? "default", false);
    names.delete(name);
    names.add(name);
    if (ts.getCombinedModifierFlags(routine) & ts.ModifierFlags.Default) names.add("default");
  };
  // `Effect.fail` only shares its name with `assert.fail`. Taking it for a candidate would make one of most functions.
  const meansCandidate = (callee: ts.Expression): boolean => {
    const symbol = symbolCalledAs(model, callee);
    return (
      symbol !== undefined && (neverReturns(symbol) || (symbol.declarations ?? []).some((one) => routines.has(one)))
    );
  };
  const fails: NameTest = (name, callee) => names.has(name) && (!callee || meansCandidate(callee));
  for (const file of model.files) fileCandidatesOf(file).direct.forEach(add);

  for (const name of names) {
    const plain = name.replace(/^!/, "");
    for (const alias of renamesOf(model, plain)) names.add(plain === name ? alias : asserting(alias));
    for (const routine of waitingFor(model, name))
      if (!routines.has(routine) && routineFails(routine, fails)) add(routine);
  }
  for (const name of ["", ...names]) model.note(aspects.failing(name));
  return {
    names,
    byFile: groupBy(
      ([...routines] as ts.Declaration[]).sort((a, b) => a.pos - b.pos),
      (routine) => routine.getSourceFile(),
    ),
  };
}, "compared");

/** What a call runs, where its name says that it may fail. */
export function candidateCalledBy(model: Model, call: ts.CallExpression): ts.Symbol | undefined {
  return mayFail(call, (name) => candidates(model).names.has(name))
    ? symbolCalledAs(model, unwrap(call.expression))
    : undefined;
}

/** The members and functions of a file that may always fail, in source order. */
export function candidatesIn(model: Model, file: ts.SourceFile): ts.Declaration[] {
  return candidates(model).byFile.get(file) ?? [];
}
