import * as vscode from "vscode";
import { methodOf, pluginName, type Context, type FilePosition, type RequestName } from "../../protocol";
import { settingsFor } from "../basics/settings";

const requestCommand = "typescript.tsserverRequest";

interface TypeScriptExtension {
  getAPI(version: 0): { configurePlugin(name: string, configuration: unknown): void } | undefined;
}

/** Tells the plugin to speak only when asked. Resolves to whether VS Code's own TypeScript features are on. */
export async function connectPlugin(): Promise<boolean> {
  const extension = vscode.extensions.getExtension<TypeScriptExtension | undefined>(
    "vscode.typescript-language-features",
  );
  const api = (await extension?.activate())?.getAPI(0);
  api?.configurePlugin(pluginName, { settings: settingsFor(), onRequestOnly: true });
  // With TypeScript 7 switched on, the built-in extension stays active and takes its commands away.
  return api !== undefined && (await vscode.commands.getCommands()).includes(requestCommand);
}

/** Rejects where no tsserver with the plugin answers. */
export async function askPlugin(
  name: RequestName,
  request: FilePosition & Context,
  token?: vscode.CancellationToken,
): Promise<unknown> {
  const response = await vscode.commands.executeCommand<{ type: string; body?: object } | undefined>(
    requestCommand,
    methodOf(name),
    request,
    undefined,
    token,
  );
  if (response?.type !== "response") throw new Error(`tsserver gave no answer (${response?.type})`);
  return Object.keys(response.body ?? {}).length > 0 ? response.body : undefined;
}
