import ts from "typescript";
import type { Capability } from "../../analysis/capabilities/capabilities";
import type { Check } from "../../analysis/flags/checks";
import { guardsAsking, type Guard } from "../../analysis/flags/guards";
import { bindingOf } from "../../analysis/flow/flow";
import { canLoad, isOpenModule } from "../../analysis/proofs/loading";
import { Namer } from "../../analysis/topics/naming";
import { asksAbout, type CapabilityCheck } from "../../analysis/uses/capability-checks";
import { keepsValue } from "../../analysis/uses/narrowing";
import { testedMembersOf } from "../../analysis/uses/presence-checks";
import { Refusal } from "../../reading/program/refusal";
import { isExported, requiredMembersOf } from "../../reading/program/symbols";
import { spellingsOf } from "../../reading/syntax/file-index";
import { isBinary } from "../../reading/syntax/nodes";
import type { Edit } from "../edits/edit";
import type { Spelling } from "../edits/imports";
import { guardHelper } from "../refactoring-steps/capability-guard";
import { helperNameIdeas } from "../refactoring-steps/guard-text";
import { anchorAmong, placeHelpers, statementAround } from "../refactoring-steps/helper-placement";

/** An existing guard that can replace a check, and how to call it from there. */
export interface UsableGuard {
  readonly guard: Guard;
  readonly spelling: Spelling;
  /** The members that its argument must have. */
  readonly asks: readonly string[];
}

export function findGuard(edit: Edit, { capability, check, breakdown }: CapabilityCheck): UsableGuard | undefined {
  const { model } = edit;
  const { flag, members, declared } = capability;
  for (const guard of guardsAsking(model, (name) => (flag ? name === flag.question.member : members.includes(name)))) {
    const { checks, declaration, parameter } = guard;
    const reads = checks.every((own) => asksAbout(capability, own) && own.positive !== (flag?.negative ?? false));
    const answersAlike = flag
      ? checks.every((own) => !own.compares || keepsValue(model, own))
      : checks.length === testedMembersOf(model, breakdown, capability).length &&
        (asksKey(check) || !checks.some(asksKey));
    if (
      !answersAlike ||
      !reads ||
      !checks.some(({ question }) => question.key === check.question.key) ||
      !members.every((name) => guard.grants.has(name))
    )
      continue;
    const binding = bindingOf(declaration);
    const isFunction = binding && (ts.isFunctionDeclaration(binding) || ts.isVariableDeclaration(binding));
    if (!isFunction || !parameter || declaration.parameters.length > 1 || guard.predicate.assertsModifier) continue;
    if (model.isInTest(binding) && binding.getSourceFile() !== check.node.getSourceFile()) continue;

    const written = model.checker.getTypeAtLocation(parameter);
    const type = (model.checker.getBaseConstraintOfType(written) ?? written).getNonNullableType();
    const asks = [...requiredMembersOf(model, type)];
    // A guard whose parameter has the capability already would narrow nothing.
    const spelling =
      !members.some((name) => asks.includes(name)) &&
      edit.imports.spell(binding, check.node, true, declared?.declaration);
    if (spelling) return { guard, spelling, asks };
  }
  return undefined;
}

function asksKey({ node }: Check): boolean {
  return isBinary(node, ts.SyntaxKind.InKeyword);
}

/** Writes guards beside their capabilities, or in the checking file where importing one would change what runs. */
export function addGuards(edit: Edit, checks: readonly CapabilityCheck[]): void {
  const { model } = edit;
  const namer = new Namer(model);
  const written = new Map<Capability, Map<ts.SourceFile, string>>();
  const ordered = [...checks].sort(
    (a, b) => a.breakdown.capabilities.indexOf(a.capability) - b.breakdown.capabilities.indexOf(b.capability),
  );
  for (const found of ordered) {
    const { capability, check, breakdown } = found;
    const { declared } = capability;
    if (!declared)
      throw new Refusal(
        `${breakdown.contract.name} cannot be split, so there is no type to narrow to`,
        breakdown.contract.declaration,
      );
    const declaringFile = declared.declaration.getSourceFile();
    const file = check.node.getSourceFile();
    const isPublic = isExported(model, declared.declaration) && !isOpenModule(model, declaringFile);
    const shared =
      model.canEdit(declaringFile) &&
      (declaringFile === file || (isPublic && !declaringFile.isDeclarationFile && canLoad(model, file, declaringFile)));
    const names = written.get(capability) ?? new Map<ts.SourceFile, string>();
    written.set(capability, names);
    if (names.has(shared ? declaringFile : file)) continue;

    const idea = helperNameIdeas(capability.name).guard;
    // A file that cannot import the guard gets a copy of its own, under the same name.
    const isCopy = !shared && spellingsOf(file, idea).length === 0 && spellingsOf(declaringFile, idea).length > 0;
    const name =
      [...names.values()][0] ?? (isCopy ? idea : namer.take([idea, `${idea}${breakdown.contract.name}`], check.node));
    names.set(shared ? declaringFile : file, name);
    const beside = [breakdown.contract, ...breakdown.capabilities.flatMap((other) => other.declared ?? [])].map(
      (contract) => contract.declaration,
    );
    const anchor =
      (shared && anchorAmong(beside, declaringFile, declared.declaration)) ||
      statementAround(check.node, declared.declaration);
    placeHelpers(edit, [guardHelper(edit, found, declared, name, shared && isPublic)], {
      anchor,
      capability: declared.declaration,
    });
  }
}

/**
 * Where the value's type has the capability already, the compiler narrows it to `never` in the guard's `else` branch.
 * Adding the flag's value to the guard's type prevents that.
 */
export function keepElseBranch(edit: Edit, { guard }: UsableGuard, { capability, check }: CapabilityCheck): void {
  const { flag } = capability;
  const type = guard.predicate.type;
  if (!flag || !type || (ts.isIntersectionTypeNode(type) && type.types.some(ts.isTypeLiteralNode))) return;
  const { member, called, field, operand } = flag.question;
  if (operand || !edit.model.canEdit(type)) {
    throw new Refusal(
      `'${check.subject.getText()}' has to keep its type, and would be 'never' where the guard says no`,
      check.node,
    );
  }
  const answer = field === undefined ? `${!flag.negative}` : `{ readonly ${field}: ${!flag.negative} }`;
  edit.insertAfter(type, ` & { ${called ? `${member}()` : `readonly ${member}`}: ${answer} }`);
}
