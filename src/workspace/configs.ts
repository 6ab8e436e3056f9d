import { existsSync } from "node:fs";
import { dirname } from "node:path";
import ts from "typescript";
import type { Options } from "../engine";
import type { Packages } from "../surroundings/packages";
import { BrokenConfig, readConfig, type Config } from "./config";
import { InputError } from "./errors";
import { foldersUp, normalize, shown } from "../surroundings/paths";
import { filesUnder } from "./walk";

/** Finds tsconfigs, with the projects that they refer to, and reads each once. */
export class Configs {
  private readonly known = new Map<string, Config>();

  constructor(
    private readonly fallback: Options,
    private readonly note: (text: string) => void,
    private readonly packagesAround: (folder: string) => Packages,
  ) {}

  at(paths: readonly string[]): Config[] {
    const all = new Set(paths);
    for (const path of all) {
      for (const reference of this.read(path).commandLine.projectReferences ?? []) {
        const referenced = ts.resolveProjectReferencePath(reference);
        if (existsSync(referenced)) all.add(referenced);
        else this.note(`${shown(path)} refers to ${shown(referenced)}, which does not exist.`);
      }
    }
    return [...all].map((path) => this.read(path));
  }

  /** The projects in and below a folder. A broken config further down, such as a template's, is named and passed over. */
  below(folder: string): Config[] {
    const paths = filesUnder(folder, /^[jt]sconfig\.json$/);
    const usable = paths.filter((path) => dirname(path) === folder || this.isReadable(path, BrokenConfig));
    return this.at(usable.length > 0 ? usable : paths);
  }

  /** Nearest first. Only the nearest must be readable. */
  above(folder: string): Config[] {
    const paths = foldersUp(folder).flatMap((above) =>
      ["tsconfig.json", "jsconfig.json"].map((name) => normalize(above, name)),
    );
    const [nearest, ...further] = paths.filter((path) => existsSync(path));
    return this.at(nearest ? [nearest, ...further.filter((path) => this.isReadable(path))] : []);
  }

  /** The tsconfigs among some files that can be read, `tsconfig.test.json` and the like included. */
  among(files: readonly string[]): Config[] {
    const paths = files.filter((path) => /\/[jt]sconfig(\.[^/]+)?\.json$/.test(path));
    return this.at(paths.filter((path) => this.isReadable(path)));
  }

  private isReadable(path: string, Tolerated = InputError): boolean {
    try {
      return this.at([path]).length > 0;
    } catch (error) {
      if (!(error instanceof Tolerated)) throw error;
      this.note(`A project is not checked. ${error.message}`);
      return false;
    }
  }

  private read(path: string): Config {
    const config =
      this.known.get(path) ?? readConfig(path, this.fallback, this.note, () => this.packagesAround(dirname(path)));
    this.known.set(path, config);
    return config;
  }
}
