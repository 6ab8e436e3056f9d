import type ts from "typescript";
import { lineIn, namesAtStake, nodeAt, nodesNamed, qualifiedName, type Model, type Project } from "../engine";
import type { Config } from "../workspace/config";
import { InputError } from "../workspace/errors";
import { normalize } from "../surroundings/paths";
import type { Workspace } from "../workspace/workspace";

export const targetHelp = "file:line:column, or file#Name with dots for nesting (src/copy.ts#copyAll.from)";

export interface ResolvedTarget {
  readonly config: Config;
  readonly project: Project;
  readonly node: ts.Node;
}

/** Reads `file:line:column` or `file#Name`. */
export function resolveTarget(workspace: Workspace, target: string, isMigration = false): ResolvedTarget {
  const [, path, name, line, column] = /^(.+?\.[cm]?[jt]sx?)(?:#(.+)|:(\d+):(\d+))$/s.exec(target) ?? [];
  if (path === undefined) throw new InputError(`'${target}' is not a target: write file:line:column or file#Name`);
  const [selection] = workspace.select(path);
  const unreadable = new InputError(`Cannot read ${path} as a source file`);
  if (!selection) throw unreadable;
  const nodeIn = ({ program }: Model): ts.Node => {
    const file = program.getSourceFile(normalize(path));
    if (!file) throw unreadable;
    return name === undefined ? nodeAtPlace(file, path, Number(line), Number(column)) : nodeNamed(file, path, name);
  };
  const atStake = (model: Model): string[] | undefined => namesAtStake(model, [nodeIn(model)]);
  const project = workspace.loadWithDependents(selection.config, [], isMigration ? atStake : undefined);
  return { config: selection.config, project, node: nodeIn(project.model) };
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
