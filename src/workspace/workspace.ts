import { statSync } from "node:fs";
import { dirname } from "node:path";
import ts from "typescript";
import { defaultOptions, Model, once, type ModelSettings, type Neighbour, type Options, type Project } from "../engine";
import { declaredStyleOf } from "../formatting";
import { surroundingsOf, type Surroundings } from "../surroundings";
import { realPath, Spellings } from "../surroundings/links";
import { maintainedFiles, maintainedFilesIn } from "../surroundings/listing";
import { packageAround, topAround } from "../surroundings/manifests";
import { packagesAmong, type Packages } from "../surroundings/packages";
import { withBasesTrimmed } from "./base-configs";
import { inferredConfig, type Config } from "./config";
import { Configs } from "./configs";
import { causeOf, InputError } from "./errors";
import { joinConfigs } from "./joint-program";
import { isInside, normalize } from "../surroundings/paths";
import { Programs, type Purpose } from "./programs";
import { resolverFor, type Resolutions, type Siblings } from "./resolution";
import { mayShareFiles, type NamesAtStake } from "./sharing";
import { strayConfigs } from "./strays";

/** A project, and which of its files were asked about. */
export interface Selection {
  readonly config: Config;
  includes(fileName: string): boolean;
}

export type Located = Pick<Config, "folder">;

const sourceFile = /\.[cm]?[jt]sx?$/;

/** Finds and loads the projects on disk. It reads their files and never runs them, nor the plugins that they name. */
export class Workspace {
  readonly programs: Programs;
  /** Where imports lead. A command sets it, since no file on disk changes while it runs. */
  resolutions: Resolutions | undefined;
  private readonly configs: Configs;
  private readonly spellings = new Spellings();
  /** Where the user works, in a host that has such a folder. */
  currentFolder: string | undefined;
  /** Called often during long work. */
  onWork: (() => void) | undefined;
  private readonly listings = new Map<string, string[]>();
  private readonly packages = new Map<string, Packages>();
  private readonly noted = new Set<string>();

  constructor(
    private readonly onNote: (text: string) => void,
    purpose: Purpose = "edits",
    private readonly fallback: Options = defaultOptions,
  ) {
    this.configs = new Configs(
      fallback,
      (text) => this.note(text),
      (folder) => this.packagesAround({ folder }),
    );
    this.programs = new Programs(
      (text) => this.note(text),
      (config) => this.resolverFor([config]),
      purpose,
    );
  }

  /** The projects that a folder, a source file or a tsconfig stands for. */
  select(given: string): Selection[] {
    const path = normalize(given);
    let isFolder: boolean;
    try {
      isFolder = statSync(path).isDirectory();
    } catch (error) {
      throw new InputError(`Cannot read ${given}: ${causeOf(error)}`);
    }
    if (!isFolder && sourceFile.test(path))
      return [{ config: this.configOf(path), includes: (fileName) => fileName === path }];
    if (!isFolder && !path.endsWith(".json"))
      throw new InputError(`${given} is not a folder, a source file or a tsconfig`);

    const includes = (fileName: string): boolean => !isFolder || isInside(path, fileName);
    const hasFiles = ({ commandLine }: Config): boolean => commandLine.fileNames.some(includes);
    const below = (isFolder ? this.configs.below(path) : this.configs.at([path])).filter(hasFiles);
    const above =
      isFolder && !below.some(({ folder }) => folder === path)
        ? this.configs.above(path).filter(hasFiles).slice(0, 1)
        : [];
    const found = [...new Set([...below, ...above])];
    const configs = found.length > 0 || !isFolder ? found : [inferredConfig(path, this.fallback)].filter(hasFiles);
    if (configs.length === 0) throw new InputError(`No TypeScript files in ${given}`);
    return configs.map((config) => ({ config, includes }));
  }

