// A plan as a form. Each control has an id that outlasts a change of the plan, so that it keeps the focus.
import { escapeHtml } from "../../matrix/render";
import type { Excerpt, Named, Plan, PlanRequest, ShownStep } from "../../protocol";
import { counted } from "../../protocol/outcome";
import { partsOfTarget, positionOfPlace, type PlanObstacle } from "../../protocol/plan";
import { relativeName } from "../basics/documents";
import { listed } from "../basics/messages";
import { destinations, keyOf, type Change } from "./choices";
import { linkTo, namesOf, placesOf, sentence } from "./places-html";

const costWords = { free: "Free", costly: "Has a cost", blocked: "Blocked" };
/** With more, a list is folded. */
const mostListed = 6;

export function noticeHtml(text: string): string {
  return `<p role="status">${escapeHtml(text)}</p>`;
}

export interface PlanView {
  plan: Plan;
  goal: PlanRequest["goal"];
  /** The stub that the user has asked about. */
  readonly stub?: string;
  /** The edit is being built or previewed, so no choice can change. */
  isApplying?: boolean;
}

export function planHtml({ plan, goal, stub, isApplying }: PlanView): string {
  const { contract, at, steps, core, problem } = plan;
  const canApply = problem === undefined && steps.some(({ apply }) => apply);
  const choice = (value: string, label: string): string =>
    `<label><input type="radio" name="goal" id="goal-${value}" value="${value}"${goal === value ? " checked" : ""}> ${label}</label>`;
  const hasHome = goal === "split" || steps.some(({ name }) => name !== undefined);
  return [
    `<h1>Plan for ${escapeHtml(contract)} <small>${linkTo(at, relativeName(at.file))}</small></h1>`,
    `<fieldset${isApplying ? " disabled" : ""}>`,
    `<div role="radiogroup" aria-label="Goal">${choice("migrate", "Migrate")} ${choice("split", "Only split, and keep the stubs")}</div>`,
    stub !== undefined && goal === "migrate" ? answerAbout(plan, stub) : "",
    ...steps.map((step) => stepHtml(plan, step, stub)),
    core.length > 0 && hasHome
      ? folded(
          "core",
          `${counted(core.length, "other member")} of ${escapeHtml(contract)}`,
          moversOf(plan, undefined, core),
        )
      : "",
    `</fieldset><footer><button id="apply"${canApply ? "" : " disabled"}>${isApplying ? "Go to the Preview" : "Apply…"}</button> <span role="status">${problem ? sentence(problem) : totalOf(steps)}</span></footer>`,
  ].join("\n");
}

function answerAbout({ steps }: Plan, stub: string): string {
  const has = (list: readonly Named[]): boolean => list.some(({ name }) => name === stub);
  const step = steps.find(({ action, going, staying }) => action !== "document" && (has(going) || has(staying)));
  const answer = !step
    ? "is in no step of this plan."
    : has(step.staying)
      ? "stays until the obstacles of the marked step are gone."
      : `can go with the marked step${step.cost === "free" ? ". Nothing keeps it." : ", at that step's cost."}`;
  return `<p>${namesOf([stub])} ${answer}</p>`;
}

function totalOf(steps: readonly ShownStep[]): string {
  const on = steps.filter(({ apply }) => apply);
  const sum = (count: (step: ShownStep) => number): number => on.reduce((total, step) => total + count(step), 0);
  const totals: [number, string, string][] = [
    [sum(({ action, stubs }) => (action === "document" ? 0 : stubs.length)), "Removes", "stub"],
    [sum(({ action, stubs }) => (action === "document" ? stubs.length : 0)), "Documents", "stub"],
    [sum(({ action }) => Number(action === "narrow")), "Adds", "interface"],
    [sum(({ checks }) => checks.length), "Adds", "run-time check"],
    [sum(({ errorsChanged }) => errorsChanged.length), "Rewords", "error"],
    [new Set(on.flatMap(({ breaks }) => breaks)).size, "Makes", "breaking change"],
  ];
  const sentences = totals.flatMap(([count, verb, noun]) => (count > 0 ? [`${verb} ${counted(count, noun)}.`] : []));
  return sentences.join(" ") || (steps.length > 0 ? "No step is ticked." : "There is nothing to do.");
}

