import ts from "typescript";
import { wordsOf } from "../../basics/wording";
import {
  isClass,
  isMethod,
  publicMembersOf,
  subclassesOf,
  type Contract,
  type Member,
} from "../../reading/contracts/contracts";
import { cached, type Model } from "../../reading/program/model";
import { descendants } from "../../reading/syntax/nodes";

// Types that have many members or many optional ones by their nature, and are not to be split for it.

const hookVerbs = new Set(["on", "before", "after", "will", "did", "handle", "visit", "enter", "exit", "leave"]);

/** Whether a method is named as a listener, or is optional and given an event, as `keydown?(event: KeyboardEvent)` is. */
export function isHook({ name, declarations, optional }: Member): boolean {
  const [first] = optional ? declarations.flatMap((declaration) => descendants(declaration, ts.isParameter)) : [];
  return hookVerbs.has(wordsOf(name)[0] ?? "") || /Event$/.test(first?.type?.getText() ?? "");
}

/** Visitors and listeners have a member for each case. Skipping some is how they are meant to be used. */
export function isVisitor(model: Model, contract: Contract): boolean {
  const methods = publicMembersOf(model, contract).filter((member) => isMethod(model, member));
  const hooks = methods.filter(isHook);
  // A listener has a few other methods too, such as `name` and `dispose`.
  return hooks.length > methods.length * 0.7 || /Visitor$/.test(contract.name);
}

/** Whether a type holds props or options: data and callbacks that callers fill in, and that no class implements. */
export const isBag = cached((model, contract: Contract): boolean => {
  if (isClass(contract)) return false;
  const members = publicMembersOf(model, contract);
  const functions = members.filter((member) => isMethod(model, member));
  const demandsWork = functions.some((member) => !member.optional && !isHook(member));
  const looksLikeOne =
    /(Props|Options|Opts|Config|Settings|Params|Args)$/.test(contract.name) ||
    (!demandsWork && (functions.every(isHook) || functions.length * 2 < members.length));
  return looksLikeOne && subclassesOf(model, contract).length === 0;
});
