// A stored plan: format 1, which media/plan.schema.json describes.
import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { stepActions, type PlanStep } from "../protocol/plan";
import { decode } from "../workspace/encoding";
import { causeOf, InputError } from "../workspace/errors";

const formatVersion = 1;

export function planJson(steps: readonly PlanStep[]): object {
  return { version: formatVersion, steps };
}

export function writePlan(path: string, steps: readonly PlanStep[]): void {
  // An editor completes and checks the file by this. The CLI runs from dist/, beside media/.
  const $schema = relative(dirname(resolve(path)), join(__dirname, "../media/plan.schema.json")).replaceAll("\\", "/");
  refuseIfOtherFile(path);
  try {
    writeFileSync(path, `${JSON.stringify({ $schema, ...planJson(steps) }, undefined, 2)}\n`);
  } catch (error) {
    throw new InputError(`Cannot write the plan ${path}: ${causeOf(error)}`);
  }
}

/** A slip such as `--out package.json` must not cost a file. */
function refuseIfOtherFile(path: string): void {
  let text: string;
  try {
    text = decode(readFileSync(path));
  } catch {
    return;
  }
  if (text.trim() !== "" && !/"steps"\s*:/.test(text))
    throw new InputError(`${path} is there already, and is no plan. Give --out another name`);
}

export function readPlan(path: string): PlanStep[] {
  const damaged = (why: string): InputError =>
    new InputError(`The plan ${path} is damaged: ${why}. Correct it, or make a new one with 'plan --out'`);
  let content: { version?: unknown; steps?: unknown } | null;
  try {
    content = JSON.parse(decode(readFileSync(path))) as typeof content;
  } catch (error) {
    throw error instanceof SyntaxError
      ? damaged(`it is not JSON (${error.message})`)
      : new InputError(`Cannot read the plan ${path}: ${causeOf(error)}`);
  }
  const { version, steps } = content ?? {};
  if (typeof version === "number" && version > formatVersion)
    throw new InputError(
      `The plan ${path} has format ${version}, and this version reads up to ${formatVersion}. Update ts-capabilities`,
    );
  if (version !== formatVersion || !Array.isArray(steps)) throw damaged('it lacks "version" or "steps"');
  return steps.map((written: unknown, index) => {
    const step: Record<string, unknown> = {
      stubs: [],
      checks: [],
      breaks: [],
      errorsChanged: [],
      obstacles: [],
      accept: [],
      ...(written as object),
    };
    const [field, [, expected] = []] = Object.entries(fields).find(([name, [isValid]]) => !isValid(step[name])) ?? [];
    if (field) throw damaged(`in step ${index + 1}, "${field}" must be ${expected}`);
    return step as unknown as PlanStep;
  });
}

type Test = (value: unknown) => boolean;
const isText = (value: unknown): value is string => typeof value === "string";
const isTexts = (value: unknown): value is string[] => Array.isArray(value) && value.every(isText);
const optional =
  (test: Test): Test =>
  (value) =>
    value === undefined || test(value);
const texts = [isTexts, "a list of strings"] as const;
const isObstacle = (value: unknown): boolean => {
  const { id, at } = (value ?? {}) as Record<string, unknown>;
  return isText(id) && optional(isText)(at);
};

const fields: Record<string, readonly [Test, string]> = {
  contract: [(value) => isText(value) && /^.+\.[cm]?[jt]sx?#.+$/s.test(value), "file#Name"],
  action: [(value) => stepActions.some((action) => action === value), `one of ${stepActions.join(", ")}`],
  apply: [(value) => typeof value === "boolean", "true or false"],
  name: [optional(isText), "a string"],
  keeps: [optional((value) => value === "core" || value === "whole"), '"core" or "whole"'],
  members: texts,
  stubs: texts,
  checks: texts,
  checkedMembers: [optional(isTexts), texts[1]],
  breaks: texts,
  errorsChanged: texts,
  accept: texts,
  checkOnEntry: [optional(isTexts), texts[1]],
  obstacles: [(value) => Array.isArray(value) && value.every(isObstacle), 'a list of objects with an "id"'],
};
