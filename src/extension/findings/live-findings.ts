import * as vscode from "vscode";
import { onSourceChange } from "../basics/disk-changes";
import { documentAt, sourceName, topOf } from "../basics/documents";
import { QuietTimer } from "../basics/quiet-timer";
import type { Engine } from "../engine-client/engine";
import type { Findings } from "./findings";

/** Longer than the gap between keystrokes, and than TypeScript's own wait, so that its errors come first. */
const quietMilliseconds = 500;

/** Keeps the findings of the files that have a tab up to date. A change to one file can change those of any other. */
export function registerLiveFindings(engine: Engine, findings: Findings): vscode.Disposable {
  const timer = new QuietTimer(quietMilliseconds, async (token) => {
    const uris = shownFiles();
    findings.keepLive(uris);
    for (const uri of uris) {
      // A tab that a reload has restored has no document yet, and one whose file is gone has nothing to report.
      const document = await documentAt(uri);
      const response = document && (await engine.ask("findings", topOf(document), {}, token));
      if (token.isCancellationRequested) return;
      // No answer is not the same as no findings, so then the scan's show.
      findings.setLive(uri, response?.findings);
    }
  });
  const { trigger } = timer;
  trigger();
  return vscode.Disposable.from(
    timer,
    onSourceChange(trigger),
    engine.onDidChange(trigger),
    vscode.window.onDidChangeVisibleTextEditors(trigger),
    vscode.window.tabGroups.onDidChangeTabs(({ opened, closed }) => opened.length + closed.length > 0 && trigger()),
  );
}

/** The visible ones come first. */
function shownFiles(): vscode.Uri[] {
  const inputs = vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs.map(({ input }) => input));
  const uris = [
    ...vscode.window.visibleTextEditors.map(({ document }) => document.uri),
    ...inputs.flatMap((input) => (input instanceof vscode.TabInputText ? [input.uri] : [])),
  ].filter(({ scheme, path }) => scheme === "file" && sourceName.test(path));
  return [...new Map(uris.map((uri) => [uri.toString(), uri])).values()];
}
