import * as vscode from "vscode";
import type { Question } from "../protocol";
import { plainLabel } from "./messages";

/** Resolves to the options that the user took; undefined if they gave up. */
export function putQuestion(title: string, { prompt, options, single }: Question): Promise<string[] | undefined> {
  const pick = vscode.window.createQuickPick<vscode.QuickPickItem & { option: string }>();
  pick.title = title;
  pick.placeholder = prompt;
  pick.canSelectMany = !single;
  pick.ignoreFocusOut = true;
  pick.items = options.map((option) => ({ label: plainLabel(option), option }));
  return new Promise<string[] | undefined>((resolve) => {
    pick.onDidAccept(() => {
      // Enter on a row means that row, though it was not ticked.
      const taken = pick.selectedItems.length > 0 ? pick.selectedItems : pick.activeItems;
      resolve(taken.map(({ option }) => option));
    });
    pick.onDidHide(() => resolve(undefined));
    pick.show();
  }).finally(() => pick.dispose());
}
