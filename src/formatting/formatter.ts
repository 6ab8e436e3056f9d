// The entry of the bundle that holds Prettier.
import { dirname } from "node:path";
import type { Options } from "prettier";
import * as estree from "prettier/plugins/estree";
import * as typescript from "prettier/plugins/typescript";
import * as prettier from "prettier/standalone";
import type { Config } from "./config";
import { hunksBetween, joinedOverBlankLines, linesOf, movedBy, overlap, withHunks, type Hunk } from "./hunks";
import { optionsShownBy, widthsFor } from "./inferred-options";
import type { FileJob } from "./jobs";

/** How Prettier stands to a file that it accepts. */
interface Acceptance {
  readonly options: Options;
  /** The few places that it would change all the same, as another version of it does. */
  readonly drift: readonly Hunk[];
  /** No config says that the project uses Prettier, so only what the edit touched may change. In a short file, which may agree by chance, that is its own lines. */
  readonly isGuess: boolean;
}

/** The text of each file after the edit, formatted where Prettier accepted the text before. */
export async function formattedTexts(files: readonly FileJob[]): Promise<string[]> {
  // A long file shows the project's style best, and tells the short ones.
  const old = files.filter(({ before }) => before !== "").sort((a, b) => b.before.length - a.before.length);
  const accepted = new Map<FileJob, Acceptance | undefined>();
  let known: Options | undefined;
  for (const edit of old) {
    const acceptance = await acceptanceOf(edit, known).catch(() => undefined);
    accepted.set(edit, acceptance);
    known ??= acceptance?.options;
  }

  async function textOf(edit: FileJob): Promise<string> {
    if (accepted.has(edit)) {
      const acceptance = accepted.get(edit);
      return acceptance ? reformatted(edit, acceptance) : edit.after;
    }
    const beside = old.filter(({ fileName }) => dirname(fileName) === dirname(edit.fileName));
    const model = [...beside, ...old].map((other) => accepted.get(other)).find(Boolean);
    const { config } = edit;
    if (!model || !config) return edit.after;
    const own = config.source === "data" ? { trailingComma: model.options.trailingComma } : model.options;
    return reformatted(edit, {
      ...model,
      options: optionsFor(edit.fileName, { ...own, ...config.options }),
      drift: [],
    });
  }
  return Promise.all(files.map((edit) => textOf(edit).catch(() => edit.after)));
}

function optionsFor(filepath: string, options: Options): Options {
  return {
    ...options,
    filepath,
    parser: "typescript",
    plugins: [typescript, estree],
    // A checkout may have other line ends than the repository, and a template's text is the program's data.
    endOfLine: "auto",
    embeddedLanguageFormatting: "off",
  };
}

/** `known` are the options under which Prettier accepted another file of the edit. */
async function acceptanceOf(job: FileJob, known?: Options): Promise<Acceptance | undefined> {
  const { fileName, before, after, config } = job;
  if (!config) return undefined;
  const isGuess = config.source === "none";
  if (isGuess && known && !addsLongLine(before, after)) return undefined;
  // Where only the text itself shows that Prettier is in use, it has to agree more closely.
  const lines = linesOf(before).length;
  let limit = Math.floor(!isGuess ? 8 + lines / 10 : known ? lines / 10 : lines / 40);
  let best: Acceptance | undefined;
  for (const candidate of candidatesFor(config, job, known)) {
    const options = optionsFor(fileName, candidate);
    const drift = hunksBetween(before, await prettier.format(before, options), limit);
    if (!drift) continue;
    best = { options, drift, isGuess };
    const size = drift.reduce((sum, hunk) => sum + hunk.end - hunk.start + hunk.lines.length, 0);
    if (size <= lines / 100 || (isGuess && known)) break;
    limit = size - 1;
  }
  return best;
}

function addsLongLine(before: string, after: string): boolean {
  const old = new Set(linesOf(before));
  return linesOf(after).some((line) => line.replaceAll("\t", "    ").trimEnd().length > 80 && !old.has(line));
}

