// Code that recognizes an error by its text, and would break if a check reworded it.
import ts from "typescript";
import { Obstacle } from "../../analysis/proofs/obstacle";
import type { Stub } from "../../analysis/stubs/stubs";
import { closure } from "../../basics/collections";
import { cached, type Model } from "../../reading/program/model";
import { descendants, equality } from "../../reading/syntax/nodes";
import { nameOfGap } from "./gaps";

/** A place that recognizes a stub's error by its message, as `message.includes("…")` and `toThrow(/…/)` do. */
export function messageTestOf(model: Model, stub: Stub): Obstacle | undefined {
  const sites = closure([stub.failure], ({ cause }) => (cause ? [cause] : [])).map(({ site }) => site);
  const pieces = sites.flatMap((site) =>
    descendants(site, (node) => ts.isStringLiteralLike(node) || ts.isTemplateLiteralToken(node)),
  );
  const message = pieces.map(({ text }) => text).join(" ");
  const found = comparedTextsOf(model).find(({ test }) => test(message));
  return (
    found &&
    new Obstacle("error-text", `This tests for the words of ${nameOfGap(stub)}'s error, which would change`, found.node)
  );
}

/** A shorter text would match many messages by chance. */
const minTextLength = 5;

const comparedTextsOf = cached((model) =>
  model.files
    .flatMap((file) => descendants(file, ts.isLiteralExpression))
    .flatMap((node): { node: ts.Node; test: (message: string) => boolean }[] => {
      if (!new RegExp(`\\p{L}{${minTextLength - 2}}`, "u").test(node.text) || node.text.length < minTextLength)
        return [];
      const statement = ts.findAncestor(node, ts.isStatement) ?? node;
      const { parent } = node;
      const isCompared =
        ts.isRegularExpressionLiteral(node) ||
        ts.isCallExpression(parent) ||
        ts.isCaseClause(parent) ||
        (ts.isBinaryExpression(parent) && equality(parent) !== undefined) ||
        ts.isPropertyAssignment(parent);
      const around =
        ts.isIfStatement(statement) || ts.isSwitchStatement(statement)
          ? statement.expression
          : ts.findAncestor(
              node,
              (outer) => !ts.isExpression(outer.parent) && !ts.isObjectLiteralElement(outer.parent),
            );
      const mentionsErrors = (): boolean =>
        model.isInTest(node) ||
        ts.findAncestor(node, ts.isCatchClause) !== undefined ||
        /message|err|exception|reason|\be\b/i.test((around ?? node).getText().replace(node.getText(), ""));
      if (
        !isCompared ||
        ts.isThrowStatement(statement) ||
        (model.isInTest(node) && !/\s/.test(node.text) && !ts.isRegularExpressionLiteral(node)) ||
        !mentionsErrors()
      )
        return [];
      // A match must start a word: "action" does not match "Transactions".
      const startsWord = (before: string): boolean => !/\p{L}{2}/u.test(before.slice(-1) + node.text.charAt(0));
      if (!ts.isRegularExpressionLiteral(node))
        return [{ node, test: (message) => message.split(node.text).slice(0, -1).some(startsWord) }];
      // Match the pattern's plain words, since running a user's regular expression could take any time.
      const words = node.text
        .slice(1, node.text.lastIndexOf("/"))
        .toLowerCase()
        .split("|")
        .map((part) => part.replace(/\\./g, " ").match(/\p{L}{3,}/gu) ?? []);
      return [
        {
          node,
          test: (message) =>
            words.some((all) => all.length > 0 && all.every((word) => message.toLowerCase().includes(word))),
        },
      ];
    }),
);
