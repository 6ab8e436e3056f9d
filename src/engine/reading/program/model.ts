import picomatch from "picomatch/posix";
import type ts from "typescript";
import { remembered } from "../../basics/memo";
import { isTypeScript, relativePath } from "../../basics/paths";
import { isGenerated } from "../syntax/generated";
import { Dependencies, type Dependency } from "./dependencies";
import type { Facts } from "./facts";
import { defaultOptions, type Options } from "./options";
import { isNamedAsTest, testFilesAmong, testRootOf } from "./test-files";

export interface UnseenFile {
  readonly fileName: string;
  readonly text: string;
}

/** A file that a project lists, and that is past a limit or cannot be read. */
export interface SkippedFile extends UnseenFile {
  /** As in "it nests too deeply". */
  readonly cause: string;
  readonly isUnreadable?: boolean;
}

export interface WorkspacePackage {
  readonly name: string;
  readonly folder: string;
  readonly version?: string;
}

/** A name that a manifest gives to a package or a path of the workspace, for the files in its folder. */
export interface Alias {
  readonly name: string;
  readonly scope: string;
  readonly path: string;
}

/** What lies around a program in its workspace. */
export interface Surroundings {
  /** Scripts, components and templates that the compiler does not read. */
  readonly files: readonly UnseenFile[];
  readonly packages: readonly WorkspacePackage[];
  readonly aliases?: readonly Alias[];
  /** The names of the runtime's modules, and of all packages that the workspace depends on. */
  readonly dependencies?: ReadonlySet<string>;
}

/** What a project's formatter or linter is set to, for one file. */
export interface DeclaredStyle {
  readonly width?: number;
  readonly tabWidth?: number;
  readonly indent?: string;
  readonly quote?: string;
  readonly semicolon?: string;
}

export interface ModelSettings {
  /** The project's folder. Excludes and test folders are relative to it. */
  readonly root: string;
  /** The folder from which messages name files, where that is not `root`. */
  readonly currentFolder?: string;
  readonly options?: Options;
  /** Every type comes from the checker. Findings can do with the quicker ones of annotations; an edit cannot. */
  readonly isExact?: boolean;
  /** Throws when the host no longer wants the answer. */
  readonly checkCancelled?: () => void;
  /** Asked only when an edit needs it. Files that the program holds may be among the answer. */
  readonly surroundings?: () => Surroundings;
  /** The files that people maintain in a folder, whichever project they belong to. */
  readonly filesUnder?: (folder: string) => readonly string[];
  /** The other projects that were loaded because they may use this one, and the files that no project could take. */
  readonly related?: () => { readonly projects: readonly Loaded[]; readonly skipped: readonly SkippedFile[] };
  readonly declaredStyleOf?: (fileName: string) => DeclaredStyle;
}

/** What a model is made from. It has no checker, which would take tens of megabytes for as long as the program lives. */
export interface Loaded {
  readonly program: ts.Program;
  readonly settings: ModelSettings;
}

/** One program and what has been worked out about it. The files beside this one each answer one kind of question. */
export class Model {
  readonly checker: ts.TypeChecker;
  readonly options: Options;
  /** The project's own files: no libs and no dependencies. */
  readonly files: readonly ts.SourceFile[];
  /** The dependencies of the answer that is being worked out. */
  private dependencies: Dependencies | undefined;
  private readonly owned: ReadonlySet<ts.SourceFile>;
  private readonly testRoot: string;
  private readonly tests: ReadonlySet<ts.SourceFile>;
  private readonly excluded: (path: string) => boolean;
  private around: Surroundings | undefined;

  constructor(
    readonly program: ts.Program,
    readonly settings: ModelSettings,
    /** What earlier programs of the project have left. Only a model that has them notes what its answers depend on. */
    readonly facts?: Facts,
  ) {
    this.checker = program.getTypeChecker();
    this.options = settings.options ?? defaultOptions;
    this.files = program.getSourceFiles().filter((file) => isOwn({ program, settings }, file));
    this.owned = new Set(this.files);
    this.testRoot = testRootOf(this);
    this.tests = testFilesAmong(this.checker, this.files, (file) => pathIn(this.testRoot, file));
    const globs = this.options.exclude.map((glob) => glob.replace(/^(\.|\$\{configDir\})\/|\/$/g, "")).filter(Boolean);
    this.excluded = picomatch([...globs, ...globs.map((glob) => `${glob}/**`)], { dot: true });
  }

  get surroundings(): Surroundings {
    if (!this.around) {
      const all = this.settings.surroundings?.() ?? { files: [], packages: [] };
      this.around = { ...all, files: all.files.filter(({ fileName }) => !this.program.getSourceFile(fileName)) };
    }
    return this.around;
  }

