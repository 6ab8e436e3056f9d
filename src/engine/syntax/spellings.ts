import ts from "typescript";
import { append } from "../basics/collections";
import type { NameUse } from "./file-index";
import { walk } from "./nodes";

const nameUses = new WeakMap<ts.SourceFile, Map<string, NameUse[]>>();

/** The names that a file's text was searched for in vain. */
const absentNames = new WeakMap<ts.SourceFile, Set<string>>();

/** Every identifier and string in a file, by what it spells. Which of them mean the same thing is for symbols to say. */
export function allSpellingsIn(file: ts.SourceFile): ReadonlyMap<string, NameUse[]> {
  let uses = nameUses.get(file);
  if (!uses) {
    const found = new Map<string, NameUse[]>();
    walk(file, (node) => {
      if (ts.isMemberName(node) || ts.isStringLiteralLike(node)) append(found, node.text, node);
    });
    nameUses.set(file, (uses = found));
  }
  return uses;
}

export function spellingsOf(file: ts.SourceFile, name: string): readonly NameUse[] {
  if (!nameUses.has(file)) {
    const absent = absentNames.get(file) ?? new Set();
    if (absent.has(name) || !file.text.includes(name)) {
      absentNames.set(file, absent.add(name));
      return [];
    }
  }
  return allSpellingsIn(file).get(name) ?? [];
}
