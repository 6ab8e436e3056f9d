// How much of a file one project has to check, given what the other projects that hold it check.
import ts from "typescript";
import { remembered } from "../../basics/memo";
import { isOwn, type Loaded } from "../../reading/program/model";
import { addsToOthers } from "../../reading/syntax/augmentations";
import type { Neighbour } from "./project";

/** With "new code", another project has judged the file's types, and this one may differ in its modules or globals. */
export type Extent = "nothing" | "new code" | "all";

export function extentIn(
  project: Neighbour,
  all: readonly Neighbour[],
  isChanged: (fileName: string) => boolean,
): (file: ts.SourceFile) => Extent {
  const { program } = project.model;
  const own = rulesOf(project.model);
  const others = all.filter((other) => other !== project).map(({ model }) => rulesOf(model));
  const earlier = others.slice(0, all.indexOf(project));
  const isSameAs = ({ options, globals }: Rules): boolean => options === own.options && globals === own.globals;
  return (file) => {
    const lists = ({ listed }: Rules): boolean => listed.has(file.fileName);
    if (!lists(own)) {
      const isExternal = program.isSourceFileFromExternalLibrary(file);
      const isJudged = others.some((other) => lists(other) && (isExternal || other.strictness === own.strictness));
      const isRepeat = earlier.some((other) => isSameAs(other) && other.program.getSourceFile(file.fileName));
      return isJudged || isRepeat ? "nothing" : "all";
    }
    const alike = earlier.filter(
      (other) => lists(other) && other.strictness === own.strictness && other.ownGlobals === own.ownGlobals,
    );
    if (alike.length === 0) return "all";
    if (alike.some(isSameAs) || !isChanged(file.fileName)) return "nothing";
    const isCovered = alike.some(({ classes, declares }) => classes === own.classes && (declares || !own.declares));
    return isCovered ? "new code" : "all";
  };
}

/** The same for projects that find the same type errors in the files that they share. */
export function judgementOf(model: Loaded): string {
  const { strictness, ownGlobals } = rulesOf(model);
  return strictness + ownGlobals;
}

/** What decides a project's errors. Equal texts stand for equal rules. */
interface Rules {
  readonly program: ts.Program;
  readonly listed: ReadonlySet<string>;
  /** Every option but those that say where the project and its output lie. */
  readonly options: string;
  readonly strictness: string;
  /** The options that bear on a class as a whole. */
  readonly classes: string;
  /** It writes declaration files, which have errors of their own. */
  readonly declares: boolean;
  /** The files that have a say in other files' types. */
  readonly globals: string;
  /** The same without dependencies, which no edit changes. */
  readonly ownGlobals: string;
}

const places = /^(configFile|configFilePath|rootDir|outDir|declarationDir|tsBuildInfoFile)$/;
const judges = /^(strict|no(?!Emit)|exactOptional|useUnknown|verbatim|isolatedModules|erasable|lib$|jsx)/;
const classOptions = /^(target|useDefineForClassFields|isolatedDeclarations|importHelpers)$|Decorator/;

const rulesOf = remembered((model: Loaded): Rules => {
  const { program } = model;
  const options = program.getCompilerOptions();
  const sorted = Object.entries(options).sort(([a], [b]) => (a < b ? -1 : 1));
  const optionsWhere = (test: (name: string) => boolean): string =>
    JSON.stringify(sorted.filter(([name]) => test(name)));
  const globals = program.getSourceFiles().filter((file) => file.statements.length > 0 && addsToOthers(file));
  const namesOf = (files: readonly ts.SourceFile[]): string =>
    JSON.stringify(files.map(({ fileName }) => fileName).sort());
  return {
    program,
    listed: new Set(program.getRootFileNames()),
    options: optionsWhere((name) => !places.test(name)),
    strictness: optionsWhere((name) => judges.test(name)),
    classes: optionsWhere((name) => classOptions.test(name)),
    declares: Boolean(options.declaration || options.composite),
    globals: namesOf(globals),
    ownGlobals: namesOf(globals.filter((file) => isOwn(model, file))),
  };
});

/** The statements of a file, and the members of its classes, whose text its earlier version does not have. */
export function newCodeIn(file: ts.SourceFile, earlier: ts.SourceFile): ts.Node[] {
  // The earlier version may not be bound, so its nodes cannot find their file.
  const headOf = (node: ts.ClassDeclaration, { text }: ts.SourceFile): string => text.slice(node.pos, node.members.pos);
  const classes = new Map(
    earlier.statements.filter(ts.isClassDeclaration).map((node) => [headOf(node, earlier), node]),
  );
  const without = (nodes: readonly ts.Node[], known: readonly ts.Node[]): ts.Node[] => {
    const texts = new Set(known.map((node) => node.getFullText(earlier)));
    return nodes.filter((node) => !texts.has(node.getFullText()));
  };
  return without(file.statements, earlier.statements).flatMap((statement) => {
    const same = ts.isClassDeclaration(statement) && classes.get(headOf(statement, file));
    return same ? without(statement.members, same.members) : [statement];
  });
}
