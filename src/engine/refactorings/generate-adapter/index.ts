import ts from "typescript";
import { declaredGroups } from "../../analysis/capabilities/declared";
import { contractAt } from "../../analysis/uses/cursor";
import { contractFor, interfacesIn } from "../../analysis/uses/declarations-at";
import { singleTarget } from "../../editing/refactoring-steps/single-target";
import { writeAdapter } from "./adapter";
import { adapterFrom } from "./from-foreign";
import { adapterQuestion, choicesOf } from "./question";
import { adapterTo, widerThan } from "./to-wide";

export const generateAdapter = singleTarget({
  id: "generate-adapter",
  title: "Generate adapter",
  target: "a capability",
  changes: ["functions"],
  manual: {
    details:
      "Writes a function that turns a value with the capability into a wider interface, with stubs for what it lacks. The adapter gives the widest interface that extends the capability, or the one named by `--pick`. Its stubs are not reported and shape no capability; it is known by its form, a function that takes a capability and returns a literal as a contract that extends it. `--from 'Array<string>'` adapts the other way, from a type with the same operations under other names. They are matched by name, then by signature, and `--pick add=push` decides where several fit. The editor lists the wider interfaces, and the imported types and standard collections that fit.",
    example: `
export interface Readable {
  read(): number;
}
export interface Seekable {
  seek(offset: number): void;
}
export interface Stream extends Readable, Seekable {
  readonly canSeek: boolean;
}
`,
    alone: true,
    target: "Readable",
  },
  subjectAt: (model, node) => [contractAt(model, node)?.declaration].find((found) => found && !ts.isClassLike(found)),
  subjectsIn: (model, file) =>
    interfacesIn(model, file).filter((declaration) => {
      const contract = contractFor(model, declaration);
      return widerThan(model, contract).some((wide) => declaredGroups(model, wide).length > 1);
    }),
  question: (model, declaration) => adapterQuestion(model, contractFor(model, declaration)),
  plan(model, declaration, choices) {
    const contract = contractFor(model, declaration);
    const { from, picked } = choicesOf(choices, declaration);
    if (from !== undefined) return adapterFrom(model, contract, from, picked);
    return adapterTo(model, contract, picked);
  },
  write: (draft, adapter) => draft.step((edit) => writeAdapter(edit, adapter)),
});
