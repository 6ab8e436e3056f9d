import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { LSPErrorCodes, ResponseError, type CancellationToken } from "vscode-languageserver/node";
import type { Context, FilePosition, Gives, RequestName, Takes } from "../protocol";

export type ToEngine =
  /** An editor's buffer, or with no text, the end of it. */
  | { readonly kind: "buffer"; readonly file: string; readonly text?: string }
  /** Files changed on disk. `layout` where some came or went, or a configuration changed. What is `gone` may be a folder. */
  | { readonly kind: "disk"; readonly layout: boolean; readonly gone: readonly string[] }
  | {
      readonly kind: "request";
      readonly id: number;
      readonly name: RequestName;
      readonly request: FilePosition & Context;
      /** Shared memory, whose one number turns to 1 on cancellation. */
      readonly cancelled: Int32Array;
    };

/** A `problem` is shown to the user. A `note` is a warning in the log, and a `trace` a plain line there. */
type Remark = "problem" | "note" | "trace";

export type FromEngine =
  | { readonly kind: Remark; readonly text: string }
  | { readonly kind: "response"; readonly id: number; readonly result?: unknown; readonly fault?: string };

/** The engine is synchronous. In a thread of its own it leaves the server free to hear that a request is cancelled. */
export class EngineThread {
  private readonly worker = new Worker(join(__dirname, "server.js"));
  private readonly waiting = new Map<number, (response: { result?: unknown; fault?: string }) => void>();
  private lastId = 0;

  constructor(onRemark: (kind: Remark, text: string) => void) {
    // There is no listener for errors: one that ends the thread ends the server, which its client then restarts.
    this.worker.on("message", (message: FromEngine) =>
      message.kind === "response" ? this.waiting.get(message.id)?.(message) : onRemark(message.kind, message.text),
    );
  }

  tell(message: ToEngine): void {
    this.worker.postMessage(message);
  }

  ask<N extends RequestName>(
    name: N,
    request: FilePosition & Context & Takes<N>,
    token: CancellationToken,
  ): Promise<Gives<N> | undefined> {
    const id = ++this.lastId;
    const cancelled = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
    return new Promise((resolve, reject) => {
      const cancel = (): void => {
        Atomics.store(cancelled, 0, 1);
        this.waiting.delete(id);
        reject(new ResponseError(LSPErrorCodes.RequestCancelled, "The request was cancelled."));
      };
      if (token.isCancellationRequested) return cancel();
      const listener = token.onCancellationRequested(cancel);
      this.waiting.set(id, ({ result, fault }) => {
        this.waiting.delete(id);
        listener.dispose();
        if (fault === undefined) resolve(result as Gives<N> | undefined);
        else reject(new ResponseError(LSPErrorCodes.RequestFailed, fault));
      });
      this.tell({ kind: "request", id, name, request, cancelled });
    });
  }
}
