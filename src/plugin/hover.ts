import type ts from "typescript";
import { descriptionAt } from "../engine";
import { hoverText } from "../protocol/hover";
import type { Host } from "./host";

/** Editors show a symbol's documentation as Markdown. */
export function hoverParts(host: Host, fileName: string, position: number): ts.SymbolDisplayPart[] {
  const cursor = host.cursorAt(fileName, position);
  const description = cursor && descriptionAt(cursor.model, cursor.node);
  return description ? [{ kind: "text", text: `\n\n${hoverText(description, "markdown")}` }] : [];
}
