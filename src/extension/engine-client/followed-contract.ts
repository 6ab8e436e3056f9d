import { readFile } from "node:fs/promises";
import * as vscode from "vscode";
import type { ContractPlace, Gives, Takes } from "../../protocol";
import { onDiskChange, onSourceChange } from "../basics/disk-changes";
import { positionOf, sourceName } from "../basics/documents";
import type { Engine } from "./engine";

/** A contract that a panel is about. It is found again after edits, under a new name, and in a file that has moved. */
export class FollowedContract implements vscode.Disposable {
  private readonly disposable: vscode.Disposable;
  /** Where its name starts. Undefined once its line has been replaced with others. */
  private position: vscode.Position | undefined;
  /** The files and folders that have appeared since it was last found. */
  private appeared: vscode.Uri[] = [];

  /** `onChange` is called when an answer about it may have changed. */
  constructor(
    private readonly engine: Engine,
    public place: ContractPlace,
    onChange: () => void = () => undefined,
  ) {
    this.position = positionOf(place.at);
    this.disposable = vscode.Disposable.from(
      onSourceChange(onChange),
      engine.onDidChange(onChange),
      onDiskChange(({ kind, uri }) => kind === "created" && this.appeared.push(uri)),
      vscode.workspace.onDidChangeTextDocument((event) => this.follow(event)),
    );
  }

  /** Undefined if the contract is gone. Rejects where no answer came. */
  async ask<N extends "matrix" | "plan">(name: N, request: Takes<N>): Promise<Gives<N> | undefined> {
    const { at, symbol } = this.place;
    const appeared = this.appeared.slice();
    const candidates = appeared.flatMap((uri) => (sourceName.test(uri.path) ? [uri] : placesBelow(uri, at.file)));
    for (const uri of [this.uri, ...candidates]) {
      const isHome = uri.fsPath === this.uri.fsPath;
      // A file that is gone may still have a tab.
      const text = await readFile(uri.fsPath, "utf8").catch(() => undefined);
      if (text === undefined || !(isHome || text.includes(this.place.contract))) continue;
      const document = await vscode.workspace.openTextDocument(uri);
      const { version } = document;
      const position = (isHome && this.position) || new vscode.Position(0, 0);
      const answer = await this.engine.demand(name, { document, position }, { ...request, symbol });
      if (!answer) continue;
      this.place = answer;
      if (document.version === version) this.position = positionOf(answer.at);
      if (!isHome) this.appeared = this.appeared.filter((other) => !appeared.includes(other));
      return answer;
    }
    return undefined;
  }

  private get uri(): vscode.Uri {
    return vscode.Uri.file(this.place.at.file);
  }

  private follow({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    if (document.uri.toString() !== this.uri.toString()) return;
    for (const { range, text } of contentChanges) {
      if (!this.position || range.start.isAfterOrEqual(this.position)) continue;
      const growth = text.split("\n").length - 1 - (range.end.line - range.start.line);
      const isLost = range.end.isAfter(this.position) && growth !== 0;
      this.position = isLost ? undefined : this.position.translate(growth);
    }
  }

  dispose(): void {
    this.disposable.dispose();
  }
}

/** Where a file would be if this folder is one of those above it, under a new name. */
function placesBelow(folder: vscode.Uri, file: string): vscode.Uri[] {
  const parts = file.split(/[\\/]/);
  return parts.map((_, index) => vscode.Uri.joinPath(folder, ...parts.slice(index)));
}
