import {
  MarkupKind,
  Position,
  TextDocumentSyncKind,
  type CancellationToken,
  type ServerCapabilities,
  type TextDocumentIdentifier,
} from "vscode-languageserver/node";
import { version } from "../../package.json";
import { methodOf, pluginName, requestNames } from "../protocol";
import { hoverText } from "../protocol/hover";
import { serveCodeActions } from "./code-actions";
import { serveDiagnostics } from "./diagnostics";
import { orderlyConnection } from "./lifecycle";
import { Session } from "./session";

interface OwnParams {
  readonly textDocument: TextDocumentIdentifier;
  readonly position?: Position;
}

/** The language server, on standard input and output. */
export function serve(): void {
  const connection = orderlyConnection();
  connection.onInitialize((params) => {
    const session = new Session(connection, params);
    for (const name of requestNames) {
      connection.onRequest(
        methodOf(name),
        async ({ textDocument, position = Position.create(0, 0), ...request }: OwnParams, token: CancellationToken) =>
          (await session.ask(name, textDocument.uri, position, request, token)) ?? null,
      );
    }
    // The extension shows findings, actions and hovers itself, in the same way whether tsserver or this server answers.
    const { onRequestOnly } = (params.initializationOptions ?? {}) as { onRequestOnly?: boolean };
    return {
      serverInfo: { name: pluginName, version },
      capabilities: {
        textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
        workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
        ...(onRequestOnly
          ? {}
          : { ...serveDiagnostics(session), ...serveCodeActions(session), ...serveHovers(session) }),
      },
    };
  });
  connection.listen();
}

function serveHovers(session: Session): ServerCapabilities {
  // A client lists the formats in the order that it prefers.
  const kind = session.client.textDocument?.hover?.contentFormat?.find(MarkupKind.is) ?? MarkupKind.PlainText;
  session.connection.onHover(async ({ textDocument, position }, token) => {
    const description = await session.ask("hover", textDocument.uri, position, {}, token);
    return description ? { contents: { kind, value: hoverText(description, kind) } } : null;
  });
  return { hoverProvider: true };
}
