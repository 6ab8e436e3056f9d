const { renameSync, writeFileSync } = require("node:fs");
const vscode = require("vscode");
const { results } = require("./suite");

exports.activate = () =>
  vscode.commands.registerCommand("capabilitiesTests.run", async () => {
    const path = vscode.Uri.joinPath(vscode.workspace.workspaceFolders[0].uri, "../results.json").fsPath;
    writeFileSync(`${path}.part`, JSON.stringify(await results()));
    renameSync(`${path}.part`, path);
  });
