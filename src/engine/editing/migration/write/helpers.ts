// Puts each capability's guards and conversion in their files, and names them where they are used.
import ts from "typescript";
import { isOpenModule } from "../../../analysis/proofs/loading";
import { Namer } from "../../../analysis/topics/naming";
import { groupBy, unique } from "../../../basics/collections";
import type { Model } from "../../../reading/program/model";
import { isExported } from "../../../reading/program/symbols";
import { topStatementOf } from "../../../reading/syntax/declarations";
import { removeStatement } from "../../edits/statements";
import { borrowStyle, styleOf } from "../../edits/style";
import { nameAt } from "../../edits/transplant";
import { helperNameIdeas } from "../../refactoring-steps/guard-text";
import { anchorAmong, exportsUncalled, placeHelpers, statementAround } from "../../refactoring-steps/helper-placement";
import { declaredIn, relocate } from "../../refactoring-steps/relocation";
import { guardingAnswer } from "../flag-checks";
import { hasKeptStub } from "../move";
import { contractNow, interfaceOf, type NamedRemoval, type WriteContext } from "./context";
import { helperOf, type HelperKind, type HelperNames } from "./helper-text";

export class Helpers {
  private readonly names = new Map<NamedRemoval, HelperNames>();
  /** The helpers that a file cannot import, and gets a copy of. */
  private readonly copies: { removal: NamedRemoval; kinds: Set<HelperKind>; at: ts.Node }[] = [];

  constructor(
    private readonly start: Model,
    removals: readonly NamedRemoval[],
    keepsOptional: boolean,
  ) {
    const namer = new Namer(start);
    for (const removal of removals) {
      const { move, uses, isOffered, existing } = removal;
      const { guard, conversion, plain } = helperNameIdeas(removal.name);
      const take = (...ideas: string[]): string =>
        namer.take([...ideas, `${ideas[0]}${move.contract.name}`], move.contract.declaration);
      const callsGuard = uses.guarded.some((mention) => {
        const answer = uses.flag && guardingAnswer(start, uses.flag, mention);
        return answer && (ts.isCaseClause(answer.at) || answer.at === answer.check.node);
      });
      const flagGuard = callsGuard && !existing.flagGuard ? take(guard) : undefined;
      const converts = (uses.checked.length > 0 && !existing.conversion) || isOffered;
      const tests = converts || keepsOptional;
      this.names.set(removal, {
        flagGuard,
        guard: tests ? take(guard, `implements${plain}`) : undefined,
        conversion: converts ? take(conversion) : undefined,
      });
    }
  }

  /** Makes the modules that helpers go in, and exports what their errors name. */
  prepare({ edit, removals }: WriteContext): void {
    const { model } = edit;
    for (const { move, errorNeeds, helperFile, uses } of removals) {
      const beside = move.contract.declaration.getSourceFile();
      const { newline, semicolon } = styleOf(beside);
      const header = licenceHeaderOf(beside);
      if (helperFile && !model.program.getSourceFile(helperFile))
        edit.created.set(helperFile, `${header && header + newline + newline}export {}${semicolon}${newline}`);
      const hosts = helperFile ? [helperFile] : uses.checked.map(({ value }) => value.getSourceFile().fileName);
      for (const declaration of errorNeeds) {
        const file = declaration.getSourceFile();
        if (model.owns(file) && !isExported(model, declaration) && hosts.some((host) => host !== file.fileName))
          edit.insertBefore(topStatementOf(declaration), "export ");
      }
    }
  }

