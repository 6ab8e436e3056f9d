import ts from "typescript";
import { EditingSession, Model, ModelSettings, type Project } from "../engine";
import type { Context } from "../protocol";
import { maintainedFilesIn } from "../surroundings/listing";
import type { Config } from "../workspace/config";
import { configFilesOf } from "../workspace/coverage";
import { foldersUp } from "../surroundings/paths";
import type { Workspace } from "../workspace/workspace";
import { EditorWorkspace } from "./editor-workspace";

interface Loaded {
  readonly program: ts.Program;
  /** The `version` that the program was made for. */
  readonly version: number;
  readonly session: EditingSession;
  model?: Model;
}

/** What is known of one workspace folder under one set of settings. */
interface Scope {
  readonly settings: string;
  readonly workspace: Workspace;
  readonly configs: Map<string, Config>;
  readonly loaded: Map<string, Loaded>;
  /** When each config file was last changed. One that a tsconfig extends may lie where no watcher looks. */
  readonly stamps: Map<string, number | undefined>;
}

/** The programs of the files that an editor has open. One is rebuilt when it is next asked about, from its unchanged files. */
export class OpenProjects {
  private readonly buffers = new Map<string, string>();
  private readonly scopes = new Map<string | undefined, Scope>();
  private version = 0;
  private planned: { readonly key: string; readonly project: Project } | undefined;

  constructor(
    private readonly note: (text: string) => void,
    private readonly checkCancelled: () => void,
  ) {}

  setBuffer(file: string, text: string | undefined): void {
    if (text === undefined || this.planned?.project.model.program.getSourceFile(file)?.text !== text)
      this.planned = undefined;
    if (text === undefined) this.buffers.delete(file);
    else this.buffers.set(file, text);
    const programs = [...this.scopes.values()].flatMap(({ loaded }) => [...loaded.values()]);
    // Opening a file changes nothing, and should not cost a new program.
    if (programs.some(({ program }) => (program.getSourceFile(file)?.text ?? text) !== text)) this.version++;
    for (const scope of this.scopes.values()) {
      if (text !== undefined) scope.workspace.programs.overlay.set(file, text);
      else this.close(scope, file);
    }
  }

  diskChanged(layout: boolean, gone: readonly string[]): void {
    this.version++;
    this.planned = undefined;
    const deleted = new Set(gone);
    const holdsDeleted = ({ program }: Loaded): boolean =>
      program.getRootFileNames().some((file) => foldersUp(file).some((path) => deleted.has(path)));
    if (
      layout ||
      (deleted.size > 0 && [...this.scopes.values()].some(({ loaded }) => [...loaded.values()].some(holdsDeleted)))
    )
      this.scopes.clear();
  }

  dropModels(): void {
    this.planned = undefined;
    for (const { loaded } of this.scopes.values()) for (const project of loaded.values()) project.model = undefined;
  }

  of(file: string, context: Context): Project {
    const { workspace, configs, loaded, stamps } = this.scopeOf(context);
    const config = configs.get(file) ?? workspace.configOf(file);
    configs.set(file, config);
    for (const path of configFilesOf(config)) if (!stamps.has(path)) stamps.set(path, stampOf(path));
    let known = loaded.get(keyOf(config));
    if (known?.version !== this.version) {
      known = {
        program: workspace.programs.create(config, undefined, known?.program),
        version: this.version,
        session: known?.session ?? new EditingSession(),
      };
      loaded.set(keyOf(config), known);
    }
    known.model ??= known.session.modelOf(known.program, this.settingsOf(config));
    return { model: known.model, host: ts.sys };
  }

  /** Read afresh, with every project that depends on it: an edit must not rest on a change that no watcher reported. */
  forEdit(file: string, context: Context): Project {
    this.planned = undefined;
    const workspace = this.workspaceFor(context);
    const config = workspace.configOf(file);
    const project = workspace.loadWithDependents(config);
    const { program, settings } = project.model;
    return { ...project, model: new Model(program, { ...settings, ...this.settingsOf(config) }) };
  }

  /** The same, but kept until a file changes, since a plan is made again for each of the user's choices. */
  forPlan(file: string, context: Context): Project {
    const key = JSON.stringify([file, context.settings, context.folders]);
    if (this.planned?.key !== key) this.planned = { key, project: this.forEdit(file, context) };
    return this.planned.project;
  }

  private settingsOf({ folder, options }: Config): ModelSettings {
    return { root: folder, options, checkCancelled: this.checkCancelled, filesUnder: maintainedFilesIn };
  }

  private scopeOf(context: Context): Scope {
    const settings = JSON.stringify(context.settings ?? {});
    const known = this.scopes.get(context.folder);
    if (known?.settings === settings && [...known.stamps].every(([path, stamp]) => stampOf(path) === stamp))
      return known;
    const scope: Scope = {
      settings,
      workspace: this.workspaceFor(context),
      configs: new Map(),
      loaded: new Map(),
      stamps: new Map(),
    };
    this.scopes.set(context.folder, scope);
    return scope;
  }

  private workspaceFor(context: Context): Workspace {
    const workspace = new EditorWorkspace(this.note, context);
    for (const [file, text] of this.buffers) workspace.programs.overlay.set(file, text);
    return workspace;
  }

  /** A program goes with the last of its open files. */
  private close({ workspace, configs, loaded }: Scope, file: string): void {
    workspace.programs.overlay.delete(file);
    configs.delete(file);
    const wanted = new Set([...configs.values()].map(keyOf));
    for (const key of loaded.keys()) if (!wanted.has(key)) loaded.delete(key);
  }
}

/** A file that its nearest tsconfig does not list is added to it, which makes another project under the same path. */
function keyOf({ path, commandLine }: Config): string {
  return JSON.stringify([path, commandLine.fileNames.length, commandLine.fileNames[0], commandLine.fileNames.at(-1)]);
}

function stampOf(path: string): number | undefined {
  return ts.sys.getModifiedTime?.(path)?.getTime();
}
