// Runs every test that needs only npm, or those whose paths contain an argument. Node 20 has no globs for this.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { install } from "./setup.mjs";

install("test/compilers");
const filters = process.argv.slice(2);
const files = readdirSync("test", { recursive: true })
  .filter(
    (path) => path.endsWith(".test.ts") && (filters.length === 0 || filters.some((filter) => path.includes(filter))),
  )
  .map((path) => join("test", path));
if (files.length === 0) throw new Error(`No test file matches ${filters.join(", ")}`);
const args = ["--import", "tsx", "--test", "--test-reporter=spec", "--test-concurrency=2", ...files.sort()];
process.exitCode = spawnSync(process.execPath, args, { stdio: "inherit" }).status ?? 1;
