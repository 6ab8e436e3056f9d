import type TypeScript from "typescript";

// The build points `import ts from "typescript"` here. The plugin sets tsserver's own compiler, since enum values
// differ between versions. The other hosts set the bundled one. Either must do so before it loads the engine.
let ts: typeof TypeScript;

export function useCompiler(compiler: typeof TypeScript): void {
  // The compiler exports through getters. A copy makes every `ts.isX` a plain property read.
  ts = { ...compiler };
}

export { ts as default };
