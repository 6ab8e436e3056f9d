// The words of a note, and how to read them back.
import type ts from "typescript";
import { escapeMarkdown, unescapeMarkdown } from "../../basics/markdown";
import type { Model } from "../../reading/program/model";
import { docCommentOf, tagsIn, type DocTag } from "../../reading/syntax/doc-comments";

/** The labels of those who lack a member, and of those who have it only some of the time. */
export interface Note {
  readonly lacking: readonly string[];
  readonly partial: readonly string[];
}

export interface WrittenNote extends Note {
  readonly tag: DocTag;
  /** Where its sentences end. The tag may go on with the user's own text. */
  readonly end: number;
}

export const noNote: Note = { lacking: [], partial: [] };

export function namesIn({ lacking, partial }: Note): string[] {
  return [...lacking, ...partial];
}

export function isSameNote(a: Note, b: Note): boolean {
  const isSame = (some: readonly string[], others: readonly string[]): boolean =>
    some.every((name) => others.includes(name)) && others.every((name) => some.includes(name));
  return isSame(a.lacking, b.lacking) && isSame(a.partial, b.partial);
}

export function sentencesOf({ lacking, partial }: Note, spell = (name: string): string => name): string {
  const sentence = (start: string, names: readonly string[], last: string): string[] => {
    const spelled = names.map(spell);
    const listed = [spelled.slice(0, -1).join(", "), spelled.at(-1)].filter(Boolean).join(` ${last} `);
    return names.length > 0 ? [`${start} ${listed}.`] : [];
  };
  return [...sentence("Not supported by", lacking, "or"), ...sentence("Only partly supported by", partial, "and")].join(
    " ",
  );
}

export function tagFor(note: Note): string {
  return `@throws ${sentencesOf(note, escapeMarkdown)}`;
}

/** A quick test that spares the parser nearly every comment. */
export function mayHoldNote(text: string): boolean {
  return /@throws[\s*]+(Not|Only)[\s*]+(partly[\s*]+)?supported[\s*]+by\b/.test(text);
}

export function notesOn(model: Model, declaration: ts.Node): WrittenNote[] {
  const file = declaration.getSourceFile();
  if (!mayHoldNote(file.text.slice(declaration.pos, declaration.getStart()))) return [];
  const comment = docCommentOf(declaration);
  const tags = comment ? tagsIn(file, comment).filter(({ name }) => name === "throws") : [];
  const labels = Object.values(model.options.labels).sort((a, b) => b.length - a.length);
  return tags.flatMap((tag) => readNote(file.text, tag, labels) ?? []);
}

/**
 * A name that is no label of today: a class, or a label that has changed since. Several words count only if each has
 * a capital or a digit, so that "Not supported by older browsers" stays the user's own text.
 */
const unlistedName = (() => {
  const word = String.raw`(?:[^\s,.]|[,.](?=\S))+`;
  const capitalized = String.raw`(?=\S*[\p{Lu}\p{N}])${word}`;
  const anonymous = String.raw`the (?:anonymous \w+|\w+ in ${word})`;
  return new RegExp(`^(?:"[^"]*"|${anonymous}|${capitalized}(?: ${capitalized})*|${word})`, "u");
})();

/** A name that would pass for prose, such as that of the file `old till.ts`, goes in quotes. */
export function asReadable(name: string): string {
  const escaped = escapeMarkdown(name);
  return unlistedName.exec(escaped)?.[0] === escaped
    ? name
    : `"${name.replace(/[\s\p{Cc}]+/gu, " ").replaceAll('"', "'")}"`;
}

function readNote(text: string, tag: DocTag, labels: readonly string[]): WrittenNote | undefined {
  // Stars that start a line become blanks, so that the words keep their positions.
  const bare = text.slice(tag.textStart, tag.end).replace(/(?<=[\r\n][ \t]*)\*/g, " ");
  const words = [...bare.matchAll(/\S+/g)];
  let rest = words.map(([word]) => word).join(" ");
  const take = (pattern: RegExp): string | undefined => {
    const [found] = pattern.exec(rest) ?? [];
    rest = rest.slice(found?.length ?? 0);
    return found;
  };
  const takeName = (): string | undefined => {
    const label = labels.find(
      (one) =>
        rest.startsWith(escapeMarkdown(one)) &&
        /^([,.]| or | and |$)(?<![,.](?=\S))/.test(rest.slice(escapeMarkdown(one).length)),
    );
    if (label !== undefined) rest = rest.slice(escapeMarkdown(label).length);
    const name = label === undefined ? take(unlistedName) : undefined;
    return label ?? (name && unescapeMarkdown(name));
  };
  const takeSentence = (start: RegExp): string[] => {
    const [before, names] = [rest, [] as string[]];
    for (let more = take(start); more !== undefined; more = take(/^(,? (or|and) |, )/)) names.push(takeName() ?? "");
    if (names.length > 0 && !names.includes("") && take(/^(\.( |$)|$)/) !== undefined) return names;
    rest = before;
    return [];
  };
  const note = { lacking: takeSentence(/^Not supported by /), partial: takeSentence(/^Only partly supported by /) };
  const last = words[words.length - 1 - (rest === "" ? 0 : rest.split(" ").length)];
  return last && { ...note, tag, end: tag.textStart + last.index + last[0].length };
}
