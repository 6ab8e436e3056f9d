// Prettier takes a second for a few thousand lines. The bodies that an edit did not touch are kept from it.
import ts from "typescript";
import type { FileEdit } from "../engine";

export interface Folded {
  readonly edit: FileEdit;
  /** Puts the bodies back into the formatted text. Undefined if one of their marks is gone. */
  unfold(text: string): string | undefined;
}

/** This much of the bodies stays, to show the file's style. */
const sampleLength = 2000;
const mark = "// folded body ";

export function folded(edit: FileEdit): Folded {
  let { before, after } = edit;
  const bodies: string[] = [];
  const isWorthIt = after.length > 2 * sampleLength && !after.includes(mark);
  let shown = 0;
  for (const body of isWorthIt ? bodiesIn(edit) : []) {
    const [start, end] = [before.indexOf(body), after.indexOf(body)];
    const isAlone = start >= 0 && start === before.lastIndexOf(body) && end === after.lastIndexOf(body);
    if (!isAlone || (shown += body.length) < sampleLength) continue;
    const line = `${/^\s*/.exec(body)?.[0]}${mark}${bodies.push(body) - 1}${body.endsWith("\r\n") ? "\r\n" : "\n"}`;
    before = before.slice(0, start) + line + before.slice(start + body.length);
    after = after.slice(0, end) + line + after.slice(end + body.length);
  }
  return {
    edit: { ...edit, before, after },
    unfold(text) {
      const found = new Set<string>();
      const whole = text.replace(new RegExp(`^[ \\t]*${mark}(\\d+)\\r?\\n`, "gm"), (line, index: string) => {
        found.add(index);
        return bodies[Number(index)] ?? line;
      });
      return found.size === bodies.length ? whole : undefined;
    },
  };
}

/** The whole lines between the braces of each function and method. */
function bodiesIn({ fileName, after }: FileEdit): string[] {
  const options = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: ts.JSDocParsingMode.ParseNone };
  return ts
    .createSourceFile(fileName, after, options)
    .statements.flatMap((statement): readonly ts.Node[] =>
      ts.isClassLike(statement) ? statement.members : [statement],
    )
    .flatMap((node) => {
      const { body } = ts.isFunctionLike(node) ? (node as ts.FunctionLikeDeclaration) : {};
      const inner = body && ts.isBlock(body) ? after.slice(body.statements.pos, body.end) : "";
      return /^\r?\n([ \t]*\S[^]{40,}\n)[ \t]*\}$/.exec(inner)?.[1] ?? [];
    });
}
