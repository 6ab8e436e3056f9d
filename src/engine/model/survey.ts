import ts from "typescript";
import { append, unique } from "../collections";
import { indexOf } from "../syntax/file-index";
import { memberName } from "../syntax/names";
import { descendants } from "../syntax/nodes";
import type { Breakdown } from "./capabilities";
import { contractOf, type Contract } from "./contracts";
import { breakdownsAround } from "./families";
import { isFlagName } from "./flags";
import { cached, cachedOnce, type Model } from "./model";
import { stubsIn, type Stub } from "./stubs";

/** Every stub in the project, fakes in tests left out. */
export const projectStubs = cachedOnce((model): Stub[] =>
  model.files.filter((file) => !model.isInTest(file)).flatMap((file) => stubsIn(model, file)),
);

/** The contracts that a stub stands under: those that demand it, and the class whose default it is. */
export function contractsOver(model: Model, stub: Stub): Contract[] {
  const own = stub.contracts.length === 0 && ts.isClassLike(stub.owner) ? contractOf(model, stub.owner) : undefined;
  return own ? [own] : [...stub.contracts];
}

const telltales = new WeakMap<ts.SourceFile, Map<string, ts.Node[]>>();

/** The types of a file that have a flag-like member, or optional methods, by that member's name. */
function telltalesIn(file: ts.SourceFile): ReadonlyMap<string, ts.Node[]> {
  let found = telltales.get(file);
  if (!found) {
    found = new Map();
    for (const type of indexOf(file).types) {
      const members = ts.isTypeAliasDeclaration(type) ? descendants(type.type, ts.isTypeElement) : type.members;
      for (const member of members) {
        const name = memberName(member) ?? "";
        const written = (member as ts.PropertySignature).type;
        const isMethod = ts.isFunctionLike(member) || (written !== undefined && ts.isFunctionTypeNode(written));
        const isOptionalMethod = isMethod && (member as ts.TypeElement).questionToken !== undefined;
        if (isOptionalMethod || isFlagName(name) || /^(capabilities|caps|features)$/.test(name))
          append(found, name, type);
      }
    }
    telltales.set(file, found);
  }
  return found;
}

/** The breakdowns whose flags or members a file may mention. The others are never worked out for it. */
export const breakdownsSeenIn = cached((model, file: ts.SourceFile): Breakdown[] => {
  const { memberNames } = indexOf(file);
  const stubbed = projectStubs(model)
    .filter((stub) => memberNames.has(stub.name))
    .flatMap((stub) => contractsOver(model, stub));
  const flagged = [...projectTelltales(model)].flatMap(([name, types]) => (memberNames.has(name) ? types : []));
  const contracts = [
    ...stubbed,
    ...flagged.flatMap((type) => contractOf(model, type as ts.InterfaceDeclaration) ?? []),
  ];
  return unique(unique(contracts).flatMap((contract) => breakdownsAround(model, contract)));
});

const projectTelltales = cachedOnce((model: Model) => {
  const all = new Map<string, ts.Node[]>();
  for (const file of model.files)
    for (const [name, types] of telltalesIn(file)) for (const type of types) append(all, name, type);
  return all;
});
