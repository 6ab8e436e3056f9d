import type ts from "typescript";
import { missingMemberCodes, type Offer, type OffersRequest } from "../../protocol";
import type { Model } from "../program/model";
import type { Place, Refactoring } from "../refactoring-steps/refactoring";
import { refactorings, refactoringWithId } from "../registry";
import type { Rule } from "../rules/rule";
import { nodeAt } from "../syntax/nodes";
import { findingsIn } from "./findings";
import { positionIn } from "./positions";

export interface Fix {
  readonly refactoring: Refactoring;
  readonly places: readonly Place[];
  readonly title: string;
}

interface FindingFix extends Fix {
  readonly rule: Rule;
  /** What the finding points at. */
  readonly node: ts.Node;
}

/** The fixes of the findings at a position, without their edits. */
export function fixesAt(model: Model, file: ts.SourceFile, position: number): FindingFix[] {
  const findings = findingsIn(model, file).filter(({ node }) => node.getStart() <= position && position <= node.end);
  return findings.flatMap(({ node, rule, fixes }) =>
    fixes.flatMap((id) => {
      const refactoring = refactoringWithId(id);
      const places = refactoring?.at(model, node, true).filter(({ refusal }) => !refusal) ?? [];
      return refactoring && places[0]
        ? [{ refactoring, places, title: places[0].title ?? refactoring.title, rule, node }]
        : [];
    }),
  );
}

/** The fixes of the compiler's errors at a position, without their edits. */
export function errorFixesAt(model: Model, file: ts.SourceFile, position: number): Fix[] {
  const node = nodeAt(file, position);
  return refactorings.flatMap((refactoring) => {
    const places = refactoring.at(model, node, false).filter(({ mendsError }) => mendsError);
    return places.length > 0 ? [{ refactoring, places, title: refactoring.title }] : [];
  });
}

/** Each refactoring that applies at a position, once. Those that mend a finding come first. */
export function offersAt(
  model: Model,
  file: ts.SourceFile,
  position: number,
  { asked, withFixes }: OffersRequest,
): Offer[] {
  if (!model.owns(file)) return [];
  const node = nodeAt(file, position);
  const fixes = withFixes ? fixesAt(model, file, position) : [];
  const mending = fixes.flatMap((fix): Offer[] => {
    const same = fixes.filter(({ refactoring, title }) => refactoring === fix.refactoring && title === fix.title);
    const at = positionIn(file, fix.node.getStart());
    return same[0] === fix
      ? [{ id: fix.refactoring.id, title: fix.title, at, mends: same.map(({ rule }) => rule.id) }]
      : [];
  });
  const others = refactorings.flatMap((refactoring): Offer[] => {
    if (fixes.some((fix) => fix.refactoring === refactoring)) return [];
    model.checkCancelled();
    const places = refactoring.at(model, node, asked);
    const place = places.find(({ refusal }) => !refusal) ?? (asked ? places[0] : undefined);
    if (!place) return [];
    const { id, title } = refactoring;
    const mends = place.mendsError ? missingMemberCodes.map(String) : [];
    return [
      { id, title: place.title ?? title, at: positionIn(file, position), mends, refusal: place.refusal?.message },
    ];
  });
  return [...mending, ...others];
}
