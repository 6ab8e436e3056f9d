import * as vscode from "vscode";

const command = "capabilities.showRule";

/** The target of a diagnostic's code. The rules' page ships with the extension, so it works offline and fits the version. */
export function ruleLink(rule: string): vscode.Uri {
  return vscode.Uri.from({ scheme: "command", path: command, query: JSON.stringify([rule]) });
}

export function registerRuleDocs({ extensionUri }: vscode.ExtensionContext): vscode.Disposable {
  return vscode.commands.registerCommand(command, (rule?: string) =>
    vscode.commands.executeCommand(
      "markdown.showPreview",
      vscode.Uri.joinPath(extensionUri, "dist/rules.md").with({ fragment: rule ?? "" }),
    ),
  );
}