  /** The nearest project that lists a file; else the nearest, with the file added; else one made for its folder. */
  configOf(fileName: string): Config {
    const above = this.configs.above(dirname(fileName));
    const listing = above.find(({ commandLine }) => commandLine.fileNames.includes(fileName));
    const nearest = above.find(({ commandLine }) => commandLine.fileNames.length > 0);
    if (listing || !nearest) return listing ?? inferredConfig(dirname(fileName), this.fallback, fileName);
    return {
      ...nearest,
      commandLine: { ...nearest.commandLine, fileNames: [...nearest.commandLine.fileNames, fileName] },
    };
  }

  load(config: Config, related?: ModelSettings["related"]): Project {
    const resolveImports = this.resolverFor([config]);
    const program = this.programs.create(config, undefined, undefined, resolveImports);
    const surroundings = once(() => withoutTypeScript(this.surroundingsOf(config)));
    const model = new Model(program, {
      root: config.folder,
      currentFolder: this.currentFolder,
      options: config.options,
      surroundings,
      declaredStyleOf,
      checkCancelled: this.onWork,
      filesUnder: maintainedFilesIn,
      related,
    });
    const neighbours = once(() =>
      [...this.sharingWith(config, program), ...this.straysOf(config, program)].map((other) =>
        this.loadNeighbour(other),
      ),
    );
    return { model, host: ts.sys, resolveImports, neighbours: (changed) => holding(neighbours(), changed) };
  }

  /**
   * A project together with those that depend on it, for an edit that has to reach into them. Those of `others` that
   * are tied to it by imports come along with their own dependents, and are listed in `edited`.
   */
  loadWithDependents(
    config: Config,
    others: readonly Config[] = [],
    namesAtStake?: (model: Model) => readonly string[] | undefined,
  ): Project & { readonly edited: readonly Config[] } {
    const loaded = new Map<Config, Neighbour>();
    const alone = this.load(config, () => ({
      projects: [...loaded.values()].map(({ model }) => model),
      skipped: [...this.programs.skipped.values()],
    }));
    const projectOf = (one: Config): Neighbour =>
      loaded.get(one) ?? (loaded.set(one, this.loadNeighbour(one)).get(one) as Neighbour);
    const imports = (one: Config, other: Config): boolean =>
      holding([projectOf(one)], other.commandLine.fileNames).length > 0;

    const [edited, joined] = [new Set([config]), new Set<Config>()];
    for (const one of edited) {
      const { model } = one === config ? alone : projectOf(one);
      const atStake = (): readonly string[] | undefined =>
        others.length === 0 ? namesAtStake?.(alone.model) : undefined;
      const dependents = this.sharingWith(one, model.program, atStake).filter((other) => imports(other, one));
      for (const other of [...dependents, ...others.filter((used) => imports(one, used))]) {
        if (other.path !== config.path) joined.add(other);
        if (others.includes(other)) edited.add(other);
      }
    }

    const join = (configs: readonly Config[]): Pick<Project, "model" | "resolveImports"> => {
      const resolveImports = this.resolverFor([config, ...configs], true);
      const program = this.programs.create(joinConfigs(config, configs), undefined, undefined, resolveImports);
      return { model: new Model(program, alone.model.settings), resolveImports };
    };
    const reached = edited.size > 1 ? join([...joined]) : alone;
    const all = [...joined, ...this.straysOf(config, reached.model.program)];
    // With several projects to edit, this one too has to see the others' sources.
    const projects = [...(edited.size > 1 ? [projectOf(config)] : []), ...all.map(projectOf)];
    const neighbours = (changed: readonly string[]): Neighbour[] => holding(projects, changed);

    const isHeld = (fileName: string): boolean => alone.model.program.getSourceFile(fileName) !== undefined;
    if (all.every(({ commandLine }) => commandLine.fileNames.every(isHeld)))
      return { ...alone, neighbours, edited: [...edited] };
    return {
      ...alone,
      ...(reached !== alone && all.length === joined.size ? reached : join(all)),
      isJoint: true,
      neighbours: (changed) => [...(edited.size > 1 ? [] : [alone]), ...neighbours(changed)],
      edited: [...edited],
    };
  }

