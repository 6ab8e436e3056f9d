// Runs refactorings over real projects, one place at a time, and has each edit judged.
// usage: npm run sweep -- [package or folder…] [--only id,id] [--sample n] [--asked n] [--staged n] [--jobs n] [--verbose]
import { fork } from "node:child_process";
import { once } from "node:events";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { refactorings } from "../../src/engine";
import { corpusNames, projectFolder } from "../corpus";

/** A whole check of these is slow. Without `--sample`, each refactoring gets a few places; in effect, only where few files import them. */
const samples = {
  effect: { due: 2, staged: 1, dependents: 20 },
  typeorm: { due: 2, staged: 1 },
  puppeteer: { due: 3, staged: 1 },
};

const text = { type: "string" };
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { only: text, sample: text, asked: text, staged: text, jobs: text, verbose: { type: "boolean" } },
});
const ids = refactorings.map(({ id }) => id).filter((id) => values.only?.split(",").includes(id) ?? true);
const projects = (positionals.length > 0 ? positionals : corpusNames).map((name) => {
  const own = values.sample === undefined ? samples[name] : { due: Number(values.sample) };
  const staged = Number(values.staged ?? own?.staged ?? Math.min(own?.due ?? 4, 4));
  const limits = { ...own, staged, asked: Number(values.asked ?? 0) };
  return { name, folder: projectFolder(name), limits };
});

async function sweep() {
  const records = [];
  const shares = Number(values.jobs ?? Math.min(availableParallelism(), 4));
  const workers = Array.from({ length: shares }, (_, share) =>
    fork(join(__dirname, "worker.ts"), [JSON.stringify({ projects, ids, share, shares })]).on("message", (record) => {
      records.push(record);
      log(record);
    }),
  );
  process.on("SIGTERM", () => workers.forEach((worker) => worker.kill()));
  const endings = await Promise.all(workers.map((worker) => once(worker, "close")));
  const meetsTargets = report(records);
  const isComplete = endings.every(([code]) => code === 0);
  if (!isComplete) console.log("A process stopped early, so these figures are incomplete");
  process.exitCode = Number(!meetsTargets || !isComplete);
}

function log({ project, id, at, result, reason, offers = 0, left = [] }) {
  const isNews = result === "broken" || result === "rejected" || (result === "refused" && offers > 0);
  const rest = left.length > 0 ? ` (errors left: ${left.length})` : "";
  if (values.verbose || isNews) console.error(`${project} ${id} ${at} ${result} ${reason}${rest}`);
}

/** Prints the figures, and says whether they meet the targets. */
function report(all) {
  const records = all.filter(({ result }) => result !== "unjudged");
  const count = (result, list = records) => list.filter((record) => record.result === result).length;
  const rowOf = (list) =>
    Object.fromEntries(["applied", "refused", "rejected", "broken"].map((result) => [result, count(result, list)]));
  console.table(Object.fromEntries(ids.map((id) => [id, rowOf(records.filter((record) => record.id === id))])));

  const reasons = new Map();
  for (const { id, reason } of records.filter(({ result }) => result === "refused")) {
    const kind = `${id}: ${reason.replace(/'[^']*'|\b(?<!^)[A-Z]\w+(\.\w+)?|^[A-Z]\w*[A-Z.]\S*/g, "…")}`;
    reasons.set(kind, (reasons.get(kind) ?? 0) + 1);
  }
  for (const [kind, times] of [...reasons].sort(([x, a], [y, b]) => b - a || x.localeCompare(y)))
    console.log(`${times} refused, ${kind}`);

  const built = records.length - count("refused");
  const applied = records.filter(({ result }) => result === "applied");
  const [offered, succeeded] = [records, applied].map((list) => list.reduce((sum, { offers = 0 }) => sum + offers, 0));
  const staged = applied.filter(({ left }) => left);
  console.log(`${built} edits: ${count("broken")} broken, ${count("rejected")} rejected by the final type check`);
  console.log(`${succeeded} of ${offered} advertised fixes succeeded`);
  if (all.length > records.length)
    console.log(`${all.length - records.length} more edits reached too many files to be judged`);
  const fixed = staged.filter(({ left }) => left.length === 0);
  console.log(`${fixed.length} of ${staged.length} fixes of a staged error left no error anywhere`);
  return built > 0 && count("broken") === 0 && count("rejected") < built * 0.02 && succeeded >= offered * 0.95;
}

void sweep();
