// The few words of some dictionaries that the engine needs. All of them would add megabytes to every bundle.
import { readFileSync } from "node:fs";
import nspell from "nspell";

export function words() {
  const [aff, dic] = ["aff", "dic"].map((part) => readFileSync(`node_modules/dictionary-en/index.${part}`));
  const all = new Set(Object.keys(nspell(aff, dic).data).filter((word) => /^[a-z]{2,}$/.test(word)));
  const doubles = (word) => /[^aeiou][aeiou][^aeiouwxy]$/.test(word) && all.has(`${word}${word.at(-1)}ing`);
  // "Noting" belongs to "note", and makes no verb of "not".
  const isPlain = (word) =>
    all.has(`${word.replace(/(?<=[^eo])e$/, "")}ing`) &&
    !(/(^|[^aeiou])[aeiou][^aeiouwxy]$/.test(word) && all.has(`${word}e`));
  const hasThirdPerson = (word) =>
    [`${word}s`, `${word}es`, word.replace(/y$/, "ies")].some((form) => form !== word && all.has(form));
  const verbs = [...all]
    .filter((word) => /[aeiouy].|[aiouy]$/.test(word) && hasThirdPerson(word) && (doubles(word) || isPlain(word)))
    .sort();
  // A spelling dictionary lacks "closable", and only programmers say "iterable" and "resizable".
  const more = ["word-list/words.txt", "typescript/lib/lib.dom.d.ts"].flatMap(
    (path) => readFileSync(`node_modules/${path}`, "utf8").match(/\b[a-z]+ble\b/g) ?? [],
  );
  return {
    verbs: verbs.join(" "),
    doubling: verbs.filter((verb) => doubles(verb) && !isPlain(verb)).join(" "),
    actions: verbs
      .filter(
        (verb) =>
          /(ate|ct|ize)$/.test(verb) && all.has(verb.replace(/(ize)$|e?$/, (_, ize) => (ize ? "ization" : "ion"))),
      )
      .join(" "),
    adjectives: [...new Set([...all, ...more])]
      .filter((word) => /..[ai]ble$/.test(word))
      .sort()
      .join(" "),
  };
}
