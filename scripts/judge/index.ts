// The long run of the judge: refactors generated programs, and runs each before and after.
// usage: npm run judge -- [--edits n] [--seed n] [--verbose]
import { parseArgs } from "node:util";
import { createPatch } from "diff";
import fc from "fast-check";
import { designs } from "./programs";
import { judged, trialsOf } from "./trials";

const { values } = parseArgs({
  options: {
    edits: { type: "string", default: "5000" },
    seed: { type: "string", default: "1" },
    verbose: { type: "boolean" },
  },
});

const table = Object.fromEntries(judged.map(({ id }) => [id, { applied: 0, refused: 0, rejected: 0, broken: 0 }]));
const total = (result) => Object.values(table).reduce((sum, row) => sum + row[result], 0);

let seed = Number(values.seed);
for (; total("applied") + total("broken") < Number(values.edits); seed++) {
  const [design] = fc.sample(designs, { seed, numRuns: 1, unbiased: true });
  for (const { id, result, reason, before, edited } of trialsOf(design, 2)) {
    table[id][result]++;
    if (result === "broken" || result === "rejected")
      console.log(`seed ${seed} ${id} ${result}: ${reason} [${design.hazards.join("; ")}]`);
    for (const [name, text] of Object.entries((values.verbose && edited) || {}))
      console.log(createPatch(name, before[name] ?? "", text));
  }
}

console.table(table);
console.log(
  `${seed - Number(values.seed)} programs: ${["applied", "refused", "rejected", "broken"].map((result) => `${total(result)} ${result}`).join(", ")}`,
);
process.exitCode = Number(total("broken") > 0);
