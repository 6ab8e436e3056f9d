import type { AST } from "eslint";
import { posix } from "node:path";
import type ts from "typescript";
import { defaultOptions, findingsIn, Model, readEntry } from "../engine";
import { pluginName } from "../protocol";
import { maintainedFilesIn } from "../surroundings/listing";
import { inheritedOptions } from "../surroundings/solutions";

const models = new WeakMap<ts.Program, Model>();

function modelOf(program: ts.Program): Model {
  let model = models.get(program);
  if (!model) {
    const { configFilePath } = program.getCompilerOptions() as { configFilePath?: string };
    const inherited = configFilePath ? inheritedOptions(configFilePath, defaultOptions) : defaultOptions;
    const { options, problems } = readEntry(program.getCompilerOptions(), inherited);
    if (problems[0]) throw new Error(`${configFilePath}: in the ${pluginName} entry, ${problems[0]}`);
    const root = configFilePath ? posix.dirname(configFilePath) : program.getCurrentDirectory();
    models.set(program, (model = new Model(program, { root, options, filesUnder: maintainedFilesIn })));
  }
  return model;
}

export function reportsOf(
  program: ts.Program,
  file: ts.SourceFile,
  ruleId: string,
): { loc: AST.SourceLocation; message: string }[] {
  const at = (position: number): AST.SourceLocation["start"] => {
    const { line, character } = file.getLineAndCharacterOfPosition(position);
    return { line: line + 1, column: character };
  };
  return findingsIn(modelOf(program), file)
    .filter(({ rule, isDocumented }) => rule.id === ruleId && !isDocumented)
    .map(({ node, message }) => ({ loc: { start: at(node.getStart()), end: at(node.end) }, message }));
}
