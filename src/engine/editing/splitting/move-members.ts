import ts from "typescript";
import {
  introduces,
  pendingCapabilities,
  type Breakdown,
  type Capability,
} from "../../analysis/capabilities/capabilities";
import {
  aliasParts,
  ancestryOf,
  contractNamedBy,
  heritageOf,
  membersOf,
  type TypeReference,
} from "../../reading/contracts/contracts";
import { Refusal } from "../../reading/program/refusal";
import type { ContractDeclaration } from "../../reading/syntax/file-index";
import { memberName } from "../../reading/syntax/names";
import { descendants } from "../../reading/syntax/nodes";
import { endWithComments } from "../edits/comments";
import type { Edit } from "../edits/edit";
import { changeHeritage } from "../edits/heritage";
import { rangesIn, removeElements } from "../edits/members";
import { styleOf } from "../edits/style";
import { movedLineOf, signatureLinesOf } from "../refactoring-steps/signatures";
import { TypeWriter, type BaseType, type MemberLine } from "../refactoring-steps/type-writer";

type TypeBody = ts.InterfaceDeclaration | ts.TypeLiteralNode;

/** Splits an interface or alias: its members move out, and its name stays as the combination. */
export function moveMembers(edit: Edit, breakdown: Breakdown): void {
  const { model } = edit;
  const { contract, capabilities, unused } = breakdown;
  const pending = pendingCapabilities(model, breakdown);
  const members = membersOf(model, contract);
  const first = members.get(pending[0]?.members.find((name) => members.get(name)?.own) ?? "")?.declarations[0];
  const declaringType = contract.declarations.find(
    (declaration) => first && bodiesOf(declaration).includes(first.parent as TypeBody),
  );
  if (!declaringType || ts.isClassLike(declaringType))
    throw new Refusal(`${contract.name} declares none of these members itself`, contract.declaration);
  const writer = new TypeWriter(edit, declaringType);
  const required = pending.filter(({ optional }) => !optional);

  let core = [writer.self(contract)];
  if (required.length > 0) {
    // The core cannot extend a base that has part of a capability, or every capability would inherit that part.
    const inCapability = (reference: TypeReference): boolean => {
      const base = contractNamedBy(model, reference);
      return (
        base !== undefined &&
        capabilities.some(
          ({ members: names, optional }) => !optional && names.some((name) => membersOf(model, base).has(name)),
        )
      );
    };
    const staying = heritageOf(declaringType)
      .filter(inCapability)
      .flatMap((reference) => contractNamedBy(model, reference) ?? []);
    const coreBases = heritageOf(declaringType).filter((reference) => !inCapability(reference));
    // `provider: this` fits a base's `provider: Provider` only in the whole contract.
    const narrowsToWhole = (name: string): boolean =>
      !introduces(model, contract, name) &&
      (members.get(name)?.declarations ?? []).some((member) => descendants(member, ts.isThisTypeNode).length > 0);
    const mover = new MemberMover(
      declaringType,
      contract.declarations,
      (name) =>
        unused.includes(name) || narrowsToWhole(name) || staying.some((base) => membersOf(model, base).has(name)),
    );

    const coreLines = mover.take(
      (name) => !capabilities.some((capability) => !capability.optional && capability.members.includes(name)),
    );
    const inherited = coreBases.map((reference): BaseType => ({ text: reference.getText(), sources: [reference] }));
    core = coreLines.length > 0 ? [writer.declare(breakdown.coreName, inherited, coreLines)] : inherited;
    const parts = required.flatMap((capability) => {
      if (capability.declared) return reuse(edit, mover, breakdown, capability, declaringType);
      const lines = mover.take((name) => capability.members.includes(name));
      return lines.length > 0 ? [writer.declare(capability.name, core, lines).text] : [];
    });
    const bringsCore = required.some(({ name, declared }) => !declared && parts.some((part) => part.startsWith(name)));
    writer.writeAbove();
    combine(edit, declaringType, mover, coreBases, bringsCore ? parts : [...core.map(({ text }) => text), ...parts]);
  }

  for (const { name, members: names } of pending.filter(({ optional }) => optional)) {
    writer.declare(
      name,
      core,
      names.flatMap((member) => members.get(member) ?? []).flatMap((member) => signatureLinesOf(edit, member)),
    );
  }
  writer.writeBelow();
}

