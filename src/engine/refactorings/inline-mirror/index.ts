import ts from "typescript";
import { checkNotInjected } from "../../analysis/proofs/frameworks";
import { checkUnmerged, contractFor, interfaceAt, interfacesIn } from "../../analysis/uses/declarations-at";
import { commentsIn, endWithComments, startWithComments } from "../../editing/edits/comments";
import type { Edit } from "../../editing/edits/edit";
import { startsLine } from "../../editing/edits/lines";
import { rangesIn } from "../../editing/edits/members";
import { commentLines } from "../../editing/edits/statements";
import { nameAt, transplant } from "../../editing/edits/transplant";
import { typeArgumentsText } from "../../editing/edits/type-parameters";
import { relocate } from "../../editing/refactoring-steps/relocation";
import { replaceInterface } from "../../editing/refactoring-steps/replace-interface";
import { singleTarget } from "../../editing/refactoring-steps/single-target";
import { heritageOf, membersOf, type Contract } from "../../reading/contracts/contracts";
import { namesFor } from "../../reading/contracts/type-mentions";
import { Refusal } from "../../reading/program/refusal";
import { isExported } from "../../reading/program/symbols";
import { memberName } from "../../reading/syntax/names";
import { contains } from "../../reading/syntax/nodes";
import { classMirroredBy } from "./mirrored-class";

export const inlineMirror = singleTarget({
  id: "inline-mirror",
  title: "Replace interface with its class",
  target: "an interface that only repeats its single implementer or abstract base",
  manual: {
    details:
      "Deletes the interface, and uses the class in its place. The interface's comments move to the class. It is refused where anything else fits the interface, fakes in tests included, and where the class has public members that the interface hides.",
    example: `
export interface IClock {
  /** In seconds. */
  now(): number;
}

export class Clock implements IClock {
  now(): number {
    return 1;
  }
}

export function stamp(clock: IClock): string {
  return \`at \${clock.now()}\`;
}
`,
    alone: true,
    target: "IClock",
  },
  subjectAt: interfaceAt,
  subjectsIn: (model, file) => interfacesIn(model, file),
  plan(model, declaration) {
    const contract = contractFor(model, declaration);
    checkUnmerged(contract);
    const mirrored = classMirroredBy(model, contract);
    if (isExported(model, declaration) && !isExported(model, mirrored.declaration))
      throw new Refusal(
        `${mirrored.name} is not exported, so ${contract.name} is what keeps it hidden`,
        mirrored.declaration,
      );
    checkNotInjected(model, namesFor(model, contract));
    return { declaration, mirrored };
  },
  write(start, { declaration, mirrored }) {
    const documented = start.step((edit) => moveComments(edit, declaration, mirrored));
    return replaceInterface(documented, declaration, (edit, use, mirror, draft) => {
      const target = relocate(draft, mirrored.declaration);
      if (!ts.isHeritageClause(use.parent)) return [nameAt(edit, target, use, false, mirror) + typeArgumentsText(use)];
      const values = new Map(
        mirror.typeParameters?.map(({ name }, index) => [
          name.text,
          use.typeArguments?.[index]?.getText() ?? name.text,
        ]),
      );
      return contains(target, use)
        ? heritageOf(mirror).map((base) => transplant(edit, base, use, { values, sibling: mirror }))
        : [];
    });
  },
});

/** The interface's comments go above the same member of the class, unless that says the same already. */
function moveComments(edit: Edit, mirror: ts.InterfaceDeclaration, mirrored: Contract): void {
  const file = mirror.getSourceFile();
  const ranges = [...rangesIn(mirror)];
  const moved = new Map<ts.Node, string[]>();
  const add = (target: ts.Node, start: number, end: number): void => {
    const known = commentsIn(target.getSourceFile(), { start: target.pos, end: target.getStart() });
    moved.set(target, [
      ...(moved.get(target) ?? []),
      ...commentsIn(file, { start, end }).filter((text) => !known.includes(text)),
    ]);
  };
  add(mirrored.declaration, startWithComments(mirror), ranges[0]?.[1].start ?? mirror.end);
  for (const [member, { start, end }] of ranges) {
    const twin = membersOf(edit.model, mirrored)
      .get(memberName(member) ?? "")
      ?.declarations.find(({ parent }) => parent === mirrored.declaration);
    add(twin && startsLine(twin) ? twin : mirrored.declaration, start, end);
  }
  add(mirrored.declaration, ranges.at(-1)?.[1].end ?? mirror.end, endWithComments(mirror));
  for (const [target, comments] of moved)
    edit.insert(target.getSourceFile(), startWithComments(target), commentLines(comments, target));
}
