import ts from "typescript";
import { breakdownsAround } from "../analysis/capabilities/families";
import { liesAbout } from "../analysis/capabilities/flag-lies";
import type { Flag } from "../analysis/flags/flags";
import { knownAt } from "../analysis/flags/known-at-use";
import { crashAround, type Crash } from "../analysis/flow/crashes";
import { stubOf, stubsIn, type Stub } from "../analysis/stubs/stubs";
import { usesOf } from "../analysis/support/member-family";
import { presenceTestsPassedBy } from "../analysis/uses/optional-calls";
import { unique } from "../basics/collections";
import { startWithComments } from "../editing/edits/comments";
import type { Edit } from "../editing/edits/edit";
import { indentOf } from "../editing/edits/lines";
import { keyText } from "../editing/edits/members";
import { styleOf } from "../editing/edits/style";
import { deleteMembers } from "../editing/refactoring-steps/delete-members";
import { joinLines, oneStatementBlock } from "../editing/refactoring-steps/layout";
import { refusalFrom } from "../editing/refactoring-steps/refusals";
import { singleTarget } from "../editing/refactoring-steps/single-target";
import { membersOf } from "../reading/contracts/contracts";
import {
  contractsFulfilledBy,
  declarationsIn,
  elementsOf,
  isImplementerNode,
  ownDeclarations,
  type ImplementerBody,
} from "../reading/contracts/implementers";
import type { Model } from "../reading/program/model";
import { Refusal } from "../reading/program/refusal";
import { functionOf, initializerOf } from "../reading/program/symbols";
import { hasModifier } from "../reading/syntax/declarations";
import { displayName, isAccess, memberName } from "../reading/syntax/names";
import { callOf, contains, descendants, soleExpression, unwrap } from "../reading/syntax/nodes";

type Correction = (edit: Edit) => void;

