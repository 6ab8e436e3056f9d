import ts from "typescript";
import { groupBy, unique } from "../../collections";
import { commentsIn } from "../../edits/comments";
import { Covers } from "../../edits/covers";
import type { Edit } from "../../edits/edit";
import { rangesIn, type Body } from "../../edits/members";
import { commentLines } from "../../edits/statements";
import { indentOf, styleOf } from "../../edits/style";
import { nameAt, reindent, transplant } from "../../edits/transplant";
import { angled, typeParametersUsed } from "../../edits/type-parameters";
import { introduces } from "../../model/capabilities";
import { derivationOf, selfMentionsIn, type Derivation } from "../../model/derived-members";
import { allImplementersOf, contractsFulfilledBy, implementersOf } from "../../model/implementers";
import { checkNoHiddenUse, declarationsUnder, usesOf } from "../../model/member-family";
import type { Model } from "../../model/model";
import { Namer, splitPrefix } from "../../model/naming";
import { Refusal } from "../../model/refusal";
import { stubOf } from "../../model/stubs";
import { contractFor, interfacesIn, memberAt, ownedMember, type OwnedMember } from "../../model/subjects";
import { isExported } from "../../model/symbols";
import { isAccess, type Access } from "../../syntax/names";
import { contains, descendants, hasModifier } from "../../syntax/nodes";
import { wordsOf } from "../../wording";
import { reserved, statementAround } from "../retyping/guards";
import { deleteMembers } from "./delete-members";
import { declaredIn, move, relocate } from "./move";

interface Plan extends OwnedMember, Derivation {
  readonly signature: ts.MethodSignature | ts.MethodDeclaration;
  readonly declarations: readonly ts.Declaration[];
}

export const memberToFunction = move({
  id: "member-to-function",
  title: "Replace member with a function",
  target: "a contract's method that every implementer derives the same way from other members",
  subjectAt: (_model, node) => memberAt(node),
  subjectsIn: (model, file) =>
    interfacesIn(file)
      .filter((declaration) => implementersOf(model, contractFor(model, declaration)).length > 1)
      .flatMap(({ members }) => members.filter(ts.isMethodSignature)),
  plan(model, node): Plan {
    const owned = ownedMember(model, node);
    const { contract, home, member } = owned;
    const [signature, overload] = member.declarations;
    const isMethod = signature && (ts.isMethodSignature(signature) || ts.isMethodDeclaration(signature));
    if (
      !isMethod ||
      overload ||
      member.optional ||
      member.protected ||
      !signature.type ||
      home.getSourceFile().isDeclarationFile
    )
      throw new Refusal(`'${member.name}' is not a public, required method with one signature and a result type`, node);
    const derivation = derivationOf(model, contract, member.name);
    const declarations = declarationsUnder(model, contract, member.name);
    const rival = allImplementersOf(model, contract)
      .flatMap(({ node: owner }) => contractsFulfilledBy(model, owner))
      .find((other) => other !== contract && introduces(model, other, member.name));
    if (rival) throw new Refusal(`${rival.name} promises '${member.name}' too`, rival.declaration);
    if (descendants(signature, ts.isThisTypeNode).length > 0)
      throw new Refusal(`The type of '${member.name}' speaks of 'this'`, signature);
    checkNoHiddenUse(model, contract, member.name);
    callsOf(model, member.name, declarations);
    return { ...owned, ...derivation, signature, declarations };
  },
  write(start, plan) {
    const { contract, home, member } = plan;
    const wishes = [member.name, member.name + splitPrefix(contract.name)[1]].filter((wish) => !reserved.test(wish));
    const name = new Namer(start.model).take(wishes, home);
    const draft = start.step((edit) => declareFunction(edit, plan, name));
    return draft.step((edit) => {
      const declarations = plan.declarations.map((declaration) => relocate(draft, declaration));
      const fn = declaredIn(draft, home.getSourceFile(), name);
      const calls = callsOf(edit.model, member.name, declarations);
      // The calls of a chain all start at one position.
      for (const chain of groupBy(
        calls,
        ({ call }) => `${call.getSourceFile().fileName}:${call.getStart()}`,
      ).values()) {
        const opening = chain.map(
          ({ call }) =>
            `${nameAt(edit, fn, call, true, relocate(draft, home))}${angled(call.typeArguments?.map((type) => type.getText()) ?? [])}(`,
        );
        for (const { call, access } of chain) {
          edit.insert(call.getSourceFile(), call.getStart(), opening.join(""));
          const gap = /^\s/.test(call.getSourceFile().text.charAt(call.arguments.pos)) ? "," : ", ";
          edit.replaceRange(
            call.getSourceFile(),
            access.expression.end,
            call.arguments.pos,
            call.arguments.length > 0 ? gap : "",
          );
        }
      }
      deleteMembers(edit, declarations);
      if (isExported(start.model, home))
        edit.note(
          `${contract.name} is exported. Code outside the project must call ${name} in place of its '${member.name}'.`,
        );
    });
  },
});

