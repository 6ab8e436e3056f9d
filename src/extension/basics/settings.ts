import * as vscode from "vscode";

const section = "capabilities";

/** The `capabilities.*` settings, in the shape of the tsconfig entry. */
export function settingsFor(scope?: vscode.Uri): unknown {
  const settings = vscode.workspace.getConfiguration(section, scope);
  // The default lists every rule for the settings page. A level holds for all of a rule's findings only if the user set it.
  const { globalValue, workspaceValue, workspaceFolderValue } = settings.inspect<object>("rules") ?? {};
  return {
    rules: { ...globalValue, ...workspaceValue, ...workspaceFolderValue },
    ...Object.fromEntries(
      ["exclude", "includeTests", "minMembers", "minOptionalMethods", "published", "labels"].map((key) => [
        key,
        settings.get(key),
      ]),
    ),
  };
}

/** A setting of the extension's own. */
export function setting<T>(name: "mode" | "preview" | "codeLens", scope?: vscode.Uri): T | undefined {
  return vscode.workspace.getConfiguration(section, scope).get<T>(name);
}

/** For a file that has no tsconfig: in its folder's settings, else in the user's. */
export function turnOffInSettings(scope: vscode.Uri, rule: string): Thenable<void> {
  const settings = vscode.workspace.getConfiguration(section, scope);
  const { globalValue, workspaceFolderValue } = settings.inspect<object>("rules") ?? {};
  const { WorkspaceFolder, Global } = vscode.ConfigurationTarget;
  return vscode.workspace.getWorkspaceFolder(scope)
    ? settings.update("rules", { ...workspaceFolderValue, [rule]: "off" }, WorkspaceFolder)
    : settings.update("rules", { ...globalValue, [rule]: "off" }, Global);
}
