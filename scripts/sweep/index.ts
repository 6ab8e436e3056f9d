// Runs refactorings over real projects, one place at a time, and has each edit judged.
// usage: npm run sweep -- [package or folder…] [--only id,id] [--sample n] [--asked n] [--verbose]
import { relative } from "node:path";
import { parseArgs } from "node:util";
import ts from "typescript";
import { findingsIn, Model, placesIn, refactor, refactorings } from "../../src/engine";
import { corpusNames, projectFolder } from "../corpus";
import { createJudge } from "./judge";

const text = { type: "string" };
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { only: text, sample: text, asked: text, verbose: { type: "boolean" } },
});
const chosen = refactorings.filter(({ id }) => values.only?.split(",").includes(id) ?? true);
const totals = new Map(chosen.map(({ id }) => [id, { applied: 0, refused: 0, rejected: 0, broken: 0 }]));
const reasons = new Map();
const advertised = { offered: 0, succeeded: 0 };

/** At most `count` items, spread evenly, and the same ones on every run. */
const sample = (items, count) =>
  items.length <= count
    ? items
    : Array.from({ length: count }, (_, index) => items[Math.floor((index * items.length) / count)]);

/** Places with no finding, where a user could still ask: the names of declarations and members. */
function askedPlaces(model, refactoring, count) {
  const names = [];
  const visit = (node) => {
    if (node.name && ts.isIdentifier(node.name) && !ts.isImportOrExportSpecifier(node)) names.push(node.name);
    ts.forEachChild(node, visit);
  };
  if (count > 0) model.files.forEach(visit);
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

for (const name of positionals.length > 0 ? positionals : corpusNames) {
  const folder = projectFolder(name);
  const { program, faultsOf } = createJudge(folder);
  const model = new Model(program, { root: folder });
  const findings = model.files.flatMap((file) => findingsIn(model, file));
  const limit = Number(values.sample ?? Infinity);

  for (const refactoring of chosen) {
    const { id } = refactoring;
    const fixes = findings
      .filter((finding) => finding.fixes.includes(id))
      .map(({ node }) => refactoring.at(model, node, true)[0] ?? { node, missing: true });
    const due = new Map([...placesIn(model, refactoring, model.files), ...fixes].map((place) => [place.node, place]));
    const asked = askedPlaces(model, refactoring, Number(values.asked ?? 0)).filter(({ node }) => !due.has(node));
    for (const place of [...sample([...due.values()], limit), ...asked]) {
      const { files, refused } = refactor({ model, host: ts.sys }, refactoring, place.missing ? [] : [place]);
      const faults = files.length > 0 ? faultsOf(id, files) : [];
      const rejection = refused.find(({ rejected }) => rejected);
      const result = faults.length > 0 ? "broken" : rejection ? "rejected" : files.length > 0 ? "applied" : "refused";
      totals.get(id)[result]++;
      const offers = fixes.filter(({ node }) => node === place.node).length;
      advertised.offered += offers;
      if (files.length > 0) advertised.succeeded += offers;

      const reason = faults.join("; ") || ((rejection ?? refused[0])?.reason ?? "");
      const kind = `${id}: ${reason.replace(/'[^']*'|\b(?<!^)[A-Z]\w+(\.\w+)?|^[A-Z]\w*[A-Z.]\S*/g, "…")}`;
      if (result === "refused") reasons.set(kind, (reasons.get(kind) ?? 0) + 1);
      const file = place.node.getSourceFile();
      const { line, character } = file.getLineAndCharacterOfPosition((place.node.name ?? place.node).getStart());
      const isNews = result === "broken" || result === "rejected" || (result === "refused" && offers > 0);
      if (values.verbose || isNews)
        console.error(
          `${name} ${id} ${relative(folder, file.fileName)}:${line + 1}:${character + 1} ${result} ${reason}`,
        );
    }
  }
}

console.table(Object.fromEntries(totals));
for (const [kind, count] of [...reasons].sort(([, a], [, b]) => b - a)) console.log(`${count} refused, ${kind}`);
const sum = (key) => [...totals.values()].reduce((total, counts) => total + counts[key], 0);
const built = sum("applied") + sum("rejected") + sum("broken");
console.log(`${built} edits: ${sum("broken")} broken, ${sum("rejected")} rejected by the final type check`);
console.log(`${advertised.succeeded} of ${advertised.offered} advertised fixes succeeded`);
process.exitCode = Number(
  built === 0 ||
    sum("broken") > 0 ||
    sum("rejected") >= built * 0.02 ||
    advertised.succeeded < advertised.offered * 0.95,
);
