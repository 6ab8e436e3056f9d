import ts from "typescript";
import { best, groupBy } from "../../basics/collections";
import { isCallable } from "../../contracts/callables";
import { membersOf } from "../../contracts/contracts";
import { exportValueBeside } from "../../edits/barrels";
import type { Draft } from "../../drafts/draft";
import type { Edit } from "../../edits/edit";
import { canLoad } from "../../edits/modules";
import { borrowStyle, indentOf, quote, styleOf } from "../../edits/style";
import { nameAt, transplant } from "../../edits/transplant";
import { angled, typeParameterNames } from "../../edits/type-parameters";
import type { Model } from "../../program/model";
import { functionOf } from "../../program/symbols";
import { docComment, releaseTagOf } from "../../refactoring-steps/doc-tags";
import { access, flagText } from "../../refactoring-steps/flag-text";
import { statementAround, valueNameFor } from "../../refactoring-steps/guard-text";
import { declaredIn } from "../../refactoring-steps/new-declarations";
import { relocate } from "../../refactoring-steps/single-target";
import type { ContractDeclaration } from "../../syntax/file-index";
import { displayName } from "../../syntax/names";
import { hasModifier } from "../../syntax/nodes";
import { contractFor, topStatementOf } from "../../uses/declarations-at";
import { packageImportOf } from "./helper-places";
import type { HelperHome, Helpers, MethodHelper } from "./helper-plan";
import { isUneven, type Part } from "./parts";
import type { Plan } from "./plan";
import { mayBeProxied, witnessesOf } from "./presence-tests";
import { checkedValue, type Snippet, type StubError } from "./stub-errors";
import { failsLater } from "./uses";

/** Writes a contract's guards and conversions. `start` is the model that the plan was made for. */
export function writeHelpers(edit: Edit, draft: Draft, start: Model, plan: Plan, home: HelperHome): void {
  const file = edit.model.program.getSourceFile(home.fileName);
  if (!file) return;
  const root = relocate(draft, home.root.declaration);
  const types = [root, ...home.helpers.map(({ part }) => interfaceOf(draft, part))];
  const last = best(types, (type) => (type.getSourceFile() === file ? type.end : -Infinity));
  const anchor = last && file === root.getSourceFile() ? statementAround(last, last) : file.statements.at(-1);
  if (!anchor) return;
  if (isEmptyExport(anchor)) borrowStyle(file, root.getSourceFile());

  const writers = home.helpers.map((helpers) => new HelperWriter(edit, draft, start, plan, helpers, anchor));
  const loads = writers.flatMap((writer) => writer.modulesNeeded());
  const texts = writers
    .flatMap((writer) => writer.functions())
    .map(({ name, about, text, isPrivate }) => {
      const isExported = home.isShared && !isPrivate;
      if (isExported) exportValueBeside(edit, root, name, file, loads);
      const tag = isExported ? releaseTagOf(topStatementOf(root)) : undefined;
      return docComment(file, indentOf(anchor), about, tag) + (isExported ? "export " : "") + text;
    });
  const gap = styleOf(file).newline.repeat(2) + indentOf(anchor);
  if (texts.length > 0) edit.insertBelow(anchor, texts.join(gap));
}

/** The `export {}` that holds a new module's place until it has functions. */
export function isEmptyExport(statement: ts.Node): boolean {
  return ts.isExportDeclaration(statement) && /^export \{\};?$/.test(statement.getText());
}

/** A part's interface in a draft that has it. */
export function interfaceOf(draft: Draft, { declared, root, name }: Part): ts.Node {
  return declared ? relocate(draft, declared.declaration) : declaredIn(draft, root.declaration.getSourceFile(), name);
}

interface Written {
  readonly name: string;
  readonly text: string;
  readonly about?: string;
  readonly isPrivate?: boolean;
}

class HelperWriter {
  private readonly part: Part;
  private readonly file: ts.SourceFile;
  private readonly value: string;
  private readonly isKeyed: boolean;