  writeShared(context: WriteContext): void {
    const { edit, removals } = context;
    const { model } = edit;
    for (const [fileName, own] of groupBy(removals, ({ helperFile }) => helperFile)) {
      const file = fileName === undefined ? undefined : model.program.getSourceFile(fileName);
      if (!file) continue;
      for (const [contract, some] of groupBy(own, ({ whole, move }) => whole ?? move.contract)) {
        const { declaration } = contractNow(context, contract);
        const types = [declaration, ...some.map((removal) => interfaceOf(context, removal).declaration)];
        const anchor = anchorAmong(types, file) ?? file.statements.at(-1) ?? file;
        if (isEmptyExport(anchor)) borrowStyle(file, declaration.getSourceFile());
        for (const removal of some) {
          const names = this.names.get(removal) ?? {};
          const loads = removal.errorNeeds
            .map((one) => relocate(context.draft, one).getSourceFile())
            .filter((one) => one !== file);
          // Do not export a presence guard that a remaining stub would pass, or that could disagree with the flag's
          // guard.
          const isShown = (kind: HelperKind): boolean =>
            kind !== "guard" || !(hasKeptStub(removal.move) || names.flagGuard);
          const isExposed = (kind: HelperKind): boolean =>
            isShown(kind) &&
            (removal.isOffered || !isOpenModule(model, file)) &&
            (isExported(model, declaration) ||
              (!names.conversion && kind === "guard" && exportsUncalled(model, declaration)));
          const helpers = kindsIn(names).map((kind) => helperOf(context, removal, kind, names, isExposed(kind)));
          const capability = interfaceOf(context, removal).declaration;
          placeHelpers(edit, helpers, { anchor, capability, sibling: declaration, loads });
        }
      }
    }
  }

  /** A helper's name at a place, with the import or the copy that this takes. */
  spell(context: WriteContext, removal: NamedRemoval, kind: "flagGuard" | "conversion", at: ts.Node): string {
    const { edit, draft } = context;
    const existing = kind === "conversion" ? removal.existing.conversion : removal.existing.flagGuard?.declaration;
    const sibling = contractNow(context, removal.whole ?? removal.move.contract).declaration;
    if (existing) return nameAt(edit, relocate(draft, existing), at, true, sibling);
    const name = this.names.get(removal)?.[kind] ?? "";
    const shared = removal.helperFile === undefined ? undefined : edit.model.program.getSourceFile(removal.helperFile);
    const spelling = shared && edit.imports.spell(declaredIn(draft, shared, name), at, true, sibling);
    if (spelling) return spelling.use();
    const kinds: HelperKind[] = kind === "conversion" ? ["guard", kind] : [kind];
    const copy = this.copies.find((one) => one.removal === removal && one.at.getSourceFile() === at.getSourceFile());
    if (copy) for (const one of kinds) copy.kinds.add(one);
    else this.copies.push({ removal, kinds: new Set(kinds), at });
    return name;
  }

  /** Writes the copies, and removes the placeholder `export {}` from each new module. */
  finish(context: WriteContext): void {
    const { edit, removals } = context;
    for (const { removal, kinds, at } of this.copies) {
      const names = this.names.get(removal) ?? {};
      const capability = interfaceOf(context, removal).declaration;
      const helpers = kindsIn(names).flatMap((kind) =>
        kinds.has(kind) ? [helperOf(context, removal, kind, names, false)] : [],
      );
      placeHelpers(edit, helpers, { anchor: statementAround(at, capability), capability });
    }
    for (const fileName of unique(removals.flatMap(({ helperFile }) => helperFile ?? []))) {
      const seed = edit.model.program.getSourceFile(fileName)?.statements.find(isEmptyExport);
      if (seed && !this.start.program.getSourceFile(fileName)) removeStatement(edit, seed);
    }
  }
}

function kindsIn(names: HelperNames): HelperKind[] {
  return (["flagGuard", "guard", "conversion"] as const).filter((kind) => names[kind] !== undefined);
}

function isEmptyExport(statement: ts.Node): boolean {
  return ts.isExportDeclaration(statement) && /^export \{\};?$/.test(statement.getText());
}

function licenceHeaderOf({ text }: ts.SourceFile): string {
  const comments = ts.getLeadingCommentRanges(text, 0) ?? [];
  const apart = comments.findIndex(({ end }) => /^[ \t]*\r?\n\s*\n/.test(text.slice(end, end + 20)));
  const header = text.slice(comments[0]?.pos ?? 0, comments[Math.max(apart, 0)]?.end ?? 0);
  return /@license|copyright|SPDX/i.test(header) ? header : "";
}
