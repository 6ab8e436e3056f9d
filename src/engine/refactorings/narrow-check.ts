import ts from "typescript";
import { establishedBreakdown } from "../analysis/capabilities/oversized";
import { breakdownsSeenIn } from "../analysis/capabilities/seen-in-file";
import { originsOf } from "../analysis/flow/type-origins";
import {
  capabilityCheckAt,
  capabilityCheckNamedBy,
  capabilityChecksIn,
  usesUnder,
  type CapabilityCheck,
} from "../analysis/uses/capability-checks";
import { checkAt, functionAt } from "../analysis/uses/cursor";
import { isWorthNarrowing, narrowingObstacle } from "../analysis/uses/narrowing";
import { unique } from "../basics/collections";
import type { Draft } from "../editing/drafts/draft";
import type { Place, Refactoring } from "../editing/refactoring-steps/refactoring";
import { guardingObstacle, retype } from "../editing/retyping";
import type { Model } from "../reading/program/model";
import { Refusal } from "../reading/program/refusal";
import { descendants } from "../reading/syntax/nodes";

export const narrowCheck: Refactoring = {
  id: "narrow-check",
  title: "Replace check with type narrowing",
  target: "a check of a flag or of an optional method, or a function that holds one",
  changes: ["functions", "guards"],
  manual: {
    details:
      "Replaces the check with a type guard, so that the code under it no longer compiles without the check. The guard reads the flag, or tests presence for optional methods. A guard that exists is reused. Where importing the guard would load a module with side effects or close a cycle, it is written in the checking file. Where the type cannot be weakened, the guard also states the flag's value, so that the `else` branch is not `never`.",
    example: `
export function restart(stream: Stream): number {
  if (stream.canSeek) stream.seek(0);
  return stream.read();
}
`,
    target: "restart",
  },
  at(model, node, asked) {
    const found = checkAt(model, node);
    if (found)
      return asked || (establishedBreakdown(model, found.breakdown.contract) && isWorthNarrowing(model, found))
        ? [placeOf(model, found)]
        : [];
    const fn = asked ? functionAt(node) : undefined;
    const names = fn ? descendants(fn.body, (inner) => ts.isIdentifier(inner) || ts.isStringLiteral(inner)) : [];
    const checks = unique(names.flatMap((name) => capabilityCheckNamedBy(model, name) ?? []));
    const useful = checks.filter((check) => isWorthNarrowing(model, check));
    return (useful.length > 0 ? useful : checks).map((check) => placeOf(model, check));
  },
  everywhere: (model, file) =>
    capabilityChecksIn(model, file, breakdownsSeenIn(model, file))
      .filter((check) => isWorthNarrowing(model, check))
      .map((check) => placeOf(model, check)),
  perform: (run, nodes) => run.attempt(nodes, narrow),
};

function placeOf(model: Model, found: CapabilityCheck): Place {
  const { check, capability } = found;
  const title = `Replace \`${capability.flag?.name ?? check.question.member}\` check with type narrowing`;
  const protectsNothing =
    !narrowingObstacle(model, found) && !found.optionalCall && usesUnder(model, found).length === 0;
  const idle = protectsNothing
    ? new Refusal(`No use of ${capability.name} depends on this check, so there is nothing to narrow`, check.node)
    : undefined;
  return { node: check.node, title, refusal: guardingObstacle(model, found) ?? idle };
}

export function narrow(start: Draft, nodes: readonly ts.Node[], isEarly = false): Draft {
  return retype(start, (draft) => {
    const { model } = draft;
    const checks = nodes.map((node) => {
      const located = draft.locate(node);
      const found = located && capabilityCheckAt(model, located);
      if (!found) throw new Refusal("Once its contract is split, this is no longer a check of one capability", node);
      return found;
    });
    const flagged = checks.filter(({ capability }) => capability.flag);
    return {
      checks,
      isEarly,
      clients: unique(flagged.flatMap(({ check }) => originsOf(model, check.subject))),
      narrows: (other) =>
        checks.some(({ capability }) => capability.flag?.question.key === other.capability.flag?.question.key),
    };
  });
}