/** The likeliest first. */
function candidatesFor(
  { source, options }: Config,
  { before: text, sample }: FileJob,
  known: Options | undefined,
): Options[] {
  if (source === "data") {
    // Prettier 2 had another default.
    const mayBeOlder = !options.trailingComma && /[^,(\s]\r?\n\s*\)/.test(text);
    return mayBeOlder ? [options, { ...options, trailingComma: "es5" }] : [options];
  }
  const shown = optionsShownBy(text);
  const stated = source === "none" ? options.printWidth : undefined;
  // A short file agrees with any width, so the files beside it are asked first.
  const likely = [known?.printWidth ?? [], options.printWidth ?? [], widthsFor(text + sample), widthsFor(text)];
  const widths = stated ? [stated] : likely.flat();
  return [...new Set(widths)].map((printWidth) => ({ ...known, ...options, ...shown, printWidth }));
}

async function reformatted({ before, after }: FileJob, { options, drift, isGuess }: Acceptance): Promise<string> {
  const whole = await prettier.format(after, options);
  if (whole === after) return after;
  const undoing = hunksBetween(after, before) ?? [];
  const edited = undoing.filter(({ start, end }) => start < end);
  const spared = drift.map((hunk) => movedBy(undoing, hunk));
  const lines = linesOf(after);
  const isWanted = (hunk: Hunk): boolean =>
    isGuess
      ? changesOnly(edited, hunk, lines) || (lines.length > 100 && edited.some((other) => overlap(other, hunk)))
      : edited.some((other) => overlap(other, hunk)) || !spared.some((other) => overlap(other, hunk));
  // Prettier puts the brace of a wrapped class header on a line of its own, which most lint rules forbid.
  const isLoneBrace = (line: string): boolean => line.trim() === "{";
  const mayMoveBrace = !isGuess || linesOf(before).some((line) => /^\{\s*$/.test(line));
  const movesBrace = (hunk: Hunk): boolean =>
    hunk.lines.some((line, index) => isLoneBrace(line) && !/[,([]\s*$/.test(hunk.lines[index - 1] ?? ","));
  const hunks = joinedOverBlankLines(hunksBetween(after, whole) ?? [], lines).filter(
    (hunk) => isWanted(hunk) && !breaksSuppressedLine(lines, hunk) && (mayMoveBrace || !movesBrace(hunk)),
  );
  const text = withHunks(after, hunks);
  return (await meaningOf(text, options)) === (await meaningOf(after, options)) ? text : after;
}

/** Whether each line that a hunk replaces is one of the edit's, or stays as it is. */
function changesOnly(edited: readonly Hunk[], hunk: Hunk, lines: readonly string[]): boolean {
  const isEdited = (line: number): boolean => edited.some(({ start, end }) => start <= line && line < end);
  return (
    edited.some((other) => overlap(other, hunk)) &&
    lines.slice(hunk.start, hunk.end).every((line, index) => isEdited(hunk.start + index) || hunk.lines.includes(line))
  );
}

/** `@ts-expect-error` covers one line. Were that wrapped, the checked edit might no longer compile. */
function breaksSuppressedLine(lines: readonly string[], hunk: Hunk): boolean {
  const kept = hunk.lines.map((line) => line.trim());
  return lines
    .slice(hunk.start, hunk.end)
    .some(
      (line, index) =>
        /@ts-(expect-error|ignore)/.test(lines[hunk.start + index - 1] ?? "") && !kept.includes(line.trim()),
    );
}

interface Internals {
  readonly __debug: { parse(text: string, options: Options, how: { massage: true }): Promise<{ ast: unknown }> };
}

/** The syntax tree without what formatting may change, which is how `prettier --debug-check` compares. */
async function meaningOf(text: string, options: Options): Promise<string> {
  const { ast } = await (prettier as unknown as Internals).__debug.parse(text, options, { massage: true });
  return JSON.stringify(ast, (_, value: unknown) => (typeof value === "bigint" ? `${value}n` : value));
}
