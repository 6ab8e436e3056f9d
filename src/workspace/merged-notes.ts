import { groupBy, list, plural, unique } from "../engine";

/** Enough of a note's end to tell its kind. Paths and names stand before that. */
const closingWords = 4;

/** One line for each kind of note about tsconfigs. In a monorepo, one cause gives the same note for every package. */
export function mergedNotes(notes: readonly string[]): string[] {
  const configIn = (note: string): string | undefined => /[^\s']*[tj]sconfig[^\s']*\.json/.exec(note)?.[0];
  const kinds = groupBy(notes, (note) => (configIn(note) ? note.split(" ").slice(-closingWords).join(" ") : note));
  return [...kinds.values()].flatMap(([first = "", ...others]) => {
    const configs = unique(others.flatMap((note) => configIn(note) ?? [])).filter((path) => path !== configIn(first));
    return configs.length > 0
      ? `${first} The same goes for ${plural(configs.length, "more project")}: ${list(configs, 3)}.`
      : [first, ...others];
  });
}
