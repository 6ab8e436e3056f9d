import ts from "typescript";
import { isAdapter } from "../contracts/adapters";
import { contractOf, makesPromises, membersOf, type Contract } from "../contracts/contracts";
import {
  contractsFulfilledBy,
  elementsOf,
  isImplementerNode,
  overridesOf,
  type ImplementerNode,
} from "../contracts/implementers";
import { aspects } from "../program/basis";
import { kept } from "../program/kept";
import { cached, type Model } from "../program/model";
import { readsOf } from "../program/references";
import { functionOf } from "../program/symbols";
import { memberName } from "../syntax/names";
import { hasModifier, isPrivate, isThis } from "../syntax/nodes";
import { candidatesIn } from "./candidates";
import { failureOfMember, wordingOf, type Failure } from "./failures";
import { isPlaceholder } from "./placeholders";
import { expectsFailure, failsOnPurpose, promisesToFail } from "./purposeful-errors";
import { kindOf, says, type StubKind } from "./stub-kinds";

export interface Stub {
  readonly name: string;
  readonly declaration: ts.Declaration;
  readonly owner: ImplementerNode;
  readonly failure: Failure;
  readonly kind: StubKind;
  /** Its author says that it will be written, so it is no sign of a missing capability. */
  readonly planned: boolean;
  /** The contracts that demand the member, nearest first. None for a base class's own default. */
  readonly contracts: readonly Contract[];
}

export const stubOf = cached((model, declaration: ts.Declaration): Stub | undefined => {
  const owner = declaration.parent;
  const name = memberName(declaration);
  if (!isImplementerNode(owner) || name === undefined) return undefined;
  if (isPrivate(declaration) || hasModifier(declaration, ts.SyntaxKind.StaticKeyword)) return undefined;
  model.note(aspects.body(name));
  const mayFail = !model.owns(declaration) || candidatesIn(model, declaration.getSourceFile()).includes(declaration);
  return mayFail ? stubBehindFailure(model, declaration) : undefined;
});

const stubBehindFailure = kept((model, declaration: ts.Declaration): Stub | undefined => {
  const [owner, name] = [declaration.parent as ImplementerNode, memberName(declaration) ?? ""];
  model.note(aspects.body(name));
  const failure = failureOfMember(model, declaration);
  if (!failure || isAdapter(model, owner)) return undefined;

  const wording = wordingOf(model, failure);
  const explicit = Object.values(says).some((pattern) => pattern.test(wording));
  if (failsOnPurpose(model, declaration, failure, explicit)) return undefined;

  const contracts = contractsFulfilledBy(model, owner).filter((contract) => membersOf(model, contract).has(name));
  if (contracts.some((contract) => expectsFailure(model, contract, declaration))) return undefined;
  if (contracts.length === 0 && !isDefault(model, declaration, explicit)) return undefined;
  if (isPlaceholder(model, declaration, owner, contracts, wording)) return undefined;
  const kind = kindOf(model, declaration, wording, contracts.length > 0);
  return { name, declaration, owner, failure, kind, contracts, planned: kind === "todo" && says.planned.test(wording) };
});

export function stubsIn(model: Model, file: ts.SourceFile): Stub[] {
  model.checkCancelled();
  return candidatesIn(model, file).flatMap((member) => stubOf(model, member) ?? []);
}

export const ownStubsOf = cached((model, owner: ImplementerNode): Stub[] => {
  model.checkCancelled();
  return elementsOf(owner).flatMap((element) => stubOf(model, element) ?? []);
});

/** Whether a throwing member that no contract demands is there for subclasses to replace, rather than a throw helper. */
function isDefault(model: Model, declaration: ts.Declaration, explicit: boolean): boolean {
  const base = ts.isClassLike(declaration.parent) && contractOf(model, declaration.parent);
  if (!base || !makesPromises(model, base)) return false;
  if (overridesOf(model, declaration).some((override) => !failureOfMember(model, override))) return true;
  if (promisesToFail(declaration)) return false;
  const type = functionOf(declaration)?.type;
  if (type && type.kind !== ts.SyntaxKind.VoidKeyword) return true;
  const calledByOwnClass = readsOf(model, declaration).some(
    (read) => ts.isPropertyAccessExpression(read) && isThis(read.expression),
  );
  const namedAsHelper = /^_*(throw|fail|raise|unsupported|not[A-Z]|error)/.test(memberName(declaration) ?? "");
  return !namedAsHelper && (explicit || !calledByOwnClass);
}
