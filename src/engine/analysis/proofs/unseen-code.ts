// Who may depend on a declaration without the type check seeing it. The answer needs no draft.
import ts from "typescript";
import { groupBy } from "../../basics/collections";
import { isTypeScript } from "../../basics/paths";
import { contractOf, isContractDeclaration, membersOf } from "../../reading/contracts/contracts";
import type { Model } from "../../reading/program/model";
import { isExported } from "../../reading/program/symbols";
import { lostImportsOf } from "./lost-imports";
import { Obstacle } from "./obstacle";
import { isWordIn, shownPath } from "./text-mentions";
import { unknownDemandsOn } from "./unknown-types";
import { canReach, filesUsingMember } from "./unseen-files";

export interface UnseenUser {
  readonly fileName: string;
  /** A sentence without its full stop, which names the file. */
  readonly reason: string;
  /** What the user can do about it, in the same form. */
  readonly next: string;
  /** Nothing shows that the file does depend on the word, so a user who knows better may overrule it. */
  readonly isDoubt: boolean;
}

/**
 * `word` is what an edit would take away: a member of `declaration`, or the name of `declaration` itself, which may be
 * a member too. Each file is listed once.
 */
export function unseenUsersOf(model: Model, declaration: ts.Node, word: string): UnseenUser[] {
  const isMember =
    ts.isClassElement(declaration) || ts.isTypeElement(declaration) || ts.isObjectLiteralElement(declaration);
  const type = isMember ? ts.findAncestor(declaration.parent, (node) => !ts.isTypeNode(node)) : declaration;
  const contract = type && isContractDeclaration(type) ? contractOf(model, type) : undefined;
  const owner = contract && membersOf(model, contract).has(word) ? contract : undefined;
  const question = { model, declaration, word };
  const users = [
    ...filesOutside(question, owner !== undefined || isMember || ts.isObjectLiteralExpression(declaration)),
    ...skippedFiles(question),
    ...lostImporters(question),
    ...unparsedFiles(question),
    ...incompleteConfigs(question),
    ...(owner ? unknownDemandsOn(model, owner, word) : []).map((name) => unknownType(question, name)),
  ];
  return users.filter(({ fileName }, index) => users.findIndex((user) => user.fileName === fileName) === index);
}

export function unseenObstaclesOf(model: Model, declaration: ts.Node, word: string): Obstacle[] {
  return unseenUsersOf(model, declaration, word).map((one) =>
    Object.assign(new Obstacle("unseen", one.reason, declaration), { user: one }),
  );
}

interface WordAtStake {
  readonly model: Model;
  readonly declaration: ts.Node;
  readonly word: string;
}

function user(model: Model, fileName: string, reason: string, next: string, isDoubt = true): UnseenUser {
  return { fileName, reason: `${shownPath(model, fileName)} ${reason}`, next, isDoubt };
}

/** TypeScript can break by types that it never names, so there an import is enough. Other files have to spell the word. */
function filesOutside({ model, declaration, word }: WordAtStake, isMember: boolean): UnseenUser[] {
  const users = new Set(isMember ? filesUsingMember(model, declaration, word) : []);
  const canBeNamed = isExported(model, declaration) ? /\.(vue|svelte|astro)$/ : /^$/;
  return model.surroundings.files.flatMap((file) => {
    const { fileName, text } = file;
    if (isTypeScript(fileName)) {
      const next = "Make the edit with the CLI or the language server, which read the whole workspace";
      const reason = `depends on '${word}', and the editor has not loaded that file`;
      return canReach(model, file, declaration) ? [user(model, fileName, reason, next, false)] : [];
    }
    // In scripts and prose, a member counts only where it is used as one.
    const mayName = /\.(mdx|[cm]?jsx?)$/.test(fileName) ? !isMember : canBeNamed.test(fileName);
    if (!users.has(file) && !(mayName && isWordIn(text, word) && canReach(model, file, declaration))) return [];
    const reason = `mentions '${word}', and the compiler cannot check that file`;
    return [user(model, fileName, reason, "Change that use by hand, or accept the doubt")];
  });
}

function skippedFiles({ model, declaration, word }: WordAtStake): UnseenUser[] {
  return (model.settings.related?.().skipped ?? [])
    .filter((file) => file.isUnreadable || canReach(model, file, declaration))
    .map(({ fileName, cause }) =>
      user(model, fileName, `may depend on '${word}', and was skipped: ${cause}`, "Fix or divide that file"),
    );
}

/** One remedy serves all the files with the same import, so the first stands for them. */
function lostImporters({ model, declaration, word }: WordAtStake): UnseenUser[] {
  const bySpecifier = groupBy(lostImportsOf(model, declaration, word), ({ specifier }) => specifier);
  const firsts = [...bySpecifier.values()].flatMap((same) => same.slice(0, 1));
  return firsts.map(({ fileName, specifier, copies }) =>
    copies.length > 0
      ? user(
          model,
          fileName,
          `sees '${word}' only through built or copied declarations of '${specifier}'`,
          `Point '${specifier}' at its source, with "paths" in that project's tsconfig or a "source" in the package's exports`,
        )
      : user(
          model,
          fileName,
          `may depend on '${word}' through '${specifier}', which did not resolve`,
          `Install the dependencies, or map the import under "paths" in that project's tsconfig`,
        ),
  );
}

/** Syntax that the compiler does not know, or a slip, can hide a use from it. */
function unparsedFiles({ model, word }: WordAtStake): UnseenUser[] {
  const hidesWord = (file: ts.SourceFile): boolean =>
    model.program.getSyntacticDiagnostics(file).some(({ start, code }) => {
      const statement = file.statements.find(({ end }) => start <= end);
      return code < 2000 && statement !== undefined && isWordIn(statement.getText(), word);
    });
  return model.files
    .filter((file) => isTypeScript(file.fileName) && hidesWord(file))
    .map(({ fileName }) =>
      user(model, fileName, `mentions '${word}' in code that does not parse`, "Fix its syntax errors"),
    );
}

/** The compiler's codes for an `extends` that cannot be read. */
const missingBase = new Set([5083, 6053]);

export function missingBaseOf(program: ts.Program): ts.Diagnostic | undefined {
  return program.getConfigFileParsingDiagnostics().find(({ code }) => missingBase.has(code));
}

/** Without its base, a project is checked with other options than its build has. */
function incompleteConfigs({ model, declaration, word }: WordAtStake): UnseenUser[] {
  return [model, ...(model.settings.related?.().projects ?? [])].flatMap(({ program }) => {
    const missing = missingBaseOf(program);
    const { configFilePath } = program.getCompilerOptions();
    if (!missing || typeof configFilePath !== "string" || !program.getSourceFile(declaration.getSourceFile().fileName))
      return [];
    const cause = ts.flattenDiagnosticMessageText(missing.messageText, " ").replace(/\.$/, "");
    const reason = `extends a config that is missing, so the users of '${word}' cannot be checked as they are built: ${cause}`;
    return [
      user(model, configFilePath, reason, "Install the dependencies, or run the command that writes that config"),
    ];
  });
}

function unknownType({ model, word }: WordAtStake, name: ts.Node): UnseenUser {
  const file = name.getSourceFile();
  const { line } = file.getLineAndCharacterOfPosition(name.getStart());
  const reason = `uses '${name.getText()}' on line ${line + 1}, which did not resolve and may need '${word}'`;
  return user(model, file.fileName, reason, "Install the dependencies and their types");
}
