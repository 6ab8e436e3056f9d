import ts from "typescript";
import { commentsIn, endWithComments, startWithComments } from "../../edits/comments";
import type { Edit } from "../../edits/edit";
import { rangesIn } from "../../edits/members";
import { retire } from "../../edits/retire";
import { commentLines } from "../../edits/statements";
import { startsLine } from "../../edits/style";
import { nameAt, transplant } from "../../edits/transplant";
import { typeArgumentsText } from "../../edits/type-parameters";
import { callSignaturesOf } from "../../model/callables";
import { clientsOf } from "../../model/clients";
import {
  contractNamedBy,
  heritageOf,
  isClass,
  publicMembersOf,
  membersOf,
  subclassesOf,
  subtypesOf,
  type Contract,
  type Member,
} from "../../model/contracts";
import { allImplementersOf } from "../../model/implementers";
import { undeclaredImplementersOf } from "../../model/member-family";
import type { Model } from "../../model/model";
import { isAssignable } from "../../model/mutators";
import { Refusal } from "../../model/refusal";
import { checkUnmerged, contractFor, interfaceAt, interfacesIn } from "../../model/subjects";
import { isExported } from "../../model/symbols";
import { namesFor } from "../../model/type-mentions";
import { literalsGivenTo } from "../../model/weakening";
import { displayName, memberName } from "../../syntax/names";
import { contains, descendants } from "../../syntax/nodes";
import { move, relocate } from "./move";

export const inlineMirror = move({
  id: "inline-mirror",
  title: "Replace interface with its class",
  target: "an interface that only repeats its single implementer or abstract base",
  subjectAt: interfaceAt,
  subjectsIn: (_model, file) => interfacesIn(file),
  plan(model, declaration) {
    const contract = contractFor(model, declaration);
    checkUnmerged(contract);
    const mirrored = soleImplementer(model, contract);
    checkSameMembers(model, contract, mirrored);
    if (isExported(model, declaration) && !isExported(model, mirrored.declaration))
      throw new Refusal(
        `${mirrored.name} is not exported, so ${contract.name} is what keeps it hidden`,
        mirrored.declaration,
      );
    const decorated =
      model.program.getCompilerOptions().emitDecoratorMetadata && namesFor(model, contract).find(isDecorated);
    if (decorated) throw new Refusal("A class in this place would change the decorator metadata", decorated);
    return { declaration, mirrored };
  },
  write(start, { declaration, mirrored }) {
    const documented = start.step((edit) => moveComments(edit, declaration, mirrored));
    return retire(documented, declaration, (edit, use, mirror, draft) => {
      const target = relocate(draft, mirrored.declaration);
      if (!ts.isHeritageClause(use.parent)) return [nameAt(edit, target, use, false, mirror) + typeArgumentsText(use)];
      const values = new Map(
        mirror.typeParameters?.map(({ name }, index) => [
          name.text,
          use.typeArguments?.[index]?.getText() ?? name.text,
        ]),
      );
      return contains(target, use)
        ? heritageOf(mirror).map((base) => transplant(edit, base, use, { values, sibling: mirror }))
        : [];
    });
  },
});

function soleImplementer(model: Model, contract: Contract): Contract {
  const { name, declaration } = contract;
  const subtypes = subtypesOf(model, contract);
  const extender = subtypes.find((subtype) => !isClass(subtype));
  if (extender) throw new Refusal(`${extender.name} extends ${name}`, extender.declaration);
  const root = subtypes.find((subtype) => subclassesOf(model, subtype).length === subtypes.length - 1) ?? subtypes[0];
  if (!root || !ts.isClassDeclaration(root.declaration))
    throw new Refusal(`No class declaration implements ${name}`, declaration);
  const family = new Set<ts.Node>([root, ...subclassesOf(model, root)].map((member) => member.declaration));
  const [sample = ""] = publicMembersOf(model, contract).flatMap((member) => (member.optional ? [] : [member.name]));
  const others = [
    ...allImplementersOf(model, contract).map(({ node }) => node),
    ...clientsOf(model, contract).flatMap((client) => literalsGivenTo(model, client)),
    ...undeclaredImplementersOf(model, contract, sample),
  ];
  const other = others.find((node) => !family.has(node));
  if (other) throw new Refusal(`${displayName(other)} is a ${name} too`, other);
  const written = heritageOf(root.declaration).find((base) => contractNamedBy(model, base) === contract);
  const parameters = (type: Contract): string =>
    type.declaration.typeParameters?.map((parameter) => parameter.getText()).join() ?? "";
  const passed = written?.typeArguments?.map((type) => type.getText()).join() ?? "";
  if (
    parameters(root) !== parameters(contract) ||
    passed !== (declaration.typeParameters?.map((type) => type.name.text).join() ?? "")
  )
    throw new Refusal(`${root.name} and ${name} have different type parameters`, root.declaration);
  return root;
}

