import { best, unique } from "../../basics/collections";
import { spelledWordsOf } from "../../basics/wording";
import { ancestryOf, contractOfClass, isClass, type Contract } from "../../reading/contracts/contracts";
import type { Implementer } from "../../reading/contracts/implementers";
import type { Model } from "../../reading/program/model";
import { subjectOf } from "./naming";

const saysNothing = /^(abstract|base|default|impl|implementation|real|standard|object|class|anonymous|the)$/i;

/** The word that most of those who have some members are called by, and nobody who lacks them: `Sql`, `Cdp`. */
export function wordForSupporters(
  model: Model,
  contract: Contract,
  supporting: readonly Implementer[],
  lacking: readonly Implementer[],
): string | undefined {
  const lineageOf = ({ node, name }: Implementer): string => {
    const own = contractOfClass(model, node);
    const classes = own ? ancestryOf(model, own).filter(isClass) : [];
    return [name, ...classes.map((base) => base.name)].join(" ").toLowerCase();
  };
  const taken = [contract.name, ...lacking.map(({ name }) => name)].join(" ").toLowerCase();
  // The word must mark a kind of the contract, as in `CdpPage`. That of an `IsolatedWorld` says nothing of a `Realm`.
  const named = supporting.filter(({ name }) => !name.includes(" ") && name.endsWith(subjectOf(contract)));
  const words = unique(named.flatMap(({ name }) => spelledWordsOf(name))).filter(
    (word) => word.length > 2 && !saysNothing.test(word) && !taken.includes(word.toLowerCase()),
  );
  const lineages = supporting.map(lineageOf);
  const countOf = (word: string): number => lineages.filter((lineage) => lineage.includes(word.toLowerCase())).length;
  const word = best(words, countOf);
  return word && countOf(word) * 2 > supporting.length ? word : undefined;
}
