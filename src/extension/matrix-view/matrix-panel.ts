import * as vscode from "vscode";
import { commandOf, type Matrix, type Summary } from "../../protocol";
import { argumentsFor, cursorOf, relativeName } from "../basics/documents";
import { plainLabel, sayWhereToPutCursor } from "../basics/messages";
import { Panel } from "../basics/panel";
import { QuietTimer } from "../basics/quiet-timer";
import type { Engine } from "../engine-client/engine";
import { FollowedContract } from "../engine-client/followed-contract";
import { contentOf, goneNotice, pageFrame, type PageMessage } from "./matrix-page";

const quietMilliseconds = 600;
const actions = {
  split: commandOf("split-interface"),
  choose: "capabilities.chooseSplit",
  migrate: commandOf("migrate"),
};

/** The panel with the capability matrix. There is one, and it follows edits. */
export class MatrixPanel implements vscode.Disposable {
  private readonly timer = new QuietTimer(quietMilliseconds, () => this.panel.isVisible && this.refresh());
  private readonly panel: Panel<PageMessage> = new Panel("capabilities.matrix", pageFrame, {
    onReady: () => (this.render(), this.refresh()),
    onMessage: (message) => this.act(message),
    onClose: () => this.contract?.dispose(),
  });
  private readonly command = vscode.commands.registerCommand("capabilities.showMatrix", this.show.bind(this));
  private contract: FollowedContract | undefined;
  /** Undefined while the contract is gone. */
  private matrix: Matrix | undefined;

  constructor(private readonly engine: Engine) {}

  /** Shows the contract that the status bar names at a place. */
  private async show(uri?: vscode.Uri, position?: vscode.Position): Promise<void> {
    let cursor = await cursorOf(uri, position);
    const summary = cursor && (await this.engine.ask("at", cursor, {}));
    if (summary && summary.kind !== "contract") {
      const picked = await oneOf(summary);
      if (!picked) return;
      cursor = await cursorOf(...argumentsFor(picked.contractAt));
    }
    const matrix = cursor && (await this.engine.ask("matrix", cursor, {}));
    if (!matrix) return sayWhereToPutCursor();
    this.contract?.dispose();
    [this.matrix, this.contract] = [matrix, new FollowedContract(this.engine, matrix, this.timer.trigger)];
    this.panel.open();
    this.render();
  }

  private async act({ action }: PageMessage): Promise<void> {
    await this.refresh();
    if (!this.matrix) return;
    const { at } = this.matrix;
    await this.panel.reveal(at);
    await vscode.commands.executeCommand(actions[action], ...argumentsFor(at));
  }

  private async refresh(): Promise<void> {
    const { contract } = this;
    this.panel.showBusy();
    // Where no answer comes, the last one is still the best.
    const current = await contract?.ask("matrix", {}).catch(() => this.matrix);
    if (contract !== this.contract) return;
    this.matrix = current;
    this.render();
  }

  private render(): void {
    if (!this.contract) return;
    const { place } = this.contract;
    const html = this.matrix ? contentOf(this.matrix, relativeName(place.at.file)) : goneNotice(place);
    this.panel.show(`Capabilities of ${place.contract}`, html);
  }

  dispose(): void {
    for (const disposable of [this.panel, this.timer, this.command]) disposable.dispose();
  }
}

async function oneOf(summary: Summary): Promise<Summary | undefined> {
  if (!summary.others) return summary;
  const items = [summary, ...summary.others].map((one) => ({ label: plainLabel(one.contract), one }));
  return (await vscode.window.showQuickPick(items, { placeHolder: "Show the matrix of which contract?" }))?.one;
}
