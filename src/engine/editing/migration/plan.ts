// The plan: the steps that would close some gaps, each with its gain, its cost and its obstacles. It builds no draft.
import ts from "typescript";
import type { StepAction } from "../../../protocol/plan";
import { Obstacle } from "../../analysis/proofs/obstacle";
import { unseenObstaclesOf } from "../../analysis/proofs/unseen-code";
import type { Stub } from "../../analysis/stubs/stubs";
import { Namer } from "../../analysis/topics/naming";
import { best, groupBy, unique } from "../../basics/collections";
import { contractOf, membersOf, type Contract } from "../../reading/contracts/contracts";
import type { Model } from "../../reading/program/model";
import { displayName } from "../../reading/syntax/names";
import { abstractionObstacle, belongsAbstract } from "./abstract";
import { breaksOf, breaksOfAbstract } from "./breaks";
import { gapOf, gapsByMember, type Gap, type MemberGaps } from "./gaps";
import { clientsKeeping, plannedContractOf, usualKeeps, wholeObstacle, type Keeps } from "./keeps";
import { keyOfMember, memberObstacle, type MemberObstacle } from "./member-obstacles";
import { memberProblem, nameFor, proposalsFor, type Proposal, type StepRequest } from "./proposals";
import { planRemoval, type Removal, type RemovalOptions } from "./removal";
import { isSparedNullObject } from "./stub-obstacles";

export interface Step {
  readonly contract: Contract;
  readonly action: StepAction;
  readonly name?: string;
  readonly needsName?: boolean;
  readonly keeps?: Keeps;
  /** The user has picked its members, so it declares no other capability beside its own. */
  readonly isChosen?: boolean;
  readonly members: readonly string[];
  /** The gaps that close, or the stubs that are documented. */
  readonly gaps: readonly Gap[];
  /** The gaps that stay open. */
  readonly remaining: readonly Gap[];
  readonly obstacles: readonly MemberObstacle[];
  readonly breaks: readonly string[];
  readonly removal?: Removal;
}

export interface PlanOptions extends RemovalOptions {
  /** The capabilities to make, in place of the proposed ones. */
  readonly requests?: readonly StepRequest[];
  /** The null objects that the user has named. Others keep their stubs. */
  readonly owners?: readonly ts.Node[];
}

/** Whether a step can be applied, and adds no `throw`, changes no error and breaks nothing public. */
export function isFree(step: Step): boolean {
  const { removal, breaks } = step;
  return (
    !isBlocked(step) &&
    breaks.length === 0 &&
    (!removal || removal.uses.checked.length + removal.errorsChanged.length + removal.tests.length === 0)
  );
}

export function isBlocked({ action, gaps }: Step): boolean {
  return (action === "remove" || action === "abstract") && gaps.length === 0;
}

/** The steps that remove stubs or make them abstract. */
export function planSteps(model: Model, wanted: readonly Gap[], options: PlanOptions = {}): Step[] {
  const spared = ({ owner }: Gap): Obstacle | undefined =>
    isSparedNullObject(model, owner) && !options.owners?.includes(owner)
      ? new Obstacle(
          "deliberate",
          `${displayName(owner)} implements nothing, and is there to be accepted everywhere`,
          owner,
        )
      : undefined;
  const membersBeside = (stubs: readonly Stub[]): MemberGaps[] =>
    gapsByMember(
      model,
      wanted.filter(({ stub }) => !stub || !stubs.includes(stub)),
      spared,
    );
  const defaults = wanted.flatMap(({ stub }) => (stub && belongsAbstract(model, stub) ? [stub] : []));
  // A default that is deleted together with another stub cannot also become abstract.
  const others = membersBeside(defaults);
  const abstract = defaults.filter(({ declaration }) => !others.some(({ deleted }) => deleted.has(declaration)));
  const members = abstract.length === defaults.length ? others : membersBeside(abstract);
  const namer = new Namer(model);
  return [
    ...[...groupBy(members, (member) => plannedContractOf(model, member))].flatMap(([subject, own]) =>
      removalSteps(model, subject, own, namer, options),
    ),
    ...[...groupBy(abstract, ({ owner }) => owner).values()].flatMap(
      (stubs) => abstractStep(model, stubs, options) ?? [],
    ),
  ];
}

