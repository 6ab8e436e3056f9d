import assert from "node:assert/strict";
import { test } from "node:test";
import { cases } from "../../support/cases";
import { contract, streamFiles } from "../../support/fixtures";
import { assertHas, assertLacks, refactored } from "../../support/project";

const verbatim = { compilerOptions: { verbatimModuleSyntax: true, noUnusedLocals: true } };
const weaken = (files, settings) => refactored("intersection-parameter", { ...streamFiles, ...files }, "f", settings);
const narrow = (files, settings) => refactored("narrow-check", { ...streamFiles, ...files }, "f", settings);
const seeks = (type = "Stream") => `export function f(s: ${type}) { s.seek(0); }\n`;
const checks = "export function f(s: Stream) { if (s.canSeek) s.seek(0); }\n";

cases(
  "a type comes in the way that the contract did",
  {
    "import type": [
      `import type { Stream } from "./stream.js";\n${seeks()}`,
      `import type { Seekable } from "./stream.js";\n${seeks("Seekable")}`,
    ],
    "inline type": [
      `import { type Stream } from './stream';\n${seeks()}`,
      `import { type Seekable } from './stream';\n${seeks("Seekable")}`,
    ],
    renamed: [
      `import type { Stream as S } from "./stream.js";\n${seeks("S")}`,
      `import type { Seekable } from "./stream.js";\n${seeks("Seekable")}`,
    ],
    namespace: [
      `import type * as io from "./stream.js";\n${seeks("io.Stream")}`,
      `import type * as io from "./stream.js";\n${seeks("io.Seekable")}`,
    ],
    "one name a line": [
      `import type {\n  Stream,\n} from "./stream.js";\n${seeks()}export type Kept = Stream;\n`,
      `import type {\n  Seekable,\n  Stream,\n} from "./stream.js";\n${seeks("Seekable")}export type Kept = Stream;\n`,
    ],
  },
  ([before, after]) => assert.equal(weaken({ "use.ts": before }, verbatim)["use.ts"], after),
);

test("a default import gives way to a named one", () => {
  const files = {
    "stream.ts": contract.replace("export", "export default"),
    "streams.ts": streamFiles["streams.ts"].replace("{ Stream }", "Stream"),
  };
  const after = weaken({ ...files, "use.ts": `import type Flow from "./stream.js";\n${seeks("Flow")}` }, verbatim);
  assert.equal(after["use.ts"], `import type { Seekable } from "./stream.js";\n${seeks("Seekable")}`);
});

test("barrels that re-export by name pass the new names on", () => {
  const after = weaken(
    {
      "inner.ts": `export type { Stream } from "./stream.js";\n`,
      "index.ts": `export * from "./inner.js";\n`,
      "use.ts": `import type { Stream } from "@io";\n${seeks()}`,
    },
    { compilerOptions: { paths: { "@io": ["./index.ts"] } } },
  );
  assert.equal(after["inner.ts"], `export type { Seekable, Stream, StreamCore, Writable } from "./stream.js";\n`);
  assertHas(after["use.ts"], `import type { Seekable } from "@io";`);
});

test("a new import has the ending that nodenext needs", () => {
  const after = weaken(
    {
      "package.json": `{ "type": "module" }`,
      "deep/use.ts": `import type { Memory } from "../streams.js";\n${seeks("Memory")}`,
    },
    { compilerOptions: { module: "nodenext", moduleResolution: "nodenext" } },
  );
  assertHas(after["deep/use.ts"], `import type { Seekable } from "../stream.js";`);
});

test("an import that is emitted as written stays", () => {
  const use = `import { Memory } from "./streams.js";\n${seeks("Memory")}`;
  assertHas(weaken({ "use.ts": use }, verbatim)["use.ts"], `Pick<Memory, "seek">`);
  assertHas(
    weaken({ "use.ts": use }, { compilerOptions: { verbatimModuleSyntax: true } })["use.ts"],
    "import { Memory }",
    "s: Seekable",
  );
});

