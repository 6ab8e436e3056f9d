// Applies the fixes that a project's warnings advertise.
import assert from "node:assert/strict";
import { findingsIn, refactor, refactoringWithId } from "../../src/engine";
import { load } from "./project";

export function warningsIn({ model }) {
  return model.files.flatMap((file) => findingsIn(model, file)).filter(({ severity }) => severity === "warning");
}

/** The sources after a fix is asked for at a warning, with the first answer to its question. None if it is refused. */
export function afterFix(project, { node }, id) {
  const refactoring = refactoringWithId(id);
  const places = refactoring.at(project.model, node, true);
  const question = id === "migrate" ? undefined : places[0]?.question;
  const { files } = refactor(project, refactoring, places, { picked: question?.options.slice(0, 1) });
  const edited = files.map(({ fileName, after }) => [fileName.replace("/project/", ""), after]);
  return files.length > 0 ? { ...project.texts, ...Object.fromEntries(edited) } : undefined;
}

/** Some advertised fix of each warning applies and ends it. A certain crash outlasts the note that it may get instead. */
export function assertFixesWork(project, settings, warnings = warningsIn(project)) {
  for (const warning of warnings) {
    const { rule, symbol, fixes, message, isCertain } = warning;
    const countIn = (one) => warningsIn(one).filter((found) => found.rule === rule && found.symbol === symbol).length;
    const ends = (id) => {
      const after = afterFix(project, warning, id);
      const outlasts = isCertain && id === "document-support";
      return after && (outlasts || countIn(load(after, settings)) < countIn(project));
    };
    // The last fix is the cheapest to try.
    assert.ok(fixes.length === 0 ? isCertain : fixes.findLast(ends), `none of [${fixes}] ends: ${message}`);
  }
}
