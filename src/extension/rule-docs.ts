// The rules' page ships with the extension, so it works offline and fits the version.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as vscode from "vscode";

const page = vscode.Uri.file(join(__dirname, "rules.md"));
let lines: string[] | undefined;

/** The target of a diagnostic's code. A command could show the page rendered, but VS Code's hover follows no such link. */
export function ruleLink(rule: string): vscode.Uri {
  lines ??= readFileSync(page.fsPath, "utf8").split(/\r?\n/);
  return page.with({ fragment: `L${lines.indexOf(`## ${rule}`) + 1}` });
}

export function registerRuleDocs(): vscode.Disposable {
  return vscode.commands.registerCommand("capabilities.showRule", (rule?: string) =>
    vscode.commands.executeCommand("markdown.showPreview", page.with({ fragment: rule ?? "" })),
  );
}