  /** The folder that edits must stay in: the repository or monorepo around a project, else the current folder or its own. */
  rootOf({ folder }: Located): string {
    this.spellings.add(folder);
    const [real, cwd] = [realPath(folder), realPath(process.cwd())];
    return this.spellings.of(topAround(real) ?? (isInside(cwd, real) ? cwd : (packageAround(real) ?? real)));
  }

  /** The folders in which projects that depend on this one are looked for. */
  protected foldersAround(config: Located): string[] {
    return [this.rootOf(config)];
  }

  note(text: string): void {
    if (!this.noted.has(text)) this.onNote(text);
    this.noted.add(text);
  }

  private sharingWith(config: Config, program: ts.Program, namesAtStake?: NamesAtStake): Config[] {
    const candidates = withBasesTrimmed(this.configs.among(this.filesAround(config)));
    return mayShareFiles(config, program, candidates, this.packagesAround(config), namesAtStake);
  }

  private straysOf(config: Config, program: ts.Program): Config[] {
    const model = new Model(program, { root: config.folder, surroundings: () => this.surroundingsOf(config) });
    return strayConfigs(config, model, this.configs.among(this.filesAround(config)));
  }

  private loadNeighbour(config: Config): Neighbour {
    this.onWork?.();
    const resolveImports = this.resolverFor([config], true);
    const program = this.programs.create(config, undefined, undefined, resolveImports);
    const settings = { root: config.folder, options: config.options, checkCancelled: this.onWork };
    return { model: { program, settings }, host: ts.sys, resolveImports };
  }

  private filesAround(config: Located): string[] {
    return this.foldersAround(config).flatMap((folder) => {
      const files =
        this.listings.get(folder) ?? maintainedFiles(folder, config.folder).map((path) => this.spellings.of(path));
      this.listings.set(folder, files);
      return files;
    });
  }

  private packagesAround(config: Located): Packages {
    const root = this.rootOf(config);
    const packages = this.packages.get(root) ?? packagesAmong(root, this.filesAround(config));
    this.packages.set(root, packages);
    return packages;
  }

  private surroundingsOf(config: Config): Surroundings {
    const files = this.filesAround(config);
    const outputs = this.configs
      .among(files)
      .flatMap(({ commandLine: { options }, folder }) =>
        options.outDir && !isInside(options.outDir, folder) ? options.outDir : [],
      );
    return surroundingsOf(
      this.rootOf(config),
      files.filter((path) => !outputs.some((folder) => path.startsWith(`${folder}/`))),
      (path) => this.programs.overlay.get(path) ?? ts.sys.readFile(path),
    );
  }

  private resolverFor(
    configs: readonly [Config, ...Config[]],
    prefersSources = false,
  ): NonNullable<Project["resolveImports"]> {
    const [own] = configs;
    this.spellings.add(own.folder);
    const files = once(() => this.filesAround(own));
    const configsByFolder = new Map<string, Config[]>();
    const siblings: Siblings = {
      spellings: this.spellings,
      resolutions: this.resolutions,
      workspace: once(() => this.packagesAround(own)),
      configsOf: ({ folder }) => {
        const found =
          configsByFolder.get(folder) ?? this.configs.among(files().filter((path) => path.startsWith(`${folder}/`)));
        configsByFolder.set(folder, found);
        return found;
      },
    };
    return resolverFor(configs, siblings, prefersSources);
  }
}

/** Every TypeScript file that can tell an edit from no edit is checked as part of a neighbour. */
function withoutTypeScript({ files, ...rest }: Surroundings): Surroundings {
  return { files: files.filter(({ fileName }) => !/\.[cm]?tsx?$/.test(fileName)), ...rest };
}

function holding(projects: readonly Neighbour[], fileNames: readonly string[]): Neighbour[] {
  return projects.filter(({ model }) => fileNames.some((fileName) => model.program.getSourceFile(fileName)));
}
