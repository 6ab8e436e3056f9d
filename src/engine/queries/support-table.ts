import type ts from "typescript";
import { isVisibleToUsers, rowOf } from "../analysis/notes/gaps";
import { labelOf } from "../analysis/notes/labels";
import { implementersOf } from "../analysis/support/all-implementers";
import { supportOf } from "../analysis/support/support";
import { groupBy, unique } from "../basics/collections";
import { escapeMarkdown } from "../basics/markdown";
import { publicMembersOf } from "../reading/contracts/contracts";
import type { ImplementerNode } from "../reading/contracts/implementers";
import { isInternal } from "../reading/contracts/reachable";
import type { Model } from "../reading/program/model";
import { breakdownAt } from "./explain";

const words = {
  yes: "✓ yes",
  partly: "◐ partly",
  no: "✗ no",
  unfinished: "✗ not yet",
  noop: "○ does nothing",
  open: "–",
};
type Verdict = keyof typeof words;

/** Who supports what, in Markdown and in the users' words. The members with a gap come first. */
export function supportTableAt(model: Model, node: ts.Node): string | undefined {
  const { contract } = breakdownAt(model, node) ?? {};
  if (!contract) return undefined;
  const implementers = implementersOf(model, contract)
    .map((one) => one.node)
    .filter((one) => isVisibleToUsers(model, one));
  const columns = [...groupBy(implementers, (one) => labelOf(model, one))].sort(([a], [b]) => a.localeCompare(b, "en"));
  const rows = publicMembersOf(model, contract)
    .filter(({ declarations }) => !declarations.some(isInternal))
    .map(({ name }) => ({
      name,
      verdicts: columns.map(([, same]) => joined(same.map((one) => verdictOf(model, one, name)))),
    }));
  const isEven = ({ verdicts }: (typeof rows)[number]): boolean =>
    verdicts.every((one) => one === "yes" || one === "open");
  const head = [contract.name, ...columns.map(([label]) => label)].map(escapeMarkdown);
  const body = [...rows.filter((row) => !isEven(row)), ...rows.filter(isEven)].map(({ name, verdicts }) => [
    escapeMarkdown(name),
    ...verdicts.map((verdict) => words[verdict]),
  ]);
  return [head, head.map(() => "---"), ...body].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

function verdictOf(model: Model, node: ImplementerNode, name: string): Verdict {
  const { level } = supportOf(model, node, name);
  const row = rowOf(model, node, name);
  if (!row) return level === "absent" ? "no" : "open";
  if (row.support === "none") return row.stub?.unfinished ? "unfinished" : "no";
  return row.support === "partial" ? "partly" : level === "noop" ? "noop" : "yes";
}

/** The verdict on several implementers that share a label. */
function joined(all: readonly Verdict[]): Verdict {
  const verdicts = unique(all.filter((one) => one !== "open"));
  const areAll = (...some: Verdict[]): boolean => verdicts.every((one) => some.includes(one));
  if (verdicts.length < 2) return verdicts[0] ?? "open";
  return areAll("yes", "noop") ? "yes" : areAll("no", "unfinished") ? "no" : "partly";
}
