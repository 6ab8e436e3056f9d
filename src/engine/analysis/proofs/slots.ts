// Whether the values that are in sight are all that a slot can hold.
import ts from "typescript";
import { clientsOf } from "../../reading/contracts/clients";
import { cached, type Model } from "../../reading/program/model";
import { isField, referencedSymbol, spellingsInProject } from "../../reading/program/references";
import type { Slot } from "../../reading/program/shapes";
import { isAmbient, isMarkedAbstract } from "../../reading/syntax/declarations";
import { accessName, isAccess, memberName } from "../../reading/syntax/names";
import { hasBody, isAssignment, valueParameters } from "../../reading/syntax/nodes";
import { isAssigned } from "../support/mutators";
import { areCallersKnown } from "./callers";
import { valuesGivenTo, writesOfSlot } from "./inflow";
import { membersAbove, membersBelow, ownerContractOf } from "./overrides";
import { admits, reflectionsOn } from "./reflection";
import { unseenValuesOf } from "./unseen-values";
import { mayHold } from "./untyped-values";

export const areValuesKnown = cached((model, slot: Slot): boolean => {
  if (!model.canEdit(slot) || isAmbient(slot)) return false;
  if (ts.isFunctionLike(slot)) return hasBody(slot) ? !slot.asteriskToken : isImplementedInSight(model, slot);
  const values = valuesGivenTo(model, slot);
  const isFilledInSight = ts.isParameter(slot)
    ? valueParameters(slot.parent).includes(slot) &&
      !slot.dotDotDotToken &&
      !values.some(ts.isSpreadElement) &&
      areCallersKnown(model, slot.parent)
    : values.length > 0 || isMarkedAbstract(slot) || isBound(slot);
  return (
    isFilledInSight &&
    writesOfSlot(model, slot).every((write) => isAssignment(write) || ts.isDeleteExpression(write)) &&
    !(isField(slot) && mayBeSetByName(model, slot))
  );
});

/** A signature has no `return` to follow, so it proves nothing unless the bodies behind it are known. */
function isImplementedInSight(model: Model, signature: ts.SignatureDeclaration): boolean {
  // An overload is followed to its implementation.
  if (ts.isFunctionDeclaration(signature) || (ts.isClassLike(signature.parent) && !isMarkedAbstract(signature)))
    return true;
  const owner = ownerContractOf(model, signature);
  return (
    owner !== undefined &&
    membersBelow(model, signature).length > 0 &&
    !clientsOf(model, owner).some(({ slot }) => !ts.isParameter(slot) && isAmbient(slot))
  );
}

/** A pattern or a loop gives it its value. */
function isBound(slot: Slot): boolean {
  return ts.isBindingElement(slot) || (ts.isVariableDeclaration(slot) && ts.isForOfStatement(slot.parent.parent));
}

/** Whether a field may get a value where no mention of it shows that: by `Object.assign`, a key, a spread or an untyped write. */
function mayBeSetByName(model: Model, field: Slot): boolean {
  const [owner, name] = [ownerContractOf(model, field), memberName(field) ?? ""];
  if (name.startsWith("#")) return false;
  if (owner && reflectionsOn(model, owner).some((one) => one.kind === "write" && admits(model, one, name))) return true;
  if (ts.isPropertySignature(field) && (!owner || unseenValuesOf(model, owner))) return true;
  return spellingsInProject(model, name).some(({ parent }) => {
    if (ts.isJsxAttribute(parent)) return ts.isPropertySignature(field);
    if (!isAccess(parent) || accessName(parent) !== name || !isAssigned(parent)) return false;
    const [written] = referencedSymbol(model, parent)?.declarations ?? [];
    const isLoose =
      !written ||
      (ts.isTypeElement(written) &&
        written !== field &&
        !ts.isClassLike(written.parent) &&
        !membersAbove(model, field).includes(written));
    return isLoose && (!owner || mayHold(model, owner, parent.expression));
  });
}
