import { Argument, Command } from "commander";
import {
  explain,
  placesIn,
  plural,
  refactor,
  refactorings,
  refactoringWithId,
  type Place,
  type Project,
  type Refactoring,
} from "../engine";
import { formatted } from "../formatting";
import type { Choices } from "../protocol";
import { InputError } from "../workspace/errors";
import { shown } from "../workspace/paths";
import { filesOf } from "../workspace/scan";
import type { Config } from "../workspace/config";
import { Workspace, type Selection } from "../workspace/workspace";
import { applyEdits, formatWithOption, verifyOption, type Tools } from "./apply-edits";
import { diffOf } from "./diff";
import { formatOption } from "./flags";
import { Result } from "./refactor-result";
import { resolveTarget, targetHelp } from "./target";
import { note, print, printJson, progress } from "./terminal";

interface RefactorFlags extends Tools {
  readonly all?: boolean;
  readonly write?: boolean;
  readonly from?: string;
  readonly pick?: readonly string[];
  readonly capability?: Choices["capabilities"];
  readonly format: "diff" | "json";
}

export function refactorCommand(setExitCode: (code: number) => void): Command {
  return new Command("refactor")
    .description("show an edit that the compiler has checked, or write it")
    .addArgument(new Argument("<id>", "the refactoring").choices(refactorings.map(({ id }) => id)))
    .argument("[target]", targetHelp)
    .option("--all", "every place under the current folder where it applies")
    .option("--write", "change the files")
    .option(
      "--capability <Name=a,b>",
      "for split-interface and migrate: a capability to make, in place of the proposed ones; may be repeated",
      addCapability,
    )
    .option("--from <type>", "the type to adapt from")
    .option(
      "--pick <option>",
      "answer the refactoring's question; may be repeated",
      (option: string, earlier: string[] = []) => [...earlier, option],
    )
    .addOption(formatWithOption())
    .addOption(verifyOption())
    .addOption(formatOption(["diff", "json"]))
    .action(async (id: string, target: string | undefined, flags: RefactorFlags) =>
      setExitCode(await runRefactor(id, target, flags)),
    );
}

/** Reads one `--capability Name=a,b`, and adds it to the earlier ones. */
function addCapability(text: string, earlier: Choices["capabilities"] = []): Choices["capabilities"] {
  const [, name, list] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
  const members = list?.split(",").map((member) => member.trim());
  if (!name || !members || members.includes(""))
    throw new InputError(`'${text}' is not a capability: write --capability Name=member,member`);
  return [...earlier, { name: name.trim(), members }];
}

async function runRefactor(
  id: string,
  target: string | undefined,
  { all, write, format, from, pick, capability, formatWith, verify }: RefactorFlags,
): Promise<number> {
  const refactoring = refactoringWithId(id);
  if (!refactoring) throw new InputError(`'${id}' is not a refactoring`);
  if ((target === undefined) === !all) throw new InputError(`give ${id} either a target or --all`);
  if (capability && (all || !takesCapabilities(id)))
    throw new InputError("--capability goes with split-interface or migrate, and one target");
  const result =
    target === undefined
      ? refactorAll(refactoring)
      : refactorOne(refactoring, target, { from, picked: pick, capabilities: capability });
  const files = [...result.files.values()].sort((a, b) => (a.fileName < b.fileName ? -1 : 1));
  const { edits, failure } = write
    ? await applyEdits(result.root, files, { formatWith, verify })
    : { edits: formatted(files), failure: undefined };
  if (failure) result.takeBack(failure);
  if (!write && (formatWith ?? verify)) result.notes.add("--format-with and --verify run only with --write.");

  const { summary, applied, refused, notes } = result;
  if (format === "json")
    printJson({
      version: 1,
      summary,
      applied,
      refused,
      files: edits.map(({ fileName }) => shown(fileName)),
      notes: [...notes],
    });
  else {
    for (const line of result.summaryLines()) note(line);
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
  return Number(failure !== undefined || (!all && edits.length === 0));
}

function refactorOne(refactoring: Refactoring, target: string, choices: Choices): Result {
  const workspace = new Workspace(note);
  workspace.resolutions = new Map();
  const { config, project, node } = resolveTarget(workspace, target);
  const result = new Result();
  result.root = workspace.rootOf(config);
  refactorPlaces(result, project, refactoring, refactoring.at(project.model, node, true), choices);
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
  workspace.resolutions = new Map();
  const result = new Result();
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
    );
    const together = [selection, ...alike.filter(({ config }) => project.edited.includes(config))];
    for (const other of together) pending.delete(other);

    const listed = new Set(together.flatMap(({ config }) => config.commandLine.fileNames));
    const files = filesOf(project.model, together).filter(
      ({ fileName }) => listed.has(fileName) || !isListedBy([...pending], fileName),
    );
    refactorPlaces(result, project, refactoring, placesIn(project.model, refactoring, files), {}, done);
    for (const { fileName, after } of result.files.values()) workspace.programs.overlay.set(fileName, after);
    if (selection.config.folder.length <= result.root.length) result.root = workspace.rootOf(selection.config);
  }
  return result;
}

function hasSameOptions({ options: a }: Config, { options: b }: Config): boolean {
  return a.exclude.length === 0 && JSON.stringify(a) === JSON.stringify(b);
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

function takesCapabilities(id: string): boolean {
  return id === "split-interface" || id === "migrate";
}

function refactorPlaces(
  result: Result,
  project: Project,
  refactoring: Refactoring,
  places: readonly Place[],
  choices: Choices,
  done?: number,
): void {
  const outcome = refactor(project, refactoring, places, choices, (text) => progress(text, done));
  result.add(project, outcome);
  if (choices.capabilities || !takesCapabilities(refactoring.id)) return;
  for (const { node } of places) {
    const { fileName } = node.getSourceFile();
    const isNew = (name: string): boolean =>
      outcome.files.some(
        (edit) => edit.fileName === fileName && edit.after.includes(name) && !edit.before.includes(name),
      );
    const { contract, capabilities = [] } = explain(project.model, node) ?? {};
    const unnamed = capabilities.filter(({ name, needsName }) => needsName && isNew(name)).map(({ name }) => name);
    if (unnamed.length === 0) continue;
    const flags = capabilities.map(({ name, members }) => `--capability ${shellWord(`${name}=${members.join(",")}`)}`);
    const command = ["ts-capabilities refactor", refactoring.id, shellWord(`${shown(fileName)}#${contract}`), ...flags];
    result.notes.add(
      `No good name was found for ${unnamed.join(", ")}. To choose one, edit this and run it instead: ${command.join(" ")}`,
    );
  }
}

function shellWord(text: string): string {
  return /^[\w./#=,-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}
