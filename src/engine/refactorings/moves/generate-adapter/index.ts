import ts from "typescript";
import { contractAt } from "../../../model/cursor";
import { declaredGroups } from "../../../model/declared";
import { contractFor, interfacesIn } from "../../../model/subjects";
import { move } from "../move";
import { writeAdapter } from "./adapter";
import { adapterFrom } from "./from-foreign";
import { adapterTo, widerThan } from "./to-wide";

export const generateAdapter = move({
  id: "generate-adapter",
  title: "Generate adapter",
  target: "a capability",
  subjectAt: (model, node) => [contractAt(model, node)?.declaration].find((found) => found && !ts.isClassLike(found)),
  subjectsIn: (model, file) =>
    interfacesIn(file).filter((declaration) => {
      const contract = contractFor(model, declaration);
      return widerThan(model, contract).some((wide) => declaredGroups(model, wide).length > 1);
    }),
  question(model, declaration) {
    const options = widerThan(model, contractFor(model, declaration)).map(({ name }) => name);
    return options.length > 1
      ? { prompt: "Which contract should the adapter give?", options, single: true }
      : undefined;
  },
  plan(model, declaration, { from, picked = [] }) {
    const contract = contractFor(model, declaration);
    return from === undefined ? adapterTo(model, contract, picked) : adapterFrom(model, contract, from, picked);
  },
  write: (draft, adapter) => draft.step((edit) => writeAdapter(edit, adapter)),
});
