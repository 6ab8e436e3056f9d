import type TypeScript from "typescript";

// The build points `import ts from "typescript"` here. The plugin sets tsserver's own compiler, since enum values
// differ between versions. The other hosts set the bundled one. Either must do so before it loads the engine.
let ts: typeof TypeScript;

/** V8 keeps an object with more than 1,020 properties as a hash table, and the compiler has twice as many. */
const mostPerObject = 1000;

/** The compiler exports through getters. A chain of copies makes every `ts.isX` a read that V8 can inline. */
export function useCompiler(compiler: typeof TypeScript): void {
  const entries = Object.entries(compiler);
  let chain: object = Object.prototype;
  for (let start = 0; start < entries.length; start += mostPerObject)
    chain = Object.setPrototypeOf(Object.fromEntries(entries.slice(start, start + mostPerObject)), chain) as object;
  ts = Object.create(chain) as typeof TypeScript;
}

export { ts as default };
