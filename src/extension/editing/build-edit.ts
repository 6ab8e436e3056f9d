import * as vscode from "vscode";
import type { RefactorResponse, Takes } from "../../protocol";
import type { Cursor } from "../basics/documents";
import type { Engine } from "../engine-client/engine";
import { plainMessage } from "../basics/messages";
import { withProgress } from "../basics/progress";

/** Waits for a step of an edit. Null where the user has cancelled, or has been told of a failure. */
export async function slowly<T>(work: (token: vscode.CancellationToken) => Promise<T>): Promise<T | null> {
  try {
    return await withProgress("Capabilities: checking the edit", work);
  } catch (error) {
    if (error instanceof vscode.CancellationError) return null;
    const cause = error instanceof Error ? error.message : String(error);
    void vscode.window.showWarningMessage(plainMessage(`Capabilities could not build the edit. ${cause}`));
    return null;
  }
}

export function buildEdit<N extends "refactor" | "silence">(
  engine: Engine,
  name: N,
  cursor: Cursor,
  request: Takes<N>,
): Promise<RefactorResponse | null> {
  return slowly(async (token) => {
    const response = await engine.demand(name, cursor, request, token);
    if (!response) throw new Error("The file is in no project, or the engine met a fault.");
    return response;
  });
}
