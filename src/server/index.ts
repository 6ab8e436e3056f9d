import { isMainThread } from "node:worker_threads";
import { useBundledCompiler } from "../workspace/bundled-compiler";
import type * as Lsp from "./lsp";
import type * as Scan from "./scan";
import type * as Worker from "./worker";

// One bundle in three roles: the language server, the thread in which it runs the engine, and a workspace scan.
if (!isMainThread) {
  useBundledCompiler();
  (require("./worker") as typeof Worker).work();
} else if (process.argv.includes("--scan")) {
  useBundledCompiler();
  process.once("message", (require("./scan") as typeof Scan).scanFolders);
} else {
  (require("./lsp") as typeof Lsp).serve();
}
