import * as vscode from "vscode";
import { commandOf, type Choices, type Matrix } from "../../protocol";
import { argumentsFor } from "../basics/documents";
import type { Engine } from "../engine-client/engine";
import { currentMatrix, matrixAt } from "../matrix-view/matrix-at";
import { listed, plainLabel, plainMessage } from "../basics/messages";

interface Part {
  name: string;
  members: readonly string[];
}

type Step = vscode.QuickPickItem & { readonly run?: () => Promise<unknown>; readonly refactoring?: string };

export function registerSplitChooser(engine: Engine): vscode.Disposable {
  return vscode.commands.registerCommand(
    "capabilities.chooseSplit",
    async (uri?: vscode.Uri, position?: vscode.Position) => {
      const matrix = await matrixAt(engine, uri, position);
      if (!matrix) return false;
      const chooser = new SplitChooser(matrix);
      // A split that is refused, as for a name that is taken, comes back to be mended.
      for (let id = await chooser.edit(); id !== undefined; id = await chooser.edit()) {
        const { at } = (await currentMatrix(engine, matrix)) ?? matrix;
        const choices = { capabilities: chooser.parts };
        if (await vscode.commands.executeCommand(commandOf(id), ...argumentsFor(at), choices)) return true;
      }
      return false;
    },
  );
}

/** Asks about the names that the engine had to make up. Undefined if the user gave up. */
export async function askForNames(matrix: Matrix, choices: Choices): Promise<Choices | undefined> {
  const madeUp = matrix.groups.filter(({ proposed, needsName }) => proposed && needsName).map(({ name }) => name);
  if (madeUp.length === 0) return choices;
  const chooser = new SplitChooser(matrix);
  const parts = chooser.parts.filter(({ name }) => madeUp.includes(name));
  if (!(await chooser.settleNames(parts))) return undefined;
  return parts.some(({ name }, index) => name !== madeUp[index])
    ? { ...choices, capabilities: chooser.parts }
    : choices;
}

/** Quick picks in which the proposed capabilities can be renamed, regrouped and merged. */
class SplitChooser {
  parts: Part[];
  private readonly members: readonly string[];

  constructor(private readonly matrix: Matrix) {
    const open = matrix.groups.filter(({ name, proposed }) => proposed || name === null);
    this.parts = open.flatMap(({ name, members }) =>
      name === null ? [] : [{ name, members: members.map((member) => member.name) }],
    );
    this.members = open.flatMap(({ members }) => members.map(({ name }) => name));
  }

  /** Resolves to the refactoring that the user wants to make with this split, if any. */
  async edit(): Promise<string | undefined> {
    for (;;) {
      const apply: Step[] = [
        { label: "$(check) Apply the split", description: "only adds the interfaces", refactoring: "split-interface" },
        { label: "$(wand) Migrate with this split", description: "also removes the stubs", refactoring: "migrate" },
      ];
      const core = this.members.filter((member) => !this.homeOf(member));
      const steps: Step[] = [
        ...(this.parts.length > 0 ? apply : []),
        { label: "capabilities", kind: vscode.QuickPickItemKind.Separator },
        ...this.parts.map((part) => ({ ...itemOf(part), run: () => this.change(part) })),
        {
          label: "$(add) New capability…",
          description: plainLabel(core.length > 0 ? `in the core: ${core.join(", ")}` : ""),
          run: () => this.add(),
        },
      ];
      const step = await this.pick(steps, "Apply the split, or pick a capability to rename, regroup or merge");
      if (!step?.run) return step?.refactoring;
      await step.run();
      this.parts = this.parts.filter(({ members }) => members.length > 0);
    }
  }

  /** One list for all the names, so that keeping them takes one click. Resolves to whether the user went on. */
  async settleNames(parts: readonly Part[]): Promise<boolean> {
    for (;;) {
      const steps: Step[] = [
        { label: `$(check) Go on with ${plainLabel(listed(parts.map(({ name }) => name)))}` },
        ...parts.map((part) => ({
          ...itemOf(part),
          label: `$(edit) Rename ${plainLabel(part.name)}…`,
          run: () => this.rename(part),
        })),
      ];
      const step = await this.pick(
        steps,
        "No good name was found for these members. Keep the made-up one, or rename it",
      );
      if (!step?.run) return step !== undefined;
      await step.run();
    }
  }

  private async rename(part: Part): Promise<void> {
    part.name = (await this.askName(part)) ?? part.name;
  }

  private async change(part: Part): Promise<void> {
    const steps: Step[] = [
      { label: "$(edit) Rename…", run: () => this.rename(part) },
      { label: "$(checklist) Choose its members…", run: () => this.regroup(part) },
      ...(this.parts.length > 1 ? [{ label: "$(git-merge) Merge into…", run: () => this.merge(part) }] : []),
      { label: "$(trash) Leave its members in the core", run: () => Promise.resolve((part.members = [])) },
    ];
    await (await this.pick(steps, `What should change about ${part.name}?`))?.run?.();
  }

  private async add(): Promise<void> {
    const name = await this.askName();
    if (name === undefined) return;
    const part = { name, members: [] };
    this.parts.push(part);
    await this.regroup(part);
  }

  private async regroup(part: Part): Promise<void> {
    const items = this.members.map((member) => ({
      label: plainLabel(member),
      description: plainLabel(`now in ${this.homeOf(member)?.name ?? "the core"}`),
      picked: part.members.includes(member),
      member,
    }));
    const options = this.options(`Tick the members of ${part.name}. One that you untick goes to the core`);
    const picked = (await vscode.window.showQuickPick(items, { ...options, canPickMany: true }))?.map(
      ({ member }) => member,
    );
    if (!picked) return;
    for (const other of this.parts) other.members = other.members.filter((member) => !picked.includes(member));
    part.members = picked;
  }

  private async merge(part: Part): Promise<void> {
    const others = this.parts.filter((other) => other !== part).map((other) => ({ ...itemOf(other), other }));
    const into = (await this.pick(others, `Merge ${part.name} into`))?.other;
    if (into) [into.members, part.members] = [[...into.members, ...part.members], []];
  }

  private askName(part?: Part): Thenable<string | undefined> {
    return vscode.window.showInputBox({
      ...this.options("The capability's name"),
      prompt:
        part &&
        plainMessage(`Name what ${listed(part.members)} ${part.members.length === 1 ? "stands" : "stand"} for.`),
      value: part?.name,
      validateInput: (name) => {
        if (!/^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name)) return "A name must be an identifier.";
        const isTaken =
          name === this.matrix.contract || this.parts.some((other) => other !== part && other.name === name);
        return isTaken ? "That name is taken." : undefined;
      },
    });
  }

  private homeOf(member: string): Part | undefined {
    return this.parts.find(({ members }) => members.includes(member));
  }

  private pick<T extends vscode.QuickPickItem>(items: readonly T[], placeHolder: string): Thenable<T | undefined> {
    return vscode.window.showQuickPick(items, this.options(placeHolder));
  }

  private options(placeHolder: string): { title: string; placeHolder: string; ignoreFocusOut: boolean } {
    return { title: `Capabilities of ${this.matrix.contract}`, placeHolder, ignoreFocusOut: true };
  }
}

function itemOf({ name, members }: Part): vscode.QuickPickItem {
  return { label: `$(symbol-interface) ${plainLabel(name)}`, description: plainLabel(members.join(", ")) };
}
