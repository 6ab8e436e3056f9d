// The answers that carry an edit.
import type ts from "typescript";
import {
  changesOf,
  excerptIn,
  findingsAt,
  firstNewName,
  nodeAt,
  nodesNamed,
  positionIn,
  refactor,
  refactoringWithId,
  silence,
  unique,
  type FileEdit,
  type Project,
  type Spot,
} from "../engine";
import { formatted } from "../formatting";
import type { Excerpt, Obstacle, Position, RefactorRequest, RefactorResponse, SilenceRequest } from "../protocol";
import { digestOf } from "../protocol/digest";
import { partsOfTarget, type PlanStep } from "../protocol/plan";
import type { Subject } from "./subject";

export function refactorResponse(
  { project, file, position }: Subject,
  { id, choices, interactive }: RefactorRequest,
): RefactorResponse | undefined {
  const refactoring = refactoringWithId(id);
  if (!refactoring) return undefined;
  const nodes = choices?.plan ? contractsOf(project, choices.plan) : [nodeAt(file, position)];
  const places = nodes.flatMap((node) => refactoring.at(project.model, node, true));
  // A question's options are worked out each time that it is read.
  for (const { question } of interactive && !choices?.picked ? places.filter(({ refusal }) => !refusal) : [])
    if (question) return { files: [], refused: [], notes: [], question };

  const built = refactor(project, refactoring, places, choices);
  const outcome = { ...built, files: formatted(built.files) };
  const excerpt = (spot: Spot): Excerpt => excerptOf(project, spot);
  const refused = outcome.refused.map(({ reason, at, target, path }): Obstacle => ({
    reason,
    at: excerpt(at),
    target: { ...excerpt(target), name: target.name },
    path: path.map(excerpt),
  }));
  if (outcome.files.length + refused.length === 0)
    refused.push({ reason: `Put the cursor on ${refactoring.target}`, at: excerptIn(file, position), path: [] });
  const named = choices?.capabilities ? undefined : firstNewName(project.model, refactoring, places, outcome);
  const edited = outcome.files.find(({ fileName }) => fileName === named?.fileName);
  const rename = named && edited && positionIn({ fileName: edited.fileName, text: edited.after }, named.position);
  const { notes, summary, checks, breaks, unfinished } = outcome;
  const files = outcome.files.map(partOf);
  return {
    files,
    refused,
    notes,
    summary,
    checks: checks.map(excerpt),
    breaks,
    unfinished,
    rename,
    documented: outcome.countDocumented(),
  };
}

/** A contract's plan may have steps for its bases and subtypes. */
function contractsOf({ model }: Project, plan: readonly PlanStep[]): ts.Node[] {
  return unique(plan.flatMap(({ apply, contract }) => (apply ? [contract] : []))).flatMap((target) => {
    const { file: fileName, name } = partsOfTarget(target);
    const file = model.program.getSourceFile(fileName);
    return file ? nodesNamed(file, name).slice(0, 1) : [];
  });
}

export function silenceResponse(
  { project, file, position }: Subject,
  { rule, reach }: SilenceRequest,
): RefactorResponse {
  const finding = findingsAt(project.model, file, position).find((found) => found.rule.id === rule);
  const edit = finding && silence(project, finding, reach);
  const gone = { reason: "The finding is no longer there", at: excerptIn(file, position), path: [] };
  return { files: edit ? [partOf(edit)] : [], refused: edit ? [] : [gone], notes: [] };
}

function partOf(edit: FileEdit): RefactorResponse["files"][number] {
  const before = { fileName: edit.fileName, text: edit.before };
  const at = (position: number): Position => {
    const { line, offset } = positionIn(before, position);
    return { line, offset };
  };
  const changes = changesOf(edit).map(({ start, end, text }) => ({ start: at(start), end: at(end), text }));
  return { file: edit.fileName, digest: digestOf(edit.before), changes, created: edit.created };
}

/** The place may lie in a project that depends on this one. */
function excerptOf({ model, host }: Project, { fileName, position }: Spot): Excerpt {
  return excerptIn(
    model.program.getSourceFile(fileName) ?? { fileName, text: host.readFile(fileName) ?? "" },
    position,
  );
}
