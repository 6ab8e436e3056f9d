// The second check of every edit, beside the type check. It compares each changed file's JavaScript before and after,
// and rejects any difference that the refactoring has not declared. It imports nothing from the writers.
import ts from "typescript";
import { groupBy } from "../../basics/collections";
import type { Model } from "../../reading/program/model";
import { withoutConversions } from "./conversions";
import { isAllowedAlone, isBranching, isNarrowing, isRegrouping, isSkipping, type ScriptChange } from "./forms";
import { faultInLinks } from "./links";
import { isModuleLink, Script } from "./script";
import { differencesOf, Forest, type Tree, type TreeDifference } from "./trees";

/** Describes the first undeclared change to a file's JavaScript. */
export function undeclaredChangeIn(
  [project, edited]: readonly [Model, Model],
  fileName: string,
  allowed: readonly ScriptChange[],
): string | undefined {
  const [old, now] = [project, edited].map(({ program }) => program.getSourceFile(fileName));
  if (!now || now.isDeclarationFile) return undefined;
  const [before, after] = [old && new Script(project, old), new Script(edited, now)];
  if (before?.code.text === after.code.text) return undefined;

  const trustsPackages = allowed.includes("package helpers");
  const mayDrop = allowed.some((change) => ["stubs", "members", "calls", "skips"].includes(change));
  const fault = faultInLinks(
    before,
    after,
    allowed.includes("functions") || allowed.includes("members"),
    mayDrop,
    trustsPackages ? undefined : project,
  );
  if (fault) return fault;

  const forest = new Forest();
  const treeOf = (script: Script | undefined): Tree => {
    const plain = script && allowed.includes("conversions") ? withoutConversions(script, trustsPackages) : undefined;
    return forest.treeOf(script?.code ?? ts.createSourceFile("empty.ts", "", ts.ScriptTarget.Latest), (node) =>
      isModuleLink(node) || isStrictDirective(node) ? undefined : plain ? plain(node) : node,
    );
  };
  const trees = [treeOf(before), treeOf(after)] as const;
  const versions = { before, after, trees };
  const others = differencesOf(...trees).filter((one) => !isAllowedAlone(versions, one, allowed));
  // A check can become a guard by changes in several places of one function.
  const [undeclared] = [...groupBy(others, ({ scope }) => scope[0]).values()].filter(
    (group) =>
      !(allowed.includes("guards") && isNarrowing(versions, group)) &&
      !(allowed.includes("skips") && isSkipping(group)) &&
      !(allowed.includes("branches") && isBranching(group)) &&
      !(allowed.includes("calls") && isRegrouping(versions, group)),
  );
  return undeclared?.[0] && describe(undeclared[0]);
}

function isStrictDirective(node: ts.Node): boolean {
  return ts.isExpressionStatement(node) && ts.isStringLiteral(node.expression) && node.expression.text === "use strict";
}

function describe({ before, after }: TreeDifference): string {
  const [old, now] = [before, after].map(
    (tree) => tree && `\`${tree.node.getText().replace(/\s+/g, " ").slice(0, 60)}\``,
  );
  return old && now ? `${old} would become ${now}` : old ? `${old} would go` : `${now} would be new`;
}
