// What can be done about a finding, beside its fixes.
import * as vscode from "vscode";
import { commandOf, type Reach, type WaysOut } from "../../protocol";
import { argumentsFor, cursorOf, documentAt, positionOf, relativeName, reveal } from "../basics/documents";
import { plainMessage } from "../basics/messages";
import { turnOffInSettings } from "../basics/settings";
import type { Engine } from "../engine-client/engine";
import { applyEdit } from "./apply-edit";
import { withEdit } from "./build-edit";
import { fileChangeOf, hasText } from "./file-changes";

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
    ...(rule === "throwing-stub"
      ? [{ title: "Why does this stay?", command: "capabilities.whyItStays", arguments: here }]
      : []),
    ...(contract?.hasStubs && ["unsupported-call", "unchecked-capability", "flag-mismatch"].includes(rule)
      ? onContract(`Migrate ${contract.name} to capabilities`, commandOf("migrate"))
      : []),
    ...onContract(`Show the matrix of ${contract?.name}`, "capabilities.showMatrix"),
    ...(canSplit ? onContract(`Choose the split of ${contract.name}…`, "capabilities.chooseSplit") : []),
    ...silences.map(({ reach, title }) => ({ title, command: silenceCommand, arguments: [...here, rule, reach] })),
    ...(hasConfig
      ? []
      : [{ title: `Turn off ${rule} in the settings`, command: turnOffCommand, arguments: [uri, rule] }]),
  ];
}

export function registerWaysOut(engine: Engine): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.commands.registerCommand(silenceCommand, silence.bind(undefined, engine)),
    vscode.commands.registerCommand(turnOffCommand, async (uri: vscode.Uri, rule: string) => {
      const turnOn = await turnOffInSettings(uri, rule);
      void offerUndo(`Turned off ${rule} in the settings.`, turnOn);
    }),
  );
}

async function silence(
  engine: Engine,
  uri: vscode.Uri,
  position: vscode.Position,
  rule: string,
  reach: Reach,
): Promise<boolean> {
  const cursor = await cursorOf(uri, position);
  if (!cursor) return false;
  const applied = await withEdit(engine, "silence", cursor, { rule, reach }, async (built) => {
    const [[part], [refusal]] = [built.response.files, built.response.refused];
    if (refusal) void vscode.window.showInformationMessage(plainMessage(`${refusal.reason}.`));
    if (!part) return false;
    const change = await fileChangeOf(part);
    if (!(await applyEdit(built))) return false;
    const last = part.changes.at(-1);
    if (reach !== "project" || !last) return true;
    // The change is in another file, and can be seen and undone only where that is on show.
    const show = (): Promise<void> => reveal({ file: part.file, ...last.start });
    await show();
    void offerUndo(`Turned off ${rule} in ${relativeName(part.file)}.`, async () => {
      await show();
      if (hasText(await documentAt(change.uri), change.after)) await vscode.commands.executeCommand("undo");
      else void vscode.window.showWarningMessage("The file has changed since, so this was not undone.");
    });
    return true;
  });
  return applied === true;
}

async function offerUndo(message: string, undo: () => Thenable<void>): Promise<void> {
  if (await vscode.window.showInformationMessage(plainMessage(message), "Undo")) await undo();
}
