import * as vscode from "vscode";
import { pluginName, type FilePosition, type Position } from "../protocol";
import { onSettingsChanged, settingsFor } from "./settings";

export const languages = ["typescript", "typescriptreact", "javascript", "javascriptreact"];

interface TypeScriptExtension {
  getAPI(version: 0): { configurePlugin(name: string, configuration: unknown): void } | undefined;
}

/** Sends the settings to the plugin, now and whenever they change. */
export async function connectPlugin(log: vscode.LogOutputChannel): Promise<vscode.Disposable> {
  const extension = vscode.extensions.getExtension<TypeScriptExtension>("vscode.typescript-language-features");
  const api = (await extension?.activate())?.getAPI(0);
  if (!api) log.warn("VS Code's TypeScript features are off, so only Scan Workspace will work.");
  const configure = (): void => api?.configurePlugin(pluginName, { settings: settingsFor(), ownFixes: true });
  configure();
  return onSettingsChanged(configure);
}

/** Asks the plugin about a position. Undefined where no tsserver with the plugin answers. */
export async function ask<T>(
  command: string,
  document: vscode.TextDocument,
  position: vscode.Position,
  more: object = {},
): Promise<T | undefined> {
  if (!languages.includes(document.languageId) || document.uri.scheme !== "file") return undefined;
  const at: FilePosition = { file: document.uri.fsPath, line: position.line + 1, offset: position.character + 1 };
  try {
    const response = await vscode.commands.executeCommand<{ body?: T } | undefined>(
      "typescript.tsserverRequest",
      command,
      { ...at, ...more },
    );
    return Object.keys(response?.body ?? {}).length > 0 ? response?.body : undefined;
  } catch {
    return undefined; // the server is starting, restarting or switched off
  }
}

export function positionOf({ line, offset }: Position): vscode.Position {
  return new vscode.Position(line - 1, offset - 1);
}
