import { structuredPatch } from "diff";
import {
  placesIn,
  plural,
  refactor,
  refactoringWithId,
  type FileEdit,
  type Outcome,
  type Project,
  type Refactoring,
  type Spot,
} from "../engine";
import { InputError } from "../workspace/errors";
import { normalize, shown } from "../workspace/paths";
import { filesOf } from "../workspace/scan";
import { Workspace } from "../workspace/workspace";
import { writeEdits } from "../workspace/write";
import { resolveTarget } from "./target";
import { colors, note, print, printable, printJson, progress } from "./terminal";
import type { Choices } from "../protocol";

export interface RefactorFlags {
  readonly all?: boolean;
  readonly write?: boolean;
  readonly from?: string;
  readonly pick?: readonly string[];
  readonly capability?: Choices["capabilities"];
  readonly format: "diff" | "json";
}

/** What a run did, with every place spelled as a target. */
class Result {
  readonly applied: { target: string }[] = [];
  readonly refused: { target: string; reason: string; path: string[]; rejected: boolean }[] = [];
  readonly notes = new Set<string>();
  readonly files = new Map<string, FileEdit>();
  root = normalize(".");

  add(project: Project, outcome: Outcome): void {
    const place = ({ fileName, position }: Spot): string => {
      const projects = [
        project,
        ...(project.model.program.getSourceFile(fileName) ? [] : (project.neighbours?.([fileName]) ?? [])),
      ];
      const file = projects.map(({ model }) => model.program.getSourceFile(fileName)).find(Boolean);
      const { line = 0, character = 0 } = file?.getLineAndCharacterOfPosition(position) ?? {};
      return `${shown(fileName)}:${line + 1}:${character + 1}`;
    };
    const name = (target: Outcome["applied"][number]): string =>
      target.name ? `${shown(target.fileName)}#${target.name}` : place(target);
    for (const target of new Set(outcome.applied.map(name))) this.applied.push({ target });
    for (const { target, reason, at, path, rejected } of outcome.refused) {
      const steps = [...new Set(path.map(place))];
      const route = steps.length > 1 ? `, by way of ${steps.slice(0, -1).join(" → ")}` : "";
      this.refused.push({ target: name(target), reason: `${reason} (${place(at)}${route})`, path: steps, rejected });
    }
    for (const text of outcome.notes) this.notes.add(text);
    for (const edit of outcome.files)
      this.files.set(edit.fileName, { ...edit, before: this.files.get(edit.fileName)?.before ?? edit.before });
  }
}

/** Reads one `--capability Name=a,b`, and adds it to the earlier ones. */
export function addCapability(text: string, earlier: Choices["capabilities"] = []): Choices["capabilities"] {
  const [, name, list] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
  const members = list?.split(",").map((member) => member.trim());
  if (!name || !members || members.includes(""))
    throw new InputError(`'${text}' is not a capability: write --capability Name=member,member`);
  return [...earlier, { name: name.trim(), members }];
}

export function refactorCommand(
  id: string,
  target: string | undefined,
  { all, write, format, from, pick, capability }: RefactorFlags,
): number {
  const refactoring = refactoringWithId(id);
  if (!refactoring) throw new InputError(`'${id}' is not a refactoring`);
  if ((target === undefined) === !all) throw new InputError(`give ${id} either a target or --all`);
  if (capability && (all || id !== "split-interface"))
    throw new InputError("--capability goes with split-interface and one target");
  const result =
    target === undefined
      ? refactorAll(refactoring)
      : refactorOne(refactoring, target, { from, picked: pick, capabilities: capability });
  const edits = [...result.files.values()].sort((a, b) => (a.fileName < b.fileName ? -1 : 1));
  if (write) writeEdits(result.root, edits);

  const { applied, refused, notes } = result;
  if (format === "json")
    printJson({ version: 1, applied, refused, files: edits.map(({ fileName }) => shown(fileName)), notes: [...notes] });
  else {
    for (const edit of edits) print(diffOf(edit));
    for (const { target: where, reason } of refused)
      note(`${edits.length > 0 ? "Left" : "Refused"} ${where}: ${reason}`);
    for (const text of notes) note(`Note: ${text}`);
    if (edits.length > 0)
      note(
        write
          ? `Changed ${plural(edits.length, "file")}.`
          : `No file was changed. Add --write to change ${plural(edits.length, "file")}.`,
      );
    else if (refused.length === 0) note("Nothing to change.");
  }
  return Number(!all && edits.length === 0);
}

function refactorOne(refactoring: Refactoring, target: string, choices: Choices): Result {
  const workspace = new Workspace(note);
  const { config, project, node } = resolveTarget(workspace, target);
  const result = new Result();
  result.root = workspace.rootOf(config);
  result.add(project, refactor(project, refactoring, refactoring.at(project.model, node, true), choices));
  if (result.files.size === 0 && result.refused.length === 0) {
    result.refused.push({
      target,
      reason: `Nothing to do here. ${refactoring.id} applies to ${refactoring.target}`,
      path: [],
      rejected: false,
    });
  }
  return result;
}

function refactorAll(refactoring: Refactoring): Result {
  const workspace = new Workspace(note);
  const result = new Result();
  const selections = workspace.select(".");
  for (const [index, selection] of selections.entries()) {
    progress(`Refactoring ${shown(selection.config.path)}`, index / selections.length);
    const project = workspace.loadWithDependents(selection.config);
    result.add(
      project,
      refactor(project, refactoring, placesIn(project.model, refactoring, filesOf(project.model, [selection]))),
    );
    for (const { fileName, after } of result.files.values()) workspace.programs.overlay.set(fileName, after);
    if (selection.config.folder.length <= result.root.length) result.root = workspace.rootOf(selection.config);
  }
  return result;
}

/** A unified diff. Into a pipe it is exact, so that `git apply` takes it; on a terminal it is safe to show. */
function diffOf({ fileName, before, after }: FileEdit): string {
  const path = shown(fileName);
  const hunks = structuredPatch(path, path, before, after, undefined, undefined, { context: 3 }).hunks;
  const lines = hunks.flatMap((hunk) => [
    `@@ -${hunk.oldStart},${hunk.oldLines} +${hunk.newStart},${hunk.newLines} @@`,
    ...hunk.lines,
  ]);
  const paints: Record<string, (text: string) => string> = { "+": colors.green, "-": colors.red, "@": colors.cyan };
  const show = (line: string): string => (paints[line.charAt(0)] ?? String)(printable(line.replace(/\r$/, "")));
  return [
    printable(`--- a/${path}`),
    printable(`+++ b/${path}`),
    ...(process.stdout.isTTY ? lines.map(show) : lines),
  ].join("\n");
}
