import { fork, type ChildProcess } from "node:child_process";
import type * as vscode from "vscode";
import type { OptionsResult, ScanMessage, ScanRequest, ScanResult } from "../../protocol";
import { foldersOnDisk } from "../basics/documents";
import { plainMessage } from "../basics/messages";
import { settingsFor } from "../basics/settings";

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
  const child = start(server, request, log);
  token.onCancellationRequested(() => child.kill());
  const notes: string[] = [];
  let done = 0;
  let result: ScanResult | undefined;
  child.on("message", (message: ScanMessage) => {
    if (message.kind === "result") result = message;
    else if (message.kind === "note") notes.push(message.text);
    else if (message.kind === "progress") {
      progress.report({ message: plainMessage(message.text), increment: (message.done - done) * 100 });
      done = message.done;
    }
  });
  return new Promise((resolve) => {
    const end = (): void => {
      if (token.isCancellationRequested) resolve({ notes: [] });
      else resolve({ result, notes: result ? notes : ["The scan stopped early. The log says why.", ...notes] });
    };
    child.on("error", end).on("close", end);
  });
}

/** Undefined if the process failed. */
export function readOptions(
  server: string,
  request: ScanRequest,
  log: vscode.LogOutputChannel,
): Promise<OptionsResult | undefined> {
  return new Promise((resolve) => {
    const end = (): void => resolve(undefined);
    start(server, request, log).on("message", resolve).on("error", end).on("close", end);
  });
}

function start(server: string, request: ScanRequest, log: vscode.LogOutputChannel): ChildProcess {
  const child = fork(server, ["--scan"], { execArgv: [], stdio: ["ignore", "ignore", "pipe", "ipc"] });
  child.stderr?.on("data", (text: Buffer) => log.error(text.toString()));
  child.send(request);
  return child;
}

/** The workspace's folders with their settings, as they are now. */
export function scanRequest(): ScanRequest {
  return { folders: foldersOnDisk().map(({ fsPath }) => fsPath), settings: foldersOnDisk().map(settingsFor) };
}
