// What the formatter's thread has to know of the disk. It is read here, where the compiler can parse a script.
import { dirname, join } from "node:path";
import type { FileEdit } from "../engine";
import { entriesOf } from "../surroundings/listing";
import { configFor, type Config } from "./config";
import { textOf } from "./config-files";

export interface FileJob extends FileEdit {
  readonly config: Config | undefined;
  /** Text from the files beside it, where no config gives the line width. */
  readonly sample: string;
}

const sampleFiles = 12;
const charactersPerFile = 8000;

export function jobFor(edit: FileEdit): FileJob {
  const config = configFor(edit.fileName);
  const folder = dirname(edit.fileName);
  const sample = (config && config.source !== "data" ? entriesOf(folder) : [])
    .filter(({ name }) => /(?<!\.d)\.[cm]?tsx?$/.test(name))
    .slice(0, sampleFiles)
    .map(({ name }) => textOf(join(folder, name))?.slice(0, charactersPerFile));
  return { ...edit, config, sample: sample.join("\n") };
}