function callsOf(
  model: Model,
  name: string,
  declarations: readonly ts.Node[],
): { call: ts.CallExpression; access: Access }[] {
  return usesOf(model, name, declarations)
    .filter((use) => !declarations.some((declaration) => contains(declaration, use)))
    .map((access) => {
      const call = access.parent;
      if (!isAccess(access) || !ts.isCallExpression(call) || call.expression !== access)
        throw new Refusal(`'${name}' is used here other than by a call`, access);
      const hasComment =
        commentsIn(call.getSourceFile(), { start: access.expression.end, end: call.arguments.pos }).length > 0;
      if (ts.isOptionalChain(call) || hasComment || access.expression.kind === ts.SyntaxKind.SuperKeyword)
        throw new Refusal(
          `This call of '${name}' has '?.', 'super' or a comment in it, which a function call cannot keep`,
          call,
        );
      return { call, access };
    });
}

function declareFunction(edit: Edit, { contract, home, signature, fn, needs, declarations }: Plan, name: string): void {
  const { model } = edit;
  const anchor = statementAround(home, home);
  const scope = anchor.parent;
  const { newline, indent, semicolon } = styleOf(home.getSourceFile());
  const taken = new Set(descendants(fn, ts.isIdentifier).map(({ text }) => text));
  const self =
    [wordsOf(contract.name).at(-1) ?? "", "self", "receiver"].find(
      (word) => word && !reserved.test(word) && !taken.has(word),
    ) ?? "$this";

  const all = home.typeParameters ?? [];
  const instance = { contract, args: all.map((parameter) => parameter.name.text) };
  const receiver = new Covers(model, edit.imports, scope, [instance]).cover(needs).write().join(" & ");
  const mentioned = all.filter((parameter) => new RegExp(`\\b${parameter.name.text}\\b`).test(receiver));
  const generics = [...(signature.typeParameters ?? []), ...typeParametersUsed(all, [...mentioned, signature, fn])];
  const moved = (node: ts.Node, within: ts.Node): string => {
    const changes = selfMentionsIn(fn)
      .filter((mention) => contains(node, mention))
      .map((mention) => ({ start: mention.getStart(), end: mention.end, text: self }));
    return transplant(edit, node, scope, { changes, within });
  };
  // The contract says what callers may pass, and the implementation what the parameters are called.
  const parameters = signature.parameters.map((promised, index) => {
    const own = fn.parameters[index];
    const label = own ? moved(own.name, fn) : `_${promised.name.getText()}`;
    const type = promised.type ? `: ${moved(promised.type, signature)}` : "";
    if (own?.initializer) return `${label}${type} = ${moved(own.initializer, fn)}`;
    return `${promised.dotDotDotToken ? "..." : ""}${label}${promised.questionToken ? "?" : ""}${type}`;
  });
  const extra = fn.parameters.slice(parameters.length).map((parameter) => moved(parameter, fn));
  const code = reindent(moved(fn.body, fn), indentOf(fn), indentOf(anchor));
  const body = ts.isBlock(fn.body)
    ? code
    : `{${newline}${indentOf(anchor)}${indent}return ${code}${semicolon}${newline}${indentOf(anchor)}}`;
  const comments = unique(
    declarations
      .filter((declaration) => !stubOf(model, declaration))
      .flatMap((declaration) => {
        const range = rangesIn(declaration.parent as Body).get(declaration);
        return range ? commentsIn(declaration.getSourceFile(), range) : [];
      }),
  );
  const head = `${isExported(model, home) ? "export " : ""}${hasModifier(fn, ts.SyntaxKind.AsyncKeyword) ? "async " : ""}function${fn.asteriskToken ? "*" : ""}`;
  const typeParameters = angled(generics.map((parameter) => moved(parameter, parameter).replace(/^((in|out) )+/, "")));
  const text = `${head} ${name}${typeParameters}(${[`${self}: ${receiver}`, ...parameters, ...extra].join(", ")})${signature.type ? `: ${moved(signature.type, signature)}` : ""} ${body}`;
  const said = text.replace(/\s+/g, " ");
  edit.insertBelow(
    anchor,
    commentLines(
      comments.filter((comment) => !said.includes(comment.replace(/\s+/g, " "))),
      anchor,
    ) + text.replace(/\r?\n/g, newline),
  );
}
