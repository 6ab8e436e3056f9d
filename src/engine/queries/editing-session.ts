import type ts from "typescript";
import { Facts } from "../reading/program/facts";
import { settleDoubts } from "../reading/program/kept";
import { Model, type ModelSettings } from "../reading/program/model";
import { differenceOf } from "../reading/syntax/difference";
import { namesTouchedBy } from "./touched-names";

/** Makes the models of one project in an editor, where each keystroke brings a new program and an empty checker. */
export class EditingSession {
  private facts = new Facts();
  private files: readonly ts.SourceFile[] = [];
  private settings = "";

  /** A model that starts with the facts of the last one, less those that the edits since then have touched. */
  modelOf(program: ts.Program, settings: ModelSettings): Model {
    const files = program.getSourceFiles();
    const key = JSON.stringify([settings.root, settings.options, program.getCompilerOptions()]);
    const [facts, before] = [key === this.settings ? this.facts : undefined, this.files];
    [this.facts, this.files, this.settings] = [new Facts(), files, key];
    if (facts && carryOver(facts, before, files)) this.facts = facts;
    for (;;) {
      const model = new Model(program, settings, this.facts);
      if (settleDoubts(model, this.facts)) return model;
    }
  }
}

/** False where the edits may have changed anything. */
function carryOver(facts: Facts, before: readonly ts.SourceFile[], after: readonly ts.SourceFile[]): boolean {
  if (before.length !== after.length) return false;
  for (const [index, file] of after.entries()) {
    const old = before[index];
    if (old === file) continue;
    if (old?.fileName !== file.fileName) return false;
    const difference = differenceOf(old, file);
    const touched = namesTouchedBy(difference);
    if (!touched) return false;
    facts.drop(touched);
    facts.follow(old, difference);
  }
  return true;
}
