import { createHash } from "node:crypto";

/** Tells whether two processes hold the same text. An editor's buffer has one kind of line end, so they do not count. */
export function digestOf(text: string): string {
  return createHash("sha256").update(text.replace(/\r\n?/g, "\n")).digest("hex");
}
