import { readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, relative, resolve, sep } from "node:path";
import type { ReportedFinding } from "../protocol";
import { decode } from "../workspace/encoding";
import { causeOf, InputError } from "../workspace/errors";

const formatVersion = 1;

/** Findings with no line in them, so that they survive code moving. The file is relative to the baseline's folder. */
interface Entry {
  readonly file: string;
  readonly rule: string;
  readonly symbol: string;
  readonly count: number;
}

function keyOf({ file, rule, symbol }: Omit<Entry, "count">): string {
  return JSON.stringify([file, rule, symbol]);
}

function entryOf(baseline: string, { file, rule, symbol }: ReportedFinding): Omit<Entry, "count"> {
  return { file: relative(dirname(resolve(baseline)), file).replaceAll(sep, "/"), rule, symbol };
}

function isEntry(value: unknown): value is Entry {
  const { file, rule, symbol, count } = (value ?? {}) as Partial<Entry>;
  return [file, rule, symbol].every((text) => typeof text === "string") && Number.isInteger(count) && Number(count) > 0;
}

export function readBaseline(path: string): Entry[] {
  const damaged = (why: string): InputError =>
    new InputError(`The baseline ${path} is damaged: ${why}. Restore it, or delete it and run --write-baseline`);
  let content: { version?: unknown; baseline?: unknown } | null;
  try {
    content = JSON.parse(decode(readFileSync(path))) as typeof content;
  } catch (error) {
    throw error instanceof SyntaxError
      ? damaged("it is not JSON")
      : new InputError(`Cannot read the baseline ${path}: ${causeOf(error)}`);
  }
  const { version, baseline } = content ?? {};
  if (typeof version === "number" && version > formatVersion) {
    throw new InputError(
      `The baseline ${path} has format ${version}, and this version reads up to ${formatVersion}. Update ts-capabilities`,
    );
  }
  if (version !== formatVersion || !Array.isArray(baseline)) throw damaged('it lacks "version" or "baseline"');
  if (!baseline.every(isEntry))
    throw damaged(`entry ${baseline.findIndex((entry) => !isEntry(entry)) + 1} is incomplete`);
  return baseline;
}

/** The findings beyond those recorded. Of several that look alike, the last are taken for the new ones. */
export function newFindings(
  path: string,
  entries: readonly Entry[],
  findings: readonly ReportedFinding[],
): ReportedFinding[] {
  const left = new Map(entries.map((entry) => [keyOf(entry), entry.count]));
  return findings.filter((finding) => {
    const key = keyOf(entryOf(path, finding));
    const count = left.get(key) ?? 0;
    left.set(key, count - 1);
    return count <= 0;
  });
}

/** Sorted, with one entry a line, so that a change to it reads well in a diff. */
export function writeBaseline(path: string, findings: readonly ReportedFinding[]): void {
  if (statSync(path, { throwIfNoEntry: false })?.size) readBaseline(path); // any other file is not ours to replace
  const entries = new Map<string, Entry>();
  for (const entry of findings.map((finding) => entryOf(path, finding))) {
    entries.set(keyOf(entry), { ...entry, count: (entries.get(keyOf(entry))?.count ?? 0) + 1 });
  }
  const lines = [...entries.keys()].sort().map((key) => `\n    ${JSON.stringify(entries.get(key))}`);
  const staged = `${path}.${process.pid}.new`;
  try {
    writeFileSync(staged, `{\n  "version": ${formatVersion},\n  "baseline": [${lines.join(",")}\n  ]\n}\n`);
    renameSync(staged, path);
  } catch (error) {
    rmSync(staged, { force: true });
    throw new InputError(`Cannot write the baseline ${path}: ${causeOf(error)}`);
  }
}
