import * as vscode from "vscode";
import type { OptionsResult } from "../../protocol";
import { onDiskChange } from "../basics/disk-changes";
import { relativeName } from "../basics/documents";
import { plainMessage } from "../basics/messages";
import { QuietTimer } from "../basics/quiet-timer";
import { optionNames } from "../basics/settings";
import type { Findings } from "./findings";
import { readOptions, scanRequest } from "./scan-process";

const quietMilliseconds = 300;

/** After a change of options, hides the scan's findings of rules that are off, and says if a new setting has no effect. */
export function registerOptionsCheck(
  server: string,
  findings: Findings,
  log: vscode.LogOutputChannel,
): vscode.Disposable {
  let changes: vscode.ConfigurationChangeEvent[] = [];
  const timer = new QuietTimer(quietMilliseconds, async (token) => {
    const result = await readOptions(server, { ...scanRequest(), optionsFor: findings.scannedFiles }, log);
    if (!result || token.isCancellationRequested) return;
    findings.setOff(result.off);
    const overridden = result.overridden.find(({ setting }) =>
      changes.some((change) => change.affectsConfiguration(`capabilities.${setting.split(".")[0]}`)),
    );
    changes = [];
    if (overridden) await tellOverridden(overridden);
  });
  return vscode.Disposable.from(
    timer,
    onDiskChange(({ uri }) => findings.state !== "none" && /config[^/]*\.json$/.test(uri.path) && timer.trigger()),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (!optionNames.some((name) => change.affectsConfiguration(`capabilities.${name}`))) return;
      changes.push(change);
      timer.trigger();
    }),
  );
}

async function tellOverridden({ config, setting }: OptionsResult["overridden"][number]): Promise<void> {
  const name = relativeName(config);
  const message = `The setting capabilities.${setting} has no effect under ${name}, whose ts-capabilities entry overrides it.`;
  if (await vscode.window.showWarningMessage(plainMessage(message), "Open the tsconfig"))
    await vscode.window.showTextDocument(vscode.Uri.file(config));
}
