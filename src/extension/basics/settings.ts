import * as vscode from "vscode";

const section = "capabilities";

/** The settings that a tsconfig can override. */
export const optionNames = [
  "rules",
  "exclude",
  "includeTests",
  "minMembers",
  "minOptionalMethods",
  "published",
  "labels",
];

/** The `capabilities.*` settings, in the shape of the tsconfig entry. */
export function settingsFor(scope?: vscode.Uri): unknown {
  const settings = vscode.workspace.getConfiguration(section, scope);
  // The default lists every rule for the settings page. A level holds for all of a rule's findings only if the user set it.
  const { globalValue, workspaceValue, workspaceFolderValue } = settings.inspect<object>("rules") ?? {};
  return {
    ...Object.fromEntries(optionNames.map((name) => [name, settings.get(name)])),
    rules: { ...globalValue, ...workspaceValue, ...workspaceFolderValue },
  };
}

/** A setting of the extension's own. */
export function setting<T>(name: "mode" | "preview" | "codeLens", scope?: vscode.Uri): T | undefined {
  return vscode.workspace.getConfiguration(section, scope).get<T>(name);
}

/** For a file that has no tsconfig: in its folder's settings, else in the user's. The result puts the old level back. */
export async function turnOffInSettings(scope: vscode.Uri, rule: string): Promise<() => Thenable<void>> {
  const inFolder = vscode.workspace.getWorkspaceFolder(scope) !== undefined;
  const { WorkspaceFolder, Global } = vscode.ConfigurationTarget;
  const settings = (): vscode.WorkspaceConfiguration => vscode.workspace.getConfiguration(section, scope);
  const levels = (): Record<string, unknown> | undefined =>
    settings().inspect<Record<string, unknown>>("rules")?.[inFolder ? "workspaceFolderValue" : "globalValue"];
  const set = (level: unknown): Thenable<void> =>
    settings().update("rules", { ...levels(), [rule]: level }, inFolder ? WorkspaceFolder : Global);
  const old = levels()?.[rule];
  await set("off");
  return () => set(old);
}
