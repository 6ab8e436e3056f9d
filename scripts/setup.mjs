// Installs and builds where that is due, so that every npm script works on a fresh clone. It uses nothing from npm itself.
import { spawnSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

const modified = (path) => statSync(join(root, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

function run(command, args, options) {
  // Their output goes to stderr, which keeps stdout for results.
  const { status } = spawnSync(command, args, { cwd: root, stdio: ["ignore", 2, 2], ...options });
  if (status !== 0) process.exit(status ?? 1);
}

export function install(folder) {
  if (modified(join(folder, "node_modules/.package-lock.json")) >= modified(join(folder, "package-lock.json")) - 1000)
    return;
  run("npm", ["ci", "--include=dev", "--ignore-scripts", "--loglevel=error"], {
    cwd: join(root, folder),
    shell: process.platform === "win32",
  });
}

install(".");

const sources = readdirSync(join(root, "src"), { recursive: true }).map((path) => join("src", path));
const inputs = [...sources, "esbuild.mjs", "package.json", "package-lock.json"];
if (process.argv[2] === "--build" || inputs.some((path) => modified(path) > modified("dist/cli.js")))
  run(process.execPath, ["esbuild.mjs"]);
