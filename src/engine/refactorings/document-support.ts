import ts from "typescript";
import { crashAround } from "../analysis/flow/crashes";
import { sitesFor } from "../analysis/notes/gaps";
import { annotatedIn, documentedSites, familyOf, reviewOf, staleAmong, type Review } from "../analysis/notes/review";
import { isSiteOwner, siteOf, sitesIn } from "../analysis/notes/sites";
import { ownStubsOf, stubOf, stubsIn } from "../analysis/stubs/stubs";
import { hasGaps } from "../analysis/support/support";
import { contractAt, implementerAt } from "../analysis/uses/cursor";
import { unique } from "../basics/collections";
import type { Refactoring } from "../editing/refactoring-steps/refactoring";
import { writeReviews } from "../editing/refactoring-steps/support-notes";
import { contractOf, makesPromises } from "../reading/contracts/contracts";
import type { Model } from "../reading/program/model";
import { indexOf } from "../reading/syntax/file-index";
import { namedValueAround } from "../reading/syntax/named-values";

export const documentSupport: Refactoring = {
  id: "document-support",
  title: "Document who supports what",
  target: "a contract or a stub whose support notes are missing or wrong",
  manual: {
    details:
      "Writes, refreshes and removes the `@throws Not supported by …` notes of a contract, and of the public members that only forward to it. It changes no JavaScript. A documented stub is a hint, and [`stale-support`](rules.md#stale-support) keeps the notes true. See [libraries](libraries.md).",
    example: `
export interface Printer {
  print(page: string): void;
  /** Staples the last job. */
  staple(): void;
}
export class Receipt implements Printer {
  print(page: string): void {
    console.log(page);
  }
  staple(): void {
    throw new Error("Stapling is not supported");
  }
}
`,
    alone: true,
    target: "Printer",
  },
  at(model, cursor, asked) {
    const stub = asked ? (looseStubAt(model, cursor) ?? crashAround(model, cursor)?.stub?.declaration) : undefined;
    if (stub && changesAt(model, stub).length > 0) return [{ node: stub }];
    const owner = asked ? (contractAt(model, cursor)?.declaration ?? implementerAt(cursor)) : undefined;
    if (!owner) return [];
    const member = ts.findAncestor(cursor, (node) => node.parent === owner) as ts.Declaration | undefined;
    const node = member && siteOf(model, member) && stubOf(model, member) ? member : owner;
    return changesAt(model, node).length > 0 ? [{ node }] : [];
  },
  everywhere(model, file) {
    const withGaps = indexOf(file).types.filter((type) => {
      const contract = contractOf(model, type);
      return contract?.declaration === type && makesPromises(model, contract) && hasGaps(model, contract);
    });
    const stubbed = stubsIn(model, file).flatMap((stub) => sitesFor(model, stub).map(({ owner }) => owner));
    const owners = unique([...withGaps, ...stubbed, ...annotatedIn(model, file)]);
    return owners
      .filter((owner) => owner.getSourceFile() === file && staleAmong(model, sitesIn(model, owner)).length > 0)
      .map((node) => ({ node }));
  },
  perform: (run, nodes) =>
    run.attempt(nodes, (draft, places) =>
      draft.step((edit) => writeReviews(edit, unique(places.flatMap((node) => changesAt(edit.model, node))))),
    ),
};

/** A stub that stands in no class or literal. */
function looseStubAt(model: Model, cursor: ts.Node): ts.Node | undefined {
  const member = cursor.parent as ts.Declaration | undefined;
  return member && namedValueAround(member) && stubOf(model, member) ? member : undefined;
}

/** A type's notes must be complete, so asking at one stub updates all the types that require its member. */
function changesAt(model: Model, node: ts.Node): Review[] {
  const stubs = isSiteOwner(node)
    ? ts.isClassLike(node) || ts.isObjectLiteralExpression(node)
      ? ownStubsOf(model, node)
      : []
    : [stubOf(model, node as ts.Declaration) ?? []].flat();
  const above = stubs.flatMap((stub) => sitesFor(model, stub).map(({ owner }) => owner));
  const own = [node, node.parent].find(isSiteOwner);
  const families = unique([...(own ? [own] : []), ...above]).flatMap((owner) => {
    const contract = ts.isObjectLiteralExpression(owner) ? undefined : contractOf(model, owner);
    return contract && makesPromises(model, contract) ? familyOf(model, contract) : [owner];
  });
  const sites = unique(families).flatMap((owner) => sitesIn(model, owner));
  const forwarders = documentedSites(model).filter(({ owner }) => owner === own);
  return unique([
    ...staleAmong(model, sites),
    ...forwarders.map((site) => reviewOf(model, site)).filter(({ stale }) => stale.length > 0),
  ]);
}
