// A migration's plan as plain data. media/plan.schema.json describes the same for a stored one.

export const stepActions = ["remove", "abstract", "document", "narrow"] as const;
export type StepAction = (typeof stepActions)[number];

export interface PlanObstacle {
  /** What goes in `accept`. */
  readonly id: string;
  /** The same for obstacles of one kind. */
  readonly cause?: string;
  /** The member that it holds back. */
  readonly member?: string;
  /** As `file:line:column`. */
  readonly at?: string;
  readonly reason: string;
  readonly next: string;
  /** It is only a doubt. */
  readonly canAccept: boolean;
}

/** The user edits `apply`, `name`, `members`, `accept`, `keeps` and `checkOnEntry`. The rest is what the plan found. */
export interface PlanStep {
  /** As `file#Name`. */
  readonly contract: string;
  readonly action: StepAction;
  readonly apply: boolean;
  readonly name?: string;
  /** Nothing in the code says what the members have in common, so the name is a stand-in. */
  readonly needsName?: boolean;
  /** What the contract's own name stands for afterwards. */
  readonly keeps?: "core" | "whole";
  readonly members: readonly string[];
  /** Those that go, or are documented, as `Class.member`. */
  readonly stubs: readonly string[];
  /** The places of new run-time checks, as `file:line:column`. */
  readonly checks: readonly string[];
  /** The member that each of those is for. */
  readonly checkedMembers?: readonly string[];
  /** What a published package's users lose. */
  readonly breaks: readonly string[];
  /** The stubs whose callers get an error with other words. */
  readonly errorsChanged: readonly string[];
  readonly notes?: readonly string[];
  readonly obstacles: readonly PlanObstacle[];
  readonly accept: readonly string[];
  /** The fields, as `Class.field`, that are checked once, where they get their value. */
  readonly checkOnEntry?: readonly string[];
}

/** A step with each file name in another form. */
export function withPaths(step: PlanStep, convert: (fileName: string) => string): PlanStep {
  const place = (text: string): string => text.replace(/^.*(?=:\d+:\d+$)/s, convert);
  return {
    ...step,
    contract: step.contract.replace(/^.*(?=#)/s, convert),
    checks: step.checks.map(place),
    obstacles: step.obstacles.map((one) => (one.at === undefined ? one : { ...one, at: place(one.at) })),
  };
}

/** What a user has settled about one step. The rest is as proposed. */
export type StepChoice = Pick<PlanStep, "contract" | "action" | "members"> &
  Partial<Pick<PlanStep, "apply" | "name" | "keeps" | "accept" | "checkOnEntry">>;

/** A step is known by its members, so a choice outlives an edit that adds or takes one. A contract has one set of notes. */
export function isChoiceFor(choice: StepChoice, { contract, action, members }: StepChoice): boolean {
  if (choice.contract !== contract) return false;
  if (choice.action === "document" || action === "document") return choice.action === action;
  return choice.members.some((name) => members.includes(name));
}

/** Reads `file:line:column`. */
export function positionOfPlace(place: string): { file: string; line: number; offset: number } {
  const [, file = place, line = 1, offset = 1] = /^(.*):(\d+):(\d+)$/s.exec(place) ?? [];
  return { file, line: Number(line), offset: Number(offset) };
}

/** Reads `file#Name`. */
export function partsOfTarget(target: string): { file: string; name: string } {
  const mark = target.lastIndexOf("#");
  return { file: target.slice(0, mark), name: target.slice(mark + 1) };
}
