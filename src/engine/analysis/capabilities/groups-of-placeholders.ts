import ts from "typescript";
import { groupBy, unique } from "../../basics/collections";
import { remembered } from "../../basics/memo";
import { isMethod, type Contract } from "../../reading/contracts/contracts";
import { contractsFulfilledBy } from "../../reading/contracts/implementers";
import { cached } from "../../reading/program/model";
import { isEmptyField } from "../../reading/syntax/empty-members";
import { indexOf } from "../../reading/syntax/file-index";
import { nodeKey } from "../../reading/syntax/nodes";
import { logsUnsupported } from "../support/support";
import type { Group } from "../topics/groups";
import { termsOf } from "../topics/terms";
import { stemsSharedBy, topicsAmong } from "../topics/topics";
import { namesOf, supportTableOf, type Column } from "./columns";

const classesWithPlaceholders = remembered((file: ts.SourceFile) =>
  indexOf(file)
    .types.filter(ts.isClassLike)
    .filter(
      ({ heritageClauses, members }) =>
        heritageClauses && (members.filter(isEmptyField).length > 1 || members.some(logsUnsupported)),
    ),
);

const contractsWithPlaceholders = cached((model): ReadonlySet<Contract> => {
  const classes = model.files.flatMap((file) => (model.isInTest(file) ? [] : classesWithPlaceholders(file)));
  return new Set(classes.flatMap((node) => contractsFulfilledBy(model, node)));
});

/**
 * The members that some implementers fill in only to satisfy the type: methods that log "not supported", and fields on
 * one topic that several classes leave empty together. One empty field is an ordinary value.
 */
export const groupsOfPlaceholders = cached((model, contract: Contract): Group[] => {
  if (!contractsWithPlaceholders(model).has(contract)) return [];
  const { columns } = supportTableOf(model, contract);
  const uneven = columns.filter(
    ({ member, lacking, cells }) =>
      !member.optional && lacking === "" && cells.some(({ level, deferred }) => level === "implemented" && !deferred),
  );
  const ownersOf = ({ cells }: Column, test: (member: ts.Declaration) => boolean): ts.Node[] =>
    unique(cells.flatMap(({ declaration }) => (declaration && test(declaration) ? [declaration.parent] : [])));
  const logging = uneven.filter((column) => ownersOf(column, logsUnsupported).length > 0);
  const loggersOf = (column: Column): string => ownersOf(column, logsUnsupported).map(nodeKey).join();
  const methods = [...groupBy(logging, loggersOf).values()].map(namesOf);

  const empty = uneven.filter((column) => ownersOf(column, isEmptyField).length > 1);
  const areEmptyTogether = (topic: readonly string[]): boolean => {
    const [first = [], ...others] = empty
      .filter(({ name }) => topic.includes(name))
      .map((column) => ownersOf(column, isEmptyField));
    return others.length > 0 && first.filter((owner) => others.every((owners) => owners.includes(owner))).length > 1;
  };
  const optionalData = namesOf(columns.filter(({ member }) => member.optional && !isMethod(model, member)));
  const fields = topicsAmong(contract, namesOf(empty))
    .filter(areEmptyTogether)
    .map((topic) => {
      // `altWakeBytes?` goes with `wakeBytes`.
      const shared = stemsSharedBy(contract, topic);
      const isOnTopic = (name: string): boolean => shared.every((stem) => termsOf(contract, name).stems.includes(stem));
      const all = [...topic, ...(shared.length > 0 ? optionalData.filter(isOnTopic) : [])];
      return namesOf(columns.filter(({ name }) => all.includes(name)));
    });
  return [...methods, ...fields].map((members) => ({ members }));
});