function bodiesOf(declaration: ContractDeclaration): TypeBody[] {
  if (ts.isTypeAliasDeclaration(declaration)) return aliasParts(declaration).filter(ts.isTypeLiteralNode);
  return ts.isInterfaceDeclaration(declaration) ? [declaration] : [];
}

/** Takes members out of a contract with their comments, and records which have moved. */
class MemberMover {
  readonly bodies: readonly TypeBody[];
  readonly moved = new Set<ts.Node>();
  private readonly lines = new Map<ts.Node, MemberLine>();

  constructor(
    declaringType: ContractDeclaration,
    merged: readonly ContractDeclaration[],
    stays: (name: string) => boolean,
  ) {
    // Only merged declarations in the same scope resolve names alike.
    this.bodies = merged.filter((declaration) => declaration.parent === declaringType.parent).flatMap(bodiesOf);
    const owners = new Map<string, Set<ts.Node>>();
    for (const member of merged.flatMap(bodiesOf).flatMap((body) => body.members)) {
      const name = memberName(member) ?? "";
      owners.set(name, (owners.get(name) ?? new Set<ts.Node>()).add(member.parent));
    }
    const { semicolon } = styleOf(declaringType.getSourceFile());
    for (const source of this.bodies.flatMap((body) => body.members)) {
      const name = memberName(source) ?? "";
      // Overloads that are spread over merged declarations would change their order.
      if (stays(name) || owners.get(name)?.size !== 1) continue;
      const isUnterminated = endWithComments(source) === source.end && !/[;,]$/.test(source.getText());
      this.lines.set(source, movedLineOf(source, source.getText() + (isUnterminated ? semicolon : ""), true));
    }
  }

  take(wanted: (name: string, line: MemberLine) => boolean): MemberLine[] {
    const lines = [...this.lines.values()].filter(
      (line) => !this.moved.has(line.source) && wanted(memberName(line.source) ?? "", line),
    );
    for (const { source } of lines) this.moved.add(source);
    return lines;
  }
}

/** Extends an existing interface in place of a new one. Members whose types or comments differ from its own stay. */
function reuse(
  edit: Edit,
  mover: MemberMover,
  { contract }: Breakdown,
  { declared, members }: Capability,
  declaringType: ts.Node,
): string[] {
  const spelling = declared && edit.imports.spell(declared.declaration, declaringType, false);
  if (!declared || !spelling) return [];
  const bare = (text: string): string => text.replace(/[\s;,]/g, "");
  const twinsOf = (name: string): readonly ts.Node[] => membersOf(edit.model, declared).get(name)?.declarations ?? [];
  mover.take(
    (name, line) =>
      members.includes(name) &&
      twinsOf(name).length === 1 &&
      twinsOf(name).some((twin) => bare(twin.getText()) === bare(line.text)),
  );
  return ancestryOf(edit.model, contract).includes(declared) ? [] : [spelling.use()];
}

function combine(
  edit: Edit,
  declaringType: ts.InterfaceDeclaration | ts.TypeAliasDeclaration,
  mover: MemberMover,
  gone: readonly TypeReference[],
  parts: readonly string[],
): void {
  if (ts.isInterfaceDeclaration(declaringType)) {
    changeHeritage(edit, declaringType, gone, parts);
    for (const body of mover.bodies) removeElements(edit, body, mover.moved, true);
    return;
  }
  const { text } = declaringType.getSourceFile();
  const isEmptied = (part: ts.TypeNode): boolean => {
    if (!ts.isTypeLiteralNode(part) || !part.members.every((member) => mover.moved.has(member))) return false;
    const ranges = [...rangesIn(part, true).values()];
    return (
      (text.slice(part.getStart(), ranges[0]?.start) + text.slice(ranges.at(-1)?.end ?? part.end, part.end)).replace(
        /\s/g,
        "",
      ) === "{}"
    );
  };
  const all = aliasParts(declaringType);
  const kept = all.filter((part) => !isEmptied(part) && !gone.some((reference) => reference === part));
  let done = declaringType.type.getStart();
  for (const [index, part] of kept.entries()) {
    edit.replaceRange(
      declaringType.getSourceFile(),
      done,
      part.getStart(),
      index === 0 ? parts.map((name) => `${name} & `).join("") : " & ",
    );
    if (ts.isTypeLiteralNode(part)) removeElements(edit, part, mover.moved, true);
    done = part.end;
  }
  edit.replaceRange(
    declaringType.getSourceFile(),
    done,
    declaringType.type.end,
    kept.length === 0 ? parts.join(" & ") : "",
  );
}
