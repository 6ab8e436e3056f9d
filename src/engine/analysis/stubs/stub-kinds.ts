import ts from "typescript";
import {
  ancestryOf,
  contractOfClass,
  isAbstract,
  makesPromises,
  subclassesOf,
  subclassesOfClass,
  type Contract,
} from "../../reading/contracts/contracts";
import { declarationsIn, nameOfMember, overridesOf } from "../../reading/contracts/implementers";
import { isPublic } from "../../reading/contracts/public-api";
import type { Model } from "../../reading/program/model";
import { readsOf } from "../../reading/program/references";
import { isStatic } from "../../reading/syntax/declarations";
import { failureOfMember } from "./failures";

export type StubKind = "unsupported" | "todo" | "abstract" | "default" | "intended";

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
  const owner = contractOfClass(model, declaration.parent);
  const comments = declaration.getSourceFile().text.slice(declaration.pos, declaration.getStart());
  const leaves = owner ? subclassesOf(model, owner).filter((one) => isEvidence(model, one, declaration)) : [];
  const inheritors = inheritorsOf(model, declaration);
  // Whatever its message says, what most subclasses do without is optional.
  if (owner && (says.abstract.test(wording) || /\bmust\W+(be )?overrid/i.test(comments)))
    return inheritors.length * 2 > leaves.length ? "default" : "abstract";
  const overridden = overridesOf(model, declaration).some((override) => !failureOfMember(model, override));
  if (owner && overridden) {
    const standsAlone =
      !isAbstract(owner) &&
      (demanded || readsOf(model, owner.declaration).some(({ parent }) => ts.isNewExpression(parent)));
    return standsAlone || inheritors.length > 0 || says.unsupported.test(wording) ? "default" : "abstract";
  }
  if (says.planned.test(wording)) return "todo";
  if (owner && !demanded && !makesPromises(model, owner) && !says.unsupported.test(wording)) return "abstract";
  const isBase = owner && isAbstract(owner);
  if (!demanded || (isBase && (inheritors.length === 0 || !says.unsupported.test(wording) || isRoot(model, owner))))
    return "default";
  const isUnwritten = says.unimplemented.test(wording) || /\b(TODO|FIXME)\b/.test(declaration.getFullText());
  return isUnwritten && !says.unsupported.test(wording) ? "todo" : "unsupported";
}

/** Whether a class is published as the base of every implementer, so that its users may override what nobody here does. */
function isRoot(model: Model, base: Contract): boolean {
  const family = [base, ...subclassesOf(model, base)];
  const others = ancestryOf(model, base).flatMap((above) => subclassesOf(model, above));
  return isPublic(model, base.declaration) && others.every((one) => family.includes(one) || isAbstract(one));
}

/** A fake says nothing about a class outside tests, and a scan may not even load it. */
function isEvidence(model: Model, subclass: Contract, member: ts.Declaration): boolean {
  return !isAbstract(subclass) && (!model.isInTest(subclass.declaration) || model.isInTest(member));
}

/** The concrete subclasses in which a class's member still only throws. */
export function inheritorsOf(model: Model, declaration: ts.Declaration): Contract[] {
  const name = nameOfMember(model, declaration);
  return subclassesOfClass(model, declaration.parent).filter((subclass) => {
    const node = isStatic(declaration) ? subclass.declaration.name : (subclass.declaration as ts.ClassLikeDeclaration);
    return (
      node &&
      isEvidence(model, subclass, declaration) &&
      declarationsIn(model, node, name).some((one) => failureOfMember(model, one))
    );
  });
}
