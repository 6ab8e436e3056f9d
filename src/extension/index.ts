import * as vscode from "vscode";
import { registerQuickFixes } from "./quick-fixes";
import { registerRefactorCommands } from "./refactor";
import { WorkspaceScan } from "./scan";
import { StatusBar } from "./status-bar";
import { connectPlugin } from "./tsserver";

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const log = vscode.window.createOutputChannel("Capabilities", { log: true });
  context.subscriptions.push(
    log,
    new WorkspaceScan(context.asAbsolutePath("dist/server.js"), log),
    ...registerRefactorCommands(context),
    registerQuickFixes(),
  );
  context.subscriptions.push(await connectPlugin(log), new StatusBar());
}
