import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { createMessageConnection } from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { cliPath, read } from "./disk";

/** A real language server process: this package's, unless `args` name another. */
export async function startLanguageServer(
  folder,
  { args = [cliPath, "lsp", "--stdio"], answers = {}, ...initialize } = {},
) {
  const child = spawn(process.execPath, args, { cwd: folder, stdio: ["pipe", "pipe", "inherit"] });
  const exited = once(child, "exit");
  const connection = createMessageConnection(child.stdout, child.stdin);
  const received = [];
  let wake = () => {};
  const receive = (method, params) => {
    received.push({ method, params });
    wake();
  };
  connection.onNotification(receive);
  connection.onRequest((method, params) => (receive(method, params), answers[method]?.(params) ?? null));
  connection.listen();
  void exited.then(() => connection.dispose());

  const uriOf = (name) => pathToFileURL(join(folder, name)).href;
  const documents = new Map();
  const workspaceFolders = [{ uri: uriOf(""), name: "project" }];
  const { capabilities } = await connection.sendRequest("initialize", {
    processId: process.pid,
    rootUri: uriOf(""),
    workspaceFolders,
    capabilities: {},
    ...initialize,
  });
  await connection.sendNotification("initialized", {});
  const textOf = (name) => documents.get(name) ?? TextDocument.create(uriOf(name), "typescript", 0, read(folder, name));

  return {
    capabilities,
    received,
    uriOf,
    request: (...message) => connection.sendRequest(...message),
    notify: (...message) => connection.sendNotification(...message),
    /** The first message of a method that `matches`, which is then forgotten. */
    async next(method, matches = () => true) {
      for (;;) {
        const index = received.findIndex((message) => message.method === method && matches(message.params));
        if (index >= 0) return received.splice(index, 1)[0].params;
        await new Promise((resolve) => (wake = resolve));
      }
    },
    open(name, text = read(folder, name)) {
      documents.set(name, TextDocument.create(uriOf(name), "typescript", 1, text));
      return connection.sendNotification("textDocument/didOpen", {
        textDocument: { uri: uriOf(name), languageId: "typescript", version: 1, text },
      });
    },
    /** Replaces the first `text` in an open buffer. */
    replace(name, text, replacement) {
      const document = documents.get(name);
      const start = document.getText().indexOf(text);
      const contentChanges = [
        {
          range: { start: document.positionAt(start), end: document.positionAt(start + text.length) },
          text: replacement,
        },
      ];
      const { uri, version } = TextDocument.update(document, contentChanges, document.version + 1);
      return connection.sendNotification("textDocument/didChange", { textDocument: { uri, version }, contentChanges });
    },
    /** The place of the first `text` in a file, in every spelling that a request may want. */
    at(name, text) {
      const position = textOf(name).positionAt(textOf(name).getText().indexOf(text));
      return { textDocument: { uri: uriOf(name) }, position, range: { start: position, end: position } };
    },
    /** A file's text after a workspace edit. */
    edited(name, { changes, documentChanges }) {
      const entries = Object.entries(changes ?? {}).concat(
        documentChanges?.map(({ textDocument, edits }) => [textDocument.uri, edits]) ?? [],
      );
      const [, edits] = entries.find(([uri]) => decodeURIComponent(uri) === decodeURIComponent(uriOf(name)));
      return TextDocument.applyEdits(textOf(name), edits);
    },
    /** Resolves to the exit code. */
    async stop() {
      await connection.sendRequest("shutdown");
      await connection.sendNotification("exit");
      return (await exited)[0];
    },
  };
}
