import * as vscode from "vscode";
import type * as Client from "vscode-languageclient/node";
import { methodOf, type RequestName } from "../../protocol";
import { sourceFiles, type Cursor } from "../basics/documents";
import { plainMessage } from "../basics/messages";

/** One crash may be chance. A server that keeps crashing would only burn time by starting again. */
const mostDeaths = 3;
const deathsWithinMilliseconds = 3 * 60_000;

/** The language server's process. It starts with the first request, and again when it has died. */
export class LanguageServer {
  private client: Promise<Client.LanguageClient> | undefined;

  constructor(
    private readonly module: string,
    private readonly log: vscode.LogOutputChannel,
    private readonly onRestart: () => void,
  ) {}

  async ask(
    name: RequestName,
    { document, position }: Cursor,
    request: object,
    token?: vscode.CancellationToken,
  ): Promise<unknown> {
    const client = await (this.client ??= this.start());
    const params = {
      ...request,
      textDocument: { uri: document.uri.toString() },
      position: client.code2ProtocolConverter.asPosition(position),
    };
    const method = methodOf(name);
    return (
      (await (token ? client.sendRequest(method, params, token) : client.sendRequest(method, params))) ?? undefined
    );
  }

  async stop(): Promise<void> {
    const { client } = this;
    this.client = undefined;
    await client?.then((started) => started.dispose()).catch(() => undefined); // it had ended already
  }

  private async start(): Promise<Client.LanguageClient> {
    // Loaded late: where tsserver runs the plugin, most sessions never need it.
    const { LanguageClient, CloseAction, ErrorAction, RevealOutputChannelOn, State, TransportKind } =
      await import("vscode-languageclient/node");
    let deaths: number[] = [];
    const closed = (): Client.CloseHandlerResult => {
      deaths = [...deaths.filter((time) => time > Date.now() - deathsWithinMilliseconds), Date.now()];
      if (deaths.length < mostDeaths) return { action: CloseAction.Restart, handled: true };
      void this.sayItKeepsDying();
      return { action: CloseAction.DoNotRestart, handled: true };
    };
    const client = new LanguageClient(
      "capabilities",
      "Capabilities",
      { module: this.module, transport: TransportKind.stdio },
      {
        documentSelector: sourceFiles,
        initializationOptions: { onRequestOnly: true },
        outputChannel: this.log,
        revealOutputChannelOn: RevealOutputChannelOn.Never,
        errorHandler: { error: () => ({ action: ErrorAction.Continue, handled: true }), closed },
      },
    );
    client.onDidChangeState(({ newState }) => newState === State.Running && deaths.length > 0 && this.onRestart());
    await client.start();
    // In place of the client's own handler, since a message may quote the user's files.
    client.onNotification("window/showMessage", ({ message }: Client.ShowMessageParams) => {
      void vscode.window.showWarningMessage(plainMessage(`Capabilities: ${message}`));
    });
    this.log.info("The language server has started.");
    return client;
  }

  private async sayItKeepsDying(): Promise<void> {
    const choice = await vscode.window.showErrorMessage(
      `The Capabilities server stopped ${mostDeaths} times in a few minutes, and was not started again.`,
      "Restart",
      "Show Log",
    );
    if (choice)
      await vscode.commands.executeCommand(choice === "Restart" ? "capabilities.restart" : "capabilities.showLog");
  }
}
