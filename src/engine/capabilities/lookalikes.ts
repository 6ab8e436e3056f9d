import ts from "typescript";
import { membersOf } from "../contracts/contracts";
import { declarationsIn, ownDeclarations, type ImplementerNode } from "../contracts/implementers";
import { cachedPair } from "../program/model";
import { initializerOf } from "../program/symbols";
import { givesFunction } from "../support/literals";
import { indexOf } from "../syntax/file-index";
import { isNullish } from "../syntax/nodes";
import { capabilityWith, type Breakdown } from "./capabilities";

/**
 * A class or literal that fits a contract, whatever it declares, and has one optional method of a capability but not
 * another. Fakes in tests count: a guard that tests for both would pass them over.
 */
export const partialLookalike = cachedPair(
  (model, breakdown: Breakdown, member: string): { node: ImplementerNode; missing: string } | undefined => {
    const members = capabilityWith(breakdown, member)?.members ?? [];
    if (members.length < 2) return undefined;
    const required = [...membersOf(model, breakdown.contract).values()].filter(({ optional }) => !optional);
    const holders = model.files.flatMap((file) => {
      const { literals, types } = indexOf(file);
      const classes = types.filter(ts.isClassLike).filter((node) => ownDeclarations(node, member).length > 0);
      return [...(literals.get(member) ?? []), ...classes];
    });
    for (const node of holders) {
      if (
        ts.isObjectLiteralExpression(node) &&
        node.properties.some(ts.isSpreadAssignment) &&
        !givesFunction(model, node, member)
      )
        continue;
      const has = (name: string): boolean =>
        declarationsIn(model, node, name).some((declaration) => {
          const value = initializerOf(declaration);
          return !value || !isNullish(value);
        });
      const missing = has(member) && required.every(({ name }) => has(name)) && members.find((name) => !has(name));
      if (missing) return { node, missing };
    }
    return undefined;
  },
);
