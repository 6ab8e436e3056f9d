import { spawnSync } from "node:child_process";

export const quantile = (values, share) =>
  [...values].sort((a, b) => a - b)[Math.min(values.length - 1, Math.floor(values.length * share))];
export const median = (values) => quantile(values, 0.5);

export function report(what, ours, baseline, unit, target) {
  const figure = (value) => `${value.toFixed(value < 10 ? 2 : 0)} ${unit}`;
  console.log(`| ${what} | ${figure(ours)} | ${figure(baseline)} | ${(ours / baseline).toFixed(2)}× | ${target} |`);
}

export async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

const reportsMemory = `data:text/javascript,process.on("exit",()=>console.error("\\nRSS",process.resourceUsage().maxRSS))`;

/** One cold Node process: its seconds, and its peak memory in MB. */
export const cold = (cwd, ...args) => measured(cwd, [process.execPath], args);

export const coldOnOneCore = (cwd, ...args) => measured(cwd, ["taskset", "-c", "0", process.execPath], args);

function measured(cwd, [command, ...first], args) {
  const start = performance.now();
  const { stderr, status } = spawnSync(command, [...first, "--import", reportsMemory, ...args], {
    cwd,
    encoding: "utf8",
    stdio: ["ignore", "ignore", "pipe"],
  });
  const seconds = (performance.now() - start) / 1000;
  if (status === null || /^error:/m.test(stderr)) throw new Error(`${args.join(" ")} failed: ${stderr}`);
  return { seconds, megabytes: Math.max(...[...stderr.matchAll(/RSS (\d+)/g)].map(([, size]) => size)) / 1024 };
}

/** Runs the jobs in turn, round after round, so that a busy machine slows them alike. Gives each one's medians. */
export function interleaved(rounds, ...jobs) {
  const runs = Array.from({ length: rounds }, () => jobs.map((job) => job()));
  return jobs.map((_, index) => ({
    seconds: median(runs.map((run) => run[index].seconds)),
    megabytes: median(runs.map((run) => run[index].megabytes)),
  }));
}
