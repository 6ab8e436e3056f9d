import { statSync } from "node:fs";
import { TextDocument } from "vscode-languageserver-textdocument";
import {
  DidChangeConfigurationNotification,
  DidChangeWatchedFilesNotification,
  FileChangeType,
  MessageType,
  ShowMessageNotification,
  TextDocuments,
  WatchKind,
  type CancellationToken,
  type ClientCapabilities,
  type Connection,
  type InitializeParams,
  type Position,
} from "vscode-languageserver/node";
import { URI } from "vscode-uri";
import { watchedFiles, type Context, type FilePosition, type Gives, type RequestName, type Takes } from "../protocol";
import { innermost } from "../surroundings/paths";
import { EngineThread } from "./engine-thread";

const section = "capabilities";
const sourceFile = /\.[cm]?[jt]sx?$/;
const shapesProjects = /[\\/](node_modules[\\/]|package\.json$|[jt]sconfig[^\\/]*$)/;

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

function pathOf(uri: string): string | undefined {
  const parsed = URI.parse(uri);
  return parsed.scheme === "file" ? parsed.fsPath : undefined;
}

/** What the server knows of its client: folders, buffers and settings. It keeps the engine's thread up to date with them. */
export class Session {
  readonly documents = new TextDocuments(TextDocument);
  readonly client: ClientCapabilities;
  private readonly engine: EngineThread;
  private readonly listeners: ((cause: "buffer" | "other") => void)[] = [];
  private readonly shownProblems = new Set<string>();
  private readonly fetched = new Map<string | undefined, Promise<unknown>>();
  private folders: string[];
  private settings: unknown;

  constructor(
    readonly connection: Connection,
    { capabilities, workspaceFolders, rootUri, initializationOptions }: InitializeParams,
  ) {
    this.client = capabilities;
    this.folders = (workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : [])).flatMap(
      (uri) => pathOf(uri) ?? [],
    );
    this.settings = (initializationOptions as { settings?: unknown } | null | undefined)?.settings;
    this.engine = new EngineThread((kind, text) =>
      kind === "problem" ? this.showOnce(text) : connection.console[kind === "note" ? "warn" : "log"](text),
    );
    this.followBuffers();
    connection.onDidChangeWatchedFiles(({ changes }) => {
      const paths = changes.flatMap(({ type, uri }) => {
        const path = pathOf(uri);
        return path === undefined || /[\\/]\.git([\\/]|$)/.test(path) ? [] : [{ type, path }];
      });
      const read = paths.filter(({ path }) => sourceFile.test(path) || path.endsWith(".json"));
      // A folder that moves gives one event where it goes and one where it comes, and none for its files.
      const gone = paths.flatMap(({ type, path }) => (type === FileChangeType.Deleted ? [path] : []));
      const layout =
        paths.some(({ type, path }) => type === FileChangeType.Created && isFolder(path)) ||
        read.some(({ type, path }) => type !== FileChangeType.Changed || shapesProjects.test(path));
      if (read.length + gone.length === 0 && !layout) return;
      this.engine.tell({ kind: "disk", layout, gone });
      this.changed("other");
    });
    connection.onDidChangeConfiguration(({ settings }) => {
      this.settings = (settings as Record<string, unknown> | null)?.[section] ?? this.settings;
      this.fetched.clear();
      this.changed("other");
    });
    connection.onInitialized(() => this.register());
  }

  /** Calls back when any answer may have changed. */
  onChange(listener: (cause: "buffer" | "other") => void): void {
    this.listeners.push(listener);
  }

  /** Undefined for a document that is no source file on disk. */
  async ask<N extends RequestName>(
    name: N,
    uri: string,
    { line, character }: Position,
    request: Takes<N> & { settings?: unknown },
    token: CancellationToken,
  ): Promise<Gives<N> | undefined> {
    const file = pathOf(uri);
    if (file === undefined || !sourceFile.test(file)) return undefined;
    const { folders } = this;
    const folder = innermost(folders, file);
    const settings = request.settings ?? (await this.settingsFor(folder));
    const where: FilePosition & Context = { file, line: line + 1, offset: character + 1, folder, folders, settings };
    return this.engine.ask<N>(name, Object.assign({}, request, where), token);
  }

  /** The open document of a file, under whatever spelling of its URI the client uses. */
  documentOf(file: string): TextDocument | undefined {
    const path = URI.file(file).fsPath;
    return this.documents.all().find(({ uri }) => pathOf(uri) === path);
  }

  uriOf(file: string): string {
    return this.documentOf(file)?.uri ?? URI.file(file).toString();
  }

  private followBuffers(): void {
    const send = (uri: string, text?: string): void => {
      const file = pathOf(uri);
      if (file !== undefined) this.engine.tell({ kind: "buffer", file, text });
      this.changed(text === undefined ? "other" : "buffer");
    };
    this.documents.onDidChangeContent(({ document }) => send(document.uri, document.getText()));
    this.documents.onDidClose(({ document }) => send(document.uri));
    // For a client that watches no files, a save is the only sign that the disk may have changed.
    this.documents.onDidSave(() => {
      if (this.client.workspace?.didChangeWatchedFiles?.dynamicRegistration) return;
      this.engine.tell({ kind: "disk", layout: true, gone: [] });
      this.changed("other");
    });
    this.documents.listen(this.connection);
  }

  private register(): void {
    const { connection } = this;
    const { workspace } = this.client;
    const logFailure = (error: unknown): void =>
      connection.console.warn(`The client refused to notify: ${String(error)}`);
    const watchers = [
      ...watchedFiles.map((globPattern) => ({ globPattern })),
      { globPattern: "**/*", kind: WatchKind.Create | WatchKind.Delete },
    ];
    if (workspace?.didChangeWatchedFiles?.dynamicRegistration)
      connection.client.register(DidChangeWatchedFilesNotification.type, { watchers }).catch(logFailure);
    if (workspace?.didChangeConfiguration?.dynamicRegistration)
      connection.client.register(DidChangeConfigurationNotification.type, { section }).catch(logFailure);
    if (!workspace?.workspaceFolders) return;
    connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
      const kept = this.folders.filter((folder) => !removed.some(({ uri }) => pathOf(uri) === folder));
      this.folders = [...kept, ...added.flatMap(({ uri }) => pathOf(uri) ?? [])];
      this.changed("other");
    });
  }

  private async settingsFor(folder: string | undefined): Promise<unknown> {
    if (!this.client.workspace?.configuration) return this.settings;
    if (!this.fetched.has(folder)) {
      const asked = this.connection.workspace.getConfiguration({
        section,
        scopeUri: folder && URI.file(folder).toString(),
      });
      this.fetched.set(
        folder,
        asked.catch(() => undefined),
      );
    }
    return (await this.fetched.get(folder)) ?? this.settings;
  }

  private changed(cause: "buffer" | "other"): void {
    for (const listener of this.listeners) listener(cause);
  }

  private showOnce(message: string): void {
    if (this.shownProblems.has(message)) return;
    this.shownProblems.add(message);
    void this.connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Warning, message });
  }
}
