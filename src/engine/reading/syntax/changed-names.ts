import ts from "typescript";
import { groupBy } from "../../basics/collections";
import { isTypeScript } from "../../basics/paths";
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

/** Whether two versions of a file differ at most in those comments of members which the compiler does not read. */
export function hasSameCode(before: ts.SourceFile, after: ts.SourceFile): boolean {
  return textToCompare(before, () => false) === textToCompare(after, () => false);
}

function textWithoutBodies(statement: ts.Statement): string {
  return textToCompare(statement, isSealed).trim();
}

/** A node's text without the parts that `isLeftOut` picks, and without what is idle in its members' comments. */
function textToCompare(root: ts.Node, isLeftOut: (node: ts.Node) => boolean): string {
  const { text, fileName } = root.getSourceFile();
  const hasTypesInComments = !isTypeScript(fileName);
  let [kept, position] = ["", ts.isSourceFile(root) ? 0 : root.getStart()];
  walk(root, (node) => {
    if (!hasTypesInComments && (ts.isClassElement(node) || ts.isTypeElement(node) || ts.isObjectLiteralElement(node))) {
      kept += text.slice(position, node.pos) + directivesIn(text.slice(node.pos, node.getStart()));
      position = node.getStart();
    }
    if (!isLeftOut(node)) return true;
    [kept, position] = [kept + text.slice(position, node.pos), node.end];
    return false;
  });
  return kept + text.slice(position, root.end);
}

/** `@ts-ignore` goes by lines, `@internal` keeps a member out of the declarations, and `@link` uses a name. */
function directivesIn(comments: string): string {
  if (comments.includes("@ts-")) return comments;
  return [...(comments.match(/@internal|@link\w*\s+[^\s}]+/g) ?? []), comments.includes("\n") ? "\n" : " "].join();
}
