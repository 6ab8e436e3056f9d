import module from "node:module";
import type ts from "typescript";
import { useCompiler } from "../compiler";

/** Hands the engine the compiler that ships in the package, so that a project's own version does not matter. */
export function useBundledCompiler(): void {
  (module as { enableCompileCache?: () => void }).enableCompileCache?.(); // Node 22 and later
  useCompiler(require("./compiler.js") as typeof ts);
}
