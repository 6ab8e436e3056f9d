import * as vscode from "vscode";
import { registerCodeActions } from "./inline/code-actions";
import { registerCodeLenses } from "./inline/code-lenses";
import { Engine } from "./engine-client/engine";
import { Findings } from "./findings/findings";
import { registerFindingsView } from "./findings/findings-view";
import { registerHovers } from "./inline/hovers";
import { registerLiveFindings } from "./findings/live-findings";
import { MatrixPanel } from "./matrix-view/matrix-panel";
import { PlanPanel } from "./plan-view/plan-panel";
import { registerRefactorCommands } from "./editing/refactor";
import { registerOptionsCheck } from "./findings/options";
import { registerRuleDocs } from "./findings/rule-docs";
import { WorkspaceScan } from "./findings/scan";
import { registerUndoSaves } from "./editing/undo";
import { registerStatusBar } from "./inline/status-bar";
import { registerWaysOut } from "./editing/ways-out";

/** What other extensions may ask. */
export interface Api {
  /** Where the engine runs. Undefined until a source file has been asked about. */
  readonly mode: "plugin" | "server" | undefined;
}

export function activate(context: vscode.ExtensionContext): Api {
  const log = vscode.window.createOutputChannel("Capabilities", { log: true });
  const server = context.asAbsolutePath("dist/server.js");
  const engine = new Engine(server, log);
  const findings = new Findings();
  const plans = new PlanPanel(engine);
  context.subscriptions.push(
    plans,
    engine,
    findings,
    registerLiveFindings(engine, findings),
    new WorkspaceScan(server, findings, log),
    registerOptionsCheck(server, findings, log),
    registerStatusBar(engine),
    new MatrixPanel(engine),
    ...registerRefactorCommands(context, engine, plans),
    registerWaysOut(engine),
    registerCodeActions(engine),
    registerCodeLenses(engine),
    registerHovers(engine),
    registerUndoSaves(),
    registerFindingsView(engine, findings),
    registerRuleDocs(),
    vscode.commands.registerCommand("capabilities.showLog", () => log.show()),
    log,
  );
  void vscode.commands.executeCommand("setContext", "capabilities.active", true);
  return {
    get mode() {
      return engine.mode;
    },
  };
}
