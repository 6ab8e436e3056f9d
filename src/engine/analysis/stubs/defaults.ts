// Members that throw and that no contract demands: a base class's defaults, which look much like throw helpers.
import ts from "typescript";
import { contractOf, makesPromises } from "../../reading/contracts/contracts";
import { isInstantiated, overridesOf } from "../../reading/contracts/implementers";
import { declarationsOfValue, superclassNameOf } from "../../reading/contracts/value-implementers";
import type { Model } from "../../reading/program/model";
import { readsOf } from "../../reading/program/references";
import { declarationAt, functionOf, isExported } from "../../reading/program/symbols";
import { isPrivate, isStatic } from "../../reading/syntax/declarations";
import { memberName } from "../../reading/syntax/names";
import { descendants, isThis } from "../../reading/syntax/nodes";
import { failureOfMember } from "./failures";
import { promisesToFail } from "./purposeful-errors";
import { says } from "./stub-kinds";

/** Whether a throwing member is there for subclasses to replace. `explicit` says that its error has a stub's words. */
export function isDefault(model: Model, declaration: ts.Declaration, wording: string, explicit: boolean): boolean {
  const base = ts.isClassLike(declaration.parent) && contractOf(model, declaration.parent);
  if (!base) return false;
  if (overridesOf(model, declaration).some((override) => !failureOfMember(model, override))) return true;
  if (promisesToFail(declaration)) return false;
  if (isStatic(declaration)) return says.abstract.test(wording) && !takesItsMessage(model, declaration);

  const type = functionOf(declaration)?.type;
  const promisesResult = type !== undefined && type.kind !== ts.SyntaxKind.VoidKeyword;
  const isCalledByOwnClass = (): boolean =>
    readsOf(model, declaration).some((read) => ts.isPropertyAccessExpression(read) && isThis(read.expression));
  const isNamedAsHelper = /^_*(throw|fail|raise|unsupported|not[A-Z]|error)/.test(memberName(declaration) ?? "");
  if (makesPromises(model, base)) return promisesResult || (!isNamedAsHelper && (explicit || !isCalledByOwnClass()));

  // The subclasses of a class that is exported and never made are in packages that are not in sight.
  const owner = declaration.parent;
  const hasOthers = (): boolean =>
    owner.members.some((other) => other !== declaration && !isPrivate(other) && failureOfMember(model, other));
  const isHelper = isNamedAsHelper || (!promisesResult && (!explicit || takesItsMessage(model, declaration)));
  return (
    !isHelper &&
    (says.abstract.test(wording) || isCalledByOwnClass() || (explicit && hasOthers())) &&
    isExported(model, owner) &&
    !isInstantiated(model, owner)
  );
}

/** Whether a member builds its error from a parameter, as a throw helper does. */
function takesItsMessage(model: Model, declaration: ts.Declaration): boolean {
  const fn = functionOf(declaration);
  const names = fn ? descendants(fn.body, ts.isIdentifier) : [];
  return names.some((name) => declarationAt(model, name)?.parent === fn);
}

/** Whether a static member hides one of a base class, which promises it of every subclass. */
export function replacesStatic(model: Model, declaration: ts.Declaration): boolean {
  const name = isStatic(declaration) ? (declaration.parent as ts.ClassLikeDeclaration).name : undefined;
  const base = name && superclassNameOf(model, name);
  const above = base ? declarationsOfValue(model, base, memberName(declaration) ?? "") : [];
  return above.length > 0 && !above.some(promisesToFail);
}
