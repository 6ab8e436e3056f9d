// Refactors generated programs, and runs each before and after. See docs/architecture.md for the flags.
import { join } from "node:path";
import { parseArgs } from "node:util";
import { createPatch } from "diff";
import { hasSafeFlag, loadBuild } from "./build";
import { designFor, traitsOf } from "./design";
import { programOf } from "./program";
import { shrunk, trialsOf } from "./trials";
import { missedReferences } from "./witness";

const defaults = {
  edits: 3000,
  migrations: 1000,
  seed: 1,
  programs: 1e9,
  faults: 20,
  "cli-every": 50,
  "witness-every": 25,
};
const { values } = parseArgs({
  options: {
    ...Object.fromEntries(Object.keys(defaults).map((name) => [name, { type: "string" }])),
    build: { type: "string", default: join(__dirname, "../..") },
    only: { type: "string", multiple: true },
    rejections: { type: "boolean" },
  },
});
const limits = Object.fromEntries(
  Object.entries(defaults).map(([name, value]) => [name, Number(values[name] ?? value)]),
);
for (const [name, value] of Object.entries(limits))
  if (!Number.isInteger(value) || value < 0) throw new Error(`--${name} takes a whole number`);

const results = ["sound", "broken", "types only", "repeated", "refused", "rejected"];
const table = {};
const counts = { programs: 0, invalid: 0, byCli: 0, withChecks: 0, declarations: 0 };
const total = (labels, ...kinds) =>
  labels.flatMap((label) => kinds.map((kind) => table[label][kind])).reduce((a, b) => a + b, 0);
const editsBy = (start) =>
  total(
    Object.keys(table).filter((label) => label.startsWith(start)),
    "sound",
    "broken",
  );
const faults = new Set();

/** One fault tends to show under several of these. */
const incidental = /^(division|flag|extra):/;

/** Prints a fault once for each plainest program that has it. */
function report(key, heading, files = {}, edited = {}) {
  if (faults.has(key)) return;
  faults.add(key);
  console.log(`\n## ${heading}`);
  for (const [name, text] of Object.entries(files))
    if (name !== "globals.d.ts") console.log(`--- ${name}\n${text.trimEnd()}`);
  for (const [name, text] of Object.entries(edited))
    console.log(
      createPatch(name, files[name] ?? "", text, "", "", { context: 1 })
        .replace(/^(.*\n){3}/, "")
        .trimEnd(),
    );
}

async function main() {
  const build = loadBuild(values.build);
  const hasSafe = hasSafeFlag(build);
  const isDue = (name, seed) => limits[name] > 0 && seed % limits[name] === 0;
  let isStopped = false;
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => (isStopped = true));
  const isDone = () => isStopped || (editsBy("") >= limits.edits && editsBy("migrate") >= limits.migrations);
  let barren = 0;
  for (let seed = limits.seed; !isDone() && counts.programs < limits.programs && faults.size < limits.faults; seed++) {
    const design = designFor(seed);
    const [byCli, known] = [isDue("cli-every", seed), editsBy("")];
    // A refactoring that has seldom changed JavaScript gets a share of the programs, unless one seed is run again.
    const isFruitful = (label) =>
      !table[label] || seed < limits.seed + 8 || 2 * total([label], "sound", "broken") >= total([label], ...results);
    const isWanted = (label, isRare) =>
      (hasSafe || !label.endsWith("--safe")) &&
      (values.only?.includes(label.split(" ")[0]) ??
        (isRare || label.startsWith("migrate") || isFruitful(label) || seed % 12 === 1));
    counts.programs++;
    let isValid = true;
    for await (const trial of trialsOf(build, design, { seed, isWanted, byCli })) {
      const { label, result } = trial;
      isValid = result !== "invalid";
      if (!isValid) continue;
      (table[label] ??= Object.fromEntries(results.map((name) => [name, 0])))[result]++;
      if (trial.hasChecks) counts.withChecks++;
      if (byCli && (result === "sound" || result === "broken")) counts.byCli++;
      if (result !== "broken" && !(result === "rejected" && values.rejections)) continue;
      const small = await shrunk(build, design, trial, { seed, byCli });
      const { fault, reason, args = [label], source, edited } = small.trial;
      const traits = traitsOf(small.design).join("; ");
      report(
        label + result + traitsOf(small.design).filter((trait) => !incidental.test(trait)),
        `seed ${seed}, refactor ${args.join(" ")}: ${fault ?? reason}\n${traits}`,
        source.files,
        edited,
      );
    }
    if (!isValid) counts.invalid++;
    else if (isDue("witness-every", seed)) {
      const source = programOf(design);
      const { asked, missed } = missedReferences(build, source);
      counts.declarations += asked;
      if (missed.length > 0)
        report(missed[0], `seed ${seed}, references: the engine misses that ${missed.join(", and ")}`, source.files);
    }
    barren = editsBy("") > known ? 0 : barren + 1;
    if (barren === 500) throw new Error("500 programs in a row gave no edit that changes JavaScript");
  }

  console.table(table);
  console.log(
    `${counts.programs} programs from seed ${limits.seed}, of which ${counts.invalid} did not compile and were dropped.`,
  );
  console.log(
    `${editsBy("")} edits changed JavaScript or broke: ${editsBy("migrate")} migrations, ${counts.withChecks} sound with new checks, ${counts.byCli} through the CLI.`,
  );
  console.log(`References were compared for ${counts.declarations} declarations.`);
  console.log(`${total(Object.keys(table), "broken")} edits broke, and ${faults.size} distinct faults were printed.`);
  process.exitCode = Number(faults.size > 0);
}

// Generated programs drop promises, as real ones do.
for (const event of ["unhandledRejection", "rejectionHandled"]) process.on(event, () => undefined);
main().catch((error) => {
  console.error(error);
  process.exitCode = 2;
});
