import type ts from "typescript";
import { checkNotInjected } from "../analysis/proofs/frameworks";
import { checkUnmerged, contractFor, interfaceAt, interfacesIn } from "../analysis/uses/declarations-at";
import type { Edit } from "../editing/edits/edit";
import { transplant } from "../editing/edits/transplant";
import { replaceInterface, type TypeUse } from "../editing/refactoring-steps/replace-interface";
import { singleTarget } from "../editing/refactoring-steps/single-target";
import { heritageOf } from "../reading/contracts/contracts";
import { namesFor } from "../reading/contracts/type-mentions";
import { Refusal } from "../reading/program/refusal";
import { contains } from "../reading/syntax/nodes";

export const inlineCombination = singleTarget({
  id: "inline-combination",
  title: "Inline combination",
  target: "an empty interface that only combines others",
  manual: {
    details:
      "Replaces each use of the interface with the types that it combines. Types get the intersection, and `extends` and `implements` get the list. The interface goes, with its own comment, its imports and its re-exports. It is refused where the interface is merged with another declaration or refers to itself.",
    example: `
export interface Readable {
  read(): number;
}
export interface Seekable {
  seek(offset: number): void;
}
export interface Tape extends Readable, Seekable {}

export function play(tapes: Tape[]): void {
  for (const tape of tapes) tape.seek(tape.read());
}
`,
    alone: true,
    target: "Tape",
  },
  subjectAt: interfaceAt,
  subjectsIn: (model, file) => interfacesIn(model, file).filter((declaration) => heritageOf(declaration).length > 1),
  plan(model, declaration) {
    const name = declaration.name.text;
    const [own] = declaration.members;
    if (own) throw new Refusal(`${name} has members of its own`, own);
    if (heritageOf(declaration).length === 0) throw new Refusal(`${name} combines nothing`, declaration);
    const contract = contractFor(model, declaration);
    checkUnmerged(contract);
    const inner = namesFor(model, contract).find((mention) => contains(declaration, mention));
    if (inner) throw new Refusal(`${name} refers to itself, so it needs its name`, inner);
    checkNotInjected(model, namesFor(model, contract));
    return declaration;
  },
  write: (draft, declaration) => replaceInterface(draft, declaration, basesAt),
});

function basesAt(edit: Edit, use: TypeUse, declaration: ts.InterfaceDeclaration): string[] {
  const values = new Map<string, string>();
  const how = { values, sibling: declaration };
  for (const [index, { name, default: fallback }] of (declaration.typeParameters ?? []).entries()) {
    const value = use.typeArguments?.[index]?.getText() ?? (fallback && transplant(edit, fallback, use, how));
    if (value !== undefined) values.set(name.text, value);
  }
  return heritageOf(declaration).map((base) => transplant(edit, base, use, how));
}
