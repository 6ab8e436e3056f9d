import { existsSync, statSync } from "node:fs";
import { dirname } from "node:path";
import ts from "typescript";
import { defaultOptions, Model, type Options, type Project } from "../engine";
import { inferredConfig, readJson, type Config } from "./config";
import { Configs } from "./configs";
import { causeOf, InputError } from "./errors";
import { joinConfigs } from "./joint-program";
import { foldersUp, isInside, normalize } from "./paths";
import { Programs } from "./programs";
import { mayShareFiles } from "./sharing";
import { surroundingsIn } from "./surroundings";
import { filesUnder } from "./walk";

/** A project, and which of its files were asked about. */
export interface Selection {
  readonly config: Config;
  includes(fileName: string): boolean;
}

const sourceFile = /\.[cm]?[jt]sx?$/;

/** Finds and loads the projects on disk. It reads their files and never runs them, nor the plugins that they name. */
export class Workspace {
  readonly programs: Programs;
  private readonly configs: Configs;
  private readonly loadedFrom = new WeakMap<Model, Config>();
  private readonly noted = new Set<string>();

  constructor(
    private readonly onNote: (text: string) => void,
    private readonly fallback: Options = defaultOptions,
  ) {
    this.configs = new Configs(fallback, (text) => this.note(text));
    this.programs = new Programs((text) => this.note(text));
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
    const below = this.configs.at(isFolder ? filesUnder(path, /^[jt]sconfig\.json$/) : [path]).filter(hasFiles);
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

  load(config: Config): Project {
    let around: Model["surroundings"] | undefined;
    const model = new Model(this.programs.create(config), {
      root: config.folder,
      options: config.options,
      surroundings: () => (around ??= surroundingsIn(this.rootOf(config), this.configs.under([this.rootOf(config)]))),
    });
    this.loadedFrom.set(model, config);
    let neighbours: Project[] | undefined;
    return {
      model,
      host: ts.sys,
      neighbours: (changed) => {
        neighbours ??= mayShareFiles(config, model, this.configs.under(this.foldersAround(config))).map((other) =>
          this.load(other),
        );
        return neighbours.filter((other) => changed.some((fileName) => other.model.program.getSourceFile(fileName)));
      },
    };
  }

  /** A project together with those that depend on it, for an edit that has to reach into them. */
  loadWithDependents(config: Config): Project {
    const alone = this.load(config);
    const neighbours = alone.neighbours?.(config.commandLine.fileNames) ?? [];
    const dependents = neighbours.flatMap(({ model }) => this.loadedFrom.get(model) ?? []);
    const own = new Set(config.commandLine.fileNames);
    if (dependents.every(({ commandLine }) => commandLine.fileNames.every((name) => own.has(name)))) return alone;
    const { config: joint, resolveImports } = joinConfigs(config, dependents);
    const model = new Model(this.programs.create(joint, undefined, undefined, resolveImports), alone.model.settings);
    return {
      ...alone,
      model,
      resolveImports,
      neighbours: (changed) => [alone, ...(alone.neighbours?.(changed) ?? [])],
    };
  }

  /** The folder that edits must stay in: the repository or monorepo around a project, else the current folder or its own. */
  rootOf({ folder }: Config): string {
    const isTop = (above: string): boolean =>
      existsSync(`${above}/.git`) ||
      existsSync(`${above}/pnpm-workspace.yaml`) ||
      readJson(`${above}/package.json`)?.workspaces !== undefined;
    const isSolution = (above: string): boolean => readJson(`${above}/tsconfig.json`)?.references !== undefined;
    const cwd = normalize(process.cwd());
    return (
      foldersUp(folder).find(isTop) ?? foldersUp(folder).findLast(isSolution) ?? (isInside(cwd, folder) ? cwd : folder)
    );
  }

  /** The folders in which projects that depend on this one are looked for. */
  protected foldersAround(config: Config): string[] {
    return [this.rootOf(config)];
  }

  private note(text: string): void {
    if (!this.noted.has(text)) this.onNote(text);
    this.noted.add(text);
  }
}
