import { entriesOf } from "../surroundings/listing";
import { normalize } from "../surroundings/paths";

/** The files with a matching name in and below a folder, innermost first. Links are not followed. */
export function filesUnder(folder: string, name: RegExp): string[] {
  const entries = entriesOf(folder);
  const folders = entries.filter(
    (entry) => entry.isDirectory() && !/^(\.|node_modules$|bower_components$)/.test(entry.name),
  );
  const own = entries.filter((entry) => !entry.isDirectory() && name.test(entry.name));
  return [
    ...folders.flatMap((entry) => filesUnder(normalize(folder, entry.name), name)),
    ...own.map((entry) => normalize(folder, entry.name)),
  ];
}
