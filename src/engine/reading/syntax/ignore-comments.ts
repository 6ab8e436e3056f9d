import ts from "typescript";
import { remembered } from "../../basics/memo";
import { commentsBefore } from "./doc-comments";

/** Silences the findings of one declaration or statement. */
export const ignoreMark = "capabilities-ignore";
/** Silences those at any depth in it. */
export const ignoreWithinMark = `${ignoreMark}-within`;

/** Whether a comment silences what a rule finds at a node. */
export function isIgnored(node: ts.Node, rule: string): boolean {
  return ignoreListsAt(node).some((named) => named.length === 0 || named.includes(rule));
}

/** The words after the mark, for each comment that reaches a node. */
export function ignoreListsAt(node: ts.Node): string[][] {
  if (!hasMarks(node.getSourceFile())) return [];
  const near = nodesInReach(node);
  const lists: string[][] = [];
  for (let outer = node; !ts.isSourceFile(outer); outer = outer.parent)
    for (const { pos, end } of commentsBefore(outer)) {
      const comment = node.getSourceFile().text.slice(pos, end);
      const [, within, list] = /capabilities-ignore(-within)?\b((?:[ \t,]+[a-z][\w-]*)*)/.exec(comment) ?? [];
      if (list !== undefined && (within || near.includes(outer))) lists.push(list.split(/[\s,]+/).filter(Boolean));
    }
  return lists;
}

/** A node and those around it, up to its nearest member or statement. A plain comment before any of them counts. */
export function nodesInReach(node: ts.Node): ts.Node[] {
  if (ts.isSourceFile(node)) return [];
  const isMember = ts.isClassElement(node) || ts.isObjectLiteralElement(node) || ts.isTypeElement(node);
  return isMember || "statements" in node.parent ? [node] : [node, ...nodesInReach(node.parent)];
}

const hasMarks = remembered((file: ts.SourceFile) => file.text.includes(ignoreMark));
