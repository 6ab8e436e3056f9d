import { existsSync } from "node:fs";
import ts from "typescript";
import type { Options } from "../engine";
import { readConfig, type Config } from "./config";
import { InputError } from "./errors";
import { foldersUp, normalize, shown } from "./paths";

/** Finds tsconfigs, with the projects that they refer to, and reads each once. */
export class Configs {
  private readonly known = new Map<string, Config>();

  constructor(
    private readonly fallback: Options,
    private readonly note: (text: string) => void,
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

  private isReadable(path: string): boolean {
    try {
      return Boolean(this.read(path));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.note(`${error.message} That project is not checked.`);
      return false;
    }
  }

  private read(path: string): Config {
    const config = this.known.get(path) ?? readConfig(path, this.fallback, this.note);
    this.known.set(path, config);
    return config;
  }
}
