import ts from "typescript";
import { append } from "../basics/collections";
import { indexOf, type NameUse } from "./file-index";
import { walk } from "./nodes";

const nameUses = new WeakMap<ts.SourceFile, Map<string, NameUse[]>>();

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
  return indexOf(file).words.has(name) ? (allSpellingsIn(file).get(name) ?? []) : [];
}
