import ts from "typescript";
import { introduces } from "../../analysis/capabilities/capabilities";
import { checkNoHiddenUse, checkNotDemanded, obstacleToDeleting } from "../../analysis/proofs/members";
import { unseenValuesOf } from "../../analysis/proofs/unseen-values";
import { allImplementersOf, implementersOf } from "../../analysis/support/all-implementers";
import { declarationsUnder } from "../../analysis/support/member-family";
import { Namer, splitPrefix } from "../../analysis/topics/naming";
import { contractFor, interfacesIn, memberAt, ownedMember } from "../../analysis/uses/declarations-at";
import { deleteMembers } from "../../editing/refactoring-steps/delete-members";
import { declaredIn, relocate } from "../../editing/refactoring-steps/relocation";
import { singleTarget } from "../../editing/refactoring-steps/single-target";
import { contractsFulfilledBy } from "../../reading/contracts/implementers";
import { Refusal, refuseIf } from "../../reading/program/refusal";
import { isExported } from "../../reading/program/symbols";
import { isReserved } from "../../reading/syntax/names";
import { descendants } from "../../reading/syntax/nodes";
import { callsOf, checkCalls, rewriteCalls } from "./calls";
import { anchorFor, declareFunction, type DerivedMember } from "./declare";
import { derivationOf } from "./derivation";

export const memberToFunction = singleTarget({
  id: "member-to-function",
  title: "Replace member with a function",
  target: "a contract's method that every implementer derives the same way from other members",
  changes: ["members", "functions", "calls"],
  manual: {
    details:
      "Replaces the method with one function over the members that it uses, and rewrites the calls. The bodies may differ in layout, comments and the names of their variables, and may use only the contract's public members. An implementer may stub the member if it also stubs one that the function uses; the call then throws that stub's error. `a?.f()` becomes a condition. It is refused where the member is used other than by a call, and where a mock, a mixin or an assignment may give some value a version of its own.",
    example: `
export interface Source {
  read(count: number): number[];
  /** The next byte, or -1 at the end. */
  readByte(): number;
  close(): void;
}

export class Zeros implements Source {
  read(count: number): number[] {
    return new Array(count).fill(0);
  }
  readByte(): number {
    return this.read(1)[0] ?? -1;
  }
  close(): void {}
}

console.log(new Zeros().readByte());
`,
    alone: true,
    target: "Source.readByte",
  },
  subjectAt: (_model, node) => memberAt(node),
  subjectsIn: (model, file) =>
    interfacesIn(model, file)
      .filter(({ members }) => members.some(ts.isMethodSignature))
      .filter((declaration) => implementersOf(model, contractFor(model, declaration)).length > 1)
      .flatMap(({ members }) => members.filter(ts.isMethodSignature)),
  plan(model, node): DerivedMember {
    const owned = ownedMember(model, node);
    const { contract, declaringType, member } = owned;
    const [signature, overload] = member.declarations;
    const isMethod = signature && (ts.isMethodSignature(signature) || ts.isMethodDeclaration(signature));
    if (!isMethod || overload || member.optional || member.protected || declaringType.getSourceFile().isDeclarationFile)
      throw new Refusal(`'${member.name}' is not a public, required method with one signature`, node);
    if (descendants(signature, ts.isThisTypeNode).length > 0)
      throw new Refusal(`The type of '${member.name}' speaks of 'this'`, signature);
    const derivation = derivationOf(model, contract, member.name);
    const rival = allImplementersOf(model, contract)
      .flatMap(({ node: owner }) => contractsFulfilledBy(model, owner))
      .find((other) => other !== contract && introduces(model, other, member.name));
    if (rival) throw new Refusal(`${rival.name} promises '${member.name}' too`, rival.declaration);
    const declarations = declarationsUnder(model, contract, member.name);
    const calls = callsOf(model, member.name, declarations);
    checkCalls(model, calls, signature, declaringType);
    const locked = [...declarations, ...calls].find((part) => !model.canEdit(part));
    if (locked) throw new Refusal(`'${member.name}' also appears here, in a file that cannot be edited`, locked);
    checkNoHiddenUse(model, contract, member.name);
    checkNotDemanded(model, contract, member.name);
    for (const declaration of declarations) refuseIf(obstacleToDeleting(model, declaration, declarations));
    refuseIf(unseenValuesOf(model, contract));
    return {
      ...owned,
      ...derivation,
      signature,
      declarations,
      anchor: anchorFor(model, declaringType, derivation.fn, calls),
    };
  },
  write(start, derived) {
    const { contract, declaringType, member, anchor } = derived;
    const ideas = [member.name, member.name + splitPrefix(contract.name)[1]].filter((idea) => !isReserved(idea));
    const name = new Namer(start.model).take(ideas, anchor);
    const draft = start.step((edit) => declareFunction(edit, derived, name));
    return draft.step((edit) => {
      const declarations = derived.declarations.map((declaration) => relocate(draft, declaration));
      const fn = declaredIn(draft, anchor.getSourceFile(), name);
      rewriteCalls(edit, callsOf(edit.model, member.name, declarations), fn, relocate(draft, declaringType));
      deleteMembers(edit, declarations);
      if (isExported(start.model, declaringType))
        edit.note(
          `${contract.name} is exported. Code outside the project must call ${name} in place of its '${member.name}'.`,
        );
    });
  },
});
