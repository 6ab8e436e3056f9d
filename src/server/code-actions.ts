import {
  CodeActionKind,
  CodeActionTriggerKind,
  LSPErrorCodes,
  MessageType,
  ResponseError,
  ShowMessageNotification,
  type CancellationToken,
  type CodeAction,
  type CodeActionParams,
  type Command,
  type Position,
  type ServerCapabilities,
  type WorkspaceEdit,
} from "vscode-languageserver/node";
import { codeActionKind, diagnosticSource, type Offer, type Position as OwnPosition } from "../protocol";
import { digestOf } from "../protocol/digest";
import type { Session } from "./session";

const applyCommand = "ts-capabilities.refactor";

/** All that is needed to build an action's edit later. */
interface Pending {
  readonly id: string;
  readonly uri: string;
  readonly position: Position;
  readonly version: number | undefined;
}

/** No edit is built for a menu. It comes with `codeAction/resolve`, or by a command where the client cannot resolve. */
export function serveCodeActions(session: Session): ServerCapabilities {
  const { connection } = session;
  connection.onCodeAction((params, token) => actionsAt(session, params, token));
  connection.onCodeActionResolve(async (action, token) =>
    action.data ? { ...action, edit: await editOf(session, action.data as Pending, token) } : action,
  );
  connection.onExecuteCommand(async ({ command, arguments: [pending] = [] }, token) => {
    if (command !== applyCommand || !pending) throw new ResponseError(LSPErrorCodes.RequestFailed, "No such command.");
    const edit = await editOf(session, pending as Pending, token);
    const { applied, failureReason } = await connection.workspace.applyEdit(edit);
    if (!applied) throw new ResponseError(LSPErrorCodes.RequestFailed, failureReason ?? "The edit was not applied.");
    return null;
  });
  const codeActionKinds = [CodeActionKind.QuickFix, CodeActionKind.RefactorRewrite];
  return {
    codeActionProvider: session.client.textDocument?.codeAction?.codeActionLiteralSupport
      ? { codeActionKinds, resolveProvider: true }
      : true,
    executeCommandProvider: { commands: [applyCommand] },
  };
}

async function actionsAt(
  session: Session,
  params: CodeActionParams,
  token: CancellationToken,
): Promise<(CodeAction | Command)[]> {
  const { context } = params;
  const { uri } = params.textDocument;
  const support = session.client.textDocument?.codeAction;
  const version = session.documents.get(uri)?.version;
  const isWanted = (kind: string): boolean =>
    context.only?.some((only) => only === "" || kind === only || kind.startsWith(`${only}.`)) ?? true;
  const offers = await offersFor(session, params, token);

  return offers.flatMap(({ id, title, at, mends, refusal }): (CodeAction | Command)[] => {
    const kind = mends.length > 0 && isWanted(CodeActionKind.QuickFix) ? CodeActionKind.QuickFix : codeActionKind(id);
    if (!isWanted(kind)) return [];
    if (refusal !== undefined) return support?.disabledSupport ? [{ title, kind, disabled: { reason: refusal } }] : [];
    const data: Pending = { id, uri, position: positionOf(at), version };
    const command = { title, command: applyCommand, arguments: [data] };
    if (!support?.codeActionLiteralSupport) return [command];
    const diagnostics = context.diagnostics.filter(({ code }) => mends.includes(String(code)));
    const resolves = support.dataSupport && support.resolveSupport?.properties.includes("edit");
    return [{ title, kind, diagnostics, ...(resolves ? { data } : { command }) }];
  });
}

/** Some clients send every diagnostic of the cursor's line, and expect its fixes wherever on the line the cursor is. */
async function offersFor(
  session: Session,
  { textDocument: { uri }, range, context }: CodeActionParams,
  token: CancellationToken,
): Promise<Offer[]> {
  const asked = context.triggerKind !== CodeActionTriggerKind.Automatic;
  const shown = context.diagnostics.filter(({ source }) => source === diagnosticSource);
  const at = async (position: Position): Promise<readonly Offer[]> =>
    (await session.ask("offers", uri, position, { asked, withFixes: asked || shown.length > 0 }, token))?.offers ?? [];
  const atCursor = await at(range.start);
  const onLine = shown.filter((found) => found.range.start.line === range.start.line);
  const fixes = [atCursor, ...(await Promise.all(onLine.map((found) => at(found.range.start))))]
    .flat()
    .filter(({ mends }) => mends.length > 0);
  return [...fixes, ...atCursor].filter(
    (offer, index, all) => all.findIndex(({ title }) => title === offer.title) === index,
  );
}

async function editOf(
  session: Session,
  { id, uri, position, version }: Pending,
  token: CancellationToken,
): Promise<WorkspaceEdit> {
  const modified = new ResponseError(
    LSPErrorCodes.ContentModified,
    "A file changed meanwhile. Nothing was changed; try again.",
  );
  if (session.documents.get(uri)?.version !== version) throw modified;
  const { files = [], refused = [], notes = [] } = (await session.ask("refactor", uri, position, { id }, token)) ?? {};
  const reasons = refused.map(({ reason, at }) => `${reason} (${at.file}:${at.line}:${at.offset})`);
  if (files.length === 0)
    throw new ResponseError(LSPErrorCodes.RequestFailed, reasons[0] ?? "There is nothing to change.");

  const documentChanges = files.map(({ file, digest, changes }) => {
    const open = session.documentOf(file);
    if (open && digestOf(open.getText()) !== digest) throw modified;
    return {
      textDocument: { uri: session.uriOf(file), version: open?.version ?? null },
      edits: changes.map(({ start, end, text }) => ({
        range: { start: positionOf(start), end: positionOf(end) },
        newText: text,
      })),
    };
  });
  const message = [...notes, ...reasons.map((reason) => `Left as it was: ${reason}`)].join("\n");
  if (message)
    await session.connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Info, message });
  return session.client.workspace?.workspaceEdit?.documentChanges
    ? { documentChanges }
    : { changes: Object.fromEntries(documentChanges.map(({ textDocument, edits }) => [textDocument.uri, edits])) };
}

function positionOf({ line, offset }: OwnPosition): Position {
  return { line: line - 1, character: offset - 1 };
}
