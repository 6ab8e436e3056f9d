import ts from "typescript";
import { groupBy } from "../basics/collections";
import { aliasesIn, global, isSealed, namesGivenBy, type Path } from "./name-links";
import { walk } from "./nodes";

/** The names whose types may differ between two versions of a file, going by the file's own text. */
export function changedNames(before: ts.SourceFile, after: ts.SourceFile): Path[] {
  const [old, fresh] = [outlineOf(before), outlineOf(after)];
  const only = (one: typeof old, other: typeof old): Path[] =>
    [...one].flatMap(([text, names]) => (other.has(text) ? [] : names));
  const isSameKind = ts.isExternalModule(before) === ts.isExternalModule(after);
  return [...only(old, fresh), ...only(fresh, old), ...(isSameKind ? [] : [[global]])];
}

/** The text that gives each name its type. The order of a name's overloads and merged declarations is part of it. */
function outlineOf(file: ts.SourceFile): Map<string, readonly Path[]> {
  const aliases = file.statements.flatMap((statement) => aliasesIn(statement) ?? []);
  const others = file.statements.filter((statement) => !aliasesIn(statement));
  const byName = groupBy(others, (statement) => JSON.stringify(namesGivenBy(statement)));
  return new Map([
    ...aliases.map((link) => [JSON.stringify(link), link.to] as const),
    ...[...byName.values()].map(
      (same) => [same.map(textWithoutBodies).join("\n"), same.flatMap(namesGivenBy)] as const,
    ),
  ]);
}

function textWithoutBodies(statement: ts.Statement): string {
  const { text, fileName } = statement.getSourceFile();
  // In TypeScript, a member's comment can change its type only by keeping it out of the declarations.
  const hasIdleComment = (node: ts.Node): boolean =>
    (ts.isClassElement(node) || ts.isTypeElement(node)) &&
    /\.[cm]?tsx?$/.test(fileName) &&
    !text.slice(node.pos, node.getStart()).includes("@internal");
  let [kept, position] = ["", statement.getStart()];
  walk(statement, (node) => {
    if (hasIdleComment(node)) [kept, position] = [`${kept}${text.slice(position, node.pos)}\n`, node.getStart()];
    if (!isSealed(node)) return true;
    [kept, position] = [kept + text.slice(position, node.pos), node.end];
    return false;
  });
  return kept + text.slice(position, statement.end);
}
