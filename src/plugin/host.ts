import ts from "typescript";
import { defaultOptions, Model, nodeAt, readEntry, readOptions, ruleIds, type Options, type Project } from "../engine";
import { pluginName } from "../protocol";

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
    const { project, serverHost } = this.info;
    const neighbours = (changed: readonly string[]): Project[] =>
      [...project.projectService.configuredProjects.values()].flatMap((other) => {
        const shares =
          other !== project && changed.some((fileName) => other.containsFile(ts.server.toNormalizedPath(fileName)));
        const program = shares ? other.getLanguageService().getProgram() : undefined;
        return program ? [{ model: new Model(program, { root: other.getCurrentDirectory() }), host: serverHost }] : [];
      });
    return { model, host: serverHost, neighbours };
  }

  /** Whether the repository or workspace folder has other projects. tsserver loads only those with an open file. */
  hasOtherProjects(folder: string | undefined): boolean {
    const { project, serverHost } = this.info;
    const own = project.getCurrentDirectory();
    const above = own.split("/").map((_, index, parts) => parts.slice(0, parts.length - index).join("/"));
    const tops = above.filter(
      (path) =>
        path !== "" &&
        ([".git", "pnpm-workspace.yaml"].some((name) => serverHost.fileExists(`${path}/${name}`)) ||
          serverHost.directoryExists(`${path}/.git`)),
    );
    return [tops[0] ?? own, folder ?? own].some(
      (top) =>
        serverHost.readDirectory(top, [".json"], undefined, ["**/tsconfig*.json", "**/jsconfig*.json"]).length > 1,
    );
  }

  private model(settings: unknown): Model | undefined {
    const { languageService, languageServiceHost, project } = this.info;
    const program = languageService.getProgram();
    if (!program) return undefined;
    const known = this.models.get(program);
    const key = JSON.stringify(settings ?? {});
    if (known?.settings === key) return known.model;
    const token = languageServiceHost.getCancellationToken?.();
    const model = new Model(program, {
      root: project.getCurrentDirectory(),
      options: this.optionsOf(program, settings),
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
    const own = readEntry(program.getCompilerOptions(), fallback.options);
    for (const problem of [...fallback.problems, ...own.problems]) this.log(`ignoring an option: ${problem}`);
    return own.options;
  }

  private log(text: string): void {
    this.info.project.projectService.logger.info(`${pluginName}: ${text}`);
  }
}
