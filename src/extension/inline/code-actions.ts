import * as vscode from "vscode";
import { codeActionKind, commandOf, diagnosticSource, fixableErrorCodes } from "../../protocol";
import { positionOf, sourceFiles } from "../basics/documents";
import type { Engine } from "../engine-client/engine";
import { commandsFor } from "../editing/ways-out";

const { Empty, QuickFix, RefactorRewrite } = vscode.CodeActionKind;

/**
 * Each action is a command, so a lightbulb costs no type check. One that fixes a finding is listed as a quick fix only.
 * A cursor that passes over code with no finding costs nothing at all.
 */
export function registerCodeActions(engine: Engine): vscode.Disposable {
  const provider: vscode.CodeActionProvider = {
    async provideCodeActions(document, range, { diagnostics, only, triggerKind }, token) {
      const shown = diagnostics.filter(({ source }) => source === diagnosticSource);
      const request = { asked: triggerKind === vscode.CodeActionTriggerKind.Invoke, withFixes: shown.length > 0 };
      const fixable = [...shown, ...diagnostics.filter(({ code }) => fixableErrorCodes.includes(Number(code)))];
      if (fixable.length === 0 && (!request.asked || (only && QuickFix.contains(only)))) return [];
      const position = fixable.some((found) => found.range.contains(range.start))
        ? range.start
        : (fixable[0]?.range.start ?? range.start);
      const response = await engine.ask("offers", { document, position }, request, token);
      const withCodes = (codes: readonly string[]): vscode.Diagnostic[] =>
        fixable.filter(({ code }) => codes.includes(String(typeof code === "object" ? code.value : code)));
      const refactorings = (response?.offers ?? []).map(({ id, title, at, mends, refusal }) => {
        const isFix = mends.length > 0 && (!only || only.contains(QuickFix));
        const action = new vscode.CodeAction(title, isFix ? QuickFix : Empty.append(codeActionKind(id)));
        action.diagnostics = withCodes(mends);
        action.command = { command: commandOf(id), title, arguments: [document.uri, positionOf(at)] };
        if (refusal !== undefined) action.disabled = { reason: refusal };
        return action;
      });
      const waysOut = (response?.waysOut ?? []).flatMap((ways) =>
        commandsFor(document.uri, ways).map((command) =>
          Object.assign(new vscode.CodeAction(command.title, QuickFix), {
            command,
            diagnostics: withCodes([ways.rule]),
          }),
        ),
      );
      return [
        ...refactorings,
        ...waysOut.filter(({ title }, index) => waysOut.findIndex((other) => other.title === title) === index),
      ];
    },
  };
  return vscode.languages.registerCodeActionsProvider(sourceFiles, provider, {
    providedCodeActionKinds: [QuickFix, RefactorRewrite.append("capabilities")],
  });
}