function stepHtml(plan: Plan, step: ShownStep, stub: string | undefined): string {
  const { action, name, needsName, members, cost, apply, going, staying } = step;
  const owner = partsOfTarget(step.contract).name;
  const isNamed = action === "narrow" || (action === "remove" && name !== undefined);
  const isOf = (member: string) => (stub: Named) => stub.name.endsWith(`.${member}`);
  // A member with an obstacle stays behind, and the rest of its step goes ahead.
  const moving = members.filter((one) => cost === "blocked" || going.some(isOf(one)) || !staying.some(isOf(one)));
  const which = moving.length > 3 ? counted(moving.length, "member") : listed(moving);
  const of = step.contract === plan.target ? "" : ` of ${owner}`;
  const title = {
    remove: isNamed ? `Move ${which}${of} to` : `Delete ${which}${of}, which nobody has or uses`,
    narrow: `Declare ${which} in`,
    abstract: `Make ${which}${of} abstract`,
    document: `Document who lacks ${which}${of}`,
  }[action];
  const nameBox = `<input type="text" ${control("name", step)} value="${escapeHtml(name ?? "")}" aria-label="Name for ${escapeHtml(which)}" spellcheck="false">`;
  const isAsked = action !== "document" && [...going, ...staying].some((one) => one.name === stub);
  const isFirst = plan.steps.find((one) => one.contract === step.contract && one.canKeepWhole) === step;
  return `<section class="step ${cost}${isAsked ? " asked" : ""}" role="group" aria-label="${escapeHtml(`${title} ${isNamed ? (name ?? "") : ""}`.trim())}">${[
    `<div class="head">${box("apply", step, "", apply, escapeHtml(title), cost === "blocked")}${isNamed ? nameBox : ""}<span class="cost">${costWords[cost]}</span></div>`,
    isNamed && needsName && cost !== "blocked"
      ? `<p class="quiet">No good name was found. Type one${name ? ", or keep this" : ""}.</p>`
      : "",
    gainOf(step, owner),
    ...costsOf(plan, step),
    ...(step.notes?.map((note) => `<p class="quiet">${escapeHtml(note)}</p>`) ?? []),
    obstaclesOf(plan, step),
    isNamed ? folded(`members ${keyOf(step)}`, `Move members: ${namesOf(members)}`, moversOf(plan, step, members)) : "",
    isFirst
      ? `<p>${box("keeps", step, "", step.keeps === "whole", `${namesOf([owner])} stays the name of all its capabilities together`)}</p>`
      : "",
  ].join("")}</section>`;
}

function gainOf(step: ShownStep, owner: string): string {
  const { action, going } = step;
  if (action === "narrow") return `<p>Clients can ask for this, in place of all of ${namesOf([owner])}.</p>`;
  const stubs = counted(going.length, "stub");
  const gain =
    action === "document" ? `Keeps ${stubs}, and ends the warning with a note on the member` : `Removes ${stubs}`;
  const links = going.map(({ name, at }) => linkTo(at, name)).join(", ");
  if (going.length > mostListed) return folded(`stubs ${keyOf(step)}`, gain, `<p>${links}</p>`);
  return going.length > 0 ? `<p>${gain}: ${links}.</p>` : "";
}

function costsOf(plan: Plan, step: ShownStep): string[] {
  const { checks, breaks, errorsChanged, fields, checkOnEntry = [] } = step;
  const adds = `Adds ${counted(checks.length, "run-time check")}, which ${checks.length === 1 ? "throws" : "throw"} where a stub did`;
  const places = placesOf(checks.map((place) => excerptAt(plan, place)));
  return [
    breaks.length > 0 ? `<p class="price">Breaks the package's users: ${namesOf(breaks)}.</p>` : "",
    errorsChanged.length > 0 ? `<p class="price">Changes the words of the error of ${namesOf(errorsChanged)}.</p>` : "",
    checks.length > mostListed
      ? folded(`checks ${keyOf(step)}`, `<span class="price">${adds}</span>`, places)
      : places && `<p class="price">${adds}:</p>${places}`,
    ...fields.map((field) => {
      const label = `Check ${namesOf([field])} once, where it gets its value. That may fail earlier.`;
      return `<p>${box("checkOnEntry", step, field, checkOnEntry.includes(field), label)}</p>`;
    }),
  ];
}

