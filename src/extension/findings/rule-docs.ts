// The manual ships with the extension, so it works offline and fits the version.
import { join } from "node:path";
import * as vscode from "vscode";

/**
 * The target of a diagnostic's code. VS Code's hover follows no link to a command, so package.json has files with this
 * ending open rendered.
 */
export function ruleLink(rule: string): vscode.Uri {
  return vscode.Uri.file(join(__dirname, "docs", `${rule}.capabilities.md`));
}

export function registerRuleDocs(): vscode.Disposable {
  const page = vscode.Uri.file(join(__dirname, "docs/rules.md"));
  return vscode.commands.registerCommand("capabilities.showRule", (rule?: string) =>
    vscode.commands.executeCommand("markdown.showPreview", page.with({ fragment: rule ?? "" })),
  );
}
