import { isMethod, publicMembersOf, type Contract } from "../contracts/contracts";
import { cached } from "../program/model";
import { isBag } from "../topics/bags";
import type { Parts } from "../topics/groups";
import { shareAskedOf, splitByClients } from "./groups-by-clients";
import { splitBySections, splitByTopics } from "./groups-by-topic";

/**
 * How to divide a contract in which nobody lacks anything. Its author's sections come first. Topics make parts that can
 * be named, so clients decide only where topics leave much over, or would serve them far worse.
 */
export const partsOf = cached((model, contract: Contract): Parts | undefined => {
  const members = publicMembersOf(model, contract);
  if (!members.some((member) => isMethod(model, member)) || isBag(model, contract)) return undefined;
  const bySections = splitBySections(model, contract);
  if (bySections) return bySections;
  const byTopics = splitByTopics(model, contract);
  const byClients = splitByClients(model, contract);
  if (!byTopics || !byClients) return byTopics ?? byClients;
  const placed = ({ groups }: Parts): number =>
    groups.reduce((sum, group) => sum + (group.members.length > 1 ? group.members.length : 0), 0);
  const gain = shareAskedOf(model, contract, byTopics) - shareAskedOf(model, contract, byClients);
  const isClear = placed(byClients) >= members.length * 0.6;
  return placed(byClients) > placed(byTopics) * 1.5 || (isClear && gain > 0.35) ? byClients : byTopics;
});
