// The entry of the bundle that holds Prettier.
import { dirname } from "node:path";
import type { Options } from "prettier";
import * as estree from "prettier/plugins/estree";
import * as typescript from "prettier/plugins/typescript";
import * as prettier from "prettier/standalone";
import type { FileEdit } from "../engine";
import { configFor } from "./config";
import { hunksBetween, linesOf, movedBy, overlap, withHunks, type Hunk } from "./hunks";

/** How Prettier stands to a file that it accepts. */
interface Acceptance {
  readonly options: Options;
  /** The few places that it would change all the same, as another version of it does. */
  readonly drift: readonly Hunk[];
}

/** The text of each file after the edit, formatted where Prettier accepted the text before. */
export async function formattedTexts(files: readonly FileEdit[]): Promise<string[]> {
  const old = files.filter(({ before }) => before !== "");
  const accepted = new Map<FileEdit, Acceptance | undefined>();
  for (const edit of old) accepted.set(edit, await acceptanceOf(edit).catch(() => undefined));

  async function textOf(edit: FileEdit): Promise<string> {
    if (accepted.has(edit)) {
      const acceptance = accepted.get(edit);
      return acceptance ? reformatted(edit, acceptance) : edit.after;
    }
    const beside = old.filter(({ fileName }) => dirname(fileName) === dirname(edit.fileName));
    const models = (beside.length > 0 ? beside : old).map((other) => accepted.get(other));
    const config = models.length > 0 && models.every(Boolean) && configFor(edit.fileName);
    if (!config) return edit.after;
    const options = { trailingComma: models[0]?.options.trailingComma, ...config.options };
    return reformatted(edit, { options: optionsFor(edit.fileName, options), drift: [] });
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

async function acceptanceOf({ fileName, before }: FileEdit): Promise<Acceptance | undefined> {
  const config = configFor(fileName);
  if (!config) return undefined;
  // With no config, only the text itself shows that Prettier is in use, so it has to agree more closely.
  const lines = linesOf(before).length;
  const limit = Math.floor(config.isStated ? 8 + lines / 10 : lines / 40);
  const under = async (own: Options, most: number): Promise<Acceptance | undefined> => {
    const options = optionsFor(fileName, own);
    const drift = hunksBetween(before, await prettier.format(before, options), most);
    return drift && { options, drift };
  };
  const current = await under(config.options, limit);
  if (current?.drift.length === 0 || config.options.trailingComma || !/[^,(\s]\r?\n\s*\)/.test(before)) return current;
  // Prettier 2 had another default.
  const older = await under({ ...config.options, trailingComma: "es5" }, limit);
  return older && (!current || older.drift.length < current.drift.length) ? older : current;
}

async function reformatted({ before, after }: FileEdit, { options, drift }: Acceptance): Promise<string> {
  const whole = await prettier.format(after, options);
  if (whole === after) return after;
  const undoing = hunksBetween(after, before) ?? [];
  const spared = drift.map((hunk) => movedBy(undoing, hunk));
  const lines = linesOf(after);
  const hunks = (hunksBetween(after, whole) ?? []).filter(
    (hunk) =>
      !breaksSuppressedLine(lines, hunk) &&
      (undoing.some((edited) => edited.start < edited.end && overlap(edited, hunk)) ||
        !spared.some((other) => overlap(other, hunk))),
  );
  const text = withHunks(after, hunks);
  return (await meaningOf(text, options)) === (await meaningOf(after, options)) ? text : after;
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
