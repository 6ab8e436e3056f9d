import { Argument, Command } from "commander";
import {
  explain,
  groupBy,
  list,
  placesIn,
  plural,
  refactor,
  refactorings,
  refactoringWithId,
  type Place,
  type Project,
  type Refactoring,
} from "../engine";
import type { Choices } from "../protocol";
import { InputError } from "../workspace/errors";
import { shown } from "../surroundings/paths";
import { formatWithOption, verifyOption, type Tools } from "./apply-edits";
import { applyPlan } from "./apply-plan";
import { diffOf } from "./diff";
import { formatOption } from "./flags";
import { openWorkspace, projectsHere } from "./projects";
import { Result } from "./refactor-result";
import { resolveTarget, targetHelp } from "./target";
import { note, print, printJson, progress } from "./terminal";

interface RefactorFlags extends Tools {
  readonly all?: boolean;
  readonly write?: boolean;
  readonly from?: string;
  readonly pick?: readonly string[];
  readonly capability?: Choices["capabilities"];
  readonly safe?: boolean;
  readonly plan?: string;
  readonly commit?: boolean;
  readonly format: "diff" | "json";
}

export function refactorCommand(setExitCode: (code: number) => void): Command {
  return new Command("refactor")
    .description("show an edit that the compiler has checked, or write it")
    .addArgument(new Argument("<id>", "the refactoring").choices(refactorings.map(({ id }) => id)))
    .argument("[target]", targetHelp)
    .option("--all", "every place under the current folder where it applies")
    .option("--write", "change the files")
    .option("--safe", "for migrate: only the steps that add no check and break nothing")
    .option("--plan <file>", "for migrate: the steps that are on in a stored plan")
    .option("--commit", "with --plan: write the files, and make one git commit for each contract")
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

async function runRefactor(id: string, target: string | undefined, flags: RefactorFlags): Promise<number> {
  const { all, from, pick, capability, safe, plan, commit } = flags;
  const refactoring = refactoringWithId(id);
  if (!refactoring) throw new InputError(`'${id}' is not a refactoring`);
  if ((safe ?? plan) !== undefined && !refactoring.followsPlan)
    throw new InputError("--safe and --plan go with migrate");
  if (commit && plan === undefined) throw new InputError("--commit goes with --plan");
  if (plan !== undefined && (target ?? all ?? safe ?? pick ?? capability) !== undefined)
    throw new InputError("--plan says what to do by itself: give no target, --all, --safe, --pick or --capability");
  if (plan === undefined && (target === undefined) === !all)
    throw new InputError(`give ${id} either a target or --all`);
  if (capability && (all || safe || !refactoring.takesCapabilities))
    throw new InputError("--capability goes with split-interface or migrate, one target and no --safe");

  const choices = { from, picked: pick, capabilities: capability, safe };
  const write = flags.write ?? commit;
  const result =
    plan !== undefined
      ? await applyPlan(plan, { ...flags, write })
      : await (
          target === undefined ? refactorAll(refactoring, safe) : refactorOne(refactoring, target, choices)
        ).settle({ ...flags, write });
  printResult(result, flags.format, write === true);
  const isRefused =
    result.files.size === 0 && (target !== undefined || (plan !== undefined && result.refused.length > 0));
  return Number(result.hasFailed || isRefused);
}

function printResult(result: Result, format: RefactorFlags["format"], isWritten: boolean): void {
  const { summary, applied, refused, notes, edits, checks, breaks } = result;
  const files = edits.map(({ fileName }) => shown(fileName));
  if (format === "json")
    return printJson({ version: 1, summary, applied, refused, files, notes: [...notes], checks, breaks });
  for (const line of result.summaryLines()) note(line);
  for (const edit of edits) print(diffOf(edit));
  for (const [reason, same] of groupBy(refused, (one) => one.reason))
    note(`${edits.length > 0 ? "Left" : "Refused"} ${list(same.map((one) => one.target))}: ${reason}`);
  for (const text of notes) note(`Note: ${text}`);
  if (summary.stubsLeft > 0) note("'ts-capabilities plan' says what to do about each stub that stays.");
  const count = plural(edits.length, "file");
  if (edits.length > 0) note(isWritten ? `Changed ${count}.` : `No file was changed. Add --write to change ${count}.`);
  else if (refused.length === 0) note("Nothing to change.");
}

function refactorOne(refactoring: Refactoring, target: string, choices: Choices): Result {
  const workspace = openWorkspace();
  const { config, project, node } = resolveTarget(workspace, target, refactoring.followsPlan === true);
  const result = new Result();
  result.root = workspace.rootOf(config);
  refactorPlaces(result, project, refactoring, refactoring.at(project.model, node, true), choices);
  if (result.files.size === 0 && result.refused.length === 0) {
    const reason = choices.safe
      ? "No step is free"
      : `Nothing to do here. ${refactoring.id} applies to ${refactoring.target}`;
    result.refused.push({ target, reason, path: [], rejected: false });
  }
  return result;
}

function refactorAll(refactoring: Refactoring, safe: boolean | undefined): Result {
  const workspace = openWorkspace();
  const result = new Result();
  for (const { config, project, files, done } of projectsHere(workspace, refactoring.followsPlan === true)) {
    refactorPlaces(
      result,
      project,
      refactoring,
      placesIn(project.model, refactoring, files),
      { safe, all: true },
      done,
    );
    result.showTo(workspace, config);
  }
  return result;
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
  if (choices.capabilities || !refactoring.newNamesAt) return;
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
