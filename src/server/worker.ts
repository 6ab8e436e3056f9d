import { parentPort } from "node:worker_threads";
import { editRequests } from "../protocol";
import { answer } from "../requests/answers";
import { InputError } from "../workspace/errors";
import { normalize } from "../surroundings/paths";
import type { FromEngine, ToEngine } from "./engine-thread";
import { OpenProjects } from "./open-projects";

class Cancelled extends Error {}

/** Runs in the engine's thread, and takes its messages one at a time. */
export function work(): void {
  const post = (message: FromEngine): void => parentPort?.postMessage(message);
  let cancelled: Int32Array = new Int32Array(1);
  const checkCancelled = (): void => {
    if (Atomics.load(cancelled, 0) !== 0) throw new Cancelled();
  };
  const projects = new OpenProjects((text) => post({ kind: "note", text }), checkCancelled);

  parentPort?.on("message", (message: ToEngine) => {
    if (message.kind === "buffer") return projects.setBuffer(normalize(message.file), message.text);
    if (message.kind === "disk")
      return projects.diskChanged(
        message.layout,
        message.gone.map((path) => normalize(path)),
      );
    const { id, name } = message;
    const request = { ...message.request, file: normalize(message.request.file) };
    cancelled = message.cancelled;
    if (Atomics.load(cancelled, 0) !== 0) return;
    try {
      const project = projects[name === "refactor" ? "forEdit" : name === "plan" ? "forPlan" : "of"](
        request.file,
        request,
      );
      post({ kind: "response", id, result: answer(name, project, request) });
    } catch (error) {
      // Work that was cut short may have left half an answer in a model's caches.
      projects.dropModels();
      if (error instanceof Cancelled) return post({ kind: "trace", text: `'${name}' was cancelled, and stopped.` });
      if (error instanceof InputError) {
        post({ kind: "problem", text: error.message });
        return post({ kind: "response", id, fault: editRequests.includes(name) ? error.message : undefined });
      }
      post({ kind: "note", text: `${name} failed: ${error instanceof Error ? error.stack : String(error)}` });
      post({ kind: "response", id, fault: `Internal fault: ${String(error)}` });
    }
  });
}
