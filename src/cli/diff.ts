import { structuredPatch } from "diff";
import type { FileEdit } from "../engine";
import { shown } from "../surroundings/paths";
import { colors, printable } from "./terminal";

/** A unified diff. Into a pipe it is exact, so that `git apply` takes it; on a terminal it is safe to show. */
export function diffOf({ fileName, before, after, created }: FileEdit): string {
  const path = shown(fileName);
  const hunks = structuredPatch(path, path, before, after, undefined, undefined, { context: 3 }).hunks;
  const lines = hunks.flatMap((hunk) => [
    `@@ -${created ? 0 : hunk.oldStart},${hunk.oldLines} +${hunk.newStart},${hunk.newLines} @@`,
    ...hunk.lines,
  ]);
  const paints: Record<string, (text: string) => string> = { "+": colors.green, "-": colors.red, "@": colors.cyan };
  const show = (line: string): string => (paints[line.charAt(0)] ?? String)(printable(line.replace(/\r$/, "")));
  return [
    created ? "--- /dev/null" : printable(`--- a/${path}`),
    printable(`+++ b/${path}`),
    ...(process.stdout.isTTY ? lines.map(show) : lines),
  ].join("\n");
}
