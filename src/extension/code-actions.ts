import * as vscode from "vscode";
import { codeActionKind, commandOf, diagnosticSource, missingMemberCodes } from "../protocol";
import { positionOf, sourceFiles } from "./documents";
import type { Engine } from "./engine";

const { Empty, QuickFix, RefactorRewrite } = vscode.CodeActionKind;

/** Each action is a command, so a lightbulb costs no type check. One that mends a finding is listed as a quick fix only. */
export function registerCodeActions(engine: Engine): vscode.Disposable {
  const provider: vscode.CodeActionProvider = {
    async provideCodeActions(document, range, { diagnostics, only, triggerKind }, token) {
      const shown = diagnostics.filter(({ source }) => source === diagnosticSource);
      const request = { asked: triggerKind === vscode.CodeActionTriggerKind.Invoke, withFixes: shown.length > 0 };
      const mendable = [...shown, ...diagnostics.filter(({ code }) => missingMemberCodes.includes(Number(code)))];
      if (only && QuickFix.contains(only) && mendable.length === 0) return [];
      const position = mendable.some((found) => found.range.contains(range.start))
        ? range.start
        : (mendable[0]?.range.start ?? range.start);
      const response = await engine.ask("offers", { document, position }, request, token);
      return response?.offers.map(({ id, title, at, mends, refusal }) => {
        const isFix = mends.length > 0 && (!only || only.contains(QuickFix));
        const action = new vscode.CodeAction(title, isFix ? QuickFix : Empty.append(codeActionKind(id)));
        action.diagnostics = mendable.filter(({ code }) =>
          mends.includes(String(typeof code === "object" ? code.value : code)),
        );
        action.command = { command: commandOf(id), title, arguments: [document.uri, positionOf(at)] };
        if (refusal !== undefined) action.disabled = { reason: refusal };
        return action;
      });
    },
  };
  return vscode.languages.registerCodeActionsProvider(sourceFiles, provider, {
    providedCodeActionKinds: [QuickFix, RefactorRewrite.append("capabilities")],
  });
}
