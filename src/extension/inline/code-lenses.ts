import * as vscode from "vscode";
import { argumentsFor, positionOf, sourceFiles, topOf } from "../basics/documents";
import type { Engine } from "../engine-client/engine";
import { plainLabel } from "../basics/messages";
import { setting } from "../basics/settings";

/** A line above each contract and implementer, which opens the matrix. */
export function registerCodeLenses(engine: Engine): vscode.Disposable {
  return vscode.languages.registerCodeLensProvider(sourceFiles, {
    onDidChangeCodeLenses: engine.onDidChange,
    async provideCodeLenses(document, token) {
      if (!setting<boolean>("codeLens", document.uri)) return [];
      const response = await engine.ask("lenses", topOf(document), {}, token);
      return response?.summaries.map(
        ({ at, kind, name, text, contractAt }) =>
          new vscode.CodeLens(new vscode.Range(positionOf(at), positionOf(at)), {
            title: plainLabel(`${kind === "contract" ? "capabilities: " : ""}${text.slice(`${name}: `.length)}`),
            tooltip: "Show the capability matrix",
            command: "capabilities.showMatrix",
            arguments: argumentsFor(contractAt),
          }),
      );
    },
  });
}
