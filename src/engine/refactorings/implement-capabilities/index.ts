import type ts from "typescript";
import { flagTopicsOf } from "../../analysis/capabilities/flag-topics";
import { stepsOf } from "../../analysis/flow/flow";
import { stepsOfInstances, trailsFrom } from "../../analysis/flow/reach";
import { contractFor } from "../../analysis/uses/declarations-at";
import { incompleteClassAt, incompleteClassesIn, isMissing, shortfallsOf } from "../../analysis/uses/missing-members";
import { unique } from "../../basics/collections";
import type { Draft } from "../../editing/drafts/draft";
import type { Edit } from "../../editing/edits/edit";
import { changeHeritage } from "../../editing/edits/heritage";
import { instanceOf } from "../../editing/edits/instances";
import { SmallestTypes } from "../../editing/edits/smallest-types";
import type { ScriptChange } from "../../editing/emit-check/forms";
import { closeGaps } from "../../editing/migration/apply";
import { Settled } from "../../editing/refactoring-steps/refusals";
import { contractIn, relocate } from "../../editing/refactoring-steps/relocation";
import { singleTarget } from "../../editing/refactoring-steps/single-target";
import { clientIn, clientsOf, membersAskedBy } from "../../reading/contracts/clients";
import { ancestryOf, membersOf, publicMembersOf, subclassesOf } from "../../reading/contracts/contracts";
import { classesImplementing } from "../../reading/contracts/implementers";
import type { Model } from "../../reading/program/model";
import { Refusal } from "../../reading/program/refusal";
import { displayName } from "../../reading/syntax/names";
import { addFlags } from "./add-flags";
import { separate } from "./separate";

const changes: ScriptChange[] = ["members", "functions", "conversions", "guards"];

export const implementCapabilities = singleTarget({
  id: "implement-capabilities",
  title: "Implement only the capabilities that this class has",
  target: "a class that lacks members of its interface or abstract base",
  changes,
  manual: {
    details:
      "Makes the class implement only the parts that it has. It is a quick fix of the compiler's error about the missing members, beside TypeScript's own, which writes throwing stubs. A flag that the class lacks is added with its true value. Where the class is never used as the whole interface, that is split along what the class has, and a type that cannot be split is replaced with a `Pick`. Otherwise the interface or abstract base gives up the members, as [Migration](migration.md) describes, which leaves no error in a client.",
    example: `
export interface Stream {
  readonly canSeek: boolean;
  read(): number;
  seek(offset: number): void;
}

export class Pipe implements Stream {
  read(): number {
    return 1;
  }
}
`,
    alone: true,
    broken: true,
    target: "Pipe",
  },
  errorAt: incompleteClassAt,
  subjectsIn: incompleteClassesIn,
  plan(model, node) {
    const shortfalls = shortfallsOf(model, node);
    if (shortfalls.length === 0) throw new Settled(`${displayName(node)} lacks no member`, node);
    for (const { contract, reference, inherited } of shortfalls) {
      if (inherited && !model.canEdit(contract.declaration))
        throw new Refusal(`${contract.name} is declared in a file that cannot be edited`, reference);
      const flags = flagTopicsOf(model, contract).map(({ flag }) => flag.question.member);
      if (publicMembersOf(model, contract).every(({ name }) => flags.includes(name) || isMissing(model, node, name)))
        throw new Refusal(
          `${displayName(node)} has no member of ${contract.name} yet. Write those that it supports first`,
          reference,
        );
    }
    return node;
  },
  write(start, node) {
    const flagged = start.step((edit) => addFlags(edit, node));
    const { model } = flagged;
    const located = relocate(flagged, node);
    const shortfalls = shortfallsOf(model, located);
    const gaps = unique(shortfalls.flatMap(({ missing }) => missing)).map((name) => ({ owner: located, name }));
    // A class can leave an interface, but not its base class.
    if (shortfalls.some(({ inherited }) => inherited)) return closeGaps(flagged, gaps, changes);
    if (!isGivenAsWhole(model, located)) return implementLess(flagged, located);
    try {
      return closeGaps(flagged, gaps, changes);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const note = `The errors stay where ${displayName(node)} is used as more than it is. ${error.message}.`;
      return implementLess(flagged, located, note);
    }
  },
});

/** Splits the interfaces by what the class has, and makes it implement only those parts. */
function implementLess(start: Draft, node: ts.ClassLikeDeclaration, note?: string): Draft {
  const draft = shortfallsOf(start.model, node)
    .flatMap(({ contract }) => ancestryOf(start.model, contract))
    .filter(({ declaration }) => start.model.canEdit(declaration))
    .reduceRight(
      (current, { declaration }) =>
        current.step((edit) => separate(edit, contractIn(current, declaration), relocate(current, node))),
      start,
    );
  return draft.step((edit) => {
    rewriteHeritage(edit, relocate(draft, node));
    if (note) edit.note(note);
  });
}

/** Whether an instance of the class or of a subclass reaches a client that asks for a member which the class lacks. */
function isGivenAsWhole(model: Model, node: ts.ClassLikeDeclaration): boolean {
  const missing = shortfallsOf(model, node).flatMap((shortfall) => shortfall.missing);
  const contract = contractFor(model, node);
  const held = [contract, ...subclassesOf(model, contract)]
    .flatMap((type) => clientsOf(model, type))
    .flatMap(({ slot, shape }) => stepsOf(model, slot, shape));
  const steps = [
    ...classesImplementing(model, contract).flatMap((owner) => stepsOfInstances(model, owner)),
    ...trailsFrom(model, held, () => true).map(({ step }) => step),
  ];
  return steps.some((step) => {
    if (step.kind === "demand") return step.types.some((type) => missing.some((name) => type.getProperty(name)));
    const client = step.kind === "flow" && clientIn(model, step.to, step.shape);
    return client && missing.some((name) => membersAskedBy(model, client).has(name));
  });
}

function rewriteHeritage(edit: Edit, node: ts.ClassLikeDeclaration): void {
  const { model } = edit;
  const shortfalls = shortfallsOf(model, node);
  const parts = shortfalls.flatMap(({ contract, reference, missing }) => {
    const types = new SmallestTypes(model, edit.imports, reference, [instanceOf(contract, reference)]);
    const had = [...membersOf(model, contract).keys()].filter((name) => !isMissing(model, node, name));
    return types.covering(new Set(had), new Set(missing)).write();
  });
  const references = shortfalls.map(({ reference }) => reference);
  if (references.length > 0) changeHeritage(edit, node, references, parts);
}
