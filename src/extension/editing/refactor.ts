import * as vscode from "vscode";
import { commandOf, type Choices, type Matrix, type RefactorResponse } from "../../protocol";
import { counted, figuresOf } from "../../protocol/outcome";
import { afterEdit, applyEdit, wantsPreview } from "./apply-edit";
import { buildEdit, slowly } from "./build-edit";
import { argumentsFor, cursorOf, isSource, reveal, type Cursor } from "../basics/documents";
import type { Engine } from "../engine-client/engine";
import { currentMatrix } from "../matrix-view/matrix-at";
import { listed, plainMessage } from "../basics/messages";
import type { OutcomePanel } from "./outcome-panel";
import { putQuestion } from "./question";
import { askForNames } from "./split-chooser";

interface Refactoring {
  readonly id: string;
  readonly title: string;
}

/** One command for each refactoring that package.json lists. Each takes a document, a position and choices, else the cursor. */
export function registerRefactorCommands(
  context: vscode.ExtensionContext,
  engine: Engine,
  panel: OutcomePanel,
): vscode.Disposable[] {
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
            if (cursor && isSource(cursor.document)) return refactor(engine, panel, { id, title }, cursor, choices);
            void vscode.window.showWarningMessage("Put the cursor in a TypeScript file that has been saved to disk.");
            return false;
          },
        ),
  );
}

/** Resolves to whether an edit was made. */
async function refactor(
  engine: Engine,
  panel: OutcomePanel,
  { id, title }: Refactoring,
  cursor: Cursor,
  given: Choices = {},
): Promise<boolean> {
  const splits = id === "split-interface" || id === "migrate";
  const matrix = splits ? await slowly((token) => engine.demand("matrix", cursor, {}, token)) : undefined;
  if (matrix === null) return false;
  let choices = matrix && !given.capabilities ? await askForNames(matrix, given) : given;
  let response = choices && (await buildEdit(engine, "refactor", cursor, { id, choices, interactive: true }));
  if (response?.question) {
    const picked = await putQuestion(title, response.question);
    choices = { ...choices, picked };
    response = picked && (await buildEdit(engine, "refactor", cursor, { id, choices }));
  }
  if (!response) return false;
  const heading = matrix ? `${id === "migrate" ? "Migrate" : "Split"} ${matrix.contract}` : title;
  if (response.files.length === 0) {
    void tellRefusal(panel, heading, response);
    return false;
  }

  const previewed = wantsPreview(response);
  const lead = `Nothing has changed yet. The Refactor Preview has the edit, in ${counted(response.files.length, "file")}.`;
  const page = previewed && hasNews(response) ? panel.show({ ...response, title: heading, lead }) : undefined;
  const applied = await applyEdit(response, previewed ? title : undefined).finally(() => void page?.dispose());
  if (!applied) return false;
  if (response.rename) await reveal(response.rename);
  if (matrix && id === "split-interface") void tellSplit(engine, matrix, choices, response);
  else if (hasNews(response)) void tellDone(panel, heading, afterEdit(response));
  return true;
}

function hasNews({ summary, refused, notes }: RefactorResponse): boolean {
  return figuresOf(summary).length + refused.length + notes.length > 0;
}

// Without a button, a notification shows only its first line. So each of these has one.

async function tellRefusal(panel: OutcomePanel, title: string, response: RefactorResponse): Promise<void> {
  const [first, ...others] = response.refused;
  if (!first) return;
  await reveal(first.at);
  const more = others.length > 0 ? ` (and ${others.length} more)` : "";
  if (await vscode.window.showWarningMessage(plainMessage(`${first.reason.replace(/\.$/, "")}.${more}`), "Show Why"))
    panel.show({ ...response, summary: undefined, title, lead: "Nothing was changed. This is in the way:" });
}

async function tellDone(panel: OutcomePanel, title: string, response: RefactorResponse): Promise<void> {
  const { summary, refused, notes, files } = response;
  const left = refused.length > 0 && !summary?.stubsLeft ? [`${counted(refused.length, "place")} left`] : [];
  const figures = [...figuresOf(summary), ...left].join(", ");
  const message = plainMessage(`${title}: ${figures ? `${figures}.` : notes.join(" ")}`);
  if (await vscode.window.showInformationMessage(message, "Show Details"))
    panel.show({ ...response, title, lead: `The edit was applied to ${counted(files.length, "file")}.` });
}

/** A split removes no stub, and the user should not take it for the cure. */
async function tellSplit(
  engine: Engine,
  matrix: Matrix,
  choices: Choices | undefined,
  { notes }: RefactorResponse,
): Promise<void> {
  const parts = choices?.capabilities ?? matrix.groups.filter(({ proposed }) => proposed);
  const cells = matrix.groups.flatMap(({ members }) => members.flatMap((row) => row.cells));
  const stubs = new Set(cells.flatMap(({ level, at }) => (level === "stub" ? [JSON.stringify(at)] : []))).size;
  const message = [
    `Split ${listed(parts.flatMap(({ name }) => name ?? []))} off ${matrix.contract}.`,
    stubs > 0
      ? `It still has ${counted(stubs, "stub")}: Migrate removes them, and narrows the checks and parameters.`
      : "Its clients still ask for all of it: Migrate narrows their checks and parameters.",
    ...notes,
  ];
  if (!(await vscode.window.showInformationMessage(plainMessage(message.join(" ")), `Migrate ${matrix.contract}`)))
    return;
  const { at } = (await currentMatrix(engine, matrix)) ?? matrix;
  await vscode.commands.executeCommand(commandOf("migrate"), ...argumentsFor(at));
}
