import * as vscode from "vscode";
import { argumentsFor, positionOf, sourceFiles } from "./documents";
import type { Engine } from "./engine";
import { plainLabel } from "./messages";
import { setting } from "./settings";

/** A line above each contract and implementer, which opens the matrix. */
export function registerCodeLenses(engine: Engine): vscode.Disposable {
  return vscode.languages.registerCodeLensProvider(sourceFiles, {
    onDidChangeCodeLenses: engine.onDidChange,
    async provideCodeLenses(document, token) {
      if (!setting<boolean>("codeLens", document.uri)) return [];
      const response = await engine.ask("lenses", { document, position: new vscode.Position(0, 0) }, {}, token);
      return response?.summaries.map(
        ({ at, name, text, contractAt }) =>
          new vscode.CodeLens(new vscode.Range(positionOf(at), positionOf(at)), {
            title: plainLabel(text.slice(`${name}: `.length)),
            command: "capabilities.showMatrix",
            arguments: argumentsFor(contractAt),
          }),
      );
    },
  });
}
