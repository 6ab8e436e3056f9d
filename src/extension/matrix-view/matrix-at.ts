import * as vscode from "vscode";
import type { Matrix } from "../../protocol";
import { argumentsFor, cursorOf } from "../basics/documents";
import type { Engine } from "../engine-client/engine";

/** The matrix of the contract that the status bar names at a place. Where there is none, the user is told so. */
export async function matrixAt(
  engine: Engine,
  uri?: vscode.Uri,
  position?: vscode.Position,
): Promise<Matrix | undefined> {
  const cursor = await cursorOf(uri, position);
  const summary = cursor && (await engine.ask("at", cursor, {}));
  const target = summary && summary.kind !== "contract" ? await cursorOf(...argumentsFor(summary.contractAt)) : cursor;
  const matrix = target && (await engine.ask("matrix", target, {}));
  if (!matrix)
    void vscode.window.showInformationMessage(
      "Put the cursor on an interface, a class, or a parameter of such a type.",
    );
  return matrix;
}

/** The same contract's matrix as it is now, wherever edits have moved it in its file. Undefined if it is gone. */
export async function currentMatrix(engine: Engine, matrix: Matrix): Promise<Matrix | undefined> {
  const cursor = await cursorOf(...argumentsFor(matrix.at)).catch(() => undefined); // the file is gone
  // Where no answer comes, the last one is still the best.
  return cursor && engine.demand("matrix", cursor, { symbol: matrix.symbol }).catch(() => matrix);
}
