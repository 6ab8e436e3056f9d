import type ts from "typescript";
import { unique } from "../../basics/collections";
import { basesOf, contractOf, makesPromises, type Contract } from "../../reading/contracts/contracts";
import { cached } from "../../reading/program/model";
import { canSee } from "../../reading/program/module-graph";
import { indexOf } from "../../reading/syntax/file-index";
import { contractsOver, projectClues, stubsByName, stubsNamed } from "../support/clues";
import type { Breakdown } from "./capabilities";
import { breakdownsAround } from "./families";

/** An edit that mentions one of these names for the first time can make a breakdown relevant to its file. */
const dependOnClueNames = cached((model) => {
  for (const name of [...stubsByName(model).keys(), ...projectClues(model).keys()]) model.note(name);
});

/** The contracts that a member of this name shows may have capabilities. */
const contractsShownBy = cached((model, name: string): Contract[] =>
  unique([
    ...stubsNamed(model, name).flatMap((stub) => contractsOver(model, stub)),
    ...(projectClues(model).get(name) ?? [])
      .flatMap((type) => contractOf(model, type) ?? [])
      .flatMap((contract) => (makesPromises(model, contract) ? [contract] : basesOf(model, contract))),
  ]),
);

/** The breakdowns whose flags or members a file may mention. The others are never worked out for it. */
export const breakdownsSeenIn = cached((model, file: ts.SourceFile): Breakdown[] => {
  dependOnClueNames(model);
  const contracts = unique([...indexOf(file).memberUses.keys()].flatMap((name) => contractsShownBy(model, name)));
  const visible = contracts.filter(({ declaration }) => canSee(model, file, declaration));
  const seen = unique(visible.flatMap((contract) => breakdownsAround(model, contract)));
  for (const { capabilities } of seen)
    for (const { members, flag } of capabilities)
      for (const name of [...members, flag?.question.member ?? ""]) model.note(name);
  return seen;
});
