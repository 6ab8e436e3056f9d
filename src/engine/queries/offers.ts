import type ts from "typescript";
import { missingMemberCodes, type Offer, type OffersRequest, type WaysOut } from "../../protocol";
import { pendingCapabilities, type Breakdown } from "../analysis/capabilities/capabilities";
import { stubsOfFamily } from "../editing/migration/family";
import type { Place, Refactoring } from "../editing/refactoring-steps/refactoring";
import type { Model } from "../reading/program/model";
import { accessNameNode, isAccess, nameNode } from "../reading/syntax/names";
import { descendants, nodeAt } from "../reading/syntax/nodes";
import { refactorings, refactoringWithId } from "../registry";
import type { Rule } from "../rules/rule";
import { breakdownAt } from "./explain";
import { findingsIn, type Finding } from "./findings";
import { positionIn, positionOfName } from "./positions";
import { silencesOf } from "./silences";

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

export function findingsAt(model: Model, file: ts.SourceFile, position: number): Finding[] {
  return findingsIn(model, file).filter(({ node }) => node.getStart() <= position && position <= node.end);
}

/** What can be done about each finding at a position, beside its fixes. */
export function waysOutAt(model: Model, file: ts.SourceFile, position: number): WaysOut[] {
  return findingsAt(model, file, position).map((finding) => {
    const breakdown = breakdownBehind(model, finding);
    const contract = breakdown && {
      name: breakdown.contract.name,
      at: positionOfName(breakdown.contract.declaration),
      canSplit: model.canEdit(breakdown.contract.declaration) && pendingCapabilities(model, breakdown).length > 0,
      hasStubs: stubsOfFamily(model, breakdown.contract).length > 0,
    };
    const at = positionIn(file, finding.node.getStart());
    return { rule: finding.rule.id, at, silences: silencesOf(model, finding), contract };
  });
}

/** A finding at a use leads to its contract by way of the member that is used, or else of its evidence. */
function breakdownBehind(model: Model, { node, related }: Finding): Breakdown | undefined {
  const access = [node.parent, ...descendants(node, isAccess)].find(isAccess);
  const member = access && model.checker.getSymbolAtLocation(accessNameNode(access))?.declarations?.[0];
  const declaringType = member && model.owns(member) ? [nameNode(member.parent)] : [];
  const places = [...(access ? declaringType : [node]), ...related.slice(0, 2).map((evidence) => evidence.node)];
  return places.flatMap((place) => breakdownAt(model, place) ?? [])[0];
}

/** The fixes of the findings at a position, without their edits. */
export function fixesAt(model: Model, file: ts.SourceFile, position: number): FindingFix[] {
  return findingsAt(model, file, position).flatMap(({ node, rule, fixes }) =>
    (rule.menuFor?.(fixes) ?? fixes).flatMap((id) => {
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
    const places = refactoring.at(model, node, false).filter(({ fixesError }) => fixesError);
    return places.length > 0 ? [{ refactoring, places, title: places[0]?.title ?? refactoring.title }] : [];
  });
}

/** A refactoring's places for a menu: without those where it has no obstacle, and would find nothing to change. */
export function placesToOffer(model: Model, refactoring: Refactoring, node: ts.Node, asked: boolean): Place[] {
  return refactoring
    .at(model, node, asked)
    .filter((place) => place.refusal ?? refactoring.hasWork?.(model, place.node) ?? true);
}

/** Each refactoring that applies at a position, once. Those that fix something come first, and alone unless the user asked. */
export function offersAt(
  model: Model,
  file: ts.SourceFile,
  position: number,
  { asked, withFixes }: OffersRequest,
): Offer[] {
  if (!model.owns(file)) return [];
  const node = nodeAt(file, position);
  const fixes = withFixes ? fixesAt(model, file, position) : [];
  const fixing = fixes.flatMap((fix): Offer[] => {
    const same = fixes.filter(({ refactoring, title }) => refactoring === fix.refactoring && title === fix.title);
    const at = positionIn(file, fix.node.getStart());
    return same[0] === fix
      ? [{ id: fix.refactoring.id, title: fix.title, at, mends: same.map(({ rule }) => rule.id) }]
      : [];
  });
  const others = refactorings.flatMap((refactoring): Offer[] => {
    if (fixes.some((fix) => fix.refactoring === refactoring)) return [];
    model.checkCancelled();
    const places = placesToOffer(model, refactoring, node, asked);
    const place = places.find(({ refusal }) => !refusal) ?? (asked ? places[0] : undefined);
    if (!place || !(asked || place.fixesError)) return [];
    const { id, title } = refactoring;
    const mends = place.fixesError ? (refactoring.errorCodes ?? missingMemberCodes).map(String) : [];
    return [
      { id, title: place.title ?? title, at: positionIn(file, position), mends, refusal: place.refusal?.message },
    ];
  });
  return [...fixing, ...others];
}
