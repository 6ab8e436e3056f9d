// Runs the real TypeScript 7 language server while the setting is on.
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

exports.activate = () => {
  const server = { command: process.env.TYPESCRIPT_7, args: ["--lsp", "--stdio"] };
  const documentSelector = [{ language: "typescript", scheme: "file" }];
  const client = new LanguageClient("typescript-7", "TypeScript 7", server, { documentSelector });
  const follow = () =>
    vscode.workspace.getConfiguration("js/ts").get("experimental.useTsgo") ? client.start() : client.stop();
  vscode.workspace.onDidChangeConfiguration((event) => event.affectsConfiguration("js/ts.experimental") && follow());
  return follow();
};
