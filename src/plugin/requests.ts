import ts from "typescript";
import type { Model } from "../engine";
import {
  editRequests,
  methodOf,
  requestNames,
  type Context,
  type FilePosition,
  type RefactorResponse,
  type Referral,
  type RequestName,
} from "../protocol";
import { answer } from "../requests/answers";
import { scriptsReaching } from "../surroundings";
import { editor, hosts, type Host } from "./host";

const served = new WeakSet<ts.server.Session>();

/** `create` runs once for each project, and a handler can be added only once for the whole server. */
export function addRequests(session: ts.server.Session, service: ts.server.ProjectService): void {
  if (served.has(session)) return;
  served.add(session);
  for (const name of requestNames) {
    session.addProtocolHandler(methodOf(name), (request) => {
      const args = request.arguments as FilePosition & Context;
      const path = ts.server.toNormalizedPath(args.file);
      const project = service.getScriptInfoForNormalizedPath(path) && service.getDefaultProjectForFile(path, true);
      const host = project && hosts.get(project);
      const response = host?.guard(name, undefined, () => respond(host, name, args));
      // tsserver takes a missing body for a failure, and VS Code logs every failure.
      return { response: response ?? {}, responseRequired: true };
    });
  }
}

function respond(host: Host, name: RequestName, args: FilePosition & Context): object | undefined {
  const found = host.fileOf(args.file, args.settings);
  // tsserver sends no configuration to a project that it has switched off for its size.
  const isExtension = editor.current.onRequestOnly ?? host.isPartial();
  if (editRequests.includes(name) && isExtension && !(found && seesEverything(host, found.model, args)))
    return { files: [], refused: [], notes: [], needsWorkspace: true } satisfies RefactorResponse & Referral;
  return found && answer(name, host.projectOf(found.model), args);
}

/** Whether tsserver's program holds every file that an edit may have to change. If not, the extension's server does it. */
function seesEverything(host: Host, model: Model, { folder, folders = [] }: Context): boolean {
  return (
    folders.length <= 1 && !host.isPartial() && !host.hasOtherProjects(folder) && scriptsReaching(model).length === 0
  );
}
