// Keeps edited files acceptable to Prettier. Prettier is asynchronous and tsserver cannot wait for a promise,
// so it runs in a thread, from a bundle that is loaded only when an edit is made.
import { join } from "node:path";
import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from "node:worker_threads";
import type { DeclaredStyle, FileEdit } from "../engine";
import type * as Config from "./config";
import { folded } from "./folds";
import type * as Jobs from "./jobs";

/** What the thread is asked. It answers on the port with the new text of each file, and then sets `done`. */
export interface Job {
  readonly files: readonly Jobs.FileJob[];
  readonly port: MessagePort;
  readonly done: Int32Array;
}

// A blocked thread gets no error events, so the worker must answer even where its bundle fails to load.
const threadSource = `
const { parentPort, workerData } = require("node:worker_threads");
parentPort.on("message", async ({ files, port, done }) => {
  try {
    port.postMessage(await require(workerData).formattedTexts(files));
  } catch {}
  Atomics.store(done, 0, 1);
  Atomics.notify(done, 0);
});`;

const idleMilliseconds = 30_000;
let thread: { readonly worker: Worker; readonly idle: NodeJS.Timeout } | undefined;

/** The edit, with each file formatted that Prettier accepted before. Any failure leaves the text as it is. */
export function formatted(files: readonly FileEdit[]): FileEdit[] {
  const { jobFor } = require("./jobs") as typeof Jobs;
  const folds = files.map(folded);
  const texts = files.length > 0 ? textsFromThread(folds.map(({ edit }) => jobFor(edit))) : undefined;
  const textAt = (index: number): string | undefined => texts?.[index] && folds[index]?.unfold(texts[index]);
  return files
    .map((edit, index) => ({ ...edit, after: textAt(index) ?? edit.after }))
    .filter(({ before, after }) => before !== after);
}

/** The readers of configs are loaded only for an edit, as Prettier is. */
export function declaredStyleOf(fileName: string): DeclaredStyle {
  return (require("./config") as typeof Config).declaredStyleOf(fileName);
}

function textsFromThread(files: readonly Jobs.FileJob[]): readonly string[] | undefined {
  const { port1, port2 } = new MessageChannel();
  try {
    thread ??= startThread();
    const done = new Int32Array(new SharedArrayBuffer(4));
    thread.worker.postMessage({ files, port: port2, done } satisfies Job, [port2]);
    const characters = files.reduce((sum, { after }) => sum + after.length, 0);
    if (Atomics.wait(done, 0, 0, 30_000 + characters / 10) === "timed-out") stopThread();
    else thread.idle.refresh();
    return receiveMessageOnPort(port1)?.message as readonly string[] | undefined;
  } catch {
    return undefined;
  } finally {
    port1.close();
  }
}

function startThread(): NonNullable<typeof thread> {
  const worker = new Worker(threadSource, { eval: true, execArgv: [], workerData: join(__dirname, "formatter.js") });
  worker.on("error", stopThread).unref();
  return { worker, idle: setTimeout(stopThread, idleMilliseconds).unref() };
}

function stopThread(): void {
  clearTimeout(thread?.idle);
  void thread?.worker.terminate();
  thread = undefined;
}
