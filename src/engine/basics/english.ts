import pluralize from "pluralize";
import { stemmer } from "stemmer";
import { writingVerbs } from "./verbs";
import words from "./words.json";

// Every function here takes and gives words in lower case. `npm run generate` writes words.json from dictionaries.

const stems = new Map<string, string>();

/** Enough of a word to match "write" with "writable" and "writing", and "child" with "children". */
export function stemOf(word: string): string {
  let stem = stems.get(word);
  if (stem === undefined) {
    // The stemmer takes "able" only off long words, and leaves the "e" on short ones.
    const singular = word.length > 3 ? pluralize.singular(word) : word;
    stem = stemmer(singular.replace(/(?<=...)[ai]ble$/, "ing")).replace(/(?<=..)e$/, "");
    stems.set(word, stem);
  }
  return stem;
}

export function singularOf(word: string): string {
  return word.endsWith("s") && word.length > 3 ? pluralize.singular(word) : word;
}

export function pluralOf(word: string): string {
  return pluralize.plural(word);
}

const lists: Partial<Record<keyof typeof words, ReadonlySet<string>>> = {};

function isListed(list: keyof typeof words, word: string): boolean {
  return (lists[list] ??= new Set(words[list].split(" "))).has(word);
}

export function isVerb(word: string): boolean {
  const forms = [word, word.replace(/^(un|re|de|pre)/, "")];
  return forms.some((form) => isListed("verbs", form) || writingVerbs.has(form)) || /..(ize|ise|ify)$/.test(word);
}

/** The verb behind "writing", "locked" or "write". */
export function verbBehind(word: string): string | undefined {
  if (isListed("verbs", word)) return word;
  const [, cut = "", ending = ""] = /^(.{3,})(ing|ed)$/.exec(word) ?? [];
  return [`${cut}e`, cut, cut.slice(0, -1)].find(
    (verb) => isListed("verbs", verb) && beforeVowel(verb) + ending === word,
  );
}

/** A verb as it is spelled before "ing" and "able": "dragg", "writ". */
function beforeVowel(verb: string): string {
  return isListed("doubling", verb) ? verb + verb.slice(-1) : verb.replace(/(?<=[^eo])e$/, "");
}

/** "dragging" for "drag" and "emulation" for "emulate", where the dictionary has the verb. */
export function actionOf(verb: string): string | undefined {
  if (isListed("actions", verb)) return beforeVowel(verb) + (verb.endsWith("ize") ? "ation" : "ion");
  return isListed("verbs", verb) ? `${beforeVowel(verb)}ing` : undefined;
}

/** "disposable" for "dispose", where the dictionary has that word. */
export function adjectiveOf(verb: string): string | undefined {
  const forms = [regularAdjectiveOf(verb), `${verb}able`, `${beforeVowel(verb)}ible`];
  return isListed("verbs", verb) ? forms.find((form) => isListed("adjectives", form)) : undefined;
}

/** "seekable" for "seek", whether or not the dictionary has it. */
export function regularAdjectiveOf(verb: string): string {
  return `${/[cg]e$/.test(verb) ? verb : beforeVowel(verb).replace(/ify$/, "ifi")}able`;
}
