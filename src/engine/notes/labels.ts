import { best } from "../basics/collections";
import { matchWildcards } from "../basics/wildcards";
import { isImplementerNode, type ImplementerNode } from "../contracts/implementers";
import type { Model } from "../program/model";
import { displayName, nameNode } from "../syntax/names";
import { asReadable } from "./note";

/** What users call an implementer. */
export function labelOf(model: Model, implementer: ImplementerNode): string {
  const name = displayName(implementer);
  const label = labelFor(model, name);
  if (Object.values(model.options.labels).includes(label)) return label;
  return asReadable(isImplementerNode(implementer) && nameNode(implementer) === implementer ? `the ${name}` : name);
}

/** An exact name comes before a pattern, and a longer pattern before a shorter one. */
export function labelFor(model: Model, name: string): string {
  const matching = Object.entries(model.options.labels).filter(([pattern]) => matchWildcards(pattern, name));
  return best(matching, ([pattern]) => (pattern === name ? Infinity : pattern.replaceAll("*", "").length))?.[1] ?? name;
}
