import { best } from "../basics/collections";
import { matchWildcards } from "../basics/wildcards";
import type { ImplementerNode } from "../contracts/implementers";
import type { Model } from "../program/model";
import { displayName, nameNode } from "../syntax/names";

/** What users call an implementer. */
export function labelOf(model: Model, implementer: ImplementerNode): string {
  const name = displayName(implementer);
  const label = labelFor(model, name);
  return label === name && nameNode(implementer) === implementer ? `the ${name}` : label;
}

/** An exact name comes before a pattern, and a longer pattern before a shorter one. */
export function labelFor(model: Model, name: string): string {
  const matching = Object.entries(model.options.labels).filter(([pattern]) => matchWildcards(pattern, name));
  return best(matching, ([pattern]) => (pattern === name ? Infinity : pattern.replaceAll("*", "").length))?.[1] ?? name;
}
