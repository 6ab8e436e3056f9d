import { fork } from "node:child_process";
import type * as vscode from "vscode";
import type { ScanMessage, ScanRequest, ScanResult } from "../../protocol";
import { plainMessage } from "../basics/messages";

export interface ScanEnd {
  /** Undefined if the scan was cancelled or failed. */
  readonly result?: ScanResult;
  readonly notes: readonly string[];
}

/** Runs the engine over whole folders, in a process of its own. */
export function runScan(
  server: string,
  request: ScanRequest,
  log: vscode.LogOutputChannel,
  progress: vscode.Progress<{ message: string; increment: number }>,
  token: vscode.CancellationToken,
): Promise<ScanEnd> {
  const child = fork(server, ["--scan"], { execArgv: [], stdio: ["ignore", "ignore", "pipe", "ipc"] });
  token.onCancellationRequested(() => child.kill());
  child.stderr?.on("data", (text: Buffer) => log.error(text.toString()));
  const notes: string[] = [];
  let done = 0;
  let result: ScanResult | undefined;
  child.on("message", (message: ScanMessage) => {
    if (message.kind === "result") result = message;
    else if (message.kind === "note") notes.push(message.text);
    else {
      progress.report({ message: plainMessage(message.text), increment: (message.done - done) * 100 });
      done = message.done;
    }
  });
  child.send(request);
  return new Promise((resolve) => {
    const end = (): void => {
      if (token.isCancellationRequested) resolve({ notes: [] });
      else resolve({ result, notes: result ? notes : ["The scan stopped early. The log says why.", ...notes] });
    };
    child.on("error", end).on("close", end);
  });
}
