import type ts from "typescript";
import { pluginName } from "../protocol";

/**
 * Whether this tsserver is VS Code's, with the extension installed. The extension says so by `configurePlugin`, but with
 * `enableProjectDiagnostics` a second tsserver makes the diagnostics, and VS Code sends that one only `configure`.
 */
export function isBesideExtension({ project, serverHost }: ts.server.PluginCreateInfo): boolean {
  const service = project.projectService;
  const { hostConfiguration } = service as unknown as { hostConfiguration?: ts.server.HostConfiguration };
  const isExtension = (folder: string): boolean =>
    [`node_modules/${pluginName}/index.js`, "dist/extension.js"].every((path) =>
      serverHost.fileExists(`${folder}/${path}`),
    );
  return hostConfiguration?.hostInfo === "vscode" && service.pluginProbeLocations.some(isExtension);
}