test("a contract in a namespace is named through it", () => {
  const files = {
    "stream.ts": `export namespace Io {\n${contract}}\n`,
    "streams.ts": streamFiles["streams.ts"]
      .replace("{ Stream }", "{ Io }")
      .replaceAll("implements Stream", "implements Io.Stream"),
  };
  const after = narrow({
    ...files,
    "use.ts": `import type { Io } from "./stream.js";\n${checks.replace("Stream", "Io.Stream")}`,
  });
  assertHas(after["use.ts"], "s: Io.StreamCore", "isSeekable(s)");
  assertHas(
    after["stream.ts"],
    "}\n\nexport function isSeekable<T extends Io.StreamCore>(stream: T): stream is T & Io.Seekable {",
  );
});

test("a guard comes through a barrel that runs code, where an import above has loaded that already", () => {
  const sources = {
    ...streamFiles,
    "index.ts": `export * from "./stream.js";\nconsole.log("loaded");\n`,
    "setup.ts": `import "./index.js";\nexport const start = 0;\n`,
    "use.ts": `import { start } from "./setup.js";\nimport type { Stream } from "./index.js";\nexport function f(s: Stream) { if (s.canSeek) s.seek(start); }\n`,
  };
  assertHas(refactored("narrow-check", sources, "f")["use.ts"], `import { isSeekable } from "./index.js";`);
});

test("a guard never joins an import type", () => {
  const after = narrow({ "use.ts": `import type { Stream } from './stream.js'\n${checks.replace(";", "")}` }, verbatim);
  assertHas(
    after["use.ts"],
    `import type { StreamCore } from './stream.js'\nimport { isSeekable } from './stream.js'\n`,
  );
});

cases(
  "a guard stays in the checking file",
  {
    "where its module has side effects": { "stream.ts": `${contract}console.log("loaded");\n` },
    "where importing it would close a cycle": {
      "stream.ts": `import { f } from "./use.js";\n${contract}export const run = () => f;\n`,
    },
  },
  (files) => {
    const after = narrow({
      ...files,
      "use.ts": `import type { Stream } from "./stream.js";\n${checks}`,
      "main.ts": `import "./use.js";`,
    });
    assertHas(after["use.ts"], "\nfunction isSeekable<");
    assertLacks(after["stream.ts"], "isSeekable");
  },
);

test("a contract in a .d.ts file gets its guard in a module", () => {
  const sources = {
    "stream.d.ts": contract,
    "streams.ts": streamFiles["streams.ts"],
    "use.tsx": `import type { Stream } from "./stream.js";\n${checks}`,
  };
  const after = refactored("narrow-check", sources, "f", { compilerOptions: { jsx: "preserve" } });
  assertHas(after["use.tsx"], "function isSeekable<");
  assertHas(after["stream.d.ts"], "interface Seekable");
});

test("a module that only the stubs used still loads if that has an effect", () => {
  const sources = (errors) => ({
    "errors.ts": `export class Unsupported extends Error {}\n${errors}`,
    "main.ts": `import { Unsupported } from "./errors.js";\nexport interface Job { id: number; stop(): void }\nexport class Idle implements Job { id = 1; stop() { throw new Unsupported(); } }\n`,
  });
  assertLacks(refactored("remove-stubs", sources(""), "Idle", verbatim)["main.ts"], "import");
  assertHas(
    refactored("remove-stubs", sources(`console.log("loaded");`), "Idle", verbatim)["main.ts"],
    `import "./errors.js";\n`,
  );
});

test("under noUnusedLocals, a type that an edit leaves without a use is exported, or deleted inside a function", () => {
  const settings = { compilerOptions: { noUnusedLocals: true } };
  const stream = `
    interface Stream { readonly canSeek: boolean; read(): number; seek(n: number): void; seekEnd(): void }
    class Pipe implements Stream { canSeek = false; read() { return 1; } seek(): void { throw new Error("no"); } seekEnd(): void { throw new Error("no"); } }
    function f(s: Stream) { if (s.canSeek) s.seek(0); return s.read(); }
    f(new Pipe());`;
  assertHas(refactored("migrate", `${stream} export {};`, "Stream", settings), "export interface Stream extends");
  const local = refactored("remove-stubs", `export function all() { ${stream} }`, "all.Pipe", settings);
  assert.doesNotMatch(local, /interface Stream\b/);
  const port = `
    interface Port { send(): void; cancel?(): void }
    class A implements Port { send() { console.log(1); } }
    new A(); export {};`;
  assertHas(refactored("split-interface", port, "Port", settings), "export interface CancelablePort");
});
