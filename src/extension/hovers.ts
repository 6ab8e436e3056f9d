import * as vscode from "vscode";
import { hoverText } from "../hover";
import { sourceFiles } from "./documents";
import type { Engine } from "./engine";

export function registerHovers(engine: Engine): vscode.Disposable {
  return vscode.languages.registerHoverProvider(sourceFiles, {
    async provideHover(document, position, token) {
      const description = await engine.ask("hover", { document, position }, {}, token);
      return description && new vscode.Hover(new vscode.MarkdownString(hoverText(description, "markdown")));
    },
  });
}
