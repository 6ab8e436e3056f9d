import fs from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join, relative, sep } from "node:path";
import type { FileEdit } from "../engine";
import { decode, encodeLike, encodingOf } from "./encoding";
import { causeOf, InputError } from "./errors";
import { withEscapes, withUtf8Restored } from "./moved-text";
import { isInside, shown } from "../surroundings/paths";

interface Pending {
  /** Behind any symbolic links, which stay as they are. */
  readonly path: string;
  /** Undefined stands for no file. */
  readonly before: Buffer | undefined;
  readonly after: Buffer | undefined;
  readonly stats?: fs.Stats;
}

/** An edit that is on disk, and can still be taken back. */
export interface Written {
  /** The edits as the files have them now, which is after any formatter. */
  read(): FileEdit[];
  /** Puts back every byte and removes the new files. Returns the folder that keeps any text written since the last `read`. */
  undo(): string | undefined;
}

/** The waits between tries, in milliseconds. On Windows, a virus scanner or an indexer holds a fresh file for a moment. */
const waits = [10, 20, 50, 100, 200, 400, 800];

/** Writes every file or none. */
export function writeEdits(root: string, edits: readonly FileEdit[]): Written {
  const top = fs.realpathSync.native(root);
  const narrow = edits.filter(isWindows1252).map(({ before }) => before);
  const pending = edits
    .map((edit) => (narrow.length > 0 ? { ...edit, after: withUtf8Restored(edit.before, edit.after, narrow) } : edit))
    .map((edit) => (edit.before === "" ? prepareNew(edit) : prepare(edit)));
  for (const [index, { path }] of pending.entries()) {
    const name = edits[index]?.fileName ?? path;
    if (!isInside(top, path)) throw refusal(name, "it lies outside the workspace");
    if (relative(top, path).split(sep).includes("node_modules")) throw refusal(name, "it lies in node_modules");
  }
  replaceAll(pending);

  let known = pending.map(({ after }) => after);
  return {
    read() {
      known = pending.map(bytesOnDisk);
      return edits.map((edit, index) => ({ ...edit, after: decode(known[index] ?? Buffer.alloc(0)) }));
    },
    undo() {
      const reversed = pending.map((file) => ({ ...file, before: bytesOnDisk(file), after: file.before }));
      // Someone may have saved a file while a long command ran.
      let copies: string | undefined;
      for (const [index, { path, before }] of reversed.entries()) {
        if (!before || known[index]?.equals(before)) continue;
        copies ??= fs.mkdtempSync(join(tmpdir(), "ts-capabilities-"));
        const copy = join(copies, relative(top, path));
        fs.mkdirSync(dirname(copy), { recursive: true });
        fs.writeFileSync(copy, before);
      }
      replaceAll(reversed, "The edit stands.");
      return copies;
    },
  };
}

function isWindows1252({ fileName }: FileEdit): boolean {
  try {
    return encodingOf(fs.readFileSync(fileName)) === "windows-1252";
  } catch {
    return false; // `prepare` reports a file that cannot be read
  }
}

function bytesOnDisk({ path }: Pending): Buffer | undefined {
  return fs.existsSync(path) ? fs.readFileSync(path) : undefined;
}

/** All new contents, and the old ones to go back to, are put beside their files before the first is renamed into place. */
function replaceAll(pending: readonly Pending[], stateOnFailure?: string): void {
  const placed: Pending[] = [];
  let stuck: Pending[] = [];
  let current = "";
  try {
    for (const file of pending) {
      current = file.path;
      stage(file, "after");
      stage(file, "before");
    }
    for (const file of pending) {
      current = file.path;
      place(file, "after");
      placed.push(file);
    }
  } catch (error) {
    stuck = placed.filter((file) => !succeeds(() => place(file, "before")));
    throw stuck.length > 0
      ? halfWritten(current, causeOf(error), stuck)
      : refusal(current, causeOf(error), stateOnFailure);
  } finally {
    for (const file of pending)
      for (const age of stuck.includes(file) ? [] : (["after", "before"] as const))
        succeeds(() => patiently(() => fs.rmSync(beside(file, age), { force: true })));
  }
}

function prepare({ fileName, before: text, after }: FileEdit): Pending {
  let path: string, before: Buffer, stats: fs.Stats;
  try {
    path = fs.realpathSync.native(fileName);
    [before, stats] = [fs.readFileSync(path), fs.statSync(path)];
    fs.accessSync(path, fs.constants.W_OK);
  } catch (error) {
    throw refusal(fileName, causeOf(error));
  }
  if ((stats.mode & 0o222) === 0) throw refusal(fileName, "it is read-only");
  if (decode(before) !== text) throw refusal(fileName, "it has changed since it was read");
  if (!encodeLike(before, text)?.equals(before))
    throw refusal(
      fileName,
      "it has bytes that contradict its byte-order mark, which would be lost. Save it as UTF-8 first",
    );
  const written = encodingOf(before) === "windows-1252" ? withEscapes(fileName, text, after) : after;
  const bytes = written === undefined ? undefined : encodeLike(before, written);
  if (!bytes) throw refusal(fileName, "the edit has characters that its encoding lacks. Save it as UTF-8 first");
  return { path, before, after: bytes, stats };
}

function prepareNew({ fileName, after }: FileEdit): Pending {
  let path: string;
  try {
    path = join(fs.realpathSync.native(dirname(fileName)), basename(fileName));
  } catch (error) {
    throw refusal(fileName, causeOf(error));
  }
  if (fs.lstatSync(path, { throwIfNoEntry: false })) throw refusal(fileName, "a file of that name exists already");
  return { path, before: undefined, after: Buffer.from(after) };
}

type Age = "before" | "after";

function beside({ path }: Pending, age: Age): string {
  return join(dirname(path), `.${basename(path)}.${process.pid}.${age === "after" ? "new" : "old"}`);
}

function stage(file: Pending, age: Age): void {
  const [path, bytes, { stats }] = [beside(file, age), file[age], file];
  if (bytes) fs.writeFileSync(path, bytes, { flag: "wx" });
  if (!bytes || !stats) return;
  if (process.getuid?.() === 0) fs.chownSync(path, stats.uid, stats.gid);
  fs.chmodSync(path, stats.mode);
}

function place(file: Pending, age: Age): void {
  patiently(() => (file[age] ? fs.renameSync(beside(file, age), file.path) : fs.rmSync(file.path, { force: true })));
}

function patiently(work: () => void): void {
  for (const wait of waits) {
    try {
      return work();
    } catch (error) {
      if (!["EPERM", "EACCES", "EBUSY"].includes((error as NodeJS.ErrnoException).code ?? "")) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, wait);
    }
  }
  work();
}

function succeeds(work: () => void): boolean {
  try {
    work();
    return true;
  } catch {
    return false;
  }
}

function refusal(path: string, cause: string, state = "No file was changed."): InputError {
  return new InputError(`Cannot write ${shown(path)}: ${cause}. ${state}`);
}

function halfWritten(path: string, cause: string, stuck: readonly Pending[]): InputError {
  const advice = stuck.map((file) =>
    file.before ? `rename ${shown(beside(file, "before"))} to ${shown(file.path)}` : `delete ${shown(file.path)}`,
  );
  return new InputError(
    `Cannot write ${shown(path)}: ${cause}. Not every file could be put back, so the backups are kept. To undo the edit, ${advice.join("; ")}.`,
  );
}
