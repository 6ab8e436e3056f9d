import ts from "typescript";
import type { DroppingWrapper } from "../../analysis/uses/drops";
import type { MemberGuard } from "../../analysis/uses/guarded-members";
import { singularOf } from "../../basics/english";
import type { Edit } from "../../editing/edits/edit";
import { inheritedInstancesOf, type Instance } from "../../editing/edits/instances";
import { keyText } from "../../editing/edits/members";
import { quote, styleOf } from "../../editing/edits/style";
import { nameAt, transplant } from "../../editing/edits/transplant";
import { angled } from "../../editing/edits/type-parameters";
import { access } from "../../editing/refactoring-steps/flag-text";
import { block, endingWith } from "../../editing/refactoring-steps/layout";
import { callSignaturesOf } from "../../reading/contracts/callables";
import { isMethod, type Member } from "../../reading/contracts/contracts";
import { Refusal } from "../../reading/program/refusal";
import { lastName } from "../../reading/syntax/names";
import { valueParameters } from "../../reading/syntax/nodes";
import { mayBeMissing } from "./plan";

/** Writes, as lines, the forms in which a wrapper can forward one member of its inner value. */
export class MemberText {
  private readonly file: ts.SourceFile;
  private readonly inner: string;
  private readonly key: string;
  private readonly isClass: boolean;

  constructor(
    private readonly edit: Edit,
    private readonly wrapper: DroppingWrapper,
    private readonly member: Member,
    private readonly guard?: MemberGuard,
  ) {
    this.file = wrapper.node.getSourceFile();
    this.inner = wrapper.inner.getText();
    this.key = keyText(this.file, member.name);
    this.isClass = ts.isClassLike(wrapper.node);
  }

  /** `modifiers` are those of the member that it replaces. */
  method(modifiers = this.override()): string[] {
    const { names, head } = this.signature();
    const { isAsync, statements } = this.calls(names);
    return block(this.file, [`${modifiers}${isAsync ? "async " : ""}${this.key}${head}`], statements);
  }

  arrow(): string[] {
    const { names, head } = this.signature();
    const { isAsync, statements } = this.calls(names);
    return block(this.file, [`${isAsync ? "async " : ""}${head} =>`], statements);
  }

  getter(): string[] {
    const { semicolon } = styleOf(this.file);
    const head = `${this.override()}get ${this.key}()${this.isClass ? `: ${this.type()}${this.guard ? " | undefined" : ""}` : ""}`;
    if (this.guard)
      return block(this.file, [head], [`return ${this.presence()} ? ${this.value(false)} : undefined${semicolon}`]);
    if (!this.wrapper.isComposite) return block(this.file, [head], [`return ${this.value(true)}${semicolon}`]);
    const { isAsync, statements } = this.calls("...args");
    const element = this.elementName("args");
    return block(
      this.file,
      [head],
      [
        `if (!${this.elements()}.every((${element}) => ${access(this.file, element, this.member.name)})) return undefined${semicolon}`,
        ...endingWith(block(this.file, [`return ${isAsync ? "async " : ""}(...args) =>`], statements), semicolon),
      ],
    );
  }

  /** The field that a constructor sets. A class that inherits an optional method's signature needs none. */
  field(): string[] {
    const { member, edit, file } = this;
    if (this.isInherited() && member.declarations.some(ts.isMethodDeclaration)) return [];
    const {
      useDefineForClassFields,
      target = ts.ScriptTarget.Latest,
      exactOptionalPropertyTypes,
    } = edit.model.program.getCompilerOptions();
    // Without `declare`, the field would be there for `in` to find, holding `undefined`.
    const prefix = (useDefineForClassFields ?? target >= ts.ScriptTarget.ES2022) ? "declare " : this.override();
    const type = exactOptionalPropertyTypes && member.optional ? `NonNullable<${this.type()}>` : this.type();
    return [
      `${prefix}readonly ${this.key}${member.optional || this.guard ? "?" : ""}: ${type}${styleOf(file).semicolon}`,
    ];
  }

  assignment(): string {
    const set = `${access(this.file, "this", this.member.name)} = ${this.value(false)}${styleOf(this.file).semicolon}`;
    return this.member.optional || this.guard ? `if (${this.presence()}) ${set}` : set;
  }

  spread(): string[] {
    const property = `${this.key}: ${this.value(false)}`;
    return [this.member.optional || this.guard ? `...(${this.presence()} && { ${property} })` : property];
  }

  private read(receiver = this.inner, mayBeAbsent = mayBeMissing(this.edit.model, this.wrapper.inner)): string {
    const rest = access(this.file, "", this.member.name);
    return receiver + (mayBeAbsent ? `?.${rest.replace(/^\./, "")}` : rest);
  }

  private presence(): string {
    if (this.guard) return `${nameAt(this.edit, this.guard.declaration, this.wrapper.node, true)}(${this.inner})`;
    return isMethod(this.edit.model, this.member) ? this.read() : `${this.read()} !== undefined`;
  }

  private value(mayBeAbsent: boolean): string {
    const read = mayBeAbsent ? this.read() : this.read(this.inner, false);
    return isMethod(this.edit.model, this.member) ? `${read}${mayBeAbsent ? "?" : ""}.bind(${this.inner})` : read;
  }

