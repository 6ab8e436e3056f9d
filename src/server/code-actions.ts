import {
  CodeActionKind,
  CodeActionTriggerKind,
  CreateFile,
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
import {
  codeActionKind,
  diagnosticSource,
  type Gives,
  type Position as OwnPosition,
  type RefactorRequest,
  type RefactorResponse,
  type SilenceRequest,
} from "../protocol";
import { digestOf } from "../protocol/digest";
import { figuresOf, stubsLeftIn } from "../protocol/outcome";
import type { Session } from "./session";

const applyCommand = "ts-capabilities.refactor";

/** All that is needed to build an action's edit later. */
interface Pending {
  readonly request: { readonly id: string } | SilenceRequest;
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
  const { offers, waysOut } = await offersFor(session, params, token);
  const actionFor = (
    title: string,
    kind: string,
    mends: readonly string[],
    at: OwnPosition,
    request: Pending["request"],
  ): CodeAction | Command => {
    const data: Pending = { request, uri, position: positionOf(at), version };
    const command = { title, command: applyCommand, arguments: [data] };
    if (!support?.codeActionLiteralSupport) return command;
    const diagnostics = context.diagnostics.filter(({ code }) => mends.includes(String(code)));
    const resolves = support.dataSupport && support.resolveSupport?.properties.includes("edit");
    return { title, kind, diagnostics, ...(resolves ? { data } : { command }) };
  };

  const { QuickFix } = CodeActionKind;
  const refactorings = offers.flatMap(({ id, title, at, mends, refusal }): (CodeAction | Command)[] => {
    const kind = mends.length > 0 && isWanted(QuickFix) ? QuickFix : codeActionKind(id);
    if (!isWanted(kind)) return [];
    if (refusal !== undefined) return support?.disabledSupport ? [{ title, kind, disabled: { reason: refusal } }] : [];
    return [actionFor(title, kind, mends, at, { id })];
  });
  const silences = (isWanted(QuickFix) ? waysOut : []).flatMap(({ rule, at, silences: ways }) =>
    ways.map(({ reach, title }) => actionFor(title, QuickFix, [rule], at, { rule, reach })),
  );
  return [...refactorings, ...silences].filter(
    (action, index, all) => all.findIndex(({ title }) => title === action.title) === index,
  );
}

/** Some clients send every diagnostic of the cursor's line, and expect its fixes wherever on the line the cursor is. */
async function offersFor(
  session: Session,
  { textDocument: { uri }, range, context }: CodeActionParams,
  token: CancellationToken,
): Promise<Gives<"offers">> {
  const asked = context.triggerKind !== CodeActionTriggerKind.Automatic;
  const shown = context.diagnostics.filter(({ source }) => source === diagnosticSource);
  const onLine = shown.filter((found) => found.range.start.line === range.start.line);
  const answers = await Promise.all(
    [range, ...onLine.map((found) => found.range)].map(({ start }) =>
      session.ask("offers", uri, start, { asked, withFixes: asked || shown.length > 0 }, token),
    ),
  );
  const fixes = answers.flatMap((answer) => answer?.offers ?? []).filter(({ mends }) => mends.length > 0);
  return {
    offers: [...fixes, ...(answers[0]?.offers ?? [])],
    waysOut: answers.flatMap((answer) => answer?.waysOut ?? []),
  };
}

async function editOf(
  session: Session,
  { request, uri, position, version }: Pending,
  token: CancellationToken,
): Promise<WorkspaceEdit> {
  const modified = new ResponseError(
    LSPErrorCodes.ContentModified,
    "A file changed meanwhile. Nothing was changed; try again.",
  );
  if (session.documents.get(uri)?.version !== version) throw modified;
  const response = await ("id" in request
    ? refactorAt(session, uri, position, request.id, token)
    : session.ask("silence", uri, position, request, token));
  const { files = [], refused = [], notes = [], summary, unfinished } = response ?? {};
  const reasons = [...new Set(refused.map(({ reason, at }) => `${reason} (${at.file}:${at.line}:${at.offset})`))];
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
  const support = session.client.workspace?.workspaceEdit;
  const created = files.filter((part) => part.created).map(({ file }) => file);
  if (created.length > 0 && !(support?.documentChanges && support.resourceOperations?.includes("create"))) {
    const cause = `The edit needs the new file ${created[0]}, and this editor cannot create one. Make it with the CLI.`;
    throw new ResponseError(LSPErrorCodes.RequestFailed, cause);
  }
  const figures = figuresOf(summary).join(", ");
  const message = [
    ...(figures ? [`${figures}.`] : []),
    ...(unfinished ? [stubsLeftIn(unfinished)] : []),
    ...notes,
    ...reasons.map((reason) => `Left as it was: ${reason}`),
  ].join("\n");
  if (message)
    await session.connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Info, message });
  return support?.documentChanges
    ? { documentChanges: [...created.map((file) => CreateFile.create(session.uriOf(file))), ...documentChanges] }
    : { changes: Object.fromEntries(documentChanges.map(({ textDocument, edits }) => [textDocument.uri, edits])) };
}

/** Asks the user only where the edit cannot be made without an answer, since a client may resolve just for a preview. */
async function refactorAt(
  session: Session,
  uri: string,
  position: Position,
  id: string,
  token: CancellationToken,
): Promise<RefactorResponse | undefined> {
  const ask = (more?: Partial<RefactorRequest>): Promise<RefactorResponse | undefined> =>
    session.ask("refactor", uri, position, { id, ...more }, token);
  const unasked = await ask();
  if (unasked?.files.length !== 0 || !session.client.window?.showMessage) return unasked;
  const { question } = (await ask({ interactive: true })) ?? {};
  if (!question || question.otherwise !== undefined) return unasked;
  const actions = question.options.map((title) => ({ title }));
  const answer = await session.connection.window.showInformationMessage(question.prompt, ...actions);
  return answer ? ask({ choices: { picked: [answer.title] } }) : unasked;
}

function positionOf({ line, offset }: OwnPosition): Position {
  return { line: line - 1, character: offset - 1 };
}
