import * as vscode from "vscode";
import type { Question } from "../../protocol";
import { plainLabel } from "../basics/messages";

/** Resolves to the options that the user took; undefined if they gave up. */
export function putQuestion(
  title: string,
  { prompt, options, single, optional }: Question,
): Promise<string[] | undefined> {
  const pick = vscode.window.createQuickPick<vscode.QuickPickItem & { option?: string }>();
  pick.title = title;
  pick.placeholder = prompt;
  pick.canSelectMany = !single;
  pick.ignoreFocusOut = true;
  const none = optional && single ? [{ label: "None of these" }] : [];
  pick.items = [...none, ...options.map((option) => ({ label: plainLabel(option), option }))];
  return new Promise<string[] | undefined>((resolve) => {
    pick.onDidAccept(() => {
      // Enter on a row means that row, though it was not ticked, unless no row is an answer too.
      const taken = optional || pick.selectedItems.length > 0 ? pick.selectedItems : pick.activeItems;
      resolve(taken.flatMap(({ option }) => option ?? []));
    });
    pick.onDidHide(() => resolve(undefined));
    pick.show();
  }).finally(() => pick.dispose());
}
