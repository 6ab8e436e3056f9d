import * as vscode from "vscode";
import { commandOf, worstFirst, type ReportedFinding, type ReportedPlace } from "../protocol";
import { ruleTable } from "../protocol/rule-table";
import { argumentsFor, rangeOf, reveal } from "./documents";
import type { Findings } from "./findings";

const icons = {
  error: new vscode.ThemeIcon("error", new vscode.ThemeColor("problemsErrorIcon.foreground")),
  warning: new vscode.ThemeIcon("warning", new vscode.ThemeColor("problemsWarningIcon.foreground")),
  info: new vscode.ThemeIcon("info", new vscode.ThemeColor("problemsInfoIcon.foreground")),
  hint: new vscode.ThemeIcon("lightbulb"),
};

/** Labels and tooltips are plain strings, which a tree shows as text. */
interface Entry extends vscode.TreeItem {
  readonly children?: readonly Entry[];
  readonly place?: ReportedPlace;
}

/** The Capabilities view: the oversized contracts of the last scan, worst first, then the other findings by rule. */
export function registerFindingsView(findings: Findings): vscode.Disposable {
  const view = vscode.window.createTreeView<Entry>("capabilities.findings", {
    showCollapseAll: true,
    treeDataProvider: {
      onDidChangeTreeData: findings.onDidChange,
      getTreeItem: (entry) => entry,
      getChildren: (entry) => [...(entry ? (entry.children ?? []) : entriesOf(findings.all ?? []))],
    },
  });
  const action = (name: string, command: string, ...rest: unknown[]): vscode.Disposable =>
    vscode.commands.registerCommand(`capabilities.view.${name}`, async ({ place }: Entry) => {
      if (!place) return;
      const at = { file: place.file, line: place.line, offset: place.column };
      await reveal(at);
      await vscode.commands.executeCommand(command, ...(rest.length > 0 ? rest : argumentsFor(at)));
    });
  return vscode.Disposable.from(
    view,
    findings.onDidChange(() => (view.message = findings.all?.length === 0 ? "The scan found nothing." : undefined)),
    action("showMatrix", "capabilities.showMatrix"),
    action("split", commandOf("split-interface")),
    action("chooseSplit", "capabilities.chooseSplit"),
    action("migrate", commandOf("migrate")),
    action("fix", "editor.action.codeAction", { kind: "quickfix", apply: "never" }),
  );
}

function entriesOf(findings: readonly ReportedFinding[]): Entry[] {
  const sorted = [...findings].sort((a, b) => worstFirst(a, b) || a.file.localeCompare(b.file) || a.line - b.line);
  const contracts = sorted.filter(({ rule }) => rule === "oversized-interface");
  const keyOf = ({ file, line, column }: ReportedPlace): string => `${file}:${line}:${column}`;
  const stubs = new Map(findings.filter(({ rule }) => rule === "throwing-stub").map((stub) => [keyOf(stub), stub]));
  const listed = new Set<ReportedFinding>(contracts);

  const contractEntries = contracts.map((contract): Entry => {
    const children = contract.related.map((evidence): Entry => {
      const stub = stubs.get(keyOf(evidence));
      if (stub) listed.add(stub);
      return stub ? { ...entryOf(stub), label: evidence.message } : { ...linkTo(evidence), label: evidence.message };
    });
    return {
      ...entryOf(contract),
      ...folding(`${contract.file}#${contract.symbol}#${contract.line}`, children),
      contextValue: contract.fixes.length > 0 ? "contract" : "readOnlyContract",
    };
  });
  const others = sorted.filter((finding) => !listed.has(finding));
  const ruleEntries = [...new Set(others.map(({ rule }) => rule))].map((rule): Entry => {
    const children = others.filter((finding) => finding.rule === rule).map(entryOf);
    return {
      label: rule,
      description: String(children.length),
      tooltip: ruleTable.find(({ id }) => id === rule)?.summary,
      iconPath: children[0]?.iconPath,
      ...folding(rule, children),
    };
  });
  return [...contractEntries, ...ruleEntries];
}

/** The id keeps an entry open while the findings change. */
function folding(id: string, children: readonly Entry[]): Entry {
  const { Collapsed, None } = vscode.TreeItemCollapsibleState;
  return { id, children, collapsibleState: children.length > 0 ? Collapsed : None };
}

function entryOf(finding: ReportedFinding): Entry {
  return {
    ...linkTo(finding),
    label: finding.symbol,
    tooltip: finding.message,
    iconPath: icons[finding.severity],
    contextValue: finding.fixes.length > 0 ? "fixable" : undefined,
    accessibilityInformation: { label: `${finding.severity}: ${finding.message}` },
  };
}

function linkTo(place: ReportedPlace): Entry {
  const uri = vscode.Uri.file(place.file);
  return {
    place,
    description: `${vscode.workspace.asRelativePath(uri)}:${place.line}`,
    command: { command: "vscode.open", title: "Open", arguments: [uri, { selection: rangeOf(place) }] },
  };
}
