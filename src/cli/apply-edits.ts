// Writes an edit, hands it to the commands that the user named, and takes it back if one of them fails.
import { setImmediate } from "node:timers/promises";
import { InvalidArgumentError, Option } from "commander";
import type { FileEdit } from "../engine";
import { formatted } from "../formatting";
import { Interruption } from "../workspace/errors";
import { writeEdits } from "../workspace/write";
import { note } from "./terminal";
import { runCommand } from "./user-command";

export interface Tools {
  readonly formatWith?: string | undefined;
  readonly verify?: string | undefined;
}

export interface Applied {
  /** What is on disk now, as formatted. Empty after a failure. */
  readonly edits: readonly FileEdit[];
  /** Why the edit was taken back. */
  readonly failure?: string;
}

export const formatWithOption = (): Option =>
  commandOption("--format-with", "format the written files with this command, which gets them as arguments");
export const verifyOption = (): Option =>
  commandOption("--verify", "run this command after writing, and undo the edit if it fails");

function commandOption(flag: string, description: string): Option {
  return new Option(`${flag} <command>`, description).argParser((command) => {
    // An unset variable in a script must not pass for a check that succeeded.
    if (command.trim() === "") throw new InvalidArgumentError("The command is empty.");
    return command.trim();
  });
}

const signals = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Takes the engine's edits, unformatted. Either all of them stand afterwards, or none. Ctrl-C throws an `Interruption`. */
export async function applyEdits(root: string, files: readonly FileEdit[], tools: Tools): Promise<Applied> {
  const { formatWith, verify } = tools;
  let edits = formatWith ? files : formatted(files);
  if (edits.length === 0) return { edits };

  const stop = new AbortController();
  const interrupt = (): void => stop.abort();
  const run = async (flag: string, command: string, fileNames: readonly string[]): Promise<string | undefined> => {
    note(`Running ${command}`);
    const failure = await runCommand(command, fileNames, stop.signal);
    return failure && `${flag} failed: '${command}' ${failure}.`;
  };
  for (const signal of signals) process.on(signal, interrupt);
  try {
    const written = writeEdits(root, edits);
    let failure: string | undefined;
    try {
      if (formatWith) {
        const fileNames = edits.map(({ fileName }) => fileName);
        failure = await run("--format-with", formatWith, fileNames);
      }
      edits = written.read().filter(({ before, after }) => before !== after);
      if (verify && !failure) failure = await run("--verify", verify, []);
    } catch (error) {
      written.undo();
      throw error;
    }
    // A signal that came during the write is delivered in the event loop's next full turn.
    await setImmediate();
    await setImmediate();
    if (!failure && !stop.signal.aborted) return { edits };

    const copies = written.undo();
    const state = copies ? `Files that changed meanwhile were copied to ${copies} first.` : "No file was changed.";
    if (stop.signal.aborted) throw new Interruption(`Interrupted, and the edit was taken back. ${state}`);
    return { edits: [], failure: `${failure} The edit was taken back. ${state}` };
  } finally {
    for (const signal of signals) process.off(signal, interrupt);
  }
}
