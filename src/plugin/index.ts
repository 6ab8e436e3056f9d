import type ts from "typescript";
import { useCompiler } from "../compiler";
import { pluginName } from "../protocol";
import type * as Decorate from "./decorate";

/** The engine needs `resolveName` and `isTypeAssignableTo`, which became public in 5.4. */
function isSupported(version: string): boolean {
  const [major = 0, minor = 0] = version.split(".").map(Number);
  return major > 5 || (major === 5 && minor >= 4);
}

const init: ts.server.PluginModuleFactory = ({ typescript }) => {
  if (!isSupported(typescript.versionMajorMinor)) {
    return {
      create({ project, languageService }) {
        project.projectService.logger.info(
          `${pluginName} is off: it needs TypeScript 5.4 or later, and this is ${typescript.version}.`,
        );
        return languageService;
      },
    };
  }
  useCompiler(typescript);
  return (require("./decorate") as typeof Decorate).createPlugin();
};

export = init;