  constructor(
    private readonly edit: Edit,
    private readonly draft: Draft,
    private readonly start: Model,
    private readonly plan: Plan,
    private readonly helpers: Helpers,
    private readonly anchor: ts.Node,
  ) {
    this.part = helpers.part;
    this.file = anchor.getSourceFile();
    this.isKeyed = isUneven(start, helpers.part);
    const taken = this.declarationsNeeded().map(displayName);
    this.value = [valueNameFor(helpers.part.root), "value"].find((name) => !taken.includes(name)) ?? "checked";
  }

  modulesNeeded(): ts.SourceFile[] {
    const files = this.declarationsNeeded().map((declaration) => relocate(this.draft, declaration).getSourceFile());
    return files.filter((file) => file !== this.file && this.edit.model.owns(file));
  }

  functions(): Written[] {
    const { flagGuard, guard, conversion, methods } = this.helpers;
    const { part, value, isKeyed } = this;
    const written: Written[] = [];
    if (flagGuard && part.flag) {
      const root = contractFor(this.edit.model, relocate(this.draft, part.root.declaration));
      const test = flagText(this.edit, root, part.flag, value, this.anchor);
      written.push(this.fn(flagGuard, this.head(false, `${value} is `), [this.statement(`return ${test}`)]));
    }
    if (!guard) return written;
    const test = this.statement(`return ${this.presenceTest()}`);
    written.push({ ...this.fn(guard, this.head(isKeyed, `${value} is `), [test]), isPrivate: flagGuard !== undefined });
    const lacks = (member: string): string => `if (!${guard}(${value}${isKeyed ? `, ${member}` : ""})) `;
    if (conversion) {
      const body = [...this.block(lacks("member"), this.failure(conversion.error)), this.statement(`return ${value}`)];
      written.push(this.fn(conversion.name, this.head(isKeyed, ""), body));
    }
    for (const method of methods.values())
      written.push(this.methodHelper(method, lacks(quote(this.file, method.member))));
    return written;
  }

  private methodHelper({ name, member, isBound, stubs, error }: MethodHelper, lacks: string): Written {
    const { value, file } = this;
    const { parameters, root, capability } = this.types();
    const [sample] = stubs;
    const isGenerator = sample && functionOf(sample.declaration)?.asteriskToken;
    const isAsync = isGenerator
      ? hasModifier(sample.declaration, ts.SyntaxKind.AsyncKeyword)
      : sample && failsLater(sample);
    const opening = `return ${isAsync ? "async " : ""}${isGenerator ? "function* () " : "() => "}`;
    const standIn = this.block(opening, this.failure(error), styleOf(file).semicolon);
    const method = access(file, value, member) + (isBound ? `.bind(${value})` : "");
    const head = `${angled(parameters)}(${value}: ${root}): ${capability}[${quote(file, member)}]`;
    return {
      ...this.fn(name, head, [...this.block(lacks, standIn), this.statement(`return ${method}`)]),
      about: `The ${value}'s \`${member}\`, or else a function that ${isAsync ? "rejects" : "throws"}.`,
    };
  }

  private presenceTest(): string {
    const { part, value, file, start } = this;
    const isProxied = mayBeProxied(start, part.root) && part.members.every((name) => this.isMethod(name));
    const keyOf = (name: string): string => (name.startsWith("[") ? name.slice(1, -1) : quote(file, name));
    const isFunction = (read: string): string => `typeof ${read} === ${quote(file, "function")}`;
    const has = (key: string): string =>
      isProxied ? isFunction(`Reflect.get(${value}, ${key})`) : `${key} in ${value}`;
    if (this.isKeyed) return has("member");
    const used = this.plan.uses.filter((use) => use.part === part && use.mend.kind !== "guard").map(({ name }) => name);
    const test = (name: string): string =>
      this.plan.keepsOptional && this.isMethod(name) ? isFunction(access(file, value, name)) : has(keyOf(name));
    return witnessesOf(start, part, used).map(test).join(" || ");
  }

  private isMethod(name: string): boolean {
    const member = membersOf(this.start, this.part.declared ?? this.part.root).get(name);
    return member !== undefined && isCallable(this.start, member);
  }