/** Those with one reason are told once. A doubt is accepted by its id, so each id has a box of its own. */
function obstaclesOf(plan: Plan, step: ShownStep): string {
  const { obstacles, staying, accept } = step;
  const groupOf = ({ id, reason, canAccept }: PlanObstacle): string => (canAccept ? id : reason);
  const sections = [...new Map(obstacles.map((one) => [groupOf(one), one]))].map(([group, obstacle]) => {
    const { id, reason, next, canAccept } = obstacle;
    const places = [...new Set(obstacles.flatMap((one) => (groupOf(one) === group && one.at) || []))];
    const doubt = box("accept", step, id, accept.includes(id), "Accept this doubt: I know that it does no harm");
    return `<div class="obstacle">${[
      `<p>${sentence(reason)}</p>`,
      placesOf(places.map((place) => excerptAt(plan, place))),
      `<p class="quiet">Next: ${sentence(next)}</p>`,
      canAccept ? `<p>${doubt}</p>` : "",
    ].join("")}</div>`;
  });
  const links = staying.map(({ name, at }) => linkTo(at, name)).join(", ");
  return (
    (links && `<p>${counted(staying.length, "stub")} ${staying.length === 1 ? "has" : "have"} to stay: ${links}.</p>`) +
    sections.join("")
  );
}

/** For each member, the choice of where it goes. Without `step`, they are in the core. */
function moversOf(plan: Plan, step: ShownStep | undefined, members: readonly string[]): string {
  const contract = step?.contract ?? plan.target;
  const option = (value: string, label: string, isOn: boolean): string =>
    `<option value="${escapeHtml(value)}"${isOn ? " selected" : ""}>${escapeHtml(label)}</option>`;
  const named = plan.steps.filter((one) => one.contract === contract && (one.name !== undefined || one === step));
  const canStart = step ? members.length > 1 : plan.steps.every(({ action }) => action === "narrow");
  const options = [
    ...named.map((one) => option(keyOf(one), one.name ?? "This capability", one === step)),
    ...(canStart ? [option(destinations.own, "A new capability", false)] : []),
    option(destinations.core, `Stays in ${partsOfTarget(contract).name}`, !step),
  ].join("");
  const rows = members.map(
    (member) =>
      `<label>${namesOf([member])} <select ${control("move", step, member, `${contract} ${member}`)}>${options}</select></label>`,
  );
  return `<div class="movers">${rows.join("")}</div>`;
}

function control(what: Change["what"], step: ShownStep | undefined, item = "", id?: string): string {
  const key = step ? keyOf(step) : "";
  return `id="${idOf(`${what} ${id ?? `${key} ${item}`}`)}" data-change="${escapeHtml(JSON.stringify({ what, step: key, item }))}"`;
}

function box(
  what: Change["what"],
  step: ShownStep,
  item: string,
  isOn: boolean,
  label: string,
  isDisabled = false,
): string {
  return `<label><input type="checkbox" ${control(what, step, item)}${isOn ? " checked" : ""}${isDisabled ? " disabled" : ""}> <span>${label}</span></label>`;
}

function folded(id: string, summary: string, content: string): string {
  return `<details id="${idOf(id)}"><summary id="${idOf(`summary ${id}`)}">${summary}</summary>${content}</details>`;
}

function idOf(text: string): string {
  return escapeHtml(text.replace(/\s/g, "_"));
}

function excerptAt({ lines }: Plan, place: string): Excerpt {
  return { ...positionOfPlace(place), text: lines[place] ?? "" };
}
