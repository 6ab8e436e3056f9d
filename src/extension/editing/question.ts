import * as vscode from "vscode";
import type { Question } from "../../protocol";
import { plainLabel } from "../basics/messages";

/** Resolves to the options that the user took; undefined if they gave up. */
export async function putQuestion(title: string, question: Question): Promise<string[] | undefined> {
  const { prompt, options, otherwise } = question;
  if (otherwise === undefined) return pickOptions(title, question);
  // A list of boxes would hide the usual answer, which is to tick none.
  const answers: (vscode.QuickPickItem & { taken?: string[] })[] = [
    { label: plainLabel(otherwise), taken: [] },
    ...options.map((option) => ({ label: `Yes, ${plainLabel(option)}`, taken: [option] })),
    ...(options.length > 1 ? [{ label: "Yes, several…" }] : []),
  ];
  const answer = await vscode.window.showQuickPick(answers, { title, placeHolder: prompt, ignoreFocusOut: true });
  return answer && (answer.taken ?? pickOptions(title, question));
}

function pickOptions(title: string, { prompt, options, single, optional }: Question): Promise<string[] | undefined> {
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
