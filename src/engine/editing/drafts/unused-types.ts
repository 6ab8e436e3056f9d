import ts from "typescript";
import { hasModifier, isAmbient } from "../../reading/syntax/declarations";
import { indexOf, spellingsOf } from "../../reading/syntax/file-index";
import { contains } from "../../reading/syntax/nodes";
import { removeStatement } from "../edits/statements";
import type { Draft } from "./draft";

type TypeDeclaration = ts.InterfaceDeclaration | ts.TypeAliasDeclaration;

/** Under `noUnusedLocals`, exports the types that an edit has left without a use, or deletes those inside a function. */
export function settleUnusedTypes(draft: Draft): Draft {
  const { program } = draft.project.model;
  if (!program.getCompilerOptions().noUnusedLocals) return draft;
  const next = draft.step((edit) => {
    for (const fileName of draft.texts.keys()) {
      const known = unusedTypesIn(program.getSourceFile(fileName)).map(({ name }) => name.text);
      for (const type of unusedTypesIn(edit.model.program.getSourceFile(fileName))) {
        if (known.includes(type.name.text)) continue;
        if (ts.isBlock(type.parent)) removeStatement(edit, type);
        else {
          edit.insert(type.getSourceFile(), type.getStart(), "export ");
          edit.note(`${type.name.text} is exported, because noUnusedLocals allows no type that nothing uses.`);
        }
      }
    }
  });
  return next === draft ? draft : settleUnusedTypes(next);
}

function unusedTypesIn(file: ts.SourceFile | undefined): TypeDeclaration[] {
  if (!file || file.isDeclarationFile || !ts.isExternalModule(file)) return [];
  return indexOf(file)
    .types.filter((type) => ts.isInterfaceDeclaration(type) || ts.isTypeAliasDeclaration(type))
    .filter(
      (type) =>
        !hasModifier(type, ts.SyntaxKind.ExportKeyword) &&
        !isAmbient(type) &&
        spellingsOf(file, type.name.text).every((mention) => !ts.isIdentifier(mention) || contains(type, mention)),
    );
}
