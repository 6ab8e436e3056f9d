import type ts from "typescript";
import type { Change } from "./changes";
import { indentOf, startsLine } from "./lines";
import { styleOf } from "./style";

type Specifier = ts.ImportSpecifier | ts.ExportSpecifier;

function sortKey(specifier: string): string {
  return specifier.replace(/^type /, "").toLowerCase();
}

export function sortSpecifiers(specifiers: Iterable<string>): string[] {
  return [...specifiers].sort((a, b) => (sortKey(a) < sortKey(b) ? -1 : 1));
}

/** Adds names to `{ a, b }`. A sorted list stays sorted, and one with a name on each line stays so. */
export function addSpecifiers(list: ts.NamedImports | ts.NamedExports, specifiers: Iterable<string>): Change[] {
  const elements: readonly Specifier[] = list.elements;
  const last = elements.at(-1);
  const added = sortSpecifiers(specifiers);
  if (!last) return [{ start: list.getStart(), end: list.end, text: `{ ${added.join(", ")} }` }];
  const keys = elements.map((element) => sortKey(element.getText()));
  const isSorted = keys.every((key, index) => (keys[index - 1] ?? "") <= key);
  const separator = elements.every(startsLine) ? `,${styleOf(list.getSourceFile()).newline}${indentOf(last)}` : ", ";
  const hasComment = /\/[/*]/.test(list.getText());
  return added.map((specifier) => {
    const next = hasComment
      ? elements[0]
      : isSorted
        ? elements.find((_, index) => (keys[index] ?? "") > sortKey(specifier))
        : undefined;
    const start = next ? next.getStart() : last.end;
    return { start, end: start, text: next ? specifier + separator : separator + specifier };
  });
}

/** Takes names out of a list. Comments stay. */
export function removeFromList(
  list: ts.Node & { elements: readonly ts.Node[] },
  removed: ReadonlySet<ts.Node>,
): Change[] {
  const { text } = list.getSourceFile();
  const { elements } = list;
  const lastKept = elements.findLast((element) => !removed.has(element));
  return elements.flatMap((element, index): Change[] => {
    if (!removed.has(element)) return [];
    const previous = elements[index - 1];
    const isAtEnd =
      previous &&
      lastKept &&
      lastKept.pos < element.pos &&
      /^[\s,]*$/.test(text.slice(previous.end, element.getStart()));
    if (isAtEnd) return [{ start: previous.end, end: element.end, text: "" }];
    const comma = /^\s*,?\s*/.exec(text.slice(element.end, list.end))?.[0] ?? "";
    return [{ start: element.getStart(), end: element.end + comma.length, text: "" }];
  });
}
