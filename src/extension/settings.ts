import * as vscode from "vscode";

const section = "capabilities";

/** The `capabilities.*` settings, in the shape of the tsconfig entry. */
export function settingsFor(scope?: vscode.Uri): unknown {
  const settings = vscode.workspace.getConfiguration(section, scope);
  return Object.fromEntries(
    ["rules", "exclude", "includeTests", "minMembers", "minOptionalMethods"].map((key) => [key, settings.get(key)]),
  );
}

/** A setting of the extension's own. */
export function setting<T>(name: "mode" | "preview" | "codeLens", scope?: vscode.Uri): T | undefined {
  return vscode.workspace.getConfiguration(section, scope).get<T>(name);
}
