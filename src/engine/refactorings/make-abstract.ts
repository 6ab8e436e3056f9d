import ts from "typescript";
import { stubOf, stubsIn } from "../analysis/stubs/stubs";
import { memberAt, ownedMember } from "../analysis/uses/declarations-at";
import { abstractionObstacle } from "../editing/migration/abstract";
import { writeAbstract } from "../editing/migration/write/abstract";
import { singleTarget } from "../editing/refactoring-steps/single-target";
import { Refusal, refuseIf } from "../reading/program/refusal";

export const makeAbstract = singleTarget({
  id: "make-abstract",
  title: "Make member abstract",
  target: "a base class's stub that subclasses must override",
  changes: ["stubs"],
  manual: {
    details:
      "Replaces the throwing default with an abstract member, and makes the class abstract. It is the quick fix of a `throwing-stub` of the kind `abstract`. It is refused where the class is instantiated or handed on as a constructor, where a concrete subclass inherits the stub, and where an override calls it through `super`.",
    example: `
export class Shape {
  area(): number {
    throw new Error("Subclasses must override area");
  }
}
export class Square extends Shape {
  area(): number {
    return 4;
  }
}
`,
    alone: true,
    target: "Shape.area",
  },
  subjectAt: (_model, node) => [memberAt(node)].find((member) => member && ts.isClassLike(member.parent)),
  subjectsIn: (model, file) =>
    stubsIn(model, file).flatMap(({ kind, declaration }) =>
      kind === "abstract" && ts.isClassElement(declaration) ? [declaration] : [],
    ),
  plan(model, node) {
    const owned = ownedMember(model, node);
    const [stub] = owned.member.declarations.flatMap((declaration) => stubOf(model, declaration) ?? []);
    refuseIf(stub ? abstractionObstacle(model, stub) : new Refusal(`'${owned.member.name}' is not a stub`, node));
    return owned;
  },
  write: (draft, owned) => writeAbstract(draft, [owned]),
  writeAll: writeAbstract,
});
