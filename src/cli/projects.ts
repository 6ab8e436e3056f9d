// The projects that a command about edits works on.
import type ts from "typescript";
import { namesAtStake, type Project } from "../engine";
import { hasSameOptions, type Config } from "../workspace/config";
import { normalize, shown } from "../surroundings/paths";
import { Resolutions } from "../workspace/resolution";
import { filesOf } from "../workspace/scan";
import { Workspace, type Selection } from "../workspace/workspace";
import { logProgress, note, progress } from "./terminal";

/** No file on disk changes while a command reads it, so each import is resolved once. */
export function openWorkspace(): Workspace {
  const workspace = new Workspace(note);
  workspace.resolutions = new Resolutions();
  workspace.onWork = logProgress;
  workspace.currentFolder = normalize(".");
  return workspace;
}

export interface Visit {
  readonly config: Config;
  readonly project: Project;
  /** Its files under the current folder, less those that a later project is for. */
  readonly files: readonly ts.SourceFile[];
  /** The fraction of the projects that came before, where there are several. */
  readonly done: number | undefined;
}

/** Each project under the current folder, loaded when its turn comes. */
export function* projectsHere(workspace: Workspace, isMigration: boolean): Generator<Visit> {
  const selections = withoutRepeats(workspace.select("."));
  const pending = new Set(selections);
  for (const selection of pending) {
    const done = selections.length > 1 ? 1 - pending.size / selections.length : undefined;
    pending.delete(selection);
    progress(`Reading ${shown(selection.config.path)}`, done);
    // Projects that import each other get one edit and one check, unless their options ask for different findings.
    const alike = [...pending].filter(({ config }) => hasSameOptions(config, selection.config));
    const project = workspace.loadWithDependents(
      selection.config,
      alike.map(({ config }) => config),
      isMigration ? namesAtStake : undefined,
    );
    const together = [selection, ...alike.filter(({ config }) => project.edited.includes(config))];
    for (const other of together) pending.delete(other);

    const listed = new Set(together.flatMap(({ config }) => config.commandLine.fileNames));
    const files = filesOf(project.model, together).filter(
      ({ fileName }) => listed.has(fileName) || !isListedBy([...pending], fileName),
    );
    yield { config: selection.config, project, files, done };
  }
}

function isListedBy(selections: readonly Selection[], fileName: string): boolean {
  return selections.some(({ config }) => config.commandLine.fileNames.includes(fileName));
}

/** Leaves out each project whose files an earlier one lists too. It still checks the edits that the earlier one makes. */
function withoutRepeats(selections: readonly Selection[]): Selection[] {
  const listed = new Set<string>();
  const complete = [...selections].sort(
    (a, b) => Number(a.config.isIncomplete ?? false) - Number(b.config.isIncomplete ?? false),
  );
  return complete.filter(({ config: { commandLine } }) => {
    const known = listed.size;
    for (const fileName of commandLine.fileNames) listed.add(fileName);
    return listed.size > known;
  });
}
