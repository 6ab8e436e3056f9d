import * as vscode from "vscode";
import { commandOf, type Choices, type RefactorResponse } from "../protocol";
import { applyEdit } from "./apply-edit";
import { cursorOf, isSource, reveal, type Cursor } from "./documents";
import type { Engine } from "./engine";
import { plainLabel, plainMessage } from "./messages";
import { withProgress } from "./progress";
import { putQuestion } from "./question";

/** One command for each refactoring that package.json lists. Each takes a document, a position and choices, else the cursor. */
export function registerRefactorCommands(context: vscode.ExtensionContext, engine: Engine): vscode.Disposable[] {
  const { contributes } = context.extension.packageJSON as {
    contributes: { commands: { title: string; refactoring?: string }[] };
  };
  return contributes.commands.flatMap(({ title, refactoring: id }) =>
    id === undefined
      ? []
      : vscode.commands.registerCommand(
          commandOf(id),
          async (uri?: vscode.Uri, position?: vscode.Position, choices?: Choices) => {
            const cursor = await cursorOf(uri, position);
            if (cursor && isSource(cursor.document)) return refactor(engine, { id, title }, cursor, choices);
            void vscode.window.showWarningMessage("Put the cursor in a TypeScript file that has been saved to disk.");
            return false;
          },
        ),
  );
}

/** Resolves to whether an edit was made. */
async function refactor(
  engine: Engine,
  refactoring: { id: string; title: string },
  cursor: Cursor,
  choices?: Choices,
): Promise<boolean> {
  const { id, title } = refactoring;
  const response = await build(engine, id, cursor, choices);
  if (!response) return false;
  if (response.question) {
    const picked = await putQuestion(title, response.question);
    return picked !== undefined && refactor(engine, refactoring, cursor, { ...choices, picked });
  }
  const applied = response.files.length > 0 && (await applyEdit(title, response));
  if (response.files.length > 0 && !applied) return false;
  if (response.rename) await reveal(response.rename);
  if (applied && response.notes.length > 0)
    void vscode.window.showInformationMessage(plainMessage(response.notes.join(" ")));
  void showRefusals(response, applied);
  return applied;
}

async function build(
  engine: Engine,
  id: string,
  cursor: Cursor,
  choices?: Choices,
): Promise<RefactorResponse | undefined> {
  try {
    const response = await withProgress("Capabilities: checking the edit", (token) =>
      engine.demand("refactor", cursor, { id, choices, interactive: true }, token),
    );
    if (!response) throw new Error("The file is in no project, or the engine met a fault.");
    return response;
  } catch (error) {
    if (error instanceof vscode.CancellationError) return undefined;
    const cause = error instanceof Error ? error.message : String(error);
    void vscode.window.showWarningMessage(plainMessage(`Capabilities could not build the edit. ${cause}`));
    return undefined;
  }
}

async function showRefusals({ refused }: RefactorResponse, applied: boolean): Promise<void> {
  const items = refused.map(({ reason, at }) => ({
    label: plainLabel(`${vscode.workspace.asRelativePath(at.file)}:${at.line}`),
    detail: plainLabel(reason),
    reason,
    at,
  }));
  const [first] = items;
  if (!first) return;
  const more = items.length > 1 ? ` (and ${items.length - 1} more)` : "";
  const message = plainMessage(`${applied ? "Done, except for this: " : ""}${first.reason.replace(/\.$/, "")}.${more}`);
  if (!applied) await reveal(first.at);
  // Without a button, a notification shows only its first line.
  if (!(await vscode.window.showWarningMessage(message, items.length > 1 ? "Show All" : "Show the Place"))) return;
  const chosen = items.length > 1 ? await vscode.window.showQuickPick(items, { title: "Left as it was" }) : first;
  if (chosen) await reveal(chosen.at);
}
