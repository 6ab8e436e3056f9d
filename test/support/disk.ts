// Projects on disk, for the hosts that run as processes.
import { spawnSync } from "node:child_process";
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import { repository } from "./fixtures";

const base = realpathSync(mkdtempSync(join(tmpdir(), "capabilities test ")));
process.on("exit", () => rmSync(base, { recursive: true, force: true }));

// On a busy machine, lines of progress would get into the output that tests compare.
process.env.TS_CAPABILITIES_PROGRESS_SECONDS = "Infinity";

export function folderWith(files, folder = mkdtempSync(join(base, "p"))) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(
      join(folder, name),
      typeof content === "string" || Buffer.isBuffer(content) ? content : JSON.stringify(content),
    );
  }
  return folder;
}

export function exampleFolder(files = {}) {
  const folder = folderWith({});
  cpSync(join(repository, "example"), folder, { recursive: true });
  return folderWith(files, folder);
}

export const read = (folder, name) => readFileSync(join(folder, name), "utf8");

/** Every file's bytes, to show that nothing changed. */
export function snapshot(folder) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const paths = files.map(({ parentPath, name }) => join(parentPath, name));
  return Object.fromEntries(paths.map((path) => [relative(folder, path), readFileSync(path, "latin1")]));
}

export function node(folder, ...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd: folder,
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
  return { status, stdout, stderr };
}

export const cliPath = join(repository, "dist/cli.js");
export const cli = (folder, ...args) => node(folder, cliPath, ...args);
export const json = (folder, ...args) => JSON.parse(cli(folder, ...args, "--format", "json").stdout);
export const tsc = (folder, ...args) => node(folder, join(repository, "node_modules/typescript/lib/tsc.js"), ...args);

/** A small lib keeps each process quick. */
export const tsconfig = (compilerOptions = {}, rest = {}) => ({
  compilerOptions: { strict: true, module: "preserve", lib: ["es2022"], types: [], ...compilerOptions },
  ...rest,
});
