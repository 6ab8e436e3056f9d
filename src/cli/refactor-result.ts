import { plural, positionIn, type FileEdit, type Outcome, type Project, type Spot } from "../engine";
import type { EditSummary } from "../protocol";
import { formatted } from "../formatting";
import type { Config } from "../workspace/config";
import type { Workspace } from "../workspace/workspace";
import { applyEdits, type Tools } from "./apply-edits";
import { normalize, shown } from "../surroundings/paths";

/** What a run did, with every place spelled as a target. */
export class Result {
  readonly applied: { target: string }[] = [];
  readonly refused: { target: string; reason: string; path: string[]; rejected: boolean }[] = [];
  readonly notes = new Set<string>();
  readonly files = new Map<string, FileEdit>();
  /** Two projects can both see a stub, which counts once. */
  private readonly left = new Set<string>();
  /** The places of the new run-time checks, in the text before the edit. */
  readonly checks: string[] = [];
  /** What the users of a published package lose. */
  readonly breaks: string[] = [];
  /** A command of the user's failed, and an edit was taken back. */
  hasFailed = false;
  root = normalize(".");
  summary: EditSummary = { stubsRemoved: 0, stubsLeft: 0, checksAdded: 0, errorsChanged: [], exportsChanged: [] };

  add(project: Project, outcome: Outcome): void {
    const place = ({ fileName, position }: Spot): string => {
      const projects = [
        project,
        ...(project.model.program.getSourceFile(fileName) ? [] : (project.neighbours?.([fileName]) ?? [])),
      ];
      const file = projects.map(({ model }) => model.program.getSourceFile(fileName)).find(Boolean);
      const { line = 1, offset = 1 } = file ? positionIn(file, position) : {};
      return `${shown(fileName)}:${line}:${offset}`;
    };
    const name = (target: Outcome["applied"][number]): string =>
      target.name ? `${shown(target.fileName)}#${target.name}` : place(target);
    for (const target of new Set(outcome.applied.map(name))) this.applied.push({ target });
    for (const { target, reason, at, path, rejected } of outcome.refused) {
      if (target.name && this.left.has(`${target.fileName}#${target.name}`)) continue;
      const steps = [...new Set(path.map(place))];
      const route = steps.length > 1 ? `, by way of ${steps.slice(0, -1).join(" → ")}` : "";
      this.refused.push({ target: name(target), reason: `${reason} (${place(at)}${route})`, path: steps, rejected });
    }
    const fresh = outcome.left.filter((stub) => !this.left.has(stub));
    for (const stub of fresh) this.left.add(stub);
    this.join({
      ...outcome,
      applied: [],
      refused: [],
      checks: outcome.checks.map(place),
      edits: outcome.files,
      summary: { ...outcome.summary, stubsLeft: fresh.length },
    });
  }

  /** Adds what a later run did. */
  join(
    later: Pick<Result, "applied" | "refused" | "summary"> & {
      notes: Iterable<string>;
      checks: readonly string[];
      breaks: readonly string[];
      edits: readonly FileEdit[];
    },
  ): void {
    this.applied.push(...later.applied);
    this.refused.push(...later.refused);
    this.checks.push(...later.checks);
    this.breaks.push(...later.breaks);
    for (const text of later.notes) this.notes.add(text);
    for (const edit of later.edits)
      this.files.set(edit.fileName, { ...edit, ...this.files.get(edit.fileName), after: edit.after });
    const [known, added] = [this.summary, later.summary];
    this.summary = {
      stubsRemoved: known.stubsRemoved + added.stubsRemoved,
      stubsLeft: known.stubsLeft + added.stubsLeft,
      checksAdded: known.checksAdded + added.checksAdded,
      errorsChanged: [...new Set([...known.errorsChanged, ...added.errorsChanged])],
      exportsChanged: [...new Set([...known.exportsChanged, ...added.exportsChanged])],
    };
  }

  get edits(): FileEdit[] {
    return [...this.files.values()].sort((a, b) => (a.fileName < b.fileName ? -1 : 1));
  }

  /** Lets the projects that are loaded from now on see the edits so far. */
  showTo(workspace: Workspace, config: Config): void {
    for (const { fileName, after } of this.files.values()) workspace.programs.overlay.set(fileName, after);
    if (config.folder.length <= this.root.length) this.root = workspace.rootOf(config);
  }

  /** Formats the edits, and with `write` writes them. */
  async settle({ write, ...tools }: Tools & { readonly write?: boolean }): Promise<this> {
    const { edits, failure } = write
      ? await applyEdits(this.root, this.edits, tools)
      : { edits: formatted(this.edits), failure: undefined };
    this.files.clear();
    for (const edit of edits) this.files.set(edit.fileName, edit);
    if (failure) this.takeBack(failure);
    if (!write && (tools.formatWith ?? tools.verify))
      this.notes.add("--format-with and --verify run only with --write.");
    return this;
  }

  /** The edit was written and then undone, so each of its targets counts as refused. */
  private takeBack(reason: string): void {
    this.hasFailed = true;
    this.checks.length = this.breaks.length = 0;
    for (const { target } of this.applied.splice(0)) this.refused.push({ target, reason, path: [], rejected: true });
    this.notes.clear();
    const stubsLeft = this.summary.stubsLeft + this.summary.stubsRemoved;
    this.summary = { stubsRemoved: 0, stubsLeft, checksAdded: 0, errorsChanged: [], exportsChanged: [] };
  }

  /** The summary as text. An edit that has nothing to do with stubs, checks or exports has none. */
  summaryLines(): string[] {
    const { stubsRemoved, stubsLeft, checksAdded, errorsChanged, exportsChanged } = this.summary;
    const figures = `${plural(stubsRemoved, "stub")} removed, ${stubsLeft} left. ${plural(checksAdded, "run-time check")} added.`;
    const listed = (title: string, names: readonly string[]): string[] => {
      const more = names.length > mostNames ? `, and ${names.length - mostNames} more` : "";
      return names.length > 0 ? [`${title}: ${names.slice(0, mostNames).join(", ")}${more}.`] : [];
    };
    return [
      ...(stubsRemoved + stubsLeft + checksAdded > 0 ? [figures] : []),
      ...listed("New checks, each of which throws where a stub did, a little earlier", this.checks),
      ...listed("Breaks the package's users", this.breaks),
      ...listed("Errors whose text changed", errorsChanged),
      ...listed("Exports that now offer less", exportsChanged),
    ];
  }
}

/** The JSON result has them all. */
const mostNames = 8;
