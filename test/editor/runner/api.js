// Short ways to do things through VS Code's API. A file's name is relative to `src` in the first folder.
const assert = require("node:assert/strict");
const vscode = require("vscode");

const run = vscode.commands.executeCommand;
const uriOf = (name) => vscode.Uri.joinPath(vscode.workspace.workspaceFolders[0].uri, "src", name);
const extension = () => vscode.extensions.getExtension("ts-capabilities.ts-capabilities");
const findingsOf = (name) =>
  vscode.languages.getDiagnostics(uriOf(name)).filter(({ source }) => source === "capabilities");
const configure = (name, value) =>
  vscode.workspace.getConfiguration().update(name, value, vscode.ConfigurationTarget.Global);
const modeIs = (mode) => eventually(() => assert.equal(extension().exports.mode, mode));

async function eventually(check) {
  for (let waited = 0; ; waited += 50) {
    try {
      return await check();
    } catch (error) {
      if (waited > 45_000) throw error;
      await new Promise((resolve) => setTimeout(resolve, 50));
    }
  }
}

async function cursorAt(name, text) {
  const document = await vscode.workspace.openTextDocument(uriOf(name));
  const offset = document.getText().indexOf(text);
  assert.ok(offset >= 0, `${name} lacks ${text}`);
  const selection = new vscode.Range(document.positionAt(offset), document.positionAt(offset));
  const editor = await vscode.window.showTextDocument(document, { viewColumn: vscode.ViewColumn.One, selection });
  // The extension host hears of the new selection a moment after the window has made it.
  await eventually(() => assert.ok(editor.selection.isEqual(selection) && vscode.window.activeTextEditor === editor));
  return editor;
}

async function revertAll() {
  for (const document of vscode.workspace.textDocuments.filter(({ isDirty }) => isDirty)) {
    await vscode.window.showTextDocument(document, vscode.ViewColumn.One);
    await run("workbench.action.files.revert");
  }
}

module.exports = { assert, configure, cursorAt, eventually, extension, findingsOf, modeIs, revertAll, run, uriOf };
