import { spawn } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { repository } from "./fixtures";

/** Puts this package in a folder's node_modules, as `npm install` would. */
export function installPlugin(folder) {
  mkdirSync(join(folder, "node_modules"), { recursive: true });
  symlinkSync(repository, join(folder, "node_modules/ts-capabilities"), "junction");
  return folder;
}

/** Lays out this package and TypeScript as pnpm does: each in a store folder of its own, with a link to it. */
export function installAsPnpm(folder) {
  const packages = {
    "ts-capabilities": [repository, "dist"],
    typescript: [join(repository, "node_modules/typescript"), "lib"],
  };
  for (const [name, [source, code]] of Object.entries(packages)) {
    const stored = join(folder, `node_modules/.pnpm/${name}@1.0.0/node_modules`, name);
    for (const part of ["package.json", code]) cpSync(join(source, part), join(stored, part), { recursive: true });
    symlinkSync(stored, join(folder, "node_modules", name), "junction");
  }
  return folder;
}

/** A real tsserver process. `typescript` is the name of an installed package, or the path of one. */
export function startTsserver(folder, { typescript = "typescript", args = [], env = {}, home = folder } = {}) {
  const packages = join(repository, typescript === "typescript" ? "." : "test/compilers", "node_modules");
  const server = resolve(packages, typescript, "lib/tsserver.js");
  const log = join(home, "tsserver.log");
  const flags = [
    "--disableAutomaticTypingAcquisition",
    "--logFile",
    log,
    "--logVerbosity",
    "normal",
    "--pluginProbeLocations",
    home,
    ...args,
  ];
  const child = spawn(process.execPath, [server, ...flags], {
    cwd: folder,
    env: { ...process.env, ...env },
    stdio: ["pipe", "pipe", "inherit"],
  });
  const waiting = new Map();
  let seq = 0;
  createInterface({ input: child.stdout }).on("line", (line) => {
    const message = line.startsWith("{") && JSON.parse(line);
    if (message.type === "response") waiting.get(message.request_seq)?.(message);
  });
  child.on("exit", () => waiting.forEach((settle) => settle({ success: false, message: "tsserver ended" })));

  const send = (command, parameters) =>
    child.stdin.write(`${JSON.stringify({ seq: ++seq, type: "request", command, arguments: parameters })}\n`);
  const request = async (command, parameters) => {
    send(command, parameters);
    const { success, message, body } = await new Promise((settle) => waiting.set(seq, settle));
    if (!success) throw new Error(message);
    return body;
  };
  /** The place of the first `text` in a file, in every spelling that a request may want. */
  const at = (name, text) => {
    const file = join(folder, name);
    const lines = readFileSync(file, "utf8").split(text)[0].split("\n");
    const [line, offset] = [lines.length, lines.at(-1).length + 1];
    return { file, line, offset, startLine: line, startOffset: offset, endLine: line, endOffset: offset };
  };
  return {
    pid: child.pid,
    send,
    request,
    at,
    open: (name) => request("updateOpen", { openFiles: [{ file: join(folder, name) }] }),
    diagnostics: (name) => request("semanticDiagnosticsSync", { file: join(folder, name) }),
    log: () => readFileSync(log, "utf8"),
    stop: () => child.kill(),
  };
}

/** The text of each file after tsserver's edits. */
export function applyEdits(edits) {
  const entries = edits.map(({ fileName, textChanges }) => {
    let text = readFileSync(fileName, "utf8");
    const lines = text.split(/(?<=\n)/);
    const offsetOf = ({ line, offset }) => lines.slice(0, line - 1).join("").length + offset - 1;
    for (const { start, end, newText } of [...textChanges].reverse())
      text = text.slice(0, offsetOf(start)) + newText + text.slice(offsetOf(end));
    return [fileName, text];
  });
  return Object.fromEntries(entries);
}
