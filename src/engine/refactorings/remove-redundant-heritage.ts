import ts from "typescript";
import { contractAt } from "../analysis/uses/cursor";
import { commentsIn } from "../editing/edits/comments";
import { changeHeritage } from "../editing/edits/heritage";
import { instanceOf, instancesAbove } from "../editing/edits/instances";
import { singleTarget } from "../editing/refactoring-steps/single-target";
import {
  ancestryOf,
  contractNamedBy,
  heritageOf,
  membersOf,
  typeOfContract,
  type TypeReference,
} from "../reading/contracts/contracts";
import type { Model } from "../reading/program/model";
import { Refusal } from "../reading/program/refusal";
import { indexOf, type ContractDeclaration } from "../reading/syntax/file-index";
import { displayName } from "../reading/syntax/names";

type Subtype = ts.InterfaceDeclaration | ts.ClassLikeDeclaration;

function hasSeveralBases(declaration: ContractDeclaration): declaration is Subtype {
  return !ts.isTypeAliasDeclaration(declaration) && heritageOf(declaration).length > 1;
}

export const removeRedundantHeritage = singleTarget({
  id: "remove-redundant-heritage",
  title: "Remove redundant bases",
  target: "an interface or class with several bases",
  manual: {
    details:
      "Removes each base that another base already extends. A base stays where the other one implies it with different type arguments.",
    example: `
export interface Readable {
  read(): number;
}
export interface Seekable {
  seek(offset: number): void;
}
export interface Tape extends Readable, Seekable {}
export interface Cassette extends Tape, Readable {
  eject(): void;
}
`,
    alone: true,
    target: "Cassette",
  },
  subjectAt: (model, node) => contractAt(model, node)?.declarations.find(hasSeveralBases),
  subjectsIn: (_model, file) => indexOf(file).types.filter(hasSeveralBases),
  plan(model, subtype) {
    const removed: TypeReference[] = [];
    const token = ts.isClassLike(subtype) ? ts.SyntaxKind.ImplementsKeyword : ts.SyntaxKind.ExtendsKeyword;
    const clause = subtype.heritageClauses?.find((candidate) => candidate.token === token);
    for (const base of [...(clause?.types ?? [])].reverse()) {
      const others = heritageOf(subtype).filter((other) => other !== base && !removed.includes(other));
      if (others.some((other) => implies(model, other, base))) removed.push(base);
    }
    if (!clause || removed.length === 0)
      throw new Refusal(`No base of ${displayName(subtype)} implies another`, subtype);
    if (commentsIn(subtype.getSourceFile(), { start: clause.pos, end: clause.end }).length > 0)
      throw new Refusal("A comment stands among the bases, and may be about one that would go", clause);
    return { subtype, removed };
  },
  write: (draft, { subtype, removed }) => draft.step((edit) => changeHeritage(edit, subtype, removed, [])),
});

function implies(model: Model, stronger: TypeReference, weaker: TypeReference): boolean {
  const [from, to] = [contractNamedBy(model, stronger), contractNamedBy(model, weaker)];
  if (!from || !to || !ancestryOf(model, from).includes(to)) return false;
  // The order of the bases decides between their call signatures.
  const [all, own = 0] = [from, to].map((base) => typeOfContract(model, base).getCallSignatures().length);
  if (own > 0 && all !== own) return false;
  // A class that implements an interface does not take on its optional members.
  if (![...membersOf(model, to).keys()].every((name) => membersOf(model, from).has(name))) return false;
  if (!to.declaration.typeParameters) return true;
  const implied = instancesAbove(model, instanceOf(from, stronger)).find(({ contract }) => contract === to);
  return implied?.args.join() === instanceOf(to, weaker).args.join();
}
