// Runs the editor tests: all parts, or those whose names contain an argument. Options go to `node --test`.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { install } from "../../scripts/setup.mjs";
import { packTestExtensions } from "./extensions.mjs";

const options = process.argv.slice(2).filter((argument) => argument.startsWith("--"));
const words = process.argv.slice(2).filter((argument) => !options.includes(argument));
const parts = readdirSync("test/editor")
  .filter((name) => name.endsWith(".test.mjs") && (words.length === 0 || words.some((word) => name.includes(word))))
  .map((name) => `test/editor/${name}`);
if (parts.length === 0) throw new Error(`No part matches ${words.join(", ")}`);

install("test/compilers");
await packTestExtensions();
const args = ["--test", "--test-reporter=spec", "--test-concurrency=1", ...options, ...parts];
process.exitCode = spawnSync(process.execPath, args, { stdio: "inherit" }).status ?? 1;
