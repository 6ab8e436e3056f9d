import ts from "typescript";
import { groupBy } from "../../basics/collections";
import { splitPrefix } from "../../topics/naming";
import { asInline, commentsIn, startWithComments } from "../../edits/comments";
import { Draft } from "../../drafts/draft";
import type { Edit } from "../../edits/edit";
import { freeName, hoist } from "../../edits/hoisting";
import { indentOf, quote, safeAtStartOf, styleOf } from "../../edits/style";
import type { Model } from "../../program/model";
import { Refusal } from "../../program/refusal";
import { access } from "../../refactoring-steps/flag-text";
import { declaredIn } from "../../refactoring-steps/new-declarations";
import { relocate } from "../../refactoring-steps/single-target";
import { accessName, isAccess } from "../../syntax/names";
import { isBinary } from "../../syntax/nodes";
import { rewriteCheck, rewritePattern } from "../retyping/rewrite-check";
import { declareHelper, guardingAnswer, helperToDeclare, rewriteSwitch } from "./flag-guards";
import { keyOfUse, type HelperHome, type Helpers } from "./helper-plan";
import { isUneven, type Part } from "./parts";
import type { Plan } from "./plan";
import type { SharedCheck } from "./shared-checks";
import { departuresOf, MemberStays, statementStartingWith, type MemberUse } from "./uses";
import { strongerTypes } from "./write-types";

/** Mends the uses, in a draft that has the capabilities and their helpers. */
export class UseWriter {
  /** Two conversions can open at one place, as in `asA(asB(x).b()).a()`. The outer one comes first. */
  private readonly openings: { subject: ts.Node; text: string }[] = [];

  constructor(
    private readonly edit: Edit,
    private readonly draft: Draft,
    private readonly start: Model,
    private readonly homes: readonly HelperHome[],
  ) {}

  write({ uses, shared, slots }: Plan): void {
    const sharing = new Set(shared.flatMap((check) => check.uses));
    for (const check of shared) this.share(check);
    for (const use of uses) if (!sharing.has(use)) this.mend(use);
    for (const { part, checked } of slots) {
      for (const value of checked) {
        const located = relocate(this.draft, value);
        this.wrap(located, `${this.spell(part, this.helpersOf(part).conversion?.name, located)}(`, ")");
        this.edit.remarks.checks.push(Draft.spotOf(value));
      }
    }
    const outerFirst = this.openings.sort((a, b) => b.subject.end - a.subject.end);
    const keyOf = ({ subject }: { subject: ts.Node }): string =>
      `${subject.getSourceFile().fileName} ${subject.getStart()}`;
    for (const [first, ...inner] of groupBy(outerFirst, keyOf).values()) {
      if (!first) continue;
      const text = [first, ...inner].map((opening) => opening.text).join("");
      this.edit.insert(first.subject.getSourceFile(), first.subject.getStart(), safeAtStartOf(first.subject, text));
    }
  }

  private mend(use: MemberUse): void {
    const { edit, draft } = this;
    const { part, mend, name } = use;
    if (mend.kind === "slot") return;
    const [node, subject] = [relocate(draft, use.node), relocate(draft, use.subject)];
    if (mend.kind === "guard") return this.narrow(part, subject);
    edit.remarks.checks.push(Draft.spotOf(use.node));
    const { conversion, methods } = this.helpersOf(part);
    const isConversion = mend.kind === "convert";
    const helper = this.spell(part, (isConversion ? conversion : methods.get(keyOfUse(use)))?.name, node);
    const file = node.getSourceFile();
    const closing = isConversion && isUneven(this.start, part) ? `, ${quote(file, name)})` : ")";
    const checked = `${helper}(${subject.getText()}${closing}`;
    if (ts.isBindingElement(node))
      return rewritePattern(edit, node, isConversion ? access(file, checked, name) : checked);
    if (isConversion && mend.hoisted.length > 0) return this.hoist(mend.hoisted, subject, checked);

    if (!isConversion) {
      const comments = commentsIn(file, { start: subject.end, end: node.end }).map(asInline);
      edit.replaceRange(file, subject.end, node.end, comments.map((text) => ` ${text.trimEnd()}`).join(""));
    }
    if (ts.isOptionalChain(node)) {
      const link = !isConversion ? (mend.kind === "call" ? "?." : "") : node.questionDotToken ? "" : "?";
      const otherwise = mend.kind === "read" ? ["?", " : undefined"] : ["&&", ""];
      const ending = `${closing}${otherwise[1]})${link}${link === "?" && ts.isElementAccessExpression(node) ? "." : ""}`;
      return this.wrap(subject, `(${subject.getText()} ${otherwise[0]} ${helper}(`, ending);
    }
    // A call has parentheses of its own.
    if (ts.isParenthesizedExpression(subject) && !isBinary(subject.expression, ts.SyntaxKind.CommaToken)) {
      this.openings.push({ subject, text: helper });
      edit.insert(file, subject.expression.end, closing.slice(0, -1));
    } else this.wrap(subject, `${helper}(`, closing);
    if (ts.isNewExpression(node.parent) && node.parent.expression === node) this.wrap(node, "(", ")");
  }

