import * as vscode from "vscode";
import { hoverText } from "../../protocol/hover";
import type { Engine } from "../engine-client/engine";

export function registerHovers(engine: Engine): vscode.Disposable {
  // VS Code puts the hover of the closest selector first. With the widest, TypeScript's own stays on top.
  return vscode.languages.registerHoverProvider("*", {
    async provideHover(document, position, token) {
      const description = await engine.ask("hover", { document, position }, {}, token);
      return description && new vscode.Hover(new vscode.MarkdownString(hoverText(description, "markdown")));
    },
  });
}
