import type ts from "typescript";
import { lineIn, nodeAt, nodesNamed, qualifiedName, type Project } from "../engine";
import type { Config } from "../workspace/config";
import { InputError } from "../workspace/errors";
import { normalize } from "../workspace/paths";
import type { Workspace } from "../workspace/workspace";

export const targetHelp = "file:line:column, or file#Name with dots for nesting (src/copy.ts#copyAll.from)";

export interface ResolvedTarget {
  readonly config: Config;
  readonly project: Project;
  readonly node: ts.Node;
}

/** Reads `file:line:column` or `file#Name`. */
export function resolveTarget(workspace: Workspace, target: string): ResolvedTarget {
  const [, path, name, line, column] = /^(.+?\.[cm]?[jt]sx?)(?:#(.+)|:(\d+):(\d+))$/s.exec(target) ?? [];
  if (path === undefined) throw new InputError(`'${target}' is not a target: write file:line:column or file#Name`);
  const [selection] = workspace.select(path);
  const project = selection && workspace.loadWithDependents(selection.config);
  const file = project?.model.program.getSourceFile(normalize(path));
  if (!selection || !project || !file) throw new InputError(`Cannot read ${path} as a source file`);
  const node = name === undefined ? nodeAtPlace(file, path, Number(line), Number(column)) : nodeNamed(file, path, name);
  return { config: selection.config, project, node };
}

function nodeAtPlace(file: ts.SourceFile, path: string, line: number, column: number): ts.Node {
  const { start, end = 0 } = lineIn(file, line) ?? {};
  if (start === undefined) throw new InputError(`${path} has no line ${line}`);
  if (column < 1 || start + column - 1 > end) throw new InputError(`Line ${line} of ${path} has no column ${column}`);
  return nodeAt(file, start + column - 1);
}

function nodeNamed(file: ts.SourceFile, path: string, name: string): ts.Node {
  const [node, ...others] = nodesNamed(file, name);
  if (!node) throw new InputError(`${path} declares nothing named '${name}'`);
  if (others.length > 0)
    throw new InputError(`'${name}' is ambiguous in ${path}: ${[node, ...others].map(qualifiedName).join(", ")}`);
  return node;
}
