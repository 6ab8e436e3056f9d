// A real VS Code from npm alone: `code-server` is the same editor, served to a browser.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join } from "node:path";

const editorVersion = "4.139.1"; // VS Code 1.139.1, with TypeScript 6.0.3
const nodeVersion = "24.21.0"; // the editor needs a newer Node than the project does
const typescript7Version = "7.1.2";
const cache = join(homedir(), ".cache/ts-capabilities");

/** The native compiler's executable, which is also its language server. */
export function installTypeScript7() {
  const home = join(cache, `typescript-${typescript7Version}`);
  const executable = join(home, `node_modules/@typescript/typescript-${process.platform}-${process.arch}/lib/tsc`);
  if (!existsSync(executable))
    execFileSync("npm", ["install", "--prefix", home, "--loglevel=error", `typescript@${typescript7Version}`]);
  return executable;
}

/** Installs the editor once, outside the repository: about a minute and 900 MB, with a C++ compiler for two small modules. */
export function installEditor() {
  const home = process.env.CAPABILITIES_EDITOR_HOME ?? join(cache, `code-server-${editorVersion}`);
  const nodePackage = `node-${process.platform}-${process.arch}`;
  const nodeHome = join(home, "node_modules", nodePackage);
  const editor = join(home, "code-server");
  const installed = { node: join(nodeHome, "bin/node"), entry: join(editor, "out/node/entry.js") };
  const marker = join(home, "ready");
  if (existsSync(marker)) return installed;

  const env = {
    ...process.env,
    PATH: join(nodeHome, "bin") + delimiter + process.env.PATH,
    npm_config_nodedir: nodeHome,
  };
  for (const name of ["npm_config_local_prefix", "npm_config_prefix"]) delete env[name];
  const npm = (cwd, ...args) =>
    execFileSync("npm", [...args, "--loglevel=error"], { cwd, env, encoding: "utf8" }).trim();
  mkdirSync(editor, { recursive: true });
  writeFileSync(join(home, "package.json"), "{}");
  npm(home, "install", "--ignore-scripts", `${nodePackage}@${nodeVersion}`);
  const archive = npm(home, "pack", `code-server@${editorVersion}`).split("\n").at(-1);
  execFileSync("tar", ["-xzf", archive, "--strip-components=1", "-C", editor], { cwd: home });
  for (const part of ["", "lib/vscode", "lib/vscode/extensions"])
    npm(join(editor, part), "install", "--ignore-scripts", "--omit=dev");
  npm(join(editor, "lib/vscode"), "rebuild", "@vscode/spdlog", "@vscode/native-watchdog");
  writeFileSync(marker, "");
  return installed;
}
