// Tries refactorings on one generated program, and judges each edit by running the program before and after.
import ts from "typescript";
import { placesIn, refactor, refactorings } from "../../src/engine";
import { errorsIn, load, outputOfScripts, scriptsOf } from "../../test/support/project";
import { mixesErrors, programOf, settings } from "./programs";

/** `forward-capability` is there to change what a program does. */
export const judged = refactorings.filter(({ id }) => id !== "forward-capability");

/** Yields `{ id, result }` for each refactoring everywhere at once, and at up to `most` single places. */
export function* trialsOf(design, most) {
  const sources = programOf(design);
  const project = load(sources, settings);
  const errors = errorsIn(project);
  const printed = outputOfScripts(scriptsOf(project));
  if ((errors.length > 0 && !design.lacksMember) || printed.at(-1) !== "done")
    throw new Error(
      `The generator wrote a wrong program:\n${[...errors, printed.at(-1), JSON.stringify(design)].join("\n")}`,
    );

  const names = project.model.files.flatMap(namesIn);
  const edits = new Set();
  // Where a class lacks members, only the fixes for that are tried.
  for (const refactoring of judged.filter(({ manual }) => errors.length > 0 === Boolean(manual.broken))) {
    const places = new Map(
      names.flatMap((name) => refactoring.at(project.model, name, true)).map((one) => [one.node, one]),
    );
    const single = [...places.values()]
      .sort((a, b) => Number(Boolean(a.refusal)) - Number(Boolean(b.refusal)))
      .slice(0, most);
    for (const chosen of [placesIn(project.model, refactoring, project.model.files), ...single.map((one) => [one])]) {
      if (chosen.length === 0) continue;
      const { files, refused, summary } = refactor(project, refactoring, chosen);
      const edited = Object.fromEntries(files.map(({ fileName, after }) => [fileName.replace("/project/", ""), after]));
      const { id } = refactoring;
      if (files.length === 0) {
        yield {
          id,
          result: refused.some(({ rejected }) => rejected) ? "rejected" : "refused",
          reason: refused[0]?.reason,
        };
        continue;
      }
      // The same edit, reached from another place, counts once.
      if (edits.has(JSON.stringify(edited))) continue;
      edits.add(JSON.stringify(edited));

      const after = load({ ...project.texts, ...edited }, settings);
      const newErrors = errors.length === 0 ? errorsIn(after) : [];
      // A missing member had no error of its own, and a stub's error may change where the summary says so.
      const isReworded = summary?.errorsChanged.length > 0;
      const kept = errors.length > 0 || (isReworded && mixesErrors(design)) ? 1 : isReworded ? 2 : Infinity;
      // A TypeError quotes the source, whose variables may have other names.
      const shorten = (line) =>
        line
          .split(" ")
          .slice(0, Math.min(kept, line.startsWith("caught TypeError") ? 2 : kept))
          .join(" ");
      const comparable = (lines) => lines.map((line) => (line.startsWith("caught ") ? shorten(line) : line));
      const [was, is] = [printed, outputOfScripts(scriptsOf(after))].map(comparable);
      const at = [...was, undefined].findIndex((line, index) => line !== is[index]);
      const reason = newErrors[0] ?? (at < 0 ? undefined : `printed "${was[at]}", now "${is[at]}"`);
      yield reason ? { id, result: "broken", reason, before: project.texts, edited } : { id, result: "applied" };
    }
  }
}

/** The names of declarations, and of members where they are used. */
function namesIn(file) {
  const names = [];
  const visit = (node) => {
    if (node.name && ts.isIdentifier(node.name)) names.push(node.name);
    ts.forEachChild(node, visit);
  };
  visit(file);
  return names;
}
