import * as vscode from "vscode";
import { commandOf, type Choices, type Plan, type RefactorResponse } from "../../protocol";
import { counted } from "../../protocol/outcome";
import { argumentsFor, cursorOf, isSource, reveal, type Cursor } from "../basics/documents";
import { setting } from "../basics/settings";
import type { Engine } from "../engine-client/engine";
import type { PlanPanel } from "../plan-view/plan-panel";
import { applyEdit } from "./apply-edit";
import { slowly, withEdit } from "./build-edit";
import { tellDone, tellRefusal, tellSplit } from "./outcomes";
import { putQuestion } from "./question";

interface Job {
  readonly engine: Engine;
  readonly panel: PlanPanel;
  readonly id: string;
  readonly title: string;
}

/**
 * One command for each refactoring that package.json lists. Each takes a document, a position and choices, else the cursor,
 * and resolves to whether an edit was made.
 */
export function registerRefactorCommands(
  context: vscode.ExtensionContext,
  engine: Engine,
  panel: PlanPanel,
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
            const start = id === "migrate" ? migrate : id === "split-interface" ? split : refactor;
            if (cursor && isSource(cursor.document)) return start({ engine, panel, id, title }, cursor, choices);
            void vscode.window.showWarningMessage("Put the cursor in a TypeScript file that has been saved to disk.");
            return false;
          },
        ),
  );
}

/** A plan that leaves the user nothing to decide goes straight to the preview. */
async function migrate(job: Job, cursor: Cursor, choices: Choices | undefined): Promise<boolean> {
  const { engine, panel } = job;
  const request = { goal: "migrate", choices: panel.choices } as const;
  const found = await slowly("making the plan", (token) =>
    engine.demand(choices ? "matrix" : "plan", cursor, request, token),
  );
  if (found === null) return false;
  if (found && "steps" in found && (needsUser(found) || panel.hasChoicesFor(found))) {
    panel.showPlan(found, "migrate");
    return false;
  }
  const title = found ? `Migrate ${found.contract}` : job.title;
  const onContract = found && !choices && (await cursorOf(...argumentsFor(found.at)));
  // The plan asks about fields, so the edit has no question left.
  return refactor({ ...job, title }, onContract || cursor, { picked: [], ...choices });
}

function needsUser({ steps }: Plan): boolean {
  return steps.some(({ cost, needsName, obstacles }) => cost !== "free" || needsName === true || obstacles.length > 0);
}

/** Where a name had to be made up, the user sees it first. */
async function split(job: Job, cursor: Cursor, choices: Choices | undefined): Promise<boolean> {
  const { engine, panel } = job;
  const matrix = await slowly("checking the edit", (token) => engine.demand("matrix", cursor, {}, token));
  if (!matrix) return matrix !== null && refactor(job, cursor, choices);
  if (!choices && matrix.groups.some(({ proposed, needsName }) => proposed && needsName)) {
    await panel.showPlanAt(cursor, "split");
    return false;
  }
  return refactor({ ...job, title: `Split ${matrix.contract}` }, cursor, choices, (response) =>
    tellSplit(engine, matrix, choices, response),
  );
}

async function refactor(
  job: Job,
  cursor: Cursor,
  choices: Choices | undefined,
  tell = (response: RefactorResponse): Promise<void> => tellDone(job.engine, job.panel, job.title, response),
): Promise<boolean> {
  const { engine, panel, id, title } = job;
  const applied = await withEdit(engine, "refactor", cursor, { id, choices, interactive: true }, async (built) => {
    const { response } = built;
    if (response.question) {
      const picked = await putQuestion(title, response.question);
      return picked !== undefined && refactor(job, cursor, { ...choices, picked }, tell);
    }
    if (response.files.length === 0) {
      void tellRefusal(panel, title, response);
      return false;
    }
    const previewed = wantsPreview(id, response);
    const lead = `Nothing has changed yet. The Refactor Preview has the edit, in ${counted(response.files.length, "file")}.`;
    // The Refactor Preview has no room for words.
    const report = previewed && (choices?.plan ?? hasCost(response)) && panel.showReport({ ...response, title, lead });
    if (!(await applyEdit(built, previewed ? title : undefined).finally(() => void (report && report.dispose()))))
      return false;
    if (response.rename) await reveal(response.rename);
    void tell(response);
    return true;
  });
  return applied === true;
}

/** By default an edit is previewed if it reaches past one file: into others, or into what callers and users see. */
function wantsPreview(id: string, { files, summary }: RefactorResponse): boolean {
  const preview = setting<"multipleFiles" | "always" | "never">("preview");
  const { checksAdded = 0, errorsChanged = [], exportsChanged = [] } = summary ?? {};
  const reachesFar = files.length > 1 || checksAdded + errorsChanged.length + exportsChanged.length > 0;
  return preview === "always" || (preview !== "never" && (reachesFar || id === "migrate"));
}

function hasCost({ summary, refused, breaks = [] }: RefactorResponse): boolean {
  return (summary?.checksAdded ?? 0) + (summary?.errorsChanged.length ?? 0) + refused.length + breaks.length > 0;
}
