import ts from "typescript";
import { contractOf, isAbstract, subclassesOf } from "../../contracts/contracts";
import { declarationsIn } from "../../contracts/implementers";
import type { Model } from "../../program/model";
import { aliasesOf, readsOf, referencesToAny } from "../../program/references";
import { Refusal } from "../../program/refusal";
import { functionOf } from "../../program/symbols";
import { failureOfMember } from "../../stubs/failures";
import type { Stub } from "../../stubs/stubs";
import { isAccess } from "../../syntax/names";
import { descendants, hasModifier, isBinary, isThis, wrapped } from "../../syntax/nodes";

/** Why a stub cannot become an abstract member of an abstract class. */
export function abstractionObstacle(model: Model, { name, owner, declaration }: Stub): Refusal | undefined {
  const contract = ts.isClassDeclaration(owner) && contractOf(model, owner);
  if (!contract) return new Refusal("Only a class declaration can be abstract", owner);
  if (ts.canHaveDecorators(declaration) && ts.getDecorators(declaration))
    return new Refusal(`'${name}' has a decorator, which needs a body`, declaration);
  const own = declarationsIn(model, owner, name);
  const working = own.find((other) => functionOf(other) && !failureOfMember(model, other));
  if (working) return new Refusal(`The other accessor of '${name}' works, and both would have to be abstract`, working);

  if (!isAbstract(contract)) {
    const statics = owner.members.filter((member) => hasModifier(member, ts.SyntaxKind.StaticKeyword));
    const selves = statics
      .flatMap((member) => descendants(member, isThis))
      .filter(({ parent }) => ts.isNewExpression(parent));
    // Unlike `readsOf`, this also finds the class in what a dynamic import gives.
    const mentions = referencesToAny(model, aliasesOf(model, contract.name, owner), new Set([owner]));
    const use = [...mentions, ...selves].find((node) => ts.isBindingElement(node) || mayConstruct(wrapped(node)));
    if (use) {
      const isNew = ts.isNewExpression(use.parent) && use.parent.expression === use;
      return new Refusal(
        `${contract.name} is ${isNew ? "instantiated here" : "handed on here, and may be instantiated"}`,
        use,
      );
    }
  }
  const heir = subclassesOf(model, contract).find(
    (subclass) =>
      !isAbstract(subclass) &&
      ts.isClassLike(subclass.declaration) &&
      declarationsIn(model, subclass.declaration, name).includes(declaration),
  );
  if (heir) return new Refusal(`${heir.name} does not override '${name}'`, heir.declaration);
  const isEarly = (read: ts.Node): boolean => {
    const holder = ts.findAncestor(read, (node) => ts.isFunctionLike(node) || ts.isClassElement(node));
    return holder?.parent === owner && (ts.isConstructorDeclaration(holder) || ts.isPropertyDeclaration(holder));
  };
  const early = !ts.isMethodDeclaration(declaration) && readsOf(model, declaration).find(isEarly);
  if (early)
    return new Refusal(`'${name}' is read here while the object is made, which an abstract property forbids`, early);
  const viaSuper = readsOf(model, declaration).find(
    (read) => isAccess(read) && read.expression.kind === ts.SyntaxKind.SuperKeyword,
  );
  return viaSuper && new Refusal(`'${name}' is called through 'super' here`, viaSuper);
}

function mayConstruct(read: ts.Expression): boolean {
  const { parent } = read;
  const onlyNames =
    isAccess(parent) ||
    ts.isExpressionWithTypeArguments(parent) ||
    ts.isExportAssignment(parent) ||
    ts.isQualifiedName(parent) ||
    isBinary(parent, ts.SyntaxKind.InstanceOfKeyword);
  return !onlyNames;
}
