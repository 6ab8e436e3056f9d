import fs from "node:fs";
import { basename, dirname, join, relative, sep } from "node:path";
import type { FileEdit } from "../engine";
import { decode, encodeLike } from "./encoding";
import { causeOf, InputError } from "./errors";
import { isInside, shown } from "./paths";

interface Pending {
  /** Behind any symbolic links, which stay as they are. */
  readonly path: string;
  readonly before: Buffer;
  readonly after: Buffer;
  readonly stats: fs.Stats;
}

const signals = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/**
 * Writes every file or none. The work is synchronous, so a signal that comes during it is seen just after it, and
 * then takes the whole edit back.
 */
export function writeEdits(root: string, edits: readonly FileEdit[]): void {
  const pending = edits.map((edit) => prepare(fs.realpathSync(root), edit));
  let isWritten = false;
  const takeBack = (): void => {
    if (isWritten) replaceAll(pending.map((file) => ({ ...file, before: file.after, after: file.before })));
    process.stderr.write("Interrupted, and taken back. No file was changed.\n");
    process.exit(130);
  };
  for (const signal of signals) process.on(signal, takeBack);
  setImmediate(() => signals.forEach((signal) => process.off(signal, takeBack)));
  replaceAll(pending);
  isWritten = true;
}

/** All new contents, and the old ones to go back to, are put beside their files before the first is renamed into place. */
function replaceAll(pending: readonly Pending[]): void {
  const placed: Pending[] = [];
  let current = "";
  try {
    for (const file of pending) {
      current = file.path;
      stage(file, "new", file.after);
      stage(file, "old", file.before);
    }
    for (const file of pending) {
      current = file.path;
      fs.renameSync(beside(file, "new"), file.path);
      placed.push(file);
    }
  } catch (error) {
    for (const file of placed) fs.renameSync(beside(file, "old"), file.path);
    throw refusal(current, causeOf(error));
  } finally {
    for (const file of pending)
      for (const age of ["new", "old"] as const) fs.rmSync(beside(file, age), { force: true });
  }
}

function prepare(root: string, { fileName, before: text, after }: FileEdit): Pending {
  let path: string, before: Buffer, stats: fs.Stats;
  try {
    path = fs.realpathSync(fileName);
    [before, stats] = [fs.readFileSync(path), fs.statSync(path)];
    fs.accessSync(path, fs.constants.W_OK);
  } catch (error) {
    throw refusal(fileName, causeOf(error));
  }
  if (!isInside(root, path)) throw refusal(fileName, "it lies outside the workspace");
  if (relative(root, path).split(sep).includes("node_modules")) throw refusal(fileName, "it lies in node_modules");
  if ((stats.mode & 0o222) === 0) throw refusal(fileName, "it is read-only");
  if (decode(before) !== text) throw refusal(fileName, "it has changed since it was read");
  if (!encodeLike(before, text).equals(before))
    throw refusal(fileName, "it has bytes that are not UTF-8, which would be lost. Save it as UTF-8 first");
  return { path, before, after: encodeLike(before, after), stats };
}

function beside({ path }: Pending, age: "new" | "old"): string {
  return join(dirname(path), `.${basename(path)}.${process.pid}.${age}`);
}

function stage(file: Pending, age: "new" | "old", bytes: Buffer): void {
  const path = beside(file, age);
  fs.writeFileSync(path, bytes, { flag: "wx" });
  if (process.getuid?.() === 0) fs.chownSync(path, file.stats.uid, file.stats.gid);
  fs.chmodSync(path, file.stats.mode);
}

function refusal(path: string, cause: string): InputError {
  return new InputError(`Cannot write ${shown(path)}: ${cause}. No file was changed.`);
}
