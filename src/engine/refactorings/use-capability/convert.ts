// Puts a value through its package's conversion: `asStapler(printer).staple()`.
import ts from "typescript";
import { isPresenceTest } from "../../analysis/proofs/presence";
import { canReadAgain } from "../../analysis/proofs/same-value";
import { groupBy } from "../../basics/collections";
import { list, withArticle } from "../../basics/wording";
import { Draft } from "../../editing/drafts/draft";
import type { Edit } from "../../editing/edits/edit";
import { safeAtStartOf } from "../../editing/edits/style";
import { sharedChecksAmong } from "../../editing/migration/checks";
import { convertInPlace, convertOnce, type ConversionCall } from "../../editing/refactoring-steps/conversions";
import { isMethod, membersOf } from "../../reading/contracts/contracts";
import type { Model } from "../../reading/program/model";
import { Refusal } from "../../reading/program/refusal";
import { isAccess } from "../../reading/syntax/names";
import { callOf, contains, isWritten, wrapped } from "../../reading/syntax/nodes";
import { helperNameAt } from "./helper-names";
import { classLacking, type Missing, type Provider } from "./missing";

export interface Conversion {
  readonly access: ts.PropertyAccessExpression;
  readonly capability: Provider;
  readonly helper: ts.Declaration;
  /** A declaration that the file may import already. The helper is imported from the same module. */
  readonly sibling: ts.Node | undefined;
}

/** Refuses if the conversion would throw where the code now continues, or would always throw. */
export function conversionFor(model: Model, missing: Missing): Conversion {
  const { use, member, capabilities, contracts } = missing;
  const [capability] = capabilities;
  const { contract, conversion: helper, guard } = capability;
  const refuse = (reason: string): Refusal => new Refusal(reason, use);
  const lacking = classLacking(model, contracts, contract);
  if (lacking) throw refuse(`${lacking.name} is not ${withArticle(contract.name)}, so '${member}' cannot work here`);
  const next = guard ? "Check it with its guard" : "Check it by hand";
  if (!helper)
    throw refuse(
      `Not every value here is known to be ${withArticle(contract.name)}, and there is no conversion to one. ${next}`,
    );
  const rivals = capabilities.filter(({ conversion }) => conversion).map((one) => one.contract.name);
  if (rivals.length > 1)
    throw refuse(`${list(rivals)} each have '${member}'. Convert the value to the one that you mean`);
  if (ts.isBindingElement(use))
    throw refuse(`'${member}' is destructured here, which does not fail where it is missing. ${next}`);
  if (isPresenceTest(use))
    throw refuse(`This tests whether '${member}' is there, and a conversion would throw where it is not. ${next}`);
  if (isWritten(use)) throw refuse(`This assigns '${member}', and a conversion would throw where it is missing`);
  const declared = membersOf(model, contract).get(member);
  const { parent } = wrapped(use);
  const isUsedAtOnce =
    callOf(use) ?? (ts.isTaggedTemplateExpression(parent) || (isAccess(parent) && contains(parent.expression, use)));
  if (declared && isMethod(model, declared) && !isUsedAtOnce)
    throw refuse(`'${member}' is not called here, so this does not fail where it is missing. ${next}`);
  const { expression } = use;
  const outer = ts.findAncestor(use, (node) => !isAccess(node));
  if (outer && ts.isNewExpression(outer) && contains(outer.expression, use))
    throw refuse("'new' would take the conversion for the class. Give the value a variable first");
  if (expression.kind === ts.SyntaxKind.SuperKeyword) throw refuse(`The base class has no '${member}'`);
  if (ts.isOptionalChain(use) && (ts.isOptionalChain(expression) || !canReadAgain(model, expression)))
    throw refuse("The value is part of an optional chain. Give it a variable first");
  return { access: use, capability, helper, sibling: contracts[0]?.declaration };
}

export function writeConversions(edit: Edit, conversions: readonly Conversion[]): void {
  const calls: ConversionCall[] = [];
  for (const inFile of groupBy(conversions, ({ access }) => access.getSourceFile()).values()) {
    for (const same of groupBy(inFile, ({ helper }) => helper).values()) {
      const present = same.flatMap(({ access }) => (access.questionDotToken ? [] : access.expression));
      const shared = sharedChecksAmong(edit.model, present);
      for (const { access, capability, helper, sibling } of same) {
        const value = access.expression;
        const values = shared.find((check) => check.includes(value));
        if (values && values[0] !== value) continue;
        const [name, text] = [helperNameAt(edit, helper, access, sibling), value.getText()];
        if (values) convertOnce(edit, values, capability.contract.name, name);
        else if (access.questionDotToken) edit.replace(value, safeAtStartOf(value, `(${text} && ${name}(${text}))`));
        else calls.push({ value, name });
        edit.remarks.checks.push(Draft.spotOf(access));
      }
    }
  }
  convertInPlace(edit, calls);
}
