import * as vscode from "vscode";
import { onDiskChange } from "../basics/disk-changes";
import { isSource, topOf } from "../basics/documents";
import type { Engine } from "../engine-client/engine";
import type { Findings } from "./findings";
import { QuietTimer } from "../basics/quiet-timer";

/** Longer than the gap between keystrokes, and than TypeScript's own wait, so that its errors come first. */
const quietMilliseconds = 500;
/** tsserver has watchers of its own, which may hear of a change on disk later than the editor does. */
const diskMilliseconds = 2500;

/** Keeps the findings of the files that have a tab up to date. A change to one file can change those of any other. */
export function registerLiveFindings(engine: Engine, findings: Findings): vscode.Disposable {
  const timer = new QuietTimer(quietMilliseconds, async (token) => {
    const documents = shownDocuments();
    findings.keepLive(documents.map(({ uri }) => uri));
    for (const document of documents) {
      const response = await engine.ask("findings", topOf(document), {}, token);
      if (token.isCancellationRequested) return;
      // No answer is not the same as no findings, so then the scan's show.
      findings.setLive(document, response?.findings);
    }
  });
  const { trigger } = timer;
  const diskTimer = new QuietTimer(diskMilliseconds, trigger);
  trigger();
  return vscode.Disposable.from(
    timer,
    diskTimer,
    onDiskChange(diskTimer.trigger),
    engine.onDidChange(trigger),
    vscode.window.onDidChangeVisibleTextEditors(trigger),
    vscode.window.tabGroups.onDidChangeTabs(({ opened, closed }) => opened.length + closed.length > 0 && trigger()),
    vscode.workspace.onDidChangeTextDocument(
      ({ document, contentChanges }) => contentChanges.length > 0 && isSource(document) && trigger(),
    ),
  );
}

/** The visible ones come first. */
function shownDocuments(): vscode.TextDocument[] {
  const inputs = vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs.map(({ input }) => input));
  const withTab = new Set(
    inputs.flatMap((input) => (input instanceof vscode.TabInputText ? [input.uri.toString()] : [])),
  );
  return [
    ...new Set([
      ...vscode.window.visibleTextEditors.map(({ document }) => document),
      ...vscode.workspace.textDocuments.filter(({ uri }) => withTab.has(uri.toString())),
    ]),
  ].filter(isSource);
}
