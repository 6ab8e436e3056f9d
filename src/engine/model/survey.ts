import type ts from "typescript";
import { unique } from "../collections";
import { indexOf } from "../syntax/file-index";
import type { Breakdown } from "./capabilities";
import { contractOf } from "./contracts";
import { breakdownsAround } from "./families";
import { cached } from "./model";
import { contractsOver, projectStubs, projectTelltales } from "./signs";
import { canSee } from "./module-graph";

/** The breakdowns whose flags or members a file may mention. The others are never worked out for it. */
export const breakdownsSeenIn = cached((model, file: ts.SourceFile): Breakdown[] => {
  const { memberNames } = indexOf(file);
  const stubbed = projectStubs(model)
    .filter((stub) => memberNames.has(stub.name))
    .flatMap((stub) => contractsOver(model, stub));
  const flagged = [...projectTelltales(model)].flatMap(([name, types]) => (memberNames.has(name) ? types : []));
  const contracts = [...stubbed, ...flagged.flatMap((type) => contractOf(model, type) ?? [])];
  return unique(
    unique(contracts)
      .filter(({ declaration }) => canSee(model, file, declaration))
      .flatMap((contract) => breakdownsAround(model, contract)),
  );
});