function removalSteps(
  model: Model,
  subject: Contract,
  members: readonly MemberGaps[],
  namer: Namer,
  options: PlanOptions,
): Step[] {
  const order = [...membersOf(model, subject).keys()];
  const place = ({ gaps }: Proposal): number => Math.min(...gaps.map(({ name }) => order.indexOf(name)));
  const proposals = proposalsFor(model, subject, members, options.requests).sort((a, b) => place(a) - place(b));
  const largest = best(proposals, ({ gaps }) => gaps.length);
  const planned = proposals.map((proposal) => {
    const { gaps, capability, accept, checkOnEntry = options.checkOnEntry } = proposal;
    const plan = (name: string): ReturnType<typeof planRemoval> =>
      planRemoval(
        model,
        gaps,
        {
          ...capability,
          name,
          ...(proposal.name && proposal.name !== capability?.name ? { declared: undefined } : {}),
        },
        { ...options, accept, checkOnEntry },
      );
    const draft = plan(proposal.name ?? capability?.name ?? subject.name);
    const naming = nameFor(model, proposal, draft.removal?.move, namer, proposal === largest);
    // A reworded error has the capability's name in it.
    const { removal, obstacles } = draft.removal?.error?.thrown.reworded ? plan(naming.name) : draft;
    const problem =
      naming.problem ?? proposal.members?.map((name) => memberProblem(model, subject, proposal, name)).find(Boolean);
    return problem
      ? { proposal, ...naming, removal: undefined, obstacles: gaps.map(({ name }) => memberObstacle(name, problem)) }
      : { proposal, ...naming, removal, obstacles };
  });

  const removals = planned.flatMap(({ removal }) => removal ?? []);
  const moves = removals.map(({ move }) => move);
  const chosen = proposals.map(({ keeps }) => keeps).find(Boolean);
  const isMissingMember = options.keepsOptional || members.some(({ gaps }) => gaps.some(({ stub }) => !stub));
  const keeps =
    chosen ??
    (isMissingMember
      ? "core"
      : usualKeeps(
          model,
          subject,
          moves,
          removals.some(({ uses, isDead }) => uses.checked.length > 0 || isDead),
        ));
  const refusal = keeps === "whole" ? wholeObstacle(model, subject, moves) : undefined;
  return planned.map(({ proposal, name, needsName, removal: found, obstacles }): Step => {
    const clients = found && keeps === "whole" ? clientsKeeping(model, subject, found.uses.prover) : [];
    const removal =
      found && !refusal
        ? {
            ...found,
            isDead: found.isDead && keeps === "core",
            uses: { ...found.uses, clients: new Set([...found.uses.clients, ...clients]) },
          }
        : undefined;
    const gaps = removal?.move.members.flatMap((member) => member.gaps) ?? [];
    const all = proposal.gaps.flatMap((member) => [...member.gaps, ...member.kept.keys()]);
    const isListed = (member: MemberGaps): boolean =>
      member.noops.length === 0 || member.gaps.length > 0 || removal?.move.members.includes(member) === true;
    return {
      contract: subject,
      action: "remove",
      name,
      needsName,
      keeps,
      isChosen: options.requests !== undefined,
      members: order.filter((one) => proposal.gaps.some((member) => member.name === one && isListed(member))),
      gaps,
      remaining: all.filter((gap) => !gaps.includes(gap)),
      obstacles: refusal ? proposal.gaps.map((member) => memberObstacle(member.name, refusal)) : obstacles,
      breaks: removal
        ? breaksOf(model, removal.move, removal.uses.clients, keeps === "whole" ? subject : undefined)
        : [],
      removal,
    };
  });
}

function abstractStep(model: Model, all: readonly Stub[], { requests, rejected }: PlanOptions): Step | undefined {
  const owner = all[0]?.owner;
  const contract = owner && ts.isClassLike(owner) ? contractOf(model, owner) : undefined;
  if (!contract) return undefined;
  const own = requests?.filter((request) => request.contract === contract);
  const stubs = all.filter(({ name }) => own?.some(({ members }) => members.includes(name)) ?? true);
  const accepted = own?.flatMap(({ accept }) => accept ?? []) ?? [];
  const obstacles = stubs.flatMap((stub) => {
    const obstacle = rejected?.get(keyOfMember({ contract, name: stub.name })) ?? abstractionObstacle(model, stub);
    return (obstacle ? [obstacle] : unseenObstaclesOf(model, contract.declaration, contract.name)).map((one) =>
      memberObstacle(stub.name, one),
    );
  });
  const going = stubs.filter(({ name }) =>
    obstacles.every(({ member, id, obstacle }) => member !== name || (obstacle.isDoubt && accepted.includes(id))),
  );
  const [gaps, remaining] = [going, stubs.filter((stub) => !going.includes(stub))].map((some) => some.map(gapOf)) as [
    Gap[],
    Gap[],
  ];
  const members = unique(stubs.map(({ name }) => name));
  return stubs.length > 0
    ? {
        contract,
        action: "abstract",
        members,
        gaps,
        remaining,
        obstacles,
        breaks: breaksOfAbstract(model, contract, going),
      }
    : undefined;
}
