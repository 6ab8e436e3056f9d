// Guesses Prettier's options from the text that it wrote. A guess counts only once Prettier has accepted the text under it.
import type { Options } from "prettier";

/** For each option, what the text looks like under each of its values. The first value is Prettier's default. */
const signs: { readonly [Name in keyof Options]: readonly (readonly [Options[Name], RegExp])[] } = {
  useTabs: [
    [false, /^ {2}/gm],
    [true, /^\t/gm],
  ],
  tabWidth: [
    [2, /^(\S.*)?\{\n+ {2}\S/gm],
    [4, /^(\S.*)?\{\n+ {4}\S/gm],
  ],
  semi: [
    [true, /;$/gm],
    [false, /^\s*(import|export|const|let|return|throw) .*[\w)\]"'`]$/gm],
  ],
  singleQuote: [
    [false, /[ ([]"[^"'\n]*"/g],
    [true, /[ ([]'[^"'\n]*'/g],
  ],
  bracketSpacing: [
    [true, /[ (<]\{ [\w.]/g],
    [false, /[ (<]\{[\w.]/g],
  ],
  arrowParens: [
    ["always", /\(\w+\) =>/g],
    ["avoid", /(\(|[,=] |async )\w+ =>/g],
  ],
};

const usualWidths = [80, 100, 120];

/** Leaves out each option of which the text has no sign. */
export function optionsShownBy(text: string): Options {
  const code = codeOf(text);
  const count = (sign: RegExp): number => code.match(sign)?.length ?? 0;
  const shown = Object.entries(signs).flatMap(([name, values]): [string, unknown][] => {
    const counts = (values as [unknown, RegExp][]).map(([value, sign]) => ({ value, times: count(sign) }));
    const [most] = counts.filter(({ times }) => times > 0).sort((a, b) => b.times - a.times);
    return most ? [[name, most.value]] : [];
  });
  const [argumentsWith, argumentsWithout] = [count(/,\n\s*\)/g), count(/,\n.*[^,(\s]\n\s*\)/g)];
  const [itemsWith, itemsWithout] = [count(/,\n\s*[\]}]/g), count(/,\n.*[^,;{[\s]\n\s*[\]}]/g)];
  if (argumentsWith > argumentsWithout) shown.push(["trailingComma", "all"]);
  else if (itemsWithout > itemsWith) shown.push(["trailingComma", "none"]);
  else if (argumentsWithout > 0) shown.push(["trailingComma", "es5"]);
  return Object.fromEntries(shown);
}

/** The usual widths that a text may have been wrapped at, the narrowest first. */
export function widthsFor(text: string): number[] {
  // Prettier cannot break a string, so a line that has a long one says little.
  const lengths = codeOf(text)
    .split("\n")
    .flatMap((line) => (/`|\/[/*]|["'][^"']{20,}["']|^import /.test(line) ? [] : [line.length]));
  return usualWidths.filter((width) => lengths.filter((length) => length > width).length <= lengths.length / 100);
}

/** Without the lines that hold only a comment, which Prettier leaves as they were written. */
function codeOf(text: string): string {
  return text.replaceAll("\r", "").replace(/^[ \t]*(\/\/|\/?\*).*\n/gm, "");
}
