// Whether the calls of a function that are in sight are all.
import ts from "typescript";
import { annotationOf } from "../../reading/contracts/clients";
import { typeOfContract } from "../../reading/contracts/contracts";
import { decoratorsOf } from "../../reading/contracts/injection";
import { cached, type Model } from "../../reading/program/model";
import { isField, isRead, referencedSymbol, spellingsInProject } from "../../reading/program/references";
import { isExported } from "../../reading/program/symbols";
import { isPrivate } from "../../reading/syntax/declarations";
import { displayName, memberName } from "../../reading/syntax/names";
import { bindingOf } from "../flow/flow";
import { allCallsOf, mentionsOfBinding, sharingConstructor } from "./calls";
import { isOpenModule } from "./loading";
import { membersAbove, ownerContractOf } from "./overrides";
import { mayBeKeyOf } from "./string-keys";
import { unseenUsersOf } from "./unseen-code";
import { mayHold } from "./untyped-values";

export const areCallersKnown = cached((model, fn: ts.SignatureDeclaration): boolean => {
  const { calls, handed } = allCallsOf(model, fn);
  if (handed.length > 0 || !calls.every((call) => model.canEdit(call))) return false;
  if (ts.isConstructorDeclaration(fn))
    return calls.length > 0 && sharingConstructor(model, fn.parent).every((node) => isMadeInSight(model, node));
  const binding = bindingOf(fn);
  if (!binding) return false;
  const declarations = [binding, ...membersAbove(model, binding)];
  const isReachedOtherwise = (): boolean =>
    isField(binding)
      ? !isPrivate(binding) && (calls.length === 0 || mayBeCalledByName(model, binding, declarations))
      : isExported(model, binding) &&
        (isOpenModule(model, fn.getSourceFile()) || (calls.length === 0 && isLoadedByPath(model, binding)));
  return (
    mentionsOfBinding(model, binding).every(isRead) &&
    (binding === fn || !annotationOf(binding) || ts.isFunctionTypeNode(fn)) &&
    !ts.isObjectLiteralExpression(binding.parent) &&
    !ts.isParameter(binding) &&
    !ts.isAccessor(fn) &&
    declarations.every((one) => model.canEdit(one) && decoratorsOf(one).length === 0) &&
    !isReachedOtherwise() &&
    !isNamedUnseen(model, binding, memberName(binding) ?? "")
  );
});

function isMadeInSight(model: Model, node: ts.ClassLikeDeclaration): boolean {
  return (
    ts.isClassDeclaration(node) &&
    decoratorsOf(node).length === 0 &&
    !/\bnew\s+\(*this\.constructor/.test(node.getText()) &&
    !(isExported(model, node) && isOpenModule(model, node.getSourceFile())) &&
    !isNamedUnseen(model, node, displayName(node))
  );
}

function isNamedUnseen(model: Model, declaration: ts.Node, name: string): boolean {
  return (
    !isPrivate(declaration as ts.Declaration) &&
    isExported(model, declaration) &&
    unseenUsersOf(model, declaration, name).length > 0
  );
}

/** A framework looks for a default export, and `import(path)` can reach any export. */
function isLoadedByPath(model: Model, binding: ts.Declaration): boolean {
  return (ts.getCombinedModifierFlags(binding) & ts.ModifierFlags.Default) !== 0 || importsByPath(model);
}

const importsByPath = cached((model) => model.files.some(({ text }) => /\b(import|require)\(\s*[^\s"')]/.test(text)));

/** Whether a method may be called on an untyped value, by a string, or through a type that its class only happens to fit. */
function mayBeCalledByName(model: Model, method: ts.Declaration, known: readonly ts.Node[]): boolean {
  const owner = ownerContractOf(model, method);
  if (!owner) return true;
  return spellingsInProject(model, memberName(method) ?? "").some((spelling) => {
    if (ts.isStringLiteralLike(spelling)) return mayBeKeyOf(model, owner, spelling);
    const { parent } = spelling;
    if (!ts.isPropertyAccessExpression(parent) || parent.name !== spelling) return false;
    const declarations = referencedSymbol(model, parent)?.declarations ?? [];
    if (declarations.length === 0) return mayHold(model, owner, parent.expression);
    const receiver = (): ts.Type => model.checker.getTypeAtLocation(parent.expression).getNonNullableType();
    return (
      declarations.some((one) => !known.includes(one) && ts.isTypeElement(one) && !ts.isClassLike(one.parent)) &&
      model.checker.isTypeAssignableTo(typeOfContract(model, owner), receiver())
    );
  });
}
