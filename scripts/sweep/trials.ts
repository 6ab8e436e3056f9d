// The trials of one project: each tries one refactoring at one place, and gives a plain record of how that went.
import { relative } from "node:path";
import ts from "typescript";
import { findingsIn, Model, placesIn, refactor } from "../../src/engine";
import { createJudge, errorsIn, labelOf, surplus } from "./judge";
import { dependentsOf, programsOf } from "./programs";
import { heirIn, situationsFor } from "./situations";

/**
 * Yields a function for each trial, in the same order on every run. `limits` are the most places of each sort, and the
 * most `dependents` that a place's file, or an edit's files, may have.
 */
export function* trialsIn(folder, refactorings, limits) {
  const programWith = programsOf(folder);
  const modelWith = (texts) => new Model(programWith(texts), { root: folder });
  const model = modelWith();
  const judge = createJudge(programWith);
  const isInReach = (names) => !limits.dependents || dependentsOf(model.program, names).length <= limits.dependents;
  const files = model.files.filter(({ fileName }) => isInReach([fileName]));
  const findings = files.flatMap((file) => findingsIn(model, file));

  function tryStaged(refactoring, situation) {
    const staged = modelWith(situation.texts);
    const heir = heirIn(staged.program.getSourceFile(situation.fileName), situation);
    const place = refactoring.at(staged, heir, false)[0] ?? refactoring.at(staged, heir, true)[0];
    let left = [];
    const record = tryAt(staged, refactoring, place ?? { node: heir, missing: true }, isInReach, (id, files) => {
      const { faults, errors } = createJudge(programWith, situation.texts)(id, files);
      const published = errorsIn(model.program, [...new Set(errors.map(({ file }) => file.fileName))]);
      left = surplus(errors.map(labelOf), published.map(labelOf));
      const isOnHeir = ({ file, start }) =>
        file.fileName === situation.fileName && start === heirIn(file, situation).getStart();
      return { faults: [...faults, ...errors.filter(isOnHeir).map((error) => `kept error ${labelOf(error)}`)] };
    });
    return { ...record, left };
  }

  for (const refactoring of refactorings) {
    const fixes = findings
      .filter((finding) => finding.fixes.includes(refactoring.id))
      .map(({ node }) => refactoring.at(model, node, true)[0] ?? { node, missing: true });
    const due = new Map([...placesIn(model, refactoring, files), ...fixes].map((place) => [place.node, place]));
    const asked = askedPlaces(model, files, refactoring, limits.asked).filter(({ node }) => !due.has(node));
    for (const place of [...sample([...due.values()], limits.due), ...asked]) {
      const offers = fixes.filter(({ node }) => node === place.node).length;
      yield () => ({ ...tryAt(model, refactoring, place, isInReach, judge), offers });
    }
    const situations = situationsFor(refactoring.id, model.program).filter(({ texts }) => isInReach([...texts.keys()]));
    for (const situation of sample(situations, limits.staged)) yield () => tryStaged(refactoring, situation);
  }
}

function tryAt(model, refactoring, place, isInReach, judge) {
  const { id } = refactoring;
  const file = place.node.getSourceFile();
  const { line, character } = file.getLineAndCharacterOfPosition((place.node.name ?? place.node).getStart());
  const where = { id, at: `${relative(model.settings.root, file.fileName)}:${line + 1}:${character + 1}` };
  let outcome;
  try {
    outcome = refactor({ model, host: ts.sys }, refactoring, place.missing ? [] : [place]);
    // Where only the user can settle it, the answer is the first option.
    const picked = outcome.files.length === 0 && place.question?.options.slice(0, 1);
    if (picked) outcome = refactor({ model, host: ts.sys }, refactoring, [place], { picked });
  } catch (error) {
    return { ...where, result: "broken", reason: error.stack };
  }
  const { files, refused, notes } = outcome;
  if (!isInReach(files.map(({ fileName }) => fileName))) return { ...where, result: "unjudged", reason: "" };
  const faults = files.length > 0 ? judge(id, files).faults : [];
  const rejection = refused.find(({ rejected }) => rejected);
  const result = faults.length > 0 ? "broken" : rejection ? "rejected" : files.length > 0 ? "applied" : "refused";
  return { ...where, result, reason: faults.join("; ") || ((rejection ?? refused[0])?.reason ?? notes.at(-1) ?? "") };
}

/** At most `count` items, spread evenly. */
function sample(items, count) {
  return items.length <= count
    ? items
    : Array.from({ length: count }, (_, index) => items[Math.floor((index * items.length) / count)]);
}

/** Places with no finding, where a user could still ask: the names of declarations and members. */
function askedPlaces(model, files, refactoring, count) {
  const names = [];
  const visit = (node) => {
    if (node.name && ts.isIdentifier(node.name) && !ts.isImportOrExportSpecifier(node)) names.push(node.name);
    ts.forEachChild(node, visit);
  };
  if (count > 0) files.forEach(visit);
  const places = new Map(
    sample(names, count * 100)
      .flatMap((name) => refactoring.at(model, name, true))
      .map((place) => [place.node, place]),
  );
  return sample(
    [...places.values()].filter(({ refusal }) => !refusal),
    count,
  );
}
