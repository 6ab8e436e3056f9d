import * as vscode from "vscode";
import type { FilePosition } from "../../protocol";
import { reveal } from "./documents";

/** What every page may send. A page loads anew, and is `ready` again, whenever its tab comes back into view. */
type CommonMessage = { readonly kind: "ready" } | { readonly kind: "reveal"; readonly at: string };

interface Listener<Message> {
  onReady(): unknown;
  onMessage(message: Message): unknown;
  onClose(): unknown;
}

/** A page beside the source. It is sent its content as HTML, and leads to places in the source. */
export class Panel<Message extends { readonly kind: string }> implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;
  private sourceColumn = vscode.ViewColumn.One;

  constructor(
    private readonly id: string,
    private readonly frame: () => string,
    private readonly listener: Listener<Message>,
  ) {}

  get isVisible(): boolean {
    return this.panel?.visible === true;
  }

  open(preserveFocus = false): void {
    this.sourceColumn = vscode.window.activeTextEditor?.viewColumn ?? this.sourceColumn;
    const beside = columnBeside(this.sourceColumn);
    if (this.panel)
      return this.panel.reveal(this.panel.viewColumn === this.sourceColumn ? beside : undefined, preserveFocus);
    const options = { enableScripts: true, enableFindWidget: true, localResourceRoots: [] };
    this.panel = vscode.window.createWebviewPanel(this.id, "", { viewColumn: beside, preserveFocus }, options);
    this.panel.webview.html = this.frame();
    this.panel.webview.onDidReceiveMessage((message: CommonMessage | Message) => {
      if (message.kind === "ready") return this.listener.onReady();
      if (message.kind === "reveal" && "at" in message) return this.reveal(JSON.parse(message.at) as FilePosition);
      return this.listener.onMessage(message as Message);
    });
    this.panel.onDidDispose(() => {
      this.panel = undefined;
      this.listener.onClose();
    });
  }

  show(title: string, html: string): void {
    if (!this.panel) return;
    this.panel.title = title;
    void this.panel.webview.postMessage(html);
  }

  /** Until the next content comes, the page says that what it shows may no longer hold. */
  showBusy(): void {
    void this.panel?.webview.postMessage({ updating: true });
  }

  reveal(at: FilePosition): Promise<void> {
    return reveal(at, this.sourceColumn);
  }

  dispose(): void {
    this.panel?.dispose();
  }
}

/** Never over the source, which a page leads to. One that is open already comes first, since a third would be narrow. */
function columnBeside(source: vscode.ViewColumn): vscode.ViewColumn {
  const columns = vscode.window.tabGroups.all.map(({ viewColumn }) => viewColumn);
  return columns.findLast((column) => column !== source) ?? vscode.ViewColumn.Beside;
}
