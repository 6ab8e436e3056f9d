import type { ReportedFinding, ScanMessage, ScanRequest } from "../protocol";
import { Coverage } from "../workspace/coverage";
import { InputError } from "../workspace/errors";
import { mergedNotes } from "../workspace/merged-notes";
import { innermost } from "../surroundings/paths";
import { scan } from "../workspace/scan";
import { EditorWorkspace } from "./editor-workspace";
import { optionsIn } from "./options";

function send(message: ScanMessage, then?: () => void): void {
  process.send?.(message, () => then?.());
}

/** Scans each folder. One that cannot be read is named, and the others are still scanned. */
export function scanFolders({ folders, settings, optionsFor }: ScanRequest): void {
  if (optionsFor)
    return send({ kind: "options", ...optionsIn(folders, settings, optionsFor) }, () => process.disconnect());
  const notes: string[] = [];
  const note = (text: string): void => void notes.push(text);
  let findings: ReportedFinding[] = [];
  let files = 0;
  let outside: string[] = [];
  const coverage = new Coverage();
  for (const [index, folder] of folders.entries()) {
    const workspace = new EditorWorkspace(note, { settings: settings[index] }, "findings");
    try {
      process.chdir(folder);
      // Where one folder lies in another, a file is scanned once, under the settings that the editor gives it.
      const selections = workspace.select(folder).map(({ config }) => ({
        config,
        includes: (fileName: string) => innermost(folders, fileName) === folder,
      }));
      const result = scan(workspace, coverage.follow(selections), (text, done) =>
        send({ kind: "progress", text, done: (index + done) / folders.length }),
      );
      findings = findings.concat(result.findings);
      files += result.files;
      outside = outside.concat(
        coverage.outside(folder, selections).filter((path) => innermost(folders, path) === folder),
      );
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      note(error.message);
    }
  }
  for (const text of mergedNotes(notes)) send({ kind: "note", text });
  send(
    {
      kind: "result",
      findings,
      files,
      read: [...coverage.read],
      outside: outside.filter((path) => !coverage.read.has(path)),
    },
    () => process.disconnect(),
  );
}
