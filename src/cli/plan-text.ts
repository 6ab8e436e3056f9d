// A plan for a person: the free steps, then what each other step would cost, then the obstacles.
import { groupBy, list, plural } from "../engine";
import type { PlanStep } from "../protocol/plan";
import { colors, printable } from "./terminal";

/** The JSON has them all. */
const mostPlaces = 5;

export function planText(steps: readonly PlanStep[], target: string | undefined, stored: string | undefined): string {
  if (steps.length === 0) return "Nothing to migrate.";
  const possible = steps.filter(({ action, stubs }) => stubs.length > 0 || action === "narrow");
  const [free, costly] = [possible.filter(({ apply }) => apply), possible.filter(({ apply }) => !apply)];
  return [
    ...section("Free steps: no new check, no changed error, no break", stepLines(free)),
    ...section("Steps with a cost, which are off", stepLines(costly)),
    ...section("Obstacles", obstacleLines(steps)),
    ...closing(free, costly, target, stored).map(printable),
  ].join("\n");
}

function section(title: string, lines: readonly string[]): string[] {
  return lines.length > 0 ? [colors.bold(title), ...lines.map(printable), ""] : [];
}

function stepLines(steps: readonly PlanStep[]): string[] {
  return [...groupBy(steps, ({ contract }) => contract)].flatMap(([contract, own]) => [
    `  ${contract}`,
    ...own.flatMap((step) => [`    ${gainOf(step)}`, ...costsOf(step).map((line) => `      ${line}`)]),
  ]);
}

/** What a step does, as a sentence that a commit message can use too. */
export function gainOf({ action, contract, name, needsName, keeps, members, stubs, obstacles }: PlanStep): string {
  const moving = members.filter(
    (member) => stubs.some((stub) => stub.endsWith(`.${member}`)) || !obstacles.some((one) => one.member === member),
  );
  const which = list(moving, 6);
  const owners = list([...new Set(stubs.map((stub) => stub.slice(0, stub.lastIndexOf("."))))]);
  const named = `${name}${needsName ? " (needs a name)" : ""}`;
  if (action === "abstract") return `Make ${which} abstract, in place of ${plural(stubs.length, "stub")}.`;
  if (action === "document") return `Document who lacks ${which}: ${plural(stubs.length, "stub")} in ${owners}.`;
  if (action === "narrow") return `Split ${named} off for ${which}, so that clients ask for less. It removes no stub.`;
  if (name === undefined)
    return `Delete ${which}, which nobody has or uses, with ${plural(stubs.length, "stub")} in ${owners}.`;
  const whole =
    keeps === "whole" ? ` ${contract.slice(contract.lastIndexOf("#") + 1)} stays the name of the whole.` : "";
  return `Move ${which} to ${named}, and remove ${plural(stubs.length, "stub")} from ${owners}.${whole}`;
}

export function costsOf({ checks, breaks, errorsChanged, notes = [] }: PlanStep): string[] {
  return [
    ...(checks.length > 0 ? [`Adds ${plural(checks.length, "run-time check")}: ${list(checks, mostPlaces)}.`] : []),
    ...(breaks.length > 0 ? [`Breaks the package's users: ${breaks.join(", ")}.`] : []),
    ...(errorsChanged.length > 0 ? [`Changes the error's words for ${list(errorsChanged, mostPlaces)}.`] : []),
    ...notes,
  ];
}

function obstacleLines(steps: readonly PlanStep[]): string[] {
  // To settle a doubt gains nothing while something else blocks the member.
  const all = steps.flatMap(({ obstacles, stubs }) =>
    obstacles.filter(
      ({ canAccept, member }) =>
        !canAccept ||
        stubs.some((stub) => stub.endsWith(`.${member}`)) ||
        obstacles.every((one) => one.canAccept || one.member !== member),
    ),
  );
  return [...groupBy(all, ({ cause, next }) => `${cause}\n${next}`).values()]
    .sort((a, b) => b.length - a.length)
    .flatMap((same) => {
      const lines = [...new Set(same.map(({ at, reason }) => `    ${at}  ${reason}`))];
      const more =
        lines.length > mostPlaces + 1 ? [`    … and ${lines.length - mostPlaces} more, which --format json lists`] : [];
      return [
        `  ${same[0]?.cause}. Next: ${same[0]?.next}.`,
        ...(more.length > 0 ? lines.slice(0, mostPlaces) : lines),
        ...more,
      ];
    });
}

function closing(
  free: readonly PlanStep[],
  costly: readonly PlanStep[],
  target: string | undefined,
  stored: string | undefined,
): string[] {
  const count = (steps: readonly PlanStep[], ...actions: PlanStep["action"][]): number =>
    steps.filter(({ action }) => actions.includes(action)).reduce((sum, { stubs }) => sum + stubs.length, 0);
  const figures = `For free: ${plural(count(free, "remove"), "stub")} removed, ${count(free, "abstract")} made abstract, ${count(free, "document")} documented. At a cost: ${count(costly, "remove", "abstract")} more could go.`;
  if (stored !== undefined)
    return [
      figures,
      `Stored in ${stored}. Edit "apply", "name", "members" and "accept" there, then run:`,
      `  ts-capabilities refactor migrate --plan ${stored} --write`,
    ];
  return [
    figures,
    `To apply the free steps:  ts-capabilities refactor migrate ${target ?? "--all"} --safe --write`,
    `To choose and name them:  ts-capabilities plan ${target === undefined ? "" : `${target} `}--out plan.json`,
  ];
}
