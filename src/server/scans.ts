import { readOptions, ruleIds } from "../engine";
import type { ReportedFinding, ScanMessage, ScanRequest } from "../protocol";
import { InputError } from "../workspace/errors";
import { scan } from "../workspace/scan";
import { Workspace } from "../workspace/workspace";

function send(message: ScanMessage, then?: () => void): void {
  process.send?.(message, () => then?.());
}

/** Scans each folder. One that cannot be read is named, and the others are still scanned. */
export function answer({ folders, settings }: ScanRequest): void {
  const note = (text: string): void => send({ kind: "note", text });
  let findings: ReportedFinding[] = [];
  let files = 0;
  for (const [index, folder] of folders.entries()) {
    const { options, problems } = readOptions(settings[index], ruleIds);
    for (const problem of problems) note(`In the capabilities settings, ${problem}.`);
    const workspace = new Workspace(note, options);
    try {
      process.chdir(folder);
      const result = scan(workspace, workspace.select(folder), (text, done) =>
        send({ kind: "progress", text, done: (index + done) / folders.length }),
      );
      findings = findings.concat(result.findings);
      files += result.files;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      note(error.message);
    }
  }
  send({ kind: "result", findings, files }, () => process.disconnect());
}