  private calls(args: string): { isAsync: boolean; statements: string[] } {
    const { model } = this.edit;
    const { semicolon } = styleOf(this.file);
    const { isComposite, inner } = this.wrapper;
    const result = callSignaturesOf(model, this.member)[0]?.getReturnType();
    const returnsPromise = result !== undefined && model.checker.getAwaitedType(result) !== result;
    const invoke = `${this.member.optional ? "?." : ""}(${args})`;
    if (!isComposite) {
      const isAsync = returnsPromise && (this.member.optional || mayBeMissing(model, inner));
      const isVoid = !!result && (result.flags & ts.TypeFlags.Void) !== 0;
      return { isAsync, statements: [`${isVoid ? "" : "return "}${this.read()}${invoke}${semicolon}`] };
    }
    const element = this.elementName(args);
    const call = this.read(element, false) + invoke;
    const inParallel =
      returnsPromise && this.wrapper.forwards.some(({ member }) => /Promise\.all/.test(member.getText()));
    const statement = inParallel
      ? `await Promise.all(${this.elements()}.map((${element}) => ${call}))`
      : `for (const ${element} of ${this.inner}) ${returnsPromise ? "await " : ""}${call}`;
    return { isAsync: returnsPromise, statements: [statement + semicolon] };
  }

  private elements(): string {
    const { checker } = this.edit.model;
    return checker.isArrayLikeType(checker.getTypeAtLocation(this.wrapper.inner)) ? this.inner : `[...${this.inner}]`;
  }

  /** What the wrapper's other members call an element, unless a parameter has that name. */
  private elementName(args: string): string {
    const { receiver, inner } = this.wrapper;
    const ideas = [lastName(receiver)?.text ?? "", singularOf(lastName(inner)?.text ?? ""), "element"];
    return ideas.find((idea) => /^\w+$/.test(idea) && ![...args.split(/\W+/), this.inner].includes(idea)) ?? "each";
  }

  /** The contract's signature, with types only in a class, and the arguments that pass its parameters on. */
  private signature(): { names: string; head: string } {
    const { edit, wrapper, member } = this;
    const declaration = callSignaturesOf(edit.model, member)[0]?.declaration;
    if (!declaration || ts.isJSDocSignature(declaration))
      throw new Refusal(`The signature of '${member.name}' is not written down anywhere`, wrapper.node);
    const values = this.isClass ? this.typeArgumentsOver(declaration) : undefined;
    const textOf = (node: ts.Node): string =>
      transplant(edit, node, wrapper.node, { values, within: declaration, sibling: wrapper.contract.declaration });
    const parameters = valueParameters(declaration).map((parameter, index) => {
      const own = ts.isIdentifier(parameter.name)
        ? parameter.name.text.replace(/^_(?=\p{L})/u, "")
        : `argument${index + 1}`;
      const name = (parameter.dotDotDotToken ? "..." : "") + (own === this.inner ? `${own}Argument` : own);
      const { checker } = edit.model;
      const inferred = (): string => checker.typeToString(checker.getTypeAtLocation(parameter));
      const mark = parameter.questionToken || parameter.initializer ? "?" : "";
      return {
        name,
        typed: this.isClass ? `${name}${mark}: ${parameter.type ? textOf(parameter.type) : inferred()}` : name,
      };
    });
    const generics = this.isClass ? angled(declaration.typeParameters?.map(textOf) ?? []) : "";
    const written = this.isClass && declaration.type ? textOf(declaration.type) : undefined;
    const result = written && this.calls("").isAsync && !written.startsWith("Promise<") ? "Promise<void>" : written;
    return {
      names: parameters.map(({ name }) => name).join(", "),
      head: `${generics}(${parameters.map(({ typed }) => typed).join(", ")})${result ? `: ${result}` : ""}`,
    };
  }

  private instances(): Instance[] {
    return inheritedInstancesOf(this.edit.model, this.wrapper.node as ts.ClassLikeDeclaration);
  }

  /** What the type parameters of the contract that holds a signature stand for in the wrapper. */
  private typeArgumentsOver(signature: ts.Node): Map<string, string> {
    const owner = this.instances().find(({ contract }) =>
      ts.findAncestor(signature, (node) => node === contract.declaration),
    );
    const parameters = owner?.contract.declaration.typeParameters ?? [];
    return new Map(
      parameters.map(({ name, default: fallback }, index) => [
        name.text,
        owner?.args[index] ?? fallback?.getText() ?? "unknown",
      ]),
    );
  }

  /** `Loader["resolve"]` */
  private type(): string {
    const { node } = this.wrapper;
    const contract = this.guard?.capability ?? this.wrapper.contract;
    const args = this.instances().find((instance) => instance.contract === contract)?.args ?? [];
    return `${nameAt(this.edit, contract.declaration, node)}${angled(args)}[${quote(this.file, this.member.name)}]`;
  }

  private isInherited(): boolean {
    const { model } = this.edit;
    const { node } = this.wrapper;
    const [clause] = (ts.isClassLike(node) && node.heritageClauses) || [];
    const base = clause?.token === ts.SyntaxKind.ExtendsKeyword ? clause.types[0] : undefined;
    return base !== undefined && model.checker.getTypeAtLocation(base).getProperty(this.member.name) !== undefined;
  }

  private override(): string {
    const isWritten =
      this.edit.model.program.getCompilerOptions().noImplicitOverride ||
      /\boverride\s/.test(this.wrapper.node.getText());
    return isWritten && this.isInherited() ? "override " : "";
  }
}
