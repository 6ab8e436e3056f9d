// `npm start` shows the product on the bundled example. `npm start -- <args>` runs the CLI where npm was called.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { root } from "./setup.mjs";

const cli = (args, cwd) =>
  spawnSync(process.execPath, [join(root, "dist/cli.js"), ...args], { cwd, stdio: "inherit" }).status ?? 1;

const given = process.argv.slice(2);
if (given.length > 0) process.exit(cli(given, process.env.INIT_CWD));

for (const command of ["scan example --fail-on never", "refactor migrate example/src/stream.ts#Stream"]) {
  console.log(`\n$ ts-capabilities ${command}\n`);
  process.exitCode ||= cli(command.split(" "), root);
}
