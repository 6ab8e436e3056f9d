import * as vscode from "vscode";

const section = "capabilities";

/** The `capabilities.*` settings, in the shape of the tsconfig entry. */
export function settingsFor(scope?: vscode.Uri): unknown {
  const settings = vscode.workspace.getConfiguration(section, scope);
  return Object.fromEntries(
    ["rules", "exclude", "includeTests", "minMembers", "minOptionalMethods"].map((key) => [key, settings.get(key)]),
  );
}

export function onSettingsChanged(listener: () => void): vscode.Disposable {
  return vscode.workspace.onDidChangeConfiguration((event) => event.affectsConfiguration(section) && listener());
}
