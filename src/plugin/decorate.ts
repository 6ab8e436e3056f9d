import type ts from "typescript";
import { pluginName } from "../protocol";
import { isBesideExtension } from "./beside-extension";
import { codeFixes, diagnostics, fixableCodes, registerFixableCodes } from "./diagnostics";
import { editor, Host, hosts, type EditorSettings } from "./host";
import { hoverParts } from "./hover";
import { applicableRefactors, editsForRefactor } from "./refactors";
import { addRequests } from "./requests";

// In the global registry, so that a copy from the VSIX and one from node_modules see each other.
const decorated = Symbol.for(`${pluginName}.decorated`);

export function createPlugin(): ts.server.PluginModule {
  let project: ts.server.Project | undefined;
  return {
    create(info) {
      project = info.project;
      if ((info.config as EditorSettings).settings) editor.current = info.config as EditorSettings;
      return decorated in info.languageService ? info.languageService : decorate(info);
    },
    onConfigurationChanged(settings: EditorSettings) {
      editor.current = settings;
      project?.refreshDiagnostics();
    },
  };
}

function decorate(info: ts.server.PluginCreateInfo): ts.LanguageService {
  const inner = info.languageService;
  const host = new Host(info);
  hosts.set(info.project, host);
  host.guard("set-up", undefined, () => {
    registerFixableCodes();
    if (info.session) addRequests(info.session, info.project.projectService);
  });

  /** What the plugin adds to one of TypeScript's own answers. */
  const added = <T>(what: string, work: () => T[]): T[] =>
    (editor.current.onRequestOnly ?? isBesideExtension(info)) ? [] : host.guard(what, [], work);
  const own: Partial<ts.LanguageService> = {
    getSemanticDiagnostics: (fileName) => [
      ...inner.getSemanticDiagnostics(fileName),
      ...added("diagnostics", () => diagnostics(host, fileName)),
    ],
    getQuickInfoAtPosition(fileName, position, ...rest) {
      const info = inner.getQuickInfoAtPosition(fileName, position, ...rest);
      const parts = info ? added("hover", () => hoverParts(host, fileName, position)) : [];
      return info && parts.length > 0 ? { ...info, documentation: [...(info.documentation ?? []), ...parts] } : info;
    },
    getSupportedCodeFixes: (fileName) => [
      ...new Set([...inner.getSupportedCodeFixes(fileName), ...fixableCodes.map(String)]),
    ],
    getCodeFixesAtPosition: (fileName, start, end, codes, ...rest) => [
      ...inner.getCodeFixesAtPosition(fileName, start, end, codes, ...rest),
      ...added("quick fixes", () => codeFixes(host, fileName, start, codes)),
    ],
    getApplicableRefactors: (fileName, range, preferences, reason, kind, ...rest) => [
      ...inner.getApplicableRefactors(fileName, range, preferences, reason, kind, ...rest),
      ...added("refactors", () => applicableRefactors(host, fileName, startOf(range), preferences, reason, kind)),
    ],
    getEditsForRefactor: (fileName, format, range, name, action, ...rest) =>
      name.startsWith(pluginName)
        ? host.guard(action, undefined, () => editsForRefactor(host, fileName, startOf(range), action))
        : inner.getEditsForRefactor(fileName, format, range, name, action, ...rest),
  };
  // Other plugins copy a service's own keys, so everything is an own property and nothing is inherited.
  const forwarded = Object.entries(inner).map(([key, value]: [string, unknown]): [string, unknown] => [
    key,
    typeof value === "function" ? value.bind(inner) : value,
  ]);
  return { ...inner, ...Object.fromEntries(forwarded), ...own, ...{ [decorated]: true } };
}

function startOf(range: number | ts.TextRange): number {
  return typeof range === "number" ? range : range.pos;
}