function checkSameMembers(model: Model, contract: Contract, mirrored: Contract): void {
  const promised = membersOf(model, contract);
  const extra = publicMembersOf(model, mirrored).find(({ name }) => !promised.has(name));
  if (extra)
    throw new Refusal(
      `${contract.name} hides '${extra.name}' of ${mirrored.name}, so it is more than a mirror`,
      extra.declarations[0] ?? mirrored.declaration,
    );
  for (const member of promised.values()) {
    const twin = membersOf(model, mirrored).get(member.name);
    if (!twin || !isRepeatedBy(model, member, twin))
      throw new Refusal(
        `'${member.name}' is not the same in ${mirrored.name}`,
        member.declarations[0] ?? contract.declaration,
      );
  }
}

function isRepeatedBy(model: Model, member: Member, twin: Member): boolean {
  const { checker } = model;
  const textOf = (type: ts.Type): string => checker.typeToString(type, undefined, ts.TypeFormatFlags.NoTruncation);
  const isSame = (a: ts.Type, b: ts.Type | undefined): boolean =>
    b !== undefined &&
    (textOf(a) === textOf(b) || (checker.isTypeAssignableTo(a, b) && checker.isTypeAssignableTo(b, a)));
  // Methods are assignable to each other even where one takes less, so their parameters are compared one by one.
  const typesIn = (own: Member): ts.Type[] =>
    [own.symbol, ...callSignaturesOf(model, own).flatMap(({ parameters }) => parameters)].map((symbol) =>
      checker.getTypeOfSymbol(symbol),
    );
  const [promised, given] = [typesIn(member), typesIn(twin)];
  return (
    (isAssignable(model, twin) || !isAssignable(model, member)) &&
    promised.length === given.length &&
    promised.every((type, index) => isSame(type, given[index]))
  );
}

function isDecorated(name: ts.Node): boolean {
  const owner = ts.findAncestor(name, (node) =>
    ts.isBlock(node) || ts.isHeritageClause(node) ? "quit" : ts.isClassLike(node),
  );
  return owner !== undefined && descendants(owner, ts.isDecorator).length > 0;
}

/** The interface's comments go above the same member of the class, unless that says the same already. */
function moveComments(edit: Edit, mirror: ts.InterfaceDeclaration, mirrored: Contract): void {
  const file = mirror.getSourceFile();
  const ranges = [...rangesIn(mirror)];
  const moved = new Map<ts.Node, string[]>();
  const add = (target: ts.Node, start: number, end: number): void => {
    const known = commentsIn(target.getSourceFile(), { start: target.pos, end: target.getStart() });
    moved.set(target, [
      ...(moved.get(target) ?? []),
      ...commentsIn(file, { start, end }).filter((text) => !known.includes(text)),
    ]);
  };
  add(mirrored.declaration, startWithComments(mirror), ranges[0]?.[1].start ?? mirror.end);
  for (const [member, { start, end }] of ranges) {
    const twin = membersOf(edit.model, mirrored)
      .get(memberName(member) ?? "")
      ?.declarations.find(({ parent }) => parent === mirrored.declaration);
    add(twin && startsLine(twin) ? twin : mirrored.declaration, start, end);
  }
  add(mirrored.declaration, ranges.at(-1)?.[1].end ?? mirror.end, endWithComments(mirror));
  for (const [target, comments] of moved)
    edit.insert(target.getSourceFile(), startWithComments(target), commentLines(comments, target));
}
