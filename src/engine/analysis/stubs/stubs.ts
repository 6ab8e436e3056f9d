import type ts from "typescript";
import { isAdapter } from "../../reading/contracts/adapters";
import { membersOf, type Contract } from "../../reading/contracts/contracts";
import {
  contractsFulfilledBy,
  elementsOf,
  nameOfMember,
  ownerOf,
  type ImplementerNode,
} from "../../reading/contracts/implementers";
import { aspects } from "../../reading/program/dependencies";
import { kept } from "../../reading/program/kept";
import { cached, type Model } from "../../reading/program/model";
import { isPrivate } from "../../reading/syntax/declarations";
import { isNamedValue, membersWrittenFor } from "../../reading/syntax/named-values";
import { memberName } from "../../reading/syntax/names";
import { candidatesIn } from "./candidates";
import { isDefault, replacesStatic } from "./defaults";
import { failureOfMember, wordingOf, type Failure } from "./failures";
import { isKindOfAnswer, isSharedAnswer, throwsResult } from "./own-answers";
import { isPlaceholder } from "./placeholders";
import { expectsFailure, failsOnPurpose, hasLastingCode, isWordedAsIntended } from "./purposeful-errors";
import { kindOf, says, type StubKind } from "./stub-kinds";

export interface Stub {
  readonly name: string;
  readonly declaration: ts.Declaration;
  readonly owner: ImplementerNode;
  readonly failure: Failure;
  readonly kind: StubKind;
  /** Its author says that it will be written, so it is no sign of a missing capability. */
  readonly planned: boolean;
  /** It is a `todo`, or a default that says as much. Such a stub shapes no capability. */
  readonly unfinished: boolean;
  /** The contracts that demand the member, nearest first. None for a base class's own default. */
  readonly contracts: readonly Contract[];
}

/** The stub that a member is, unless its words say that the error is what it is for. */
export const stubOf = cached((model, declaration: ts.Declaration): Stub | undefined => {
  const stub = stubOfAnyKind(model, declaration);
  return stub?.kind === "intended" ? undefined : stub;
});

/** Those of the kind `intended` are only shown. They shape no capability, and no edit removes them. */
export const stubOfAnyKind = cached((model, declaration: ts.Declaration): Stub | undefined => {
  const name = memberName(declaration);
  if (name === undefined || isPrivate(declaration)) return undefined;
  model.note(aspects.body(name));
  const mayFail = !model.owns(declaration) || candidatesIn(model, declaration.getSourceFile()).includes(declaration);
  return mayFail ? stubBehindFailure(model, declaration) : undefined;
});

const stubBehindFailure = kept((model, declaration: ts.Declaration): Stub | undefined => {
  const name = nameOfMember(model, declaration);
  model.note(aspects.body(memberName(declaration) ?? name));
  const owner = ownerOf(model, declaration);
  const failure = owner && failureOfMember(model, declaration);
  if (!failure || isAdapter(model, owner)) return undefined;

  const wording = wordingOf(model, failure);
  const explicit = Object.values(says).some((pattern) => pattern.test(wording));
  if (failsOnPurpose(model, declaration, failure, explicit)) return undefined;

  const contracts = contractsFulfilledBy(model, owner).filter((contract) => membersOf(model, contract).has(name));
  if (contracts.some((contract) => expectsFailure(model, contract, declaration))) return undefined;
  const isDemanded = contracts.length > 0 || replacesStatic(model, declaration);
  if (!isDemanded && !isDefault(model, declaration, wording, explicit)) return undefined;
  if (isPlaceholder(model, declaration, owner, contracts)) return undefined;
  if (!explicit && (throwsResult(model, failure) || isSharedAnswer(model, name, failure, contracts))) return undefined;
  const mayBeAnswer = !explicit && !hasLastingCode(wording) && isKindOfAnswer(model, name, failure, contracts);
  const kind =
    mayBeAnswer || isWordedAsIntended(model, declaration, owner, failure, explicit)
      ? "intended"
      : kindOf(model, declaration, wording, isDemanded);
  const isPlanned = says.planned.test(wording);
  const [planned, unfinished] = [kind === "todo" && isPlanned, kind === "todo" || (kind === "default" && isPlanned)];
  return { name, declaration, owner, failure, kind, contracts, planned, unfinished };
});

export function stubsIn(model: Model, file: ts.SourceFile): Stub[] {
  return stubsOfAnyKindIn(model, file).filter(({ kind }) => kind !== "intended");
}

export function stubsOfAnyKindIn(model: Model, file: ts.SourceFile): Stub[] {
  model.checkCancelled();
  return candidatesIn(model, file).flatMap((member) => stubOfAnyKind(model, member) ?? []);
}

export const ownStubsOf = cached((model, owner: ImplementerNode): Stub[] => {
  model.checkCancelled();
  const members = isNamedValue(owner) ? membersWrittenFor(owner) : elementsOf(owner);
  return members.flatMap((member) => stubOf(model, member) ?? []).filter((stub) => stub.owner === owner);
});
