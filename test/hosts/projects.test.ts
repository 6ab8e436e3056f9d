import assert from "node:assert/strict";
import { existsSync, mkdirSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { cases } from "../support/cases";
import { cli, folderWith, json, read, snapshot, tsc, tsconfig } from "../support/disk";
import { contract, implementers, streamFiles } from "../support/fixtures";
import { assertHas } from "../support/project";

const warnings = (folder, ...paths) =>
  json(folder, "scan", ...paths).findings.flatMap(({ severity, symbol }) => (severity === "warning" ? [symbol] : []));
const all = ["Stream", "Pipe.seek", "Zero.write"];
const log = "declare global { const console: { log(...values: unknown[]): void } }\n";
const library = `${contract}${implementers}${log}`;
const user = (from) =>
  `import { Pipe, type Stream } from "${from}";\nexport function restart(s: Stream) { if (s.canSeek) s.seek(0); return s.read(); }\nrestart(new Pipe());\n`;

cases(
  "a scan reads",
  {
    "a folder with no tsconfig": streamFiles,
    "comments, trailing commas and an extends chain": {
      ...streamFiles,
      "tsconfig.json": `{\n  // ours\n  "extends": ["./base/one.json"],\n}`,
      "base/one.json": { extends: "./two" },
      "base/two.json": tsconfig(),
    },
    "options that TypeScript 6 has deprecated or removed": {
      ...streamFiles,
      "package.json": { devDependencies: { typescript: "^4.9.0" } },
      "tsconfig.json": {
        compilerOptions: {
          target: "es5",
          module: "amd",
          moduleResolution: "node",
          baseUrl: ".",
          importsNotUsedAsValues: "error",
          keyofStringsOnly: true,
          out: "x.js",
        },
      },
    },
    "a project whose dependencies are not installed": {
      ...streamFiles,
      "use.ts": `import { x } from "missing"; x(;`,
      "tsconfig.json": tsconfig({ types: ["node"] }, { extends: "@tsconfig/node20" }),
    },
    "a file once that two tsconfigs share": {
      ...streamFiles,
      "tsconfig.json": { files: [], references: [{ path: "tsconfig.app.json" }, { path: "tsconfig.node.json" }] },
      "tsconfig.app.json": tsconfig(),
      "tsconfig.node.json": tsconfig(),
    },
  },
  (files) => assert.deepEqual(warnings(folderWith(files)), all),
);

test("a project on TypeScript 5 is read with the defaults that it knows", () => {
  // Up to version 5, every package in @types is loaded without being named.
  const files = {
    "main.ts": `export interface Job { id(): number; stop(): void }\nexport class Idle implements Job { id() { return 1; } stop() { panic(); } }`,
    "node_modules/@types/panic/index.d.ts": "declare function panic(): never;",
    "tsconfig.json": { compilerOptions: { lib: ["es2020"] } },
  };
  const on = (version) => warnings(folderWith({ ...files, "node_modules/typescript/package.json": { version } }));
  assert.deepEqual([on("5.4.5"), on("6.0.3")], [["Job", "Idle.stop"], []]);
});

test("values that only a newer compiler knows still load the standard library", () => {
  const main = `export interface Job { id(): number; stop(): Promise<void> }
    export class Idle implements Job { id() { return 1; } stop() { return Promise.reject(new Error("Not supported")); } }`;
  const config = tsconfig({ target: "es2026", lib: ["es2026", "esnext.unheard"], module: "node24" });
  assert.deepEqual(warnings(folderWith({ "main.ts": main, "tsconfig.json": config })), ["Job", "Idle.stop"]);
});

test("TypeScript 5 resolves the imports of a CommonJS project without `exports`", () => {
  const folder = folderWith({
    "package.json": { devDependencies: { typescript: "^5.9.0" } },
    "tsconfig.json": tsconfig({ module: "commonjs" }),
    "node_modules/jobs/package.json": { name: "jobs", exports: "./run.js", types: "typings/jobs.d.ts" },
    "node_modules/jobs/typings/jobs.d.ts": "export interface Job { id: number; stop(): void }",
    "main.ts": `import type { Job } from "jobs";
      export class Idle implements Job { id = 1; stop() { throw new Error("Not supported"); } }`,
  });
  assert.ok(json(folder, "scan").findings.some(({ symbol }) => symbol === "Idle.stop"));
});

const entry = (options) => ({ plugins: [{ name: "ts-capabilities", ...options }] });
const solution = (own, listed = {}) =>
  folderWith({
    "tsconfig.json": { files: [], references: [{ path: "app" }], compilerOptions: entry(own) },
    "app/tsconfig.json": tsconfig(listed),
    "app/src/io.ts": library,
  });

test("a solution's options apply to the projects that it lists, under their own", () => {
  const rules = { "throwing-stub": "off", "oversized-interface": "off" };
  assert.deepEqual(warnings(solution({ rules })), []);
  assert.deepEqual(warnings(solution({ rules }, entry({ rules: { "oversized-interface": "warning" } }))), ["Stream"]);
  assert.deepEqual(warnings(solution({ exclude: ["app/src"] })), []);
  assert.deepEqual(warnings(solution({ exclude: ["src"] })), all);
});

test("${configDir} stands for the folder of the tsconfig that extends", () => {
  const base = tsconfig(entry({ exclude: ["${configDir}/src/old"] }), { include: ["${configDir}/src"] });
  const folder = folderWith({
    "shared/base.json": base,
    "app/tsconfig.json": { extends: "../shared/base.json" },
    "app/src/io.ts": library,
    "app/src/old/io.ts": library.replace(log, ""),
    "app/draft.ts": library.replace(log, ""),
  });
  assert.deepEqual(warnings(folder), all);
});

function monorepo(manifest, link) {
  const composite = (rest) =>
    tsconfig({ composite: true, rootDir: "src", outDir: "dist", module: "nodenext" }, { include: ["src"], ...rest });
  const folder = folderWith({
    ...manifest,
    "tsconfig.json": { files: [], references: [{ path: "packages/app" }] },
    "packages/io/package.json": {
      name: "@acme/io",
      type: "module",
      exports: { types: "./dist/index.d.ts", default: "./dist/index.js" },
    },
    "packages/io/tsconfig.json": composite(),
    "packages/io/src/index.ts": library,
    "packages/app/package.json": { name: "app", type: "module" },
    "packages/app/tsconfig.json": composite({ references: [{ path: "../io" }] }),
    "packages/app/src/main.ts": user("@acme/io"),
  });
  mkdirSync(dirname(join(folder, link)), { recursive: true });
  symlinkSync(join(folder, "packages/io"), join(folder, link), "junction");
  return folder;
}

cases(
  "an edit reaches the packages that depend on the edited one",
  {
    "in an npm workspace": [{ "package.json": { workspaces: ["packages/*"] } }, "node_modules/@acme/io"],
    "in a pnpm workspace": [{ "pnpm-workspace.yaml": "packages: [packages/*]" }, "packages/app/node_modules/@acme/io"],
  },
  ([manifest, link]) => {
    const folder = monorepo(manifest, link);
    assert.deepEqual(warnings(folder), all);
    const { files, refused } = json(
      join(folder, "packages/io"),
      "refactor",
      "migrate",
      "src/index.ts#Stream",
      "--write",
    );
    assert.deepEqual([files, refused], [["../app/src/main.ts", "src/index.ts"], []]);
    assertHas(
      read(folder, "packages/app/src/main.ts"),
      `import { isSeekable, Pipe, type StreamCore } from "@acme/io";`,
    );
    assert.equal(tsc(folder, "--build").stdout, "");
  },
);

test("an edit from a dependent package changes the one that it refers to", () => {
  const folder = monorepo({ "package.json": { workspaces: ["packages/*"] } }, "node_modules/@acme/io");
  assert.deepEqual(json(folder, "refactor", "narrow-check", "packages/app/src/main.ts#restart", "--write").files, [
    "packages/app/src/main.ts",
    "packages/io/src/index.ts",
  ]);
  assert.equal(tsc(folder, "--build").stdout, "");
});

test("a project that reaches another through paths is edited and checked", () => {
  const files = {
    "io/tsconfig.json": tsconfig(),
    "io/index.ts": library,
    "app/tsconfig.json": tsconfig({ noEmit: true, paths: { "#io": ["../io/index.ts"] } }),
  };
  const folder = folderWith({ ...files, "app/main.ts": user("#io") });
  assert.deepEqual(json(folder, "refactor", "remove-stubs", "io/index.ts#Pipe", "--write").files, [
    "app/main.ts",
    "io/index.ts",
  ]);
  assert.equal(tsc(folder, "-p", "app").stdout, "");

  const tied = folderWith({
    ...files,
    "app/main.ts": `import { Pipe } from "#io";\nexport const loose: any = new Pipe();\nloose.seek(0);\n`,
  });
  assert.match(json(tied, "refactor", "remove-stubs", "io/index.ts#Pipe").refused[0].reason, /app\/main\.ts:3/);
});

test("JavaScript files count as implementers and clients, and are never edited", () => {
  const base = `export abstract class Job { id = 1; stop(): number { throw new Error("not supported"); } }\nexport class Real extends Job { stop() { return 1; } }\n`;
  const script = `import { Job } from "./job.js";\nexport class Idle extends Job {}\nnew Idle().stop();\n`;
  const folder = folderWith({
    "tsconfig.json": tsconfig({ allowJs: true, noEmit: true }),
    "job.ts": base,
    "idle.js": script,
  });
  assert.deepEqual(
    json(folder, "scan").findings.flatMap(({ rule, file }) => (rule === "unsupported-call" ? [file] : [])),
    ["idle.js"],
  );
  assert.match(
    json(folder, "refactor", "remove-stubs", "job.ts#Job").refused[0].reason,
    /cannot be edited.*idle\.js:3/,
  );
  assert.deepEqual(json(folder, "refactor", "split-interface", "job.ts#Job").files, ["job.ts"]);
});

test("a class that a .vue file uses stays what it was declared to be, and keeps the members that it names", () => {
  const outcome = (code) => {
    const component = `<script setup lang="ts">import { Pipe } from "./io"; ${code}</script>`;
    const folder = folderWith({ "tsconfig.json": tsconfig(), "io.ts": library, "App.vue": component });
    const { refused } = json(folder, "refactor", "remove-stubs", "--all", "--write");
    return { refused, text: read(folder, "io.ts") };
  };
  const made = outcome("new Pipe();");
  assert.deepEqual(made.refused, []);
  assertHas(made.text, "Writable extends Stream", "class Pipe implements Writable");
  assert.match(outcome("new Pipe().seek();").refused[0].reason, /App\.vue mentions 'seek'/);
});

test("neither the user's code nor their plugins are run", () => {
  const trap = `require("node:fs").writeFileSync(__dirname + "/../../ran", "");`;
  const folder = folderWith({
    ...streamFiles,
    "tsconfig.json": tsconfig({ plugins: [{ name: "trap" }] }),
    "node_modules/trap/index.js": trap,
    "node_modules/typescript/index.js": trap,
  });
  const before = snapshot(folder);
  assert.deepEqual([cli(folder, "scan").status, cli(folder, "refactor", "migrate", "--all").status], [1, 0]);
  assert.deepEqual([existsSync(join(folder, "ran")), snapshot(folder)], [false, before]);
});
