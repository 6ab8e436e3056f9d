import { best } from "../basics/collections";
import { matchWildcards } from "../basics/wildcards";
import type { ImplementerNode } from "../contracts/implementers";
import type { Model } from "../program/model";
import { displayName, nameNode } from "../syntax/names";

/** What users call an implementer. An exact name comes before a pattern, and a longer pattern before a shorter one. */
export function labelOf(model: Model, implementer: ImplementerNode): string {
  const name = displayName(implementer);
  const matching = Object.entries(model.options.labels).filter(([pattern]) => matchWildcards(pattern, name));
  const [, label] =
    best(matching, ([pattern]) => (pattern === name ? Infinity : pattern.replaceAll("*", "").length)) ?? [];
  return label ?? (nameNode(implementer) === implementer ? `the ${name}` : name);
}
