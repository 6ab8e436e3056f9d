import * as vscode from "vscode";

/** A notification turns `[text](link)` into a link, which may run a command. Names from the user's code must stay text. */
export function plainMessage(text: string): string {
  return text.replaceAll("](", "]\u200b(");
}

/** A status bar turns `$(name)` into an icon. */
export function plainLabel(text: string): string {
  return text.replaceAll("$(", "\\$(").replace(/\s+/g, " ");
}

export function listed(names: readonly string[]): string {
  return new Intl.ListFormat("en-GB").format(names);
}

export function sayWhereToPutCursor(): void {
  void vscode.window.showInformationMessage("Put the cursor on an interface, a class, or a parameter of such a type.");
}
