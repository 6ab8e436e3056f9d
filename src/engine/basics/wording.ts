/** "a, b and c", cut short after `most` items. */
export function list(items: readonly string[], most = 4): string {
  const shown = items.length > most + 1 ? [...items.slice(0, most), `${items.length - most} more`] : items;
  return shown.length < 2 ? shown.join("") : `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}`;
}

export function quoted(names: readonly string[]): string {
  return list(names.map((name) => `'${name}'`));
}

export function plural(count: number, one: string, many = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`;
}

/** The words of an identifier, in lower case: "readHTMLFile" gives read, html, file. */
export function wordsOf(name: string): string[] {
  return spelledWordsOf(name).map((word) => word.toLowerCase());
}

/** The words of an identifier as they are written: read, HTML, File. A number stays on its word, as in S3 and 2D. */
export function spelledWordsOf(name: string): string[] {
  return name.match(/\d*(\p{Lu}+(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{Lo}]+)(\d+(?!\d|\p{Lu}(?!\p{Ll})))?/gu) ?? [];
}

export function capitalize(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}

/** "a Stream", "an EntityManager", "an IStore", "an SQLReader" */
export function withArticle(name: string): string {
  return /^([AEIO]|U(?!s[aei]|ni|ti|ri|\p{Lu})|[FHLMNRSX]\p{Lu})/u.test(capitalize(name)) ? `an ${name}` : `a ${name}`;
}
