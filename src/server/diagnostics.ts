import { join } from "node:path";
import {
  CancellationTokenSource,
  DiagnosticSeverity,
  Position,
  Range,
  type CancellationToken,
  type Diagnostic,
  type ServerCapabilities,
} from "vscode-languageserver/node";
import { URI } from "vscode-uri";
import { diagnosticSource, type ReportedPlace } from "../protocol";
import type { Session } from "./session";

/** Longer than the gap between keystrokes, so that typing starts no work. */
const quietMilliseconds = 250;
const { Error, Warning, Information, Hint } = DiagnosticSeverity;
const severities = { error: Error, warning: Warning, info: Information, hint: Hint };

/**
 * A change to one file can change the findings of any other. So only a client that can be told to pull again is left to
 * pull. Any other gets the findings pushed, and none gets both, or it would show each twice.
 */
export function serveDiagnostics(session: Session): ServerCapabilities {
  const { connection, client } = session;
  connection.languages.diagnostics.on(async ({ textDocument }, token) => ({
    kind: "full",
    items: await diagnosticsOf(session, textDocument.uri, token),
  }));
  if (!client.textDocument?.diagnostic || !client.workspace?.diagnostics?.refreshSupport) {
    push(session);
    return {};
  }
  let timer: NodeJS.Timeout | undefined;
  // If it fails, the next pull makes up for it.
  const refresh = (): void => void connection.sendRequest("workspace/diagnostic/refresh").catch(() => undefined);
  session.onChange((cause) => {
    // The client pulls for the edited buffer by itself.
    if (cause === "buffer" && session.documents.keys().length < 2) return;
    clearTimeout(timer);
    timer = setTimeout(refresh, quietMilliseconds);
  });
  return {
    diagnosticProvider: { identifier: diagnosticSource, interFileDependencies: true, workspaceDiagnostics: false },
  };
}

function push(session: Session): void {
  const { connection, documents } = session;
  let timer: NodeJS.Timeout | undefined;
  let round = new CancellationTokenSource();
  const publishAll = async (token: CancellationToken): Promise<void> => {
    for (const { uri, version } of documents.all()) {
      // The engine's thread has logged any fault.
      const diagnostics = await diagnosticsOf(session, uri, token).catch(() => []);
      if (token.isCancellationRequested) return;
      await connection.sendDiagnostics({ uri, version, diagnostics });
    }
  };
  session.onChange(() => {
    clearTimeout(timer);
    round.cancel();
    round = new CancellationTokenSource();
    timer = setTimeout(() => void publishAll(round.token), quietMilliseconds);
  });
  documents.onDidClose(({ document }) => connection.sendDiagnostics({ uri: document.uri, diagnostics: [] }));
}

async function diagnosticsOf(session: Session, uri: string, token: CancellationToken): Promise<Diagnostic[]> {
  const { findings = [] } = (await session.ask("findings", uri, Position.create(0, 0), {}, token)) ?? {};
  return findings.map((finding) => ({
    range: rangeOf(finding),
    severity: severities[finding.severity],
    source: diagnosticSource,
    code: finding.rule,
    codeDescription: { href: URI.file(join(__dirname, "docs/rules.md")).with({ fragment: finding.rule }).toString() },
    message: finding.message,
    relatedInformation: finding.related.map((item) => ({
      location: { uri: session.uriOf(item.file), range: rangeOf(item) },
      message: item.message,
    })),
  }));
}

function rangeOf({ line, column, endLine, endColumn }: ReportedPlace): Range {
  return Range.create(line - 1, column - 1, endLine - 1, endColumn - 1);
}