  private share({ statement, uses }: SharedCheck): void {
    const { edit, draft } = this;
    const [{ part, node, subject }] = uses;
    const located = ts.findAncestor(relocate(draft, node), ts.isStatement) ?? statement;
    const file = located.getSourceFile();
    const name = freeName(
      edit,
      splitPrefix(part.name)[1].replace(/^\p{Lu}+?(?=\p{Lu}?\P{Lu})/u, (start) => start.toLowerCase()),
      located,
    );
    const check = `${this.spell(part, this.helpersOf(part).conversion?.name, located)}(${subject.getText()})`;
    const { semicolon, newline } = styleOf(file);
    edit.insert(file, startWithComments(located), `const ${name} = ${check}${semicolon}${newline}${indentOf(located)}`);
    edit.remarks.checks.push(Draft.spotOf(node));
    for (const use of uses) edit.replace(relocate(draft, use.subject), name);
  }

  private wrap(subject: ts.Node, opening: string, closing: string): void {
    this.openings.push({ subject, text: opening });
    this.edit.insert(subject.getSourceFile(), subject.end, closing);
  }

  private narrow(part: Part, subject: ts.Expression): void {
    const { edit } = this;
    const answer = guardingAnswer(edit.model, part, subject);
    if (!answer || !part.flag) throw new Refusal(`This check can no longer be read as one of ${part.name}`, subject);
    const helper = helperToDeclare(edit.model, answer, part.flag);
    const { check } = answer;
    if (helper?.parameter.type) {
      const types = strongerTypes(edit, this.draft, helper.parameter.type, [{ part, members: part.members }]);
      return declareHelper(edit, helper, types.join(" & "));
    }
    const guard = this.spell(part, this.helpersOf(part).flagGuard, check.node);
    const truthyMeansYes = check.positive !== part.flag.negative;
    if (ts.isCaseClause(answer.at))
      rewriteSwitch(edit, answer.at, truthyMeansYes, `${guard}(${check.subject.getText()})`);
    else rewriteCheck(edit, { check, truthyMeansYes }, guard);
  }

  private hoist(earlier: readonly ts.Expression[], subject: ts.Expression, checked: string): void {
    const hoisted = earlier.map((argument) => relocate(this.draft, argument));
    const call = hoisted[0]?.parent as ts.CallExpression;
    const parameters = this.edit.model.checker.getResolvedSignature(call)?.parameters ?? [];
    hoist(
      this.edit,
      statementStartingWith(call) ?? call,
      hoisted.map((node) => ({ node, wish: parameters[call.arguments.indexOf(node)]?.name ?? "value" })),
      [{ start: subject.getStart(), end: subject.end, text: checked }],
    );
  }

  private helpersOf(part: Part): Helpers & { fileName: string } {
    const [found] = this.homes.flatMap(({ helpers, fileName }) =>
      helpers.filter((one) => one.part === part).map((one) => ({ ...one, fileName })),
    );
    if (!found) throw new Error(`${part.name} has no helpers`);
    return found;
  }

  private spell(part: Part, name: string | undefined, at: ts.Node): string {
    const file = this.edit.model.program.getSourceFile(this.helpersOf(part).fileName);
    if (!file || name === undefined) throw new Error(`A helper of ${part.name} was not written`);
    const spelling = this.edit.imports.spell(
      declaredIn(this.draft, file, name),
      at,
      true,
      relocate(this.draft, part.root.declaration),
    );
    if (spelling) return spelling.use();
    const departures = isAccess(at) ? departuresOf(part, accessName(at)) : part.departures;
    throw new MemberStays(
      departures,
      "The check that this use needs would load a module which this file does not load today",
      at,
    );
  }
}