  /** A guard's or conversion's signature. A keyed one speaks of a single member. */
  private head(isKeyed: boolean, resultPrefix: string): string {
    const { parameters, root, capability } = this.types();
    const key = parameters.some((text) => /^K\b/.test(text)) ? "Key" : "K";
    const input = parameters.length > 0 ? root : "T";
    const own = parameters.length > 0 ? parameters : [`T extends ${root}`];
    const all = isKeyed ? [...own, `${key} extends keyof ${capability}`] : own;
    const isSubtype = parameters.length > 0 && !this.part.declared;
    const result = isKeyed
      ? `${input} & Pick<${capability}, ${key}>`
      : isSubtype
        ? capability
        : `${input} & ${capability}`;
    return `${angled(all)}(${this.value}: ${input}${isKeyed ? `, member: ${key}` : ""}): ${resultPrefix}${result}`;
  }

  private types(): { parameters: string[]; root: string; capability: string } {
    const { edit, anchor } = this;
    const root = relocate(this.draft, this.part.root.declaration);
    const capability = interfaceOf(this.draft, this.part) as ContractDeclaration;
    const declared = [...(capability.typeParameters ?? []), ...(root.typeParameters ?? [])];
    const parameters = [...groupBy(declared, ({ name }) => name.text).values()].flatMap((same) => same.slice(0, 1));
    const spell = (type: ContractDeclaration): string =>
      nameAt(edit, type, anchor, false, root) + angled(typeParameterNames(type));
    return {
      parameters: parameters.map(
        ({ name, constraint }) => name.text + (constraint ? ` extends ${transplant(edit, constraint, anchor)}` : ""),
      ),
      root: spell(root),
      capability: spell(capability),
    };
  }

  private declarationsNeeded(): ts.Declaration[] {
    const { conversion, methods } = this.helpers;
    return [...(conversion ? [conversion] : []), ...methods.values()]
      .flatMap(({ error }) => error.statements.flat())
      .filter((piece) => typeof piece === "object");
  }

  private failure({ statements, differing }: StubError): string[] {
    for (const { owner, name } of differing) this.edit.remarks.changedErrors.push(`${displayName(owner)}.${name}`);
    const textOf = (piece: Snippet[number]): string =>
      typeof piece === "string" ? piece : piece === checkedValue ? this.value : this.spellValue(piece);
    return statements.flatMap((code) => linesOf(this.statement(code.map(textOf).join(""))));
  }

  private spellValue(declaration: ts.Declaration): string {
    const { edit, file } = this;
    const located = relocate(this.draft, declaration);
    const stubs = this.part.departures.flatMap(({ gaps }) => gaps.flatMap(({ stub }) => stub ?? []));
    const route = packageImportOf(this.start, stubs, declaration);
    const source = route?.source && edit.model.program.getSourceFile(route.source.fileName);
    const isKnown = route && edit.model.checker.resolveName(route.local, this.anchor, ts.SymbolFlags.All, false);
    if (!route || isKnown || (source && edit.model.owns(source) && !canLoad(edit.model, file, source)))
      return nameAt(edit, located, this.anchor, true);
    edit.imports.add({
      file,
      keyword: "import",
      module: quote(file, route.module),
      specifier: route.specifier,
      isValue: true,
    });
    return route.local;
  }

  private statement(text: string): string {
    return text + styleOf(this.file).semicolon;
  }

  private block(opening: string, lines: readonly string[], ending = ""): string[] {
    return [`${opening}{`, ...lines.map((line) => styleOf(this.file).indent + line), `}${ending}`];
  }

  private fn(name: string, head: string, body: readonly string[]): Written {
    const lines = this.block(`function ${name}${head} `, body);
    return { name, text: lines.join(styleOf(this.file).newline + indentOf(this.anchor)) };
  }
}

/** A statement's lines without the indentation of its old place. A template's own line breaks stay as they are. */
function linesOf(statement: string): string[] {
  if (statement.split("`").some((text, index) => index % 2 === 1 && text.includes("\n"))) return [statement];
  const lines = statement.split(/\r?\n/);
  const indent = Math.min(...lines.slice(1).map((line) => line.search(/\S|$/)));
  return lines.map((line, index) => (index === 0 ? line : line.slice(indent)));
}
