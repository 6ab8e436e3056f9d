import ts from "typescript";
import { digestOf } from "../digest";
import { changesOf, refactoringWithId, summaryAt } from "../engine";
import {
  requests,
  type FilePosition,
  type OfferedFix,
  type Position,
  type RefactorRequest,
  type RefactorResponse,
} from "../protocol";
import { fixesAt } from "./diagnostics";
import { hosts, type Host } from "./host";
import { outcomeAt } from "./refactors";

const served = new WeakSet<ts.server.Session>();

/** `create` runs once for each project, and a handler can be added only once for the whole server. */
export function addRequests(session: ts.server.Session, service: ts.server.ProjectService): void {
  if (served.has(session)) return;
  served.add(session);

  function serve<A extends FilePosition>(
    command: string,
    answer: (host: Host, position: number, args: A) => unknown,
  ): void {
    session.addProtocolHandler(command, (request) => {
      const args = request.arguments as A;
      const project = service.getDefaultProjectForFile(ts.server.toNormalizedPath(args.file), true);
      const position = project?.getScriptInfo(args.file)?.lineOffsetToPosition(args.line, args.offset);
      const host = project && hosts.get(project);
      const response =
        host && position !== undefined ? host.guard(command, undefined, () => answer(host, position, args)) : undefined;
      // tsserver takes a missing body for a failure, and VS Code logs every failure.
      return { response: response ?? {}, responseRequired: true };
    });
  }

  serve(requests.summary, (host, position, { file }) => {
    const cursor = host.cursorAt(file, position);
    return cursor && summaryAt(cursor.model, cursor.node);
  });
  serve(requests.fixes, (host, position, args): OfferedFix[] => {
    const found = host.fileOf(args.file);
    return (found ? fixesAt(found.model, found.file, position) : []).map(({ refactoring, title, code }) => ({
      id: refactoring.id,
      title,
      code,
    }));
  });
  serve<RefactorRequest>(requests.refactor, refactorResponse);
}

function refactorResponse(
  host: Host,
  position: number,
  { id, file, line, offset }: RefactorRequest,
): RefactorResponse | undefined {
  const outcome = outcomeAt(host, file, position, id);
  if (!outcome) return undefined;
  const positionIn = (fileName: string, at: number): Position => {
    const found = host.fileOf(fileName)?.file.getLineAndCharacterOfPosition(at);
    return { line: (found?.line ?? 0) + 1, offset: (found?.character ?? 0) + 1 };
  };
  const files = outcome.files.map((edit) => ({
    file: edit.fileName,
    digest: digestOf(edit.before),
    changes: changesOf(edit).map(({ start, end, text }) => ({
      start: positionIn(edit.fileName, start),
      end: positionIn(edit.fileName, end),
      text,
    })),
  }));
  const refused = outcome.refused.map(({ reason, at }) => ({
    reason,
    at: { file: at.fileName, ...positionIn(at.fileName, at.position) },
  }));
  if (files.length + refused.length === 0)
    refused.push({ reason: `Put the cursor on ${refactoringWithId(id)?.target}`, at: { file, line, offset } });
  return { files, refused, notes: outcome.notes };
}
