import ts from "typescript";
import { usesOfClass } from "../../analysis/proofs/calls";
import { Obstacle } from "../../analysis/proofs/obstacle";
import { failureOfMember } from "../../analysis/stubs/failures";
import { stubOf, type Stub } from "../../analysis/stubs/stubs";
import { contractOf, isAbstract, subclassesOf } from "../../reading/contracts/contracts";
import { declarationsIn, overridesOf } from "../../reading/contracts/implementers";
import type { Model } from "../../reading/program/model";
import { readsOf } from "../../reading/program/references";
import { functionOf } from "../../reading/program/symbols";
import { isAccess } from "../../reading/syntax/names";

/** Why a stub cannot become an abstract member of an abstract class. */
export function abstractionObstacle(model: Model, { name, owner, declaration }: Stub): Obstacle | undefined {
  const contract = ts.isClassDeclaration(owner) && contractOf(model, owner);
  if (!contract) return new Obstacle("subclass", "Only a class declaration can be abstract", owner);
  if (ts.canHaveDecorators(declaration) && ts.getDecorators(declaration))
    return new Obstacle("subclass", `'${name}' has a decorator, which needs a body`, declaration);
  const own = declarationsIn(model, owner, name);
  const working = own.find((other) => functionOf(other) && !failureOfMember(model, other));
  if (working)
    return new Obstacle(
      "subclass",
      `The other accessor of '${name}' works, and both would have to be abstract`,
      working,
    );

  if (!isAbstract(contract)) {
    const { made, handed } = usesOfClass(model, owner);
    const [use] = [...made, ...handed];
    if (use)
      return new Obstacle(
        "subclass",
        `${contract.name} is ${made[0] ? "instantiated here" : "handed on here, and may be instantiated"}`,
        use,
      );
  }

  const inheriting = subclassesOf(model, contract).find(
    (subclass) =>
      !isAbstract(subclass) &&
      ts.isClassLike(subclass.declaration) &&
      declarationsIn(model, subclass.declaration, name).includes(declaration),
  );
  if (inheriting)
    return new Obstacle("subclass", `${inheriting.name} does not override '${name}'`, inheriting.declaration);
  const isEarly = (read: ts.Node): boolean => {
    const container = ts.findAncestor(read, (node) => ts.isFunctionLike(node) || ts.isClassElement(node));
    return (
      container?.parent === owner && (ts.isConstructorDeclaration(container) || ts.isPropertyDeclaration(container))
    );
  };
  const early = !ts.isMethodDeclaration(declaration) && readsOf(model, declaration).find(isEarly);
  if (early)
    return new Obstacle(
      "subclass",
      `'${name}' is read here while the object is made, which an abstract property forbids`,
      early,
    );
  const viaSuper = readsOf(model, declaration).find(
    (read) => isAccess(read) && read.expression.kind === ts.SyntaxKind.SuperKeyword,
  );
  return viaSuper && new Obstacle("subclass", `'${name}' is called through 'super' here`, viaSuper);
}

/** Whether a base class's default should be abstract: every concrete subclass overrides it, or its error says to. */
export function belongsAbstract(model: Model, stub: Stub): boolean {
  const overrides = overridesOf(model, stub.declaration);
  if (overrides.some((one) => stubOf(model, one))) return false;
  return stub.kind === "abstract" || (overrides.length > 0 && !stub.planned && !abstractionObstacle(model, stub));
}
