// What can be done about a finding, beside its fixes.
import * as vscode from "vscode";
import { commandOf, type Obstacle, type Reach, type RefactorResponse, type WaysOut } from "../../protocol";
import { applyEdit } from "./apply-edit";
import { buildEdit } from "./build-edit";
import { argumentsFor, cursorOf, positionOf, type Cursor } from "../basics/documents";
import type { Engine } from "../engine-client/engine";
import { plainMessage } from "../basics/messages";
import type { OutcomePanel } from "./outcome-panel";
import { turnOffInSettings } from "../basics/settings";

const whyCommand = "capabilities.whyItStays";
const silenceCommand = "capabilities.silence";
const turnOffCommand = "capabilities.turnOffInSettings";

/** Those that help to understand come first, and those that silence last. */
export function commandsFor(uri: vscode.Uri, { rule, at, silences, contract }: WaysOut): vscode.Command[] {
  const here = [uri, positionOf(at)];
  const onContract = (title: string, command: string): vscode.Command[] =>
    contract ? [{ title, command, arguments: argumentsFor(contract.at) }] : [];
  const canSplit = contract?.canSplit && ["oversized-interface", "throwing-stub"].includes(rule);
  const hasConfig = silences.some(({ reach }) => reach === "project");
  return [
    ...(rule === "throwing-stub" ? [{ title: "Why does this stay?", command: whyCommand, arguments: here }] : []),
    ...onContract(`Show the matrix of ${contract?.name}`, "capabilities.showMatrix"),
    ...(canSplit ? onContract(`Choose the split of ${contract.name}…`, "capabilities.chooseSplit") : []),
    ...silences.map(({ reach, title }) => ({ title, command: silenceCommand, arguments: [...here, rule, reach] })),
    ...(hasConfig
      ? []
      : [{ title: `Turn off ${rule} in the settings`, command: turnOffCommand, arguments: [uri, rule] }]),
  ];
}

export function registerWaysOut(engine: Engine, panel: OutcomePanel): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.commands.registerCommand(whyCommand, async (uri?: vscode.Uri, position?: vscode.Position) => {
      const cursor = await cursorOf(uri, position);
      if (cursor) await showWhy(engine, panel, cursor);
    }),
    vscode.commands.registerCommand(
      silenceCommand,
      async (uri: vscode.Uri, position: vscode.Position, rule: string, reach: Reach) => {
        const cursor = await cursorOf(uri, position);
        const response = cursor && (await buildEdit(engine, "silence", cursor, { rule, reach }));
        const [part] = response?.files ?? [];
        const [refusal] = response?.refused ?? [];
        if (refusal) void vscode.window.showInformationMessage(plainMessage(`${refusal.reason}.`));
        if (!response || !part || !(await applyEdit(response))) return false;
        // A tsconfig counts only once it is saved.
        return reach !== "project" || (await vscode.workspace.openTextDocument(part.file)).save();
      },
    ),
    vscode.commands.registerCommand(turnOffCommand, turnOffInSettings),
  );
}

/** Tries to remove the stub, and shows what is in the way. */
async function showWhy(engine: Engine, panel: OutcomePanel, cursor: Cursor): Promise<void> {
  const response = await buildEdit(engine, "refactor", cursor, { id: "remove-stubs" });
  if (!response) return;
  const { document, position } = cursor;
  const range = document.getWordRangeAtPosition(position);
  const name = range ? `'${document.getText(range)}'` : "this";
  const title = `Why does ${name} stay?`;
  const isOwn = ({ target }: Obstacle): boolean =>
    target !== undefined && isFileOf(document, target.file) && range?.contains(positionOf(target)) === true;
  const own = response.refused.filter(isOwn);
  if (own.length === 0 && isRemoved(response, cursor)) {
    const run = (): unknown => vscode.commands.executeCommand(commandOf("remove-stubs"), document.uri, position);
    const action = { title: "Remove throwing stubs", run };
    return void panel.show({ title, lead: "Nothing keeps it: it can be removed.", refused: [], notes: [], action });
  }
  const lead = "Mend what is in the way and remove it, or keep it and ignore the warning from the lightbulb.";
  panel.show({ title, lead, refused: own.length > 0 ? own : response.refused, notes: [] });
}

function isRemoved({ files, refused }: RefactorResponse, { document, position }: Cursor): boolean {
  const changes = files.find(({ file }) => isFileOf(document, file))?.changes ?? [];
  return (
    (changes.length > 0 && refused.length === 0) ||
    changes.some(({ start, end }) => positionOf(start).isBeforeOrEqual(position) && positionOf(end).isAfter(position))
  );
}

function isFileOf(document: vscode.TextDocument, file: string): boolean {
  return vscode.Uri.file(file).toString() === document.uri.toString();
}
