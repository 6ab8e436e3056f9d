// What the user is told after an edit, or in place of one. Without a button, a notification shows only its first line.
import * as vscode from "vscode";
import { commandOf, type Choices, type ContractPlace, type Matrix, type RefactorResponse } from "../../protocol";
import { counted, figuresOf, stubsLeftIn } from "../../protocol/outcome";
import { argumentsFor, positionOf, reveal } from "../basics/documents";
import { listed, plainMessage } from "../basics/messages";
import type { Engine } from "../engine-client/engine";
import { FollowedContract } from "../engine-client/followed-contract";
import type { PlanPanel } from "../plan-view/plan-panel";
import { movedBy, type Report } from "../plan-view/report";

export async function tellRefusal(panel: PlanPanel, title: string, response: RefactorResponse): Promise<void> {
  const [first, ...others] = response.refused;
  if (!first) return;
  await reveal(first.at);
  const more = others.length > 0 ? ` (and ${others.length} more)` : "";
  if (await vscode.window.showWarningMessage(plainMessage(`${first.reason.replace(/\.$/, "")}.${more}`), "Show Why"))
    panel.showReport({ ...response, summary: undefined, title, lead: "Nothing was changed." });
}

export async function tellDone(
  engine: Engine,
  panel: PlanPanel,
  title: string,
  response: RefactorResponse,
): Promise<void> {
  const { summary, refused, notes, files, unfinished } = response;
  const left = refused.length > 0 && !summary?.stubsLeft ? [`${counted(refused.length, "place")} left`] : [];
  const figures = [...figuresOf(summary, response.documented), ...left].join(", ");
  const news = [...(figures ? [`${figures}.`] : notes), ...(unfinished ? [stubsLeftIn(unfinished)] : [])];
  if (news.length === 0 && files.length === 1) return;
  const applied = `The edit was applied to ${counted(files.length, "file")}.`;
  const message = `${title}: ${news.join(" ") || applied}`;
  if (!(await offerMigration(engine, message, unfinished, ...(news.length > 0 ? ["Show Details"] : [])))) return;
  let report: Report = { ...response, title, lead: applied };
  for (const { file, changes } of files) {
    const edits = changes.map(({ start, end, text }) => ({
      range: new vscode.Range(positionOf(start), positionOf(end)),
      text,
    }));
    report = movedBy(report, vscode.Uri.file(file), edits);
  }
  panel.showReport(report);
}

/** A split removes no stub, and the user should not take it for the cure. Only the plan knows which stubs can go. */
export async function tellSplit(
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
      ? `It still has ${counted(stubs, "stub")}. Migrate shows which can go, and at what cost.`
      : "Its clients still ask for all of it. Migrate shows which can ask for less.",
    ...notes,
  ];
  await offerMigration(engine, message.join(" "), matrix);
}

/** Shows a message, with a button to migrate a contract if there is one. Resolves to whether another was pressed. */
async function offerMigration(
  engine: Engine,
  message: string,
  place: ContractPlace | undefined,
  ...others: string[]
): Promise<boolean> {
  const contract = place && new FollowedContract(engine, place);
  const buttons = [...(place ? [`Migrate ${place.contract}`] : []), ...others];
  const pressed = await vscode.window.showInformationMessage(plainMessage(message), ...buttons);
  contract?.dispose();
  if (!contract || pressed !== buttons[0]) return pressed !== undefined;
  const found = await contract.ask("matrix", {});
  if (found) await vscode.commands.executeCommand(commandOf("migrate"), ...argumentsFor(found.at));
  else void vscode.window.showWarningMessage(plainMessage(`${contract.place.contract} is no longer there.`));
  return false;
}
