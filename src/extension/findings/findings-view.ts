import * as vscode from "vscode";
import {
  commandOf,
  ownerOfStub,
  stubsBehind,
  worstFirst,
  type FilePosition,
  type ReportedFinding,
  type ReportedPlace,
} from "../../protocol";
import { counted } from "../../protocol/outcome";
import { ruleTable } from "../../protocol/rule-table";
import { ruleTitles } from "../../protocol/rule-titles";
import { argumentsFor, documentAt, hasUnsavedSource, rangeOf, relativeName, reveal, topOf } from "../basics/documents";
import { plainMessage } from "../basics/messages";
import type { Engine } from "../engine-client/engine";
import type { Findings } from "./findings";

const icons = {
  error: new vscode.ThemeIcon("error", new vscode.ThemeColor("problemsErrorIcon.foreground")),
  warning: new vscode.ThemeIcon("warning", new vscode.ThemeColor("problemsWarningIcon.foreground")),
  info: new vscode.ThemeIcon("info", new vscode.ThemeColor("problemsInfoIcon.foreground")),
  hint: new vscode.ThemeIcon("lightbulb"),
};

/** With more, a contract's stubs are listed class by class. */
const mostListedStubs = 12;

/** Labels and tooltips are plain strings, which a tree shows as text. */
interface Entry extends vscode.TreeItem {
  readonly children?: readonly Entry[];
  readonly place?: ReportedPlace;
  readonly finding?: ReportedFinding;
}

/** The Capabilities view: the oversized contracts of the last scan, worst first, then the other findings by rule. */
export function registerFindingsView(engine: Engine, findings: Findings): vscode.Disposable {
  const changed = new vscode.EventEmitter<void>();
  let entries: Entry[] = [];
  const view = vscode.window.createTreeView<Entry>("capabilities.findings", {
    showCollapseAll: true,
    treeDataProvider: {
      onDidChangeTreeData: changed.event,
      getTreeItem: (entry) => entry,
      getChildren: (entry) => [...(entry ? (entry.children ?? []) : entries)],
    },
  });
  const update = (): void => {
    view.message = messageOf(findings);
    const now = [...entriesOf(findings), ...gapsOf(findings)];
    // A click on a row is lost if the tree is drawn again meanwhile.
    if (JSON.stringify(now) === JSON.stringify(entries)) return;
    entries = now;
    changed.fire();
  };
  const action = (name: string, command: string, ...rest: unknown[]): vscode.Disposable =>
    vscode.commands.registerCommand(`capabilities.view.${name}`, async (entry?: Entry) => {
      const at = entry?.finding && (await placeNow(engine, findings, entry.finding));
      if (!at) return;
      await reveal(at);
      await vscode.commands.executeCommand(command, ...(rest.length > 0 ? rest : argumentsFor(at)));
    });
  return vscode.Disposable.from(
    view,
    changed,
    findings.onDidChange(update),
    action("showMatrix", "capabilities.showMatrix"),
    action("split", commandOf("split-interface")),
    action("chooseSplit", "capabilities.chooseSplit"),
    action("migrate", commandOf("migrate")),
    action("fix", "editor.action.codeAction", { kind: "quickfix", apply: "never" }),
  );
}

/** In a file that has changed since the scan, something else may stand where the finding was. */
async function placeNow(engine: Engine, findings: Findings, old: ReportedFinding): Promise<FilePosition | undefined> {
  const document = await documentAt(vscode.Uri.file(old.file));
  const mayHaveMoved = !document || document.isDirty || findings.isOutdated(old.file);
  const current = mayHaveMoved ? document && (await engine.ask("findings", topOf(document), {}))?.findings : [old];
  const [found] = (current ?? [])
    .filter(({ rule, symbol }) => rule === old.rule && symbol === old.symbol)
    .sort((a, b) => Math.abs(a.line - old.line) - Math.abs(b.line - old.line));
  if (!found) void vscode.window.showInformationMessage(plainMessage(`${old.symbol} no longer has that finding.`));
  return found && { file: found.file, line: found.line, offset: found.column };
}

function messageOf({ state, all, gaps }: Findings): string | undefined {
  if (state === "updating") return "Files have changed. Scanning again…";
  if (state === "stale") return "Out of date: files have changed since the scan. Scan again to update it.";
  if (state === "none") return undefined;
  if (hasUnsavedSource()) return "Files without a tab show what was saved.";
  if (all?.length !== 0) return undefined;
  return gaps.outside.length + gaps.notes.length > 0
    ? "The scan found nothing in what it could read."
    : "The scan found nothing.";
}

