import { posix } from "node:path";
import ts from "typescript";
import {
  defaultOptions,
  EditingSession,
  Model,
  nodeAt,
  once,
  readEntry,
  readOptions,
  ruleIds,
  type Options,
  type Neighbour,
  type Project,
} from "../engine";
import { pluginName } from "../protocol";
import { declaredStyleOf } from "../formatting";
import { surroundingsOf, type Surroundings } from "../surroundings";
import { realPath, Spellings } from "../surroundings/links";
import { maintainedFiles, maintainedFilesIn } from "../surroundings/listing";
import { packageAround, topAround } from "../surroundings/manifests";
import { inheritedOptions } from "../surroundings/solutions";

/** What the extension sends with `configurePlugin`. */
export interface EditorSettings {
  readonly settings?: unknown;
  /** The extension asks for findings, actions and hovers and shows them itself, so the plugin adds none to TypeScript's. */
  readonly onRequestOnly?: boolean;
}

/** The editor's settings are the same for every project of a tsserver. */
export const editor: { current: EditorSettings } = { current: {} };

export const hosts = new WeakMap<ts.server.Project, Host>();

/** The engine's view of one tsserver project. */
export class Host {
  // Weak, so that nothing here keeps an old program alive.
  private readonly models = new WeakMap<ts.Program, { model: Model; settings: string }>();
  private readonly session = new EditingSession();

  constructor(private readonly info: ts.server.PluginCreateInfo) {}

  /** Runs engine code. A fault in it is logged, and must never cost the user TypeScript's own answer. */
  guard<T>(what: string, fallback: T, work: () => T): T {
    try {
      return work();
    } catch (error) {
      // Work that was cut short may have left half an answer in the model's caches.
      const program = this.info.languageService.getProgram();
      if (program) this.models.delete(program);
      if (error instanceof ts.OperationCanceledException) throw error;
      this.log(`${what} failed: ${error instanceof Error ? error.stack : String(error)}`);
      return fallback;
    }
  }

  fileOf(fileName: string, settings = editor.current.settings): { model: Model; file: ts.SourceFile } | undefined {
    const model = this.model(settings);
    const file = model?.program.getSourceFile(fileName);
    return model && file && { model, file };
  }

  cursorAt(fileName: string, position: number): { model: Model; node: ts.Node } | undefined {
    const found = this.fileOf(fileName);
    return found && { model: found.model, node: nodeAt(found.file, position) };
  }

  projectOf(model: Model): Project {
    const { serverHost } = this.info;
    const neighbours = (changed: readonly string[]): Neighbour[] =>
      this.otherProjects().flatMap((other) => {
        const shares = changed.some((fileName) => other.containsFile(ts.server.toNormalizedPath(fileName)));
        const program = shares ? other.getLanguageService().getProgram() : undefined;
        const settings = { root: other.getCurrentDirectory() };
        return program ? [{ model: { program, settings }, host: serverHost }] : [];
      });
    return { model, host: serverHost, neighbours };
  }

  /** Whether the program may lack files of its own project: tsserver then holds only those that are open. */
  isPartial(): boolean {
    const { project } = this.info;
    return (
      project.projectKind === ts.server.ProjectKind.Inferred ||
      !project.languageServiceEnabled ||
      project.projectService.serverMode !== ts.LanguageServiceMode.Semantic
    );
  }

  /** Whether the repository or workspace folder has other projects. tsserver loads only those with an open file. */
  hasOtherProjects(folder: string | undefined): boolean {
    const tops = new Set([this.top(), ...(folder === undefined ? [] : [realPath(folder)])]);
    return [...tops].some(
      (top) => maintainedFiles(top, this.folder()).filter((path) => /\/[jt]sconfig[^/]*\.json$/.test(path)).length > 1,
    );
  }

  private otherProjects(): ts.server.Project[] {
    const { project } = this.info;
    return [...project.projectService.configuredProjects.values()].filter((other) => other !== project);
  }

  /** The project's folder. One without a tsconfig is where its first file is. */
  private folder(): string {
    const { project } = this.info;
    const [first] = project.projectKind === ts.server.ProjectKind.Inferred ? project.getRootFiles() : [];
    return first ? posix.dirname(first) : project.getCurrentDirectory();
  }

  private top(): string {
    const real = realPath(this.folder());
    return topAround(real) ?? packageAround(real) ?? real;
  }

  /** A loaded project that shares a file with this one checks its own files, so they are not unseen. */
  private surroundings(program: ts.Program): Surroundings {
    const spellings = new Spellings();
    spellings.add(this.folder());
    const roots = program.getRootFileNames().map((name) => ts.server.toNormalizedPath(name));
    const checking = this.otherProjects().filter((other) => roots.some((name) => other.containsFile(name)));
    const paths = maintainedFiles(this.top(), realPath(this.folder()))
      .map((path) => spellings.of(path))
      .filter((path) => !checking.some((other) => other.containsFile(ts.server.toNormalizedPath(path))));
    return surroundingsOf(spellings.of(this.top()), paths);
  }

  private model(settings: unknown): Model | undefined {
    const { languageService, languageServiceHost, project } = this.info;
    const program = languageService.getProgram();
    if (!program) return undefined;
    const known = this.models.get(program);
    const key = JSON.stringify(settings ?? {});
    if (known?.settings === key) return known.model;
    const token = languageServiceHost.getCancellationToken?.();
    const model = this.session.modelOf(program, {
      root: project.getCurrentDirectory(),
      options: this.optionsOf(program, settings),
      surroundings: once(() => this.surroundings(program)),
      declaredStyleOf,
      filesUnder: maintainedFilesIn,
      checkCancelled() {
        // eslint-disable-next-line @typescript-eslint/only-throw-error -- tsserver knows a cancellation by this class
        if (token?.isCancellationRequested()) throw new ts.OperationCanceledException();
      },
    });
    this.models.set(program, { model, settings: key });
    return model;
  }

  /** The entry is read from the program, because `configurePlugin` replaces the one that tsserver hands over. */
  private optionsOf(program: ts.Program, settings: unknown): Options {
    const fallback = readOptions(settings, ruleIds, defaultOptions);
    const { project } = this.info;
    const isConfigured = project.projectKind === ts.server.ProjectKind.Configured;
    const inherited = isConfigured ? inheritedOptions(project.getProjectName(), fallback.options) : fallback.options;
    const own = readEntry(program.getCompilerOptions(), inherited);
    for (const problem of [...fallback.problems, ...own.problems]) this.log(`ignoring an option: ${problem}`);
    return own.options;
  }

  private log(text: string): void {
    this.info.project.projectService.logger.info(`${pluginName}: ${text}`);
  }
}
