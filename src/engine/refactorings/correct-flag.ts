import ts from "typescript";
import { breakdownsAround } from "../capabilities/families";
import { liesAbout } from "../capabilities/flag-lies";
import { isPlain } from "../capabilities/flag-topics";
import { membersOf } from "../contracts/contracts";
import { contractsFulfilledBy, elementsOf, isImplementerNode } from "../contracts/implementers";
import type { Model } from "../program/model";
import { Refusal } from "../program/refusal";
import { functionOf, initializerOf } from "../program/symbols";
import { deleteMembers } from "../refactoring-steps/delete-members";
import { singleTarget } from "../refactoring-steps/single-target";
import { stubOf, stubsIn, type Stub } from "../stubs/stubs";
import { usesOf } from "../support/member-family";
import { displayName, memberName } from "../syntax/names";
import { soleExpression } from "../syntax/nodes";
import { presenceTestsPassedBy } from "../uses/optional-calls";

/** The constant that is turned round, or the stub that goes. */
type Correction = { readonly answer: ts.Expression } | { readonly stub: Stub };

export const correctFlag = singleTarget<ts.Declaration, Correction>({
  id: "correct-flag",
  title: "Say no to callers that ask",
  target: "a flag that says yes over a stub, or the stub of an optional method",
  changes: ["answers", "stubs"],
  manual: {
    details:
      "It is the quick fix of `flag-mismatch`, and changes what the program does: callers that check first take their other way. A flag that is written as `true` or `false` is turned round. The stub of an optional method is deleted, unless something calls it on its own class.",
    example: `
export const socket: Stream = {
  ‸canSeek: true,
  read: () => 1,
  seek() {
    throw new Error("A socket has no position");
  },
};
`,
  },
  subjectAt(model, { parent: member }) {
    const isMember = member?.parent && isImplementerNode(member.parent);
    return isMember && lies(model, member as ts.Declaration) ? (member as ts.Declaration) : undefined;
  },
  subjectsIn: (model, file) =>
    [...new Set(stubsIn(model, file).map(({ owner }) => owner))].flatMap(elementsOf).filter((one) => lies(model, one)),
  plan: correctionOf,
  write: (draft, plan) =>
    draft.step((edit) =>
      "stub" in plan
        ? deleteMembers(edit, [plan.stub.declaration])
        : edit.replace(plan.answer, String(plan.answer.kind !== ts.SyntaxKind.TrueKeyword)),
    ),
});

function lies(model: Model, member: ts.Declaration): boolean {
  const stub = stubOf(model, member);
  if (stub) return presenceTestsPassedBy(model, stub).length > 0;
  const owner = member.parent;
  const breakdowns = (isImplementerNode(owner) ? contractsFulfilledBy(model, owner) : []).flatMap((contract) =>
    breakdownsAround(model, contract),
  );
  return breakdowns.some((breakdown) =>
    breakdown.capabilities.some(
      (one) =>
        one.flag &&
        isPlain(one.flag) &&
        one.flag.question.member === memberName(member) &&
        liesAbout(model, breakdown, one).some(({ implementer }) => implementer.node === owner),
    ),
  );
}

export function correctionOf(model: Model, member: ts.Declaration): Correction {
  const name = displayName(member);
  if (!isImplementerNode(member.parent) || !lies(model, member))
    throw new Refusal(`'${name}' is no plain flag that lies`, member);
  const stub = stubOf(model, member);
  if (!stub) {
    const fn = functionOf(member);
    const answer = fn ? soleExpression(fn) : initializerOf(member);
    if (answer && /^(true|false)$/.test(answer.getText())) return { answer };
    throw new Refusal(`The value of '${name}' is not written as true or false`, member);
  }
  const [use] = usesOf(model, stub.name, [member]);
  if (use) throw new Refusal(`'${name}' is used here with no check`, use);
  const promises = stub.contracts.flatMap((contract) => membersOf(model, contract).get(stub.name) ?? []);
  const demand = promises.find(({ optional, declarations }) => !optional || declarations.some(functionOf));
  if (demand) throw new Refusal(`'${name}' is demanded or implemented here`, demand.declarations[0] ?? member);
  return { stub };
}
