import { isMainThread } from "node:worker_threads";
import { useBundledCompiler } from "../workspace/bundled-compiler";
import type * as Program from "./program";
import type * as Threads from "./scan-threads";

useBundledCompiler();
if (isMainThread) {
  // A reader such as `head` may stop early. That is no error.
  process.stdout.on("error", (error: NodeJS.ErrnoException) =>
    process.exit(error.code === "EPIPE" ? process.exitCode : 2),
  );
  void (require("./program") as typeof Program).main(process.argv.slice(2)).then((code) => (process.exitCode = code));
} else (require("./scan-threads") as typeof Threads).scanInThread();
