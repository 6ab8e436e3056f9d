import ts from "typescript";
import { introduces } from "../analysis/capabilities/capabilities";
import { Namer, splitPrefix } from "../analysis/topics/naming";
import { contractFor, interfacesIn, memberAt } from "../analysis/uses/declarations-at";
import { unique } from "../basics/collections";
import { relativePath } from "../basics/paths";
import { capitalize, list, wordsOf } from "../basics/wording";
import { commentsIn, textWithoutComments } from "../editing/edits/comments";
import { changeHeritage } from "../editing/edits/heritage";
import { memberRangeOf, removeElements } from "../editing/edits/members";
import { styleOf } from "../editing/edits/style";
import { nameAt } from "../editing/edits/transplant";
import { angled, typeParametersUsed } from "../editing/edits/type-parameters";
import { dependsOnThis } from "../editing/refactoring-steps/extraction";
import { checkPicks, Undecided } from "../editing/refactoring-steps/refusals";
import { declaredIn, relocate } from "../editing/refactoring-steps/relocation";
import { singleTarget } from "../editing/refactoring-steps/single-target";
import { typeArgumentsFor, typeKeyOf } from "../editing/refactoring-steps/type-keys";
import { TypeWriter } from "../editing/refactoring-steps/type-writer";
import { ancestryOf, contractOf, membersOf } from "../reading/contracts/contracts";
import type { Model } from "../reading/program/model";
import { spellingsInProject } from "../reading/program/references";
import { Refusal } from "../reading/program/refusal";
import { isExported } from "../reading/program/symbols";
import { spellingsOf } from "../reading/syntax/file-index";
import { memberName, qualifiedName } from "../reading/syntax/names";

type Signature = (ts.PropertySignature | ts.MethodSignature) & { readonly parent: ts.InterfaceDeclaration };

function isSignature(node: ts.Node | undefined): node is Signature {
  return (
    !!node && (ts.isPropertySignature(node) || ts.isMethodSignature(node)) && ts.isInterfaceDeclaration(node.parent)
  );
}

export const extractCommonMember = singleTarget({
  id: "extract-common-member",
  title: "Extract common member",
  target: "a member that unrelated interfaces each declare",
  manual: {
    details:
      "Moves the member into a new interface that the others extend. The same name and type are no proof of the same meaning, so the editor asks which interfaces to take. The CLI takes `--pick Stack`, as in the example, and by default those declared in the same scope as the target. A member with a comment of its own stays, to carry it.",
    example: `
export interface Queue {
  readonly count: number;
  take(): string;
}
export interface Stack {
  readonly count: number;
  pop(): string;
}
export interface Vote {
  readonly count: number;
  readonly party: string;
}
`,
    alone: true,
    target: "Queue.count",
    choices: { picked: ["Stack"] },
  },
  subjectAt: (_model, node) => [memberAt(node)].find(isSignature),
  subjectsIn: (model, file) =>
    interfacesIn(model, file)
      .flatMap(({ members }) => members.filter(isSignature))
      .filter((member) => {
        // Unasked, it takes three copies in one scope, since two may be a coincidence.
        const twins =
          spellingsOf(file, memberName(member) ?? "").length > 2 ? besides(member, twinsOf(model, member)) : [];
        return twins.length >= 2 && twins.every(({ pos }) => pos > member.pos);
      }),
  question: (model, member) => ({
    prompt: `In which interfaces does '${memberName(member)}' mean the same?`,
    options: [...labelled(model, twinsOf(model, member)).keys()],
  }),
  plan(model, member, { picked }) {
    const name = memberName(member) ?? "";
    if (!shapeOf(model, member))
      throw new Refusal(
        `'${name}' is overloaded, inherited or typed by another member, so it cannot be shared as it is`,
        member,
      );
    const twins = labelled(model, twinsOf(model, member));
    if (twins.size === 0) throw new Refusal(`No unrelated interface declares the same '${name}'`, member);
    checkPicks(picked ?? [], [...twins.keys()], member);
    const chosen = picked?.length
      ? picked.flatMap((label) => twins.get(label) ?? [])
      : besides(member, [...twins.values()]);
    if (chosen.length === 0)
      throw new Undecided(
        `The same name and type are no proof of the same meaning. Pick from ${list([...twins.keys()])}`,
        member,
      );
    return { member, copies: unique([member, ...chosen]) };
  },
  write(start, { member, copies }) {
    const file = member.getSourceFile();
    const [prefix] = splitPrefix(member.parent.name.text);
    const words = wordsOf(memberName(member) ?? "")
      .map(capitalize)
      .join("");
    const name = new Namer(start.model).take([`${prefix}Has${words}`, `${prefix}With${words}`], member);
    const draft = start.step((edit) => {
      const writer = new TypeWriter(edit, member.parent);
      const text = textWithoutComments(member).replace(/[;,]$/, "") + styleOf(file).semicolon;
      writer.declare(name, [], [{ source: member, text }]);
      writer.writeAbove();
    });
    const declared = typeParametersUsed(member.parent.typeParameters ?? [], [member]);
    return draft.step((edit) => {
      for (const earlier of copies) {
        const copy = relocate(draft, earlier);
        const args = typeArgumentsFor(declared, typeKeyOf(start.model, [member]), typeKeyOf(start.model, [earlier]));
        changeHeritage(
          edit,
          copy.parent,
          [],
          [nameAt(edit, declaredIn(draft, file, name), copy.parent) + angled(args)],
        );
        // A comment says what the member means in this interface, so its declaration stays to carry it.
        if (commentsIn(copy.getSourceFile(), memberRangeOf(copy)).length === 0)
          removeElements(edit, copy.parent, new Set([copy]));
      }
    });
  },
});

/** Undefined for a member that is overloaded or inherited. */
function shapeOf(model: Model, member: Signature): string | undefined {
  const name = memberName(member) ?? "";
  const contract = contractOf(model, member.parent);
  const isAlone =
    contract && introduces(model, contract, name) && membersOf(model, contract).get(name)?.declarations.length === 1;
  return isAlone && !dependsOnThis(member) ? typeKeyOf(model, [member]).key : undefined;
}

function twinsOf(model: Model, member: Signature): Signature[] {
  const shape = shapeOf(model, member);
  const own = contractFor(model, member.parent);
  return spellingsInProject(model, memberName(member) ?? "")
    .flatMap((spelling) => (isSignature(spelling.parent) && spelling.parent.name === spelling ? [spelling.parent] : []))
    .filter((twin) => shape && model.canEdit(twin) && !model.isInTest(twin) && shapeOf(model, twin) === shape)
    .filter((twin) => twin.parent.parent === member.parent.parent || isExported(model, member.parent))
    .filter((twin) => !ancestryOf(model, contractFor(model, twin.parent)).includes(own));
}

/** Without an answer from the user, only interfaces in the same scope are assumed to mean the same. */
function besides(member: Signature, twins: readonly Signature[]): Signature[] {
  return twins.filter((twin) => twin.parent.parent === member.parent.parent);
}

function labelled(model: Model, twins: readonly Signature[]): Map<string, Signature> {
  const names = twins.map(({ parent }) => qualifiedName(parent));
  return new Map(
    twins.map((twin) => {
      const name = qualifiedName(twin.parent);
      const isAmbiguous = names.indexOf(name) !== names.lastIndexOf(name);
      return [isAmbiguous ? `${relativePath(model.settings.root, twin.getSourceFile().fileName)}#${name}` : name, twin];
    }),
  );
}