export const correctFlag = singleTarget<ts.Declaration, Correction>({
  id: "correct-flag",
  title: "Say no to callers that ask",
  target: "a flag that says yes over a stub, or the stub of an optional method",
  changes: ["answers", "stubs", "members"],
  manual: {
    details:
      "Makes a flag or a presence test say no where the member is a stub. It is the quick fix of `flag-mismatch` and of an `unsupported-call` behind such a flag, and changes what the program does: callers that check first take their other way. A flag that is written as `true` or `false` is inverted, also in a table of flags, and an inherited one is overridden. The stub of an optional method is deleted, unless something calls it on its own class.",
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
  subjectAt(model, cursor) {
    const place = cursor.parent as ts.Declaration | undefined;
    const crash = crashAround(model, cursor);
    return place && lies(model, place) ? place : crash && lieBehind(model, crash);
  },
  subjectsIn: (model, file) =>
    unique(stubsIn(model, file).map(({ owner }) => owner))
      .filter(isImplementerNode)
      .flatMap((owner) => [...elementsOf(owner), owner].filter((place) => lies(model, place))),
  plan: correctionOf,
  write: (draft, fix) => draft.step(fix),
});

function lies(model: Model, place: ts.Declaration): boolean {
  const stub = stubOf(model, place);
  return stub ? presenceTestsPassedBy(model, stub).length > 0 : lieAt(model, place) !== undefined;
}

/** The flag or stub that wrongly passes a check on the path to a crash. */
export function lieBehind(model: Model, { implementer, stub, path }: Crash): ts.Declaration | undefined {
  const use = path.at(-1)?.node;
  if (!stub || !use || !isAccess(use) || !isImplementerNode(implementer)) return undefined;
  const asked = knownAt(model, unwrap(use.expression)).answers.map(({ check }) => check.question.member);
  return [...asked, ...(callOf(use)?.questionDotToken ? [stub.name] : [])]
    .map((name) => ownDeclarations(implementer, name)[0] ?? implementer)
    .find((place) => lies(model, place));
}

/** `place` is the flag, or an implementer that inherits it. */
function lieAt(model: Model, place: ts.Node): { flag: Flag; owner: ImplementerBody; stub: Stub } | undefined {
  const owner = [place, place.parent].find((node) => node && isImplementerNode(node));
  if (!owner) return undefined;
  const breakdowns = contractsFulfilledBy(model, owner).flatMap((contract) => breakdownsAround(model, contract));
  return breakdowns.flatMap((breakdown) =>
    breakdown.capabilities.flatMap((capability) => {
      const { flag } = capability;
      if (!flag || (ownDeclarations(owner, flag.question.member)[0] ?? owner) !== place) return [];
      const lie = liesAbout(model, breakdown, capability).find(({ implementer }) => implementer.node === owner);
      return lie ? [{ flag, owner, stub: lie.stubs[0] }] : [];
    }),
  )[0];
}

export function canCorrect(model: Model, place: ts.Declaration | undefined): boolean {
  return place !== undefined && model.canEdit(place) && !refusalFrom(() => correctionOf(model, place));
}

function correctionOf(model: Model, place: ts.Declaration): Correction {
  const stub = stubOf(model, place);
  if (stub) return deletionOf(model, stub);
  const { flag, owner, stub: first } = lieAt(model, place) ?? {};
  if (!flag || !owner || !first) throw new Refusal(`'${displayName(place)}' is no flag that lies`, place);
  const { member, field } = flag.question;
  const [declaration, other] =
    field === undefined
      ? declarationsIn(model, owner, member)
      : descendants(owner, ts.isPropertyAssignment).filter((entry) => memberName(entry) === field);
  const fn = declaration && functionOf(declaration);
  const answer = fn ? soleExpression(fn) : declaration && initializerOf(declaration);
  if (!declaration || other || !answer || !/^(true|false)$/.test(answer.getText()))
    throw new Refusal(`The value of '${flag.name}' is not written as true or false`, place);
  const opposite = String(answer.kind !== ts.SyntaxKind.TrueKeyword);
  if (contains(owner, answer)) return (edit) => edit.replace(answer, opposite);

  const { type } = declaration as ts.PropertyDeclaration;
  const hasLiteralType = !type && hasModifier(declaration, ts.SyntaxKind.ReadonlyKeyword);
  const isOverridable = ts.isClassElement(declaration) && (!fn || (fn === declaration && fn.parameters.length === 0));
  if (!ts.isClassLike(owner) || !isOverridable || hasLiteralType || first.owner !== owner)
    throw new Refusal(`${displayName(owner)} cannot override '${flag.name}'`, declaration);
  return (edit) => override(edit, first.declaration, declaration, opposite);
}

/** Overrides a flag above the stub that it describes, in the form that it has in the base class. */
function override(edit: Edit, stub: ts.Declaration, flag: ts.ClassElement, value: string): void {
  const file = stub.getSourceFile();
  const { newline, semicolon } = styleOf(file);
  const has = (node: ts.Node, kind: ts.ModifierSyntaxKind, word: string): string =>
    hasModifier(node, kind) ? word : "";
  const start =
    has(stub, ts.SyntaxKind.OverrideKeyword, "override ") + has(flag, ts.SyntaxKind.ReadonlyKeyword, "readonly ");
  const name = keyText(file, displayName(flag));
  const lines = functionOf(flag)
    ? oneStatementBlock(file, `${ts.isGetAccessor(flag) ? "get " : ""}${name}(): boolean`, `return ${value}`)
    : [`${name} = ${value}${semicolon}`];
  const indent = indentOf(stub);
  edit.insert(file, startWithComments(stub), start + joinLines(file, lines, indent) + newline + newline + indent);
}

function deletionOf(model: Model, { name, declaration, contracts }: Stub): Correction {
  if (!isImplementerNode(declaration.parent)) throw new Refusal(`'${name}' stands in no class or literal`, declaration);
  const [use] = usesOf(model, name, [declaration]);
  if (use) throw new Refusal(`'${name}' is used here with no check`, use);
  const requirements = contracts.flatMap((contract) => membersOf(model, contract).get(name) ?? []);
  const demand = requirements.find(({ optional, declarations }) => !optional || declarations.some(functionOf));
  if (demand) throw new Refusal(`'${name}' is demanded or implemented here`, demand.declarations[0] ?? declaration);
  return (edit) => deleteMembers(edit, [declaration]);
}
