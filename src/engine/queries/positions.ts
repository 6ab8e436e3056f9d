import type ts from "typescript";
import type { FilePosition } from "../../protocol";
import { nameNode } from "../syntax/names";

export function positionIn(file: ts.SourceFile, position: number): FilePosition {
  const { line, character } = file.getLineAndCharacterOfPosition(position);
  return { file: file.fileName, line: line + 1, offset: character + 1 };
}

export function positionOfName(declaration: ts.Node): FilePosition {
  return positionIn(declaration.getSourceFile(), nameNode(declaration).getStart());
}
