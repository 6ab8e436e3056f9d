import ts from "typescript";
import { list } from "../../basics/wording";
import { keyText } from "../../editing/edits/members";
import { nameAt } from "../../editing/edits/transplant";
import { angled, typeParameterNames } from "../../editing/edits/type-parameters";
import { access } from "../../editing/refactoring-steps/flag-text";
import { exportsUncalled } from "../../editing/refactoring-steps/helper-placement";
import { callSignaturesOf, isCallable } from "../../reading/contracts/callables";
import { membersOf, publicMembersOf, type Contract } from "../../reading/contracts/contracts";
import type { Model } from "../../reading/program/model";
import { Refusal } from "../../reading/program/refusal";
import { adapterName, forwardProperty, source, type Adapter } from "./adapter";
import { findType } from "./find-type";
import { candidatesFor, isShapedLike } from "./fitting";

/** `from` is a type as it would be written, such as `Array<string>`. Each pick is `member=theirs`. */
export function adapterFrom(model: Model, capability: Contract, from: string, picked: readonly string[]): Adapter {
  const { declaration } = capability;
  const { foreign, written, anchor } = findType(model, capability, from);
  const own = typeParameterNames(declaration);
  const theirs = foreign.declaration.typeParameters ?? [];
  const args = written ?? own.slice(0, theirs.length);
  if (args.length > theirs.length || theirs.slice(args.length).some((parameter) => !parameter.default))
    throw new Refusal(
      `Say what the type arguments of ${foreign.name} are: ${foreign.name}${angled(typeParameterNames(foreign.declaration))}`,
      declaration,
    );
  const values = new Map(
    theirs.map((parameter, index) => [parameter.name.text, args[index] ?? parameter.default?.getText() ?? ""]),
  );
  const pairs = new Map(
    picked.map((pick) => pick.split("=") as [string, string?]).map(([mine, other = ""]) => [mine, other]),
  );
  for (const [mine, other] of pairs) {
    if (!membersOf(model, capability).has(mine) || !membersOf(model, foreign).has(other))
      throw new Refusal(
        `A pick must be a member of ${capability.name}, '=' and a member of ${foreign.name}`,
        declaration,
      );
  }

  const file = anchor.getSourceFile();
  const properties = publicMembersOf(model, capability).flatMap((member): string[][] => {
    const candidates = candidatesFor(model, capability, member, { contract: foreign, values });
    const free = candidates.filter((name) => name === member.name || ![...pairs.values()].includes(name));
    const match = pairs.get(member.name) ?? (free.length === 1 ? free[0] : undefined);
    if (match === undefined && member.optional) return [];
    const at = member.declarations[0] ?? declaration;
    if (match === undefined) {
      const found = free.length > 0 ? `${list(free)} all fit` : `No member of ${foreign.name} fits`;
      throw new Refusal(`${found} '${member.name}'. Choose with --pick ${member.name}=${free[0] ?? "<member>"}`, at);
    }
    const chosen = membersOf(model, foreign).get(match);
    if (chosen && !candidates.includes(match) && !isShapedLike(model, member, chosen))
      throw new Refusal(`'${match}' of ${foreign.name} does not fit '${member.name}'`, at);
    if (!isCallable(model, member)) return forwardProperty(model, file, member, match);
    const names = (callSignaturesOf(model, member)[0]?.getDeclaration().parameters ?? []).map(
      ({ name, dotDotDotToken }, index) =>
        (dotDotDotToken ? "..." : "") +
        (ts.isIdentifier(name) && name.text !== source ? name.text : `argument${index + 1}`),
    );
    return [
      [`${keyText(file, member.name)}: (${names.join(", ")}) => ${access(file, source, match)}(${names.join(", ")})`],
    ];
  });
  return {
    name: adapterName(foreign, capability),
    anchor,
    exported: exportsUncalled(model, declaration),
    typeParameters: declaration.typeParameters ?? [],
    properties,
    types: (edit) => [
      nameAt(edit, foreign.declaration, anchor.parent) + angled(args),
      nameAt(edit, declaration, anchor.parent) + angled(own),
    ],
  };
}
