import gerunds from "english-verbs-gerunds/dist/gerunds.json";
import pluralize from "pluralize";
import { stemmer } from "stemmer";
import everydayVerbs from "verb-corpus/generated/complete.json";
import programmingVerbs from "verb-corpus/generated/programming.json";
import { writingVerbs } from "./verbs";

// Every function here takes and gives words in lower case.

const stems = new Map<string, string>();

/** Enough of a word to match "write" with "writable" and "writing", and "index" with "indices". */
export function stemOf(word: string): string {
  let stem = stems.get(word);
  if (stem === undefined) {
    // The stemmer takes "able" only off long words, and leaves the "e" on short ones.
    stem = stemmer(singularOf(word).replace(/(?<=...)[ai]ble$/, "ing")).replace(/(?<=..)e$/, "");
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

let verbs: ReadonlySet<string> | undefined;

function isListedVerb(word: string): boolean {
  return (verbs ??= new Set([...everydayVerbs, ...programmingVerbs, ...writingVerbs])).has(word);
}

export function isVerb(word: string): boolean {
  return isListedVerb(word) || /..(ize|ise|ify|rate)$/.test(word) || isListedVerb(word.replace(/^(un|re|de|pre)/, ""));
}

/** The verb that another one undoes: "install" for "uninstall". Any other verb stands for itself. */
export function undoneBy(verb: string): string {
  const rest = verb.replace(/^(un|dis)(?=....)/, "");
  return isListedVerb(rest) ? rest : verb;
}

/** The verb behind "writing", "writes" or "write". */
export function verbBehind(word: string): string | undefined {
  const cut = word.replace(/(?<=...)(ing|ed|s)$/, "");
  return (cut === word ? [word] : [`${cut}e`, cut, cut.slice(0, -1)]).find(
    (verb) => isVerb(verb) && (!word.endsWith("ing") || `${beforeVowel(verb)}ing` === word),
  );
}

/** A verb as it is spelled before "ing", "er" and "able": "dragg", "writ". American spelling leaves "cancel" alone. */
function beforeVowel(verb: string): string {
  const doubled = verb + verb.slice(-1);
  const doubles = (gerunds as Record<string, unknown>)[verb] === `${doubled}ing` && !verb.endsWith("el");
  return doubles ? doubled : verb.replace(/(?<=[^e])e$/, "");
}

/** "seekable" for "seek". */
export function ableOf(verb: string): string {
  if (/[ai]ble$/.test(verb)) return verb;
  if (/[cg]e$/.test(verb)) return `${verb}able`;
  return `${beforeVowel(verb.replace(/(?<=^(iter|mut))ate$/, "")).replace(/ify$/, "ifi")}able`;
}

/** "reader" for "read", "creator" for "create". */
export function doerOf(verb: string): string {
  const isLatin = /(?<!upd)ate$|[aeu]ct$|cute$|(cess|press|edit|visit|cept)$/.test(verb);
  return `${beforeVowel(verb).replace(/(?<=[^aeiou])y$/, "i")}${isLatin ? "or" : "er"}`;
}