  owns(node: ts.Node): boolean {
    return this.owned.has(node.getSourceFile());
  }

  /** Whether a node is in the standard library. */
  isInLib(node: ts.Node): boolean {
    return this.program.isSourceFileDefaultLibrary(node.getSourceFile());
  }

  /** Whether edits may change a node's file. */
  canEdit(node: ts.Node): boolean {
    const file = node.getSourceFile();
    return this.owns(file) && isTypeScript(file.fileName) && !isGenerated(file);
  }

  /** Whether a node is in a test file whose fakes are to be passed over. */
  isInTest(node: ts.Node): boolean {
    return !this.options.includeTests && this.tests.has(node.getSourceFile());
  }

  /** The same for a file that is not in the program. */
  isTestPath(path: string): boolean {
    return !this.options.includeTests && isNamedAsTest(relativePath(this.testRoot, path));
  }

  isExcluded(node: ts.Node): boolean {
    return this.excluded(this.pathOf(node));
  }

  checkCancelled(): void {
    this.settings.checkCancelled?.();
  }

  /** Says that the answer at hand may change with an edit that touches a name, or one of its `aspects`. */
  note(name: string): void {
    this.dependencies?.add(name);
  }

  dependOn(dependency: Dependency | undefined): void {
    if (dependency !== undefined) this.dependencies?.add(dependency);
  }

  /** Does some work for the answer at hand, and records in `dependencies` what it depends on. */
  noteInto<T>(dependencies: Dependencies, work: () => T): T {
    if (!this.facts) return work();
    try {
      return this.noteApart(dependencies, work);
    } finally {
      if (!dependencies.isEmpty) this.dependOn(dependencies);
    }
  }

  /** The same for work that the answer at hand does not depend on. */
  noteApart<T>(dependencies: Dependencies | undefined, work: () => T): T {
    const outer = this.dependencies;
    this.dependencies = dependencies;
    try {
      return work();
    } finally {
      this.dependencies = outer;
    }
  }

  private pathOf(node: ts.Node): string {
    return pathIn(this.settings.root, node.getSourceFile());
  }
}

// Each keystroke makes a model, which asks this of every file.
const paths = new WeakMap<ts.SourceFile, { root: string; path: string }>();

function pathIn(root: string, file: ts.SourceFile): string {
  let known = paths.get(file);
  if (known?.root !== root) paths.set(file, (known = { root, path: relativePath(root, file.fileName) }));
  return known.path;
}

/** The model that plans and edits use. Facts from earlier programs and quick types are good enough only for a finding. */
export const exactModelOf = cached((model): Model =>
  model.settings.isExact && !model.facts ? model : new Model(model.program, { ...model.settings, isExact: true }),
);

export function isOwn({ program, settings }: Loaded, file: ts.SourceFile): boolean {
  if (program.isSourceFileDefaultLibrary(file) || file.fileName.endsWith(".json")) return false;
  if (/(^|\/)node_modules\//.test(pathIn(settings.root, file))) return false;
  // A linked workspace package counts as external for the compiler. Its sources are the user's; its build output is not.
  return !(file.isDeclarationFile && program.isSourceFileFromExternalLibrary(file));
}

/** The answers to one question, by its first key. */
class Answers<V> {
  readonly values = new Map<unknown, V>();
  dependencies: Map<unknown, Dependency> | undefined;
}

/** Makes a question about a model, with up to two keys, remember its answers for as long as the model lives. */
export function cached<Keys extends [first?: unknown, second?: unknown], V>(
  compute: (model: Model, ...keys: Keys) => V,
): (model: Model, ...keys: Keys) => V {
  const ask = compute as unknown as (model: Model, first: unknown, second: unknown) => V;
  const bySecondKey = remembered<Model, Map<unknown, Answers<V>>>(() => new Map());
  const answer: typeof ask = (model, first, second) => {
    const tables = bySecondKey(model);
    let answers = tables.get(second);
    if (!answers) tables.set(second, (answers = new Answers()));
    const known = answers.values.get(first);
    if (known !== undefined || answers.values.has(first)) {
      model.dependOn(answers.dependencies?.get(first));
      return known as V;
    }
    const dependencies = model.facts && new Dependencies();
    const value = dependencies
      ? model.noteApart(dependencies, () => ask(model, first, second))
      : ask(model, first, second);
    const dependency = dependencies?.shortest;
    if (dependency !== undefined) (answers.dependencies ??= new Map()).set(first, dependency);
    model.dependOn(dependency);
    answers.values.set(first, value);
    return value;
  };
  return answer as unknown as typeof compute;
}
