import type ts from "typescript";
import { namesIn, notesOn, tagFor, type Note } from "../../analysis/notes/note";
import { familyOf, hasNote, staleAmong, type Review } from "../../analysis/notes/review";
import { sitesIn } from "../../analysis/notes/sites";
import type { Contract } from "../../reading/contracts/contracts";
import { addDocTag, removeDocTags, replaceDocTag } from "../edits/doc-comments";
import type { Edit } from "../edits/edit";

/**
 * Writes, refreshes and removes the notes of a contract, its family and their public forwarders.
 * With `members`, only those get a new note. The notes that are there already are made true in any case.
 */
export function writeSupportNotes(edit: Edit, contract: Contract, members?: readonly string[]): void {
  const { model } = edit;
  const sites = familyOf(model, contract)
    .flatMap((owner) => sitesIn(model, owner))
    .filter((site) => !members || members.includes(site.name) || hasNote(model, site));
  writeReviews(edit, staleAmong(model, sites));
}

export function writeReviews(edit: Edit, reviews: readonly Review[]): void {
  for (const { stale, expected } of reviews) for (const declaration of stale) writeNote(edit, declaration, expected);
}

function writeNote(edit: Edit, declaration: ts.Node, note: Note): void {
  const written = notesOn(edit.model, declaration);
  const tag = namesIn(note).length > 0 ? tagFor(note) : undefined;
  if (tag && written.length === 0) return addDocTag(edit, declaration, tag);
  const [first, ...others] = written;
  // Text that the user has added behind a note stays in its tag.
  const isAlone = written.every((one) => one.end === one.tag.end);
  if (!tag && isAlone)
    return removeDocTags(
      edit,
      declaration,
      written.map((one) => one.tag),
    );
  if (first) replaceDocTag(edit, declaration, first.tag, first.end, tag ?? "@throws");
  for (const other of others) replaceDocTag(edit, declaration, other.tag, other.end, "@throws");
}