function entriesOf(source: Findings): Entry[] {
  const findings = source.all ?? [];
  const sorted = [...findings].sort((a, b) => worstFirst(a, b) || a.file.localeCompare(b.file) || a.line - b.line);
  const contracts = sorted.filter(({ rule }) => rule === "oversized-interface");
  const listed = new Set<ReportedFinding>(contracts);
  const marked = (entry: Entry, ...facts: string[]): Entry => {
    const isOutdated = entry.place && source.isOutdated(entry.place.file);
    return { ...entry, description: [...(isOutdated ? ["out of date"] : []), ...facts, entry.description].join(" · ") };
  };

  const contractEntries = contracts.map((contract): Entry => {
    const id = `${contract.file}#${contract.symbol}#${contract.line}`;
    const stubs = stubsBehind(contract, findings);
    const own = stubs.flatMap((stub) => stub ?? []);
    for (const stub of own) listed.add(stub);
    const evidence = contract.related.map((item, index) => {
      const stub = stubs[index];
      return {
        owner: stub && ownerOfStub(stub),
        entry: marked({ ...(stub ? entryOf(stub) : linkTo(item)), label: item.message }),
      };
    });
    const entriesFor = (owner: string | undefined): Entry[] =>
      evidence.flatMap((item) => (item.owner === owner ? [item.entry] : []));
    const owners = [...new Set(own.map(ownerOfStub))].map((owner) => ({ owner, entries: entriesFor(owner) }));
    const byOwner = owners
      .sort((a, b) => b.entries.length - a.entries.length)
      .map(({ owner, entries }) => ({
        label: owner,
        description: counted(entries.length, "stub"),
        ...folding(`${id}#${owner}`, entries),
      }));
    const children =
      own.length > mostListedStubs && owners.length > 1
        ? [...byOwner, ...entriesFor(undefined)]
        : evidence.map(({ entry }) => entry);
    return {
      ...marked(entryOf(contract), ...(own.length > 0 ? [counted(own.length, "stub")] : [])),
      ...folding(id, children),
      contextValue: contract.fixes.length > 0 ? "contract" : "readOnlyContract",
    };
  });
  const others = sorted.filter((finding) => !listed.has(finding));
  const ruleEntries = [...new Set(others.map(({ rule }) => rule))].map((rule): Entry => {
    const children = others.filter((finding) => finding.rule === rule).map((finding) => marked(entryOf(finding)));
    const summary = ruleTable.find(({ id }) => id === rule)?.summary;
    return {
      label: ruleTitles[rule] ?? summary,
      description: String(children.length),
      tooltip: `${summary} (${rule})`,
      iconPath: children[0]?.iconPath,
      ...folding(rule, children),
    };
  });
  return [...contractEntries, ...ruleEntries];
}

/** What the scan did not cover, so that no finding there is not taken for good news. */
function gapsOf({ gaps: { outside, notes } }: Findings): Entry[] {
  const files = outside.map((file) => ({
    ...linkTo({ file, line: 1, column: 1, endLine: 1, endColumn: 1 }),
    label: relativeName(file),
    description: undefined,
  }));
  const gaps: Entry[] = [
    {
      label: "Files in no project",
      description: `${files.length} not scanned`,
      tooltip: "No tsconfig includes these files, so the scan did not read them.",
      ...folding("outside", files),
    },
    {
      label: "Trouble in the scan",
      description: String(notes.length),
      ...folding(
        "notes",
        notes.map((label) => ({ label })),
      ),
    },
  ];
  return gaps.flatMap((gap) => (gap.children?.length ? { ...gap, iconPath: new vscode.ThemeIcon("question") } : []));
}

/** The id keeps an entry open while the findings change. */
function folding(id: string, children: readonly Entry[]): Entry {
  const { Collapsed, None } = vscode.TreeItemCollapsibleState;
  return { id, children, collapsibleState: children.length > 0 ? Collapsed : None };
}

function entryOf(finding: ReportedFinding): Entry {
  return {
    ...linkTo(finding),
    finding,
    label: finding.symbol,
    tooltip: finding.message,
    iconPath: icons[finding.severity],
    contextValue: finding.rule === "throwing-stub" ? "stub" : "fixable",
    accessibilityInformation: { label: `${finding.severity}: ${finding.message}` },
  };
}

function linkTo(place: ReportedPlace): Entry {
  const uri = vscode.Uri.file(place.file);
  return {
    place,
    description: `${relativeName(place.file)}:${place.line}`,
    command: { command: "vscode.open", title: "Open", arguments: [uri, { selection: rangeOf(place) }] },
  };
}
