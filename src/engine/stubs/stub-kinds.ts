import ts from "typescript";
import { contractOf, isAbstract, subclassesOf, type Contract } from "../contracts/contracts";
import { declarationsIn, overridesOf } from "../contracts/implementers";
import type { Model } from "../program/model";
import { readsOf } from "../program/references";
import { memberName } from "../syntax/names";
import { failureOfMember } from "./failures";

export type StubKind = "unsupported" | "todo" | "abstract" | "default";

export const says = {
  planned: /\b(todo|fixme|tbd|wip|yet|implement me|coming soon)\b/i,
  unimplemented: /\b(not|un) ?implemented|no implementation/i,
  unsupported:
    /\b(not|un|n't) ?(be )?(support|available|applicable|allowed|permitted)|n't support|no support|only support|supports? only|\b(read|write)[ -]?only\b|\bnot \w+able\b|\bnot implemented (in|for|on|by)\b|\bENOTSUP|\bENOSYS/i,
  abstract: /\bsub ?-?class|\boverrid|\babstract\b|\b(derived|child) class|\b(must|should) (be )?implement/i,
};

export function saysUnsupported(wording: string): boolean {
  return says.unsupported.test(wording) || says.unimplemented.test(wording);
}

export function kindOf(model: Model, declaration: ts.Declaration, wording: string, demanded: boolean): StubKind {
  const owner = ts.isClassLike(declaration.parent) ? contractOf(model, declaration.parent) : undefined;
  const comments = declaration.getSourceFile().text.slice(declaration.pos, declaration.getStart());
  if (owner && (says.abstract.test(wording) || /\bmust\W+(be )?overrid/i.test(comments))) return "abstract";
  const overridden = overridesOf(model, declaration).some((override) => !failureOfMember(model, override));
  if (owner && overridden) {
    const leaves = subclassesOf(model, owner).filter((subclass) => !isAbstract(subclass));
    const inheritsIt = ({ declaration: node }: Contract): boolean =>
      ts.isClassLike(node) &&
      declarationsIn(model, node, memberName(declaration) ?? "").some((d) => failureOfMember(model, d));
    const standsAlone =
      !isAbstract(owner) &&
      (demanded || readsOf(model, owner.declaration).some(({ parent }) => ts.isNewExpression(parent)));
    return standsAlone || leaves.some(inheritsIt) || says.unsupported.test(wording) ? "default" : "abstract";
  }
  if (says.planned.test(wording)) return "todo";
  if (!demanded || (owner && isAbstract(owner) && !says.unsupported.test(wording))) return "default";
  return says.unimplemented.test(wording) && !says.unsupported.test(wording) ? "todo" : "unsupported";
}
