import * as vscode from "vscode";
import { registerCodeActions } from "./code-actions";
import { registerCodeLenses } from "./code-lenses";
import { Engine } from "./engine";
import { Findings } from "./findings";
import { registerFindingsView } from "./findings-view";
import { registerHovers } from "./hovers";
import { registerLiveFindings } from "./live-findings";
import { MatrixPanel } from "./matrix-panel";
import { OutcomePanel } from "./outcome-panel";
import { registerRefactorCommands } from "./refactor";
import { registerRuleDocs } from "./rule-docs";
import { WorkspaceScan } from "./scan";
import { registerSplitChooser } from "./split-chooser";
import { registerStatusBar } from "./status-bar";
import { registerWaysOut } from "./ways-out";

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
  const outcomes = new OutcomePanel();
  context.subscriptions.push(
    outcomes,
    engine,
    findings,
    registerLiveFindings(engine, findings),
    new WorkspaceScan(server, findings, log),
    registerStatusBar(engine),
    new MatrixPanel(engine),
    ...registerRefactorCommands(context, engine, outcomes),
    registerWaysOut(engine, outcomes),
    registerCodeActions(engine),
    registerCodeLenses(engine),
    registerHovers(engine),
    registerSplitChooser(engine),
    registerFindingsView(findings),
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
