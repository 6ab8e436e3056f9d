import { setTimeout as sleep } from "node:timers/promises";
import * as vscode from "vscode";
import type { Gives, Referral, RequestName, Takes } from "../../protocol";
import { foldersOnDisk, isSource, topOf, type Cursor } from "../basics/documents";
import { LanguageServer } from "./language-server";
import { setting, settingsFor } from "../basics/settings";
import { askPlugin, connectPlugin } from "./tsserver";

type Mode = "plugin" | "server";

/** A tsserver that is starting or restarting cannot answer at once. */
const probesAtChoice = 4;
const betweenProbesMilliseconds = 750;

/** Sends each request to where the engine runs: the plugin in VS Code's tsserver, else the language server. */
export class Engine implements vscode.Disposable {
  mode: Mode | undefined;
  private readonly changed = new vscode.EventEmitter<void>();
  /** Fires when answers may differ though no file has changed. */
  readonly onDidChange = this.changed.event;
  private readonly server: LanguageServer;
  private readonly disposables: vscode.Disposable[];
  private choice: Promise<Mode> | undefined;
  /** VS Code has a tsserver, and the plugin did not answer in it. */
  private lacksPlugin = false;

  constructor(
    module: string,
    private readonly log: vscode.LogOutputChannel,
  ) {
    this.server = new LanguageServer(module, log, () => this.changed.fire());
    this.disposables = [
      this.changed,
      vscode.workspace.onDidChangeWorkspaceFolders(() => this.changed.fire()),
      vscode.window.onDidChangeActiveTextEditor((editor) => editor && this.lookForPlugin(editor.document)),
      vscode.extensions.onDidChange(() => this.chooseAgain()),
      vscode.workspace.onDidChangeConfiguration((event) => {
        if (["capabilities", "js/ts", "typescript"].some((section) => event.affectsConfiguration(section)))
          this.chooseAgain();
      }),
      vscode.commands.registerCommand("capabilities.restart", async () => {
        await this.server.stop();
        this.chooseAgain();
      }),
    ];
    // At once, so that the plugin has no time to report what the extension will.
    connectPlugin().catch((error: unknown) =>
      log.warn(`VS Code's TypeScript features did not start: ${String(error)}`),
    );
  }

  /** Undefined where there is nothing to say, or no answer came. */
  async ask<N extends RequestName>(
    name: N,
    cursor: Cursor,
    request: Takes<N>,
    token?: vscode.CancellationToken,
  ): Promise<Gives<N> | undefined> {
    return this.demand(name, cursor, request, token).catch(() => undefined);
  }

  /** Undefined where there is nothing to say. Rejects where no answer came. */
  async demand<N extends RequestName>(
    name: N,
    cursor: Cursor,
    request: Takes<N>,
    token?: vscode.CancellationToken,
  ): Promise<Gives<N> | undefined> {
    if (!isSource(cursor.document)) return undefined;
    const choice = (this.choice ??= this.choose(cursor));
    const mode = await choice;
    let response: unknown;
    try {
      response = await this.send(mode, name, cursor, request, token);
    } catch (error) {
      if (token?.isCancellationRequested) throw error;
      this.log.warn(`The ${mode} did not answer '${name}': ${String(error)}`);
      if (mode === "server") throw error;
      // tsserver may have restarted, changed its version or been switched off.
      if (this.choice === choice) this.choice = undefined;
      response = await this.send(await (this.choice ??= this.choose(cursor)), name, cursor, request, token);
    }
    if (token?.isCancellationRequested) throw new vscode.CancellationError();
    if ((response as Referral | undefined)?.needsWorkspace) {
      response = await this.send("server", name, cursor, request, token);
    }
    return response as Gives<N> | undefined;
  }

  private send(
    mode: Mode,
    name: RequestName,
    cursor: Cursor,
    request: object,
    token?: vscode.CancellationToken,
  ): Promise<unknown> {
    const { uri } = cursor.document;
    const settings = settingsFor(uri);
    if (mode === "server") return this.server.ask(name, cursor, { ...request, settings }, token);
    const at = { file: uri.fsPath, line: cursor.position.line + 1, offset: cursor.position.character + 1 };
    const folder = vscode.workspace.getWorkspaceFolder(uri)?.uri.fsPath;
    const folders = foldersOnDisk().map(({ fsPath }) => fsPath);
    return askPlugin(name, { ...request, ...at, settings, folder, folders }, token);
  }

  private chooseAgain(): void {
    this.choice = undefined;
    this.changed.fire();
  }

  /** No event tells that the user has picked another version of TypeScript, or that a tsserver is back. */
  private async lookForPlugin(document: vscode.TextDocument): Promise<void> {
    if (this.lacksPlugin && isSource(document) && (await this.pluginAnswers(document, 1))) this.chooseAgain();
  }

  private async choose({ document }: Cursor): Promise<Mode> {
    const wantedNow = (): Mode | "auto" => setting<Mode | "auto">("mode") ?? "auto";
    const hasTsserver = await connectPlugin().catch(() => false);
    this.lacksPlugin = wantedNow() === "auto" && hasTsserver && !(await this.pluginAnswers(document, probesAtChoice));
    // The setting may have changed while a tsserver that is starting took its time.
    const wanted = wantedNow();
    if (wanted !== "auto") return this.use(wanted, "capabilities.mode says so");
    if (!hasTsserver) return this.use("server", "VS Code runs no tsserver");
    if (this.lacksPlugin) return this.use("server", "tsserver does not run the plugin");
    return this.use("plugin", "tsserver runs it");
  }

  private use(mode: Mode, why: string): Mode {
    if (mode === this.mode) return mode;
    this.log.info(`Using the ${mode}: ${why}.`);
    this.mode = mode;
    if (mode === "plugin") void this.server.stop();
    return mode;
  }

  private async pluginAnswers(document: vscode.TextDocument, probes: number): Promise<boolean> {
    for (let probe = 1; probe <= probes; probe++) {
      try {
        await this.send("plugin", "at", topOf(document), {});
        return true;
      } catch {
        if (probe < probes) await sleep(betweenProbesMilliseconds);
      }
    }
    return false;
  }

  dispose(): void {
    void this.server.stop();
    for (const disposable of this.disposables) disposable.dispose();
  }
}
