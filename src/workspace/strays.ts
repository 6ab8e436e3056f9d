// TypeScript files that no tsconfig holds, such as excluded tests. An edit has to keep them compiling all the same.
import type { Model } from "../engine";
import { scriptsReaching } from "../surroundings";
import type { Config } from "./config";
import { isInside } from "../surroundings/paths";

/** Projects for the files that import from a model and that none of `configs` lists, each like its nearest. */
export function strayConfigs(own: Config, model: Model, configs: readonly Config[]): Config[] {
  const listed = new Set(configs.flatMap(({ commandLine }) => commandLine.fileNames));
  const strays = scriptsReaching(model, (fileName) => !listed.has(fileName));
  const hosts = [own, ...configs]
    .filter(({ commandLine }) => commandLine.fileNames.length > 0)
    .sort((a, b) => b.folder.length - a.folder.length);
  const nearest = strays.map((fileName) => hosts.find(({ folder }) => isInside(folder, fileName)) ?? own);
  return [...new Set(nearest)].map((config) => ({
    ...config,
    commandLine: {
      ...config.commandLine,
      fileNames: [
        ...config.commandLine.fileNames.filter((name) => /\.d\.[cm]?ts$/.test(name)),
        ...strays.filter((_, index) => nearest[index] === config),
      ],
      // They are never built, so nothing is asked of their declarations.
      options: { ...config.commandLine.options, composite: false, declaration: false, isolatedDeclarations: false },
    },
  }));
}
