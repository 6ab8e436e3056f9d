// Compares the notes that are written with those that the code calls for.
import type ts from "typescript";
import { closure, unique } from "../../basics/collections";
import { remembered } from "../../basics/memo";
import { ancestryOf, membersOf, subtypesOf, type Contract } from "../../reading/contracts/contracts";
import { isImplementerNode } from "../../reading/contracts/implementers";
import { isPublic } from "../../reading/contracts/public-api";
import { cached, type Model } from "../../reading/program/model";
import { indexOf } from "../../reading/syntax/file-index";
import type { Stub } from "../stubs/stubs";
import { implementersOf } from "../support/all-implementers";
import { forwardersTo, rowsBehind, targetsOf } from "./forwarders";
import { noteFor, rowsAt, sitesFor, type Row } from "./gaps";
import { isSameNote, mayHoldNote, namesIn, noNote, notesOn, type Note } from "./note";
import { declarationsToAnnotate, sitesIn, type Site, type SiteOwner } from "./sites";
import { withUnseen } from "./unseen-implementers";

export interface Review {
  readonly rows: readonly Row[];
  readonly written: Note;
  readonly expected: Note;
  /** The declarations whose comments have to change. */
  readonly stale: readonly ts.Declaration[];
}

function writtenOn(model: Model, declarations: readonly ts.Node[]): Note {
  const notes = declarations.flatMap((one) => notesOn(model, one));
  return {
    lacking: unique(notes.flatMap(({ lacking }) => lacking)),
    partial: unique(notes.flatMap(({ partial }) => partial)),
  };
}

export const hasNote = cached((model, site: Site): boolean => namesIn(writtenOn(model, site.declarations)).length > 0);

export const reviewOf = cached((model, site: Site): Review => {
  model.checkCancelled();
  const written = writtenOn(model, site.declarations);
  const behind = rowsBehind(model, site);
  // A note that somebody wrote on a forwarder which users do not see is kept true all the same.
  const isShown =
    behind.some(({ support }) => support !== "full") && (hasNote(model, site) || isPublic(model, site.declarations[0]));
  const own = rowsAt(model, site).filter(
    ({ declaration }) => !isShown || !site.declarations.some((one) => one === declaration),
  );
  const rows = [...own, ...(isShown ? behind : [])];
  const expected = withUnseen(model, site, noteFor(rows, written), written);
  const annotated = declarationsToAnnotate(site);
  const stale = site.declarations.filter((one) => {
    const has = writtenOn(model, [one]);
    return !isSameNote(has, annotated.includes(one) || namesIn(has).length > 0 ? expected : noNote);
  });
  return { rows, written, expected, stale };
});

const holdsNotes = remembered((file: ts.SourceFile) => mayHoldNote(file.text));

/** The types and literals in a file that have a note. */
export const annotatedIn = cached((model, file: ts.SourceFile): SiteOwner[] => {
  if (!holdsNotes(file)) return [];
  const { types, literals } = indexOf(file);
  return unique<SiteOwner>([...types, ...[...literals.values()].flat()]).filter(
    (owner) => mayHoldNote(owner.getText()) && sitesIn(model, owner).some((site) => hasNote(model, site)),
  );
});

function withForwarders(model: Model, sites: readonly Site[]): Site[] {
  return closure(sites, (site) => forwardersTo(model, site));
}

/**
 * The members that are held to their notes. One note about a type's own implementers promises one on each of its
 * members that needs it, and a note on a member promises one on its forwarders.
 */
export const documentedSites = cached((model): Site[] => {
  const owners = model.files.flatMap((file) => (model.isInTest(file) ? [] : annotatedIn(model, file)));
  const isBorrowed = (site: Site): boolean => rowsAt(model, site).length === 0 && targetsOf(model, site).length > 0;
  const promised = owners.flatMap((owner) => {
    const sites = sitesIn(model, owner);
    const isDocumented = sites.some((site) => hasNote(model, site) && !isBorrowed(site));
    return isDocumented ? sites.filter((site) => !isBorrowed(site)) : [];
  });
  const noted = owners.flatMap((owner) => sitesIn(model, owner)).filter((site) => hasNote(model, site));
  return unique([...promised, ...withForwarders(model, noted)]);
});

/** Whether a note names everyone who has the stub. */
export const isDocumented = cached((model, stub: Stub): boolean =>
  sitesFor(model, stub).some((site) => {
    if (!hasNote(model, site)) return false;
    const { rows, written } = reviewOf(model, site);
    const having = rows.filter(({ declaration }) => declaration === stub.declaration);
    // Nobody has a stub that other stubs override everywhere.
    return (
      (having.length > 0 || stub.kind === "unsupported") &&
      having.every(({ label }) => namesIn(written).includes(label))
    );
  }),
);

/** Whether a stub has no note yet, and would get one. */
export function canDocument(model: Model, stub: Stub): boolean {
  if (stub.unfinished || stub.kind === "intended" || isDocumented(model, stub)) return false;
  return sitesFor(model, stub).some((site) =>
    rowsAt(model, site).some((row) => row.stub === stub || (row.stub && stub.kind === "unsupported")),
  );
}

/** The types and literals whose notes go with a contract's: what it extends, and what extends or implements it. */
export function familyOf(model: Model, contract: Contract): SiteOwner[] {
  const types = [...ancestryOf(model, contract), ...subtypesOf(model, contract)].map(({ declaration }) => declaration);
  return unique([
    ...types,
    ...implementersOf(model, contract)
      .map(({ node }) => node)
      .filter(isImplementerNode),
  ]).filter((owner) => model.owns(owner) && !model.isInTest(owner));
}

/** The reviews that call for a change, of some members and their forwarders. */
export function staleAmong(model: Model, sites: readonly Site[]): Review[] {
  // The gaps behind a forwarder are documented with the contract that has them.
  const concerned = sites.filter((site) => hasNote(model, site) || rowsAt(model, site).length > 0);
  return withForwarders(model, concerned)
    .map((site) => reviewOf(model, site))
    .filter(({ stale }) => stale.length > 0);
}

/** The members of a contract whose notes, or whose forwarders' notes, are missing or wrong. It builds no draft. */
export function membersToDocument(model: Model, contract: Contract): string[] {
  const sites = familyOf(model, contract).flatMap((owner) => sitesIn(model, owner));
  const isStale = (name: string): boolean =>
    staleAmong(
      model,
      sites.filter((site) => site.name === name),
    ).length > 0;
  return [...membersOf(model, contract).keys()].filter(isStale);
}
