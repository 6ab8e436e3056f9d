// The answers to the protocol's requests. The plugin and the language server differ only in where the program comes from.
import type ts from "typescript";
import {
  changesOf,
  descriptionAt,
  firstNewName,
  matrixAt,
  nodeAt,
  nodesNamed,
  offersAt,
  positionIn,
  RecentFindings,
  refactor,
  refactoringWithId,
  reportOf,
  summariesIn,
  summaryAt,
  type Project,
  type Spot,
} from "../engine";
import { formatted } from "../formatting";
import type { FilePosition, Gives, Position, RefactorRequest, RefactorResponse, RequestName, Takes } from "../protocol";
import { digestOf } from "../protocol/digest";

/** What a request is about. */
interface Subject {
  readonly project: Project;
  readonly file: ts.SourceFile;
  readonly position: number;
}

const recent = new RecentFindings();

const answers: { [N in RequestName]: (subject: Subject, request: Takes<N>) => Gives<N> | undefined } = {
  at: ({ project, file, position }) => summaryAt(project.model, nodeAt(file, position)),
  hover: ({ project, file, position }) => descriptionAt(project.model, nodeAt(file, position)),
  lenses: ({ project, file }) => ({ summaries: summariesIn(project.model, file) }),
  offers: ({ project, file, position }, request) => ({ offers: offersAt(project.model, file, position, request) }),
  findings: ({ project: { model }, file }) => ({
    findings: recent.in(model, file).map((finding) => reportOf(model.program, finding)),
  }),
  matrix({ project, file, position }, { symbol }) {
    const node = symbol === undefined ? nodeAt(file, position) : nodesNamed(file, symbol)[0];
    return node && matrixAt(project.model, node);
  },
  refactor: refactorResponse,
};

export function answer<N extends RequestName>(
  name: N,
  project: Project,
  request: FilePosition & Takes<N>,
): Gives<N> | undefined {
  const file = project.model.program.getSourceFile(request.file);
  if (!file) return undefined;
  const start = file.getLineStarts()[request.line - 1] ?? file.end;
  const position = Math.min(start + Math.max(request.offset - 1, 0), file.getLineEndOfPosition(start));
  return answers[name]({ project, file, position }, request);
}

function refactorResponse(
  { project, file, position }: Subject,
  { id, choices, interactive }: RefactorRequest,
): RefactorResponse | undefined {
  const refactoring = refactoringWithId(id);
  if (!refactoring) return undefined;
  const places = refactoring.at(project.model, nodeAt(file, position), true);
  // A question's options are worked out each time that it is read.
  for (const { question } of interactive && !choices?.picked ? places.filter(({ refusal }) => !refusal) : [])
    if (question) return { files: [], refused: [], notes: [], question };

  const built = refactor(project, refactoring, places, choices);
  const outcome = { ...built, files: formatted(built.files) };
  const files = outcome.files.map((edit) => ({
    file: edit.fileName,
    digest: digestOf(edit.before),
    changes: changesOf(edit).map(({ start, end, text }) => ({
      start: positionInText(edit.before, start),
      end: positionInText(edit.before, end),
      text,
    })),
  }));
  const refused = outcome.refused.map(({ reason, at }) => ({ reason, at: positionOfSpot(project, at) }));
  if (files.length + refused.length === 0)
    refused.push({ reason: `Put the cursor on ${refactoring.target}`, at: positionIn(file, position) });
  const named = choices?.capabilities ? undefined : firstNewName(project.model, refactoring, places, outcome);
  const home = outcome.files.find(({ fileName }) => fileName === named?.fileName);
  const rename = named && home && { file: home.fileName, ...positionInText(home.after, named.position) };
  return { files, refused, notes: outcome.notes, rename };
}

/** Counts lines as editors do. The compiler also ends one at U+2028 and U+2029, which would misplace an edit. */
function positionInText(text: string, position: number): Position {
  const lines = text.slice(0, position).split(/\r\n?|\n/);
  return { line: lines.length, offset: (lines.at(-1)?.length ?? 0) + 1 };
}

/** The place in the way may lie in a project that depends on this one. */
function positionOfSpot(project: Project, { fileName, position }: Spot): FilePosition {
  const text = project.model.program.getSourceFile(fileName)?.text ?? project.host.readFile(fileName) ?? "";
  return { file: fileName, ...positionInText(text, position) };
}
