import type ts from "typescript";
import { groupBy, unique } from "../collections";
import { indexOf } from "../syntax/file-index";
import type { Breakdown } from "./capabilities";
import { basesOf, contractOf, makesPromises, type Contract } from "./contracts";
import { breakdownsAround } from "./families";
import { cached, cachedOnce } from "./model";
import { canSee } from "./module-graph";
import { contractsOver, projectStubs, projectTelltales } from "./signs";

/** The contracts that may have capabilities, by the names of the members that show it. */
const suspectedContracts = cachedOnce((model) => {
  const stubs = groupBy(projectStubs(model), ({ name }) => name);
  const telltales = projectTelltales(model);
  const contractsShownBy = cached((_, name: string): Contract[] =>
    unique([
      ...(stubs.get(name) ?? []).flatMap((stub) => contractsOver(model, stub)),
      ...(telltales.get(name) ?? [])
        .flatMap((type) => contractOf(model, type) ?? [])
        .flatMap((contract) => (makesPromises(model, contract) ? [contract] : basesOf(model, contract))),
    ]),
  );
  return (name: string): Contract[] => (stubs.has(name) || telltales.has(name) ? contractsShownBy(model, name) : []);
});

/** The breakdowns whose flags or members a file may mention. The others are never worked out for it. */
export const breakdownsSeenIn = cached((model, file: ts.SourceFile): Breakdown[] => {
  const contracts = unique([...indexOf(file).memberUses.keys()].flatMap(suspectedContracts(model)));
  const visible = contracts.filter(({ declaration }) => canSee(model, file, declaration));
  return unique(visible.flatMap((contract) => breakdownsAround(model, contract)));
});
