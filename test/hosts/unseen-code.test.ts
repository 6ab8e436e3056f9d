// A user of the edited code is found and edited where it can be, and else it is named and stops the edit.
import assert from "node:assert/strict";
import { test } from "node:test";
import { cases } from "../support/cases";
import { cli, folderWith, json, read, tsc, tsconfig } from "../support/disk";
import { startLanguageServer } from "../support/lsp";

const store = `export interface Store {
  get(key: string): string;
  watch(key: string): void;
}
`;
const stores = `export class Memory implements Store {
  get(key: string): string { return key; }
  watch(key: string): void { this.get(key); }
}
export class Flat implements Store {
  get(key: string): string { return key; }
  watch(_key: string): void { throw new Error("Watching is not supported"); }
}
export function open(name?: string): Store { return name ? new Flat() : new Memory(); }
`;
const built = `${store}export declare function open(name?: string): Store;\n`;
const user = (from) => `import { open } from "${from}";\nexport function follow(): void { open().watch("a"); }\n`;
const inSrc = tsconfig({ noEmit: true }, { include: ["src"] });
const single = { "package.json": { private: true }, "tsconfig.json": inSrc, "src/index.ts": store + stores };
const monorepo = (manifest, from = "@demo/kv", dependencies = { "@demo/kv": "workspace:*" }) => ({
  "pnpm-workspace.yaml": "",
  "kv/package.json": { name: "@demo/kv", version: "1.0.0", private: true, ...manifest },
  "kv/tsconfig.json": inSrc,
  "kv/src/index.ts": store + stores,
  "app/package.json": { name: "@demo/app", private: true, dependencies },
  "app/tsconfig.json": inSrc,
  "app/src/main.ts": user(from),
});
const entry = (stem, subpath = ".") => ({ exports: { [subpath]: { types: `${stem}.d.ts`, default: `${stem}.js` } } });
const copy = (version) => ({
  "app/node_modules/@demo/kv/package.json": { name: "@demo/kv", version, ...entry("./dist/index") },
  "app/node_modules/@demo/kv/dist/index.d.ts": built,
});
const migrate = (folder, file = "kv/src/index.ts") => json(folder, "refactor", "migrate", `${file}#Store`, "--write");

cases(
  "a sibling is edited too",
  {
    "behind a bundled entry": { ...monorepo(entry("./dist/kv")), "kv/dist/kv.d.ts": built },
    "behind a bundled entry that is not built": monorepo(entry("./dist/kv")),
    "behind a bundled subpath": {
      ...monorepo(entry("./dist/store", "./store"), "@demo/kv/store"),
      "kv/src/store/index.ts": 'export * from "../index";\n',
    },
    "behind an entry with a source": monorepo({ source: "src/index.ts", ...entry("./bundle/a") }),
    "behind a declaration map": {
      ...monorepo(entry("./bundle/a")),
      "kv/bundle/a.d.ts": built,
      "kv/bundle/a.d.ts.map": { sources: ["../src/index.ts"] },
    },
    "behind declarations that people write": {
      ...monorepo(entry("./lib/main")),
      "kv/tsconfig.json": tsconfig({ rootDir: "src", outDir: "lib" }, { include: ["src"] }),
      "kv/src/main.d.ts": 'export * from "./index";\n',
    },
    "behind a deep import of a folder that is named like a build's": {
      ...monorepo({}, "@demo/kv/lib/types/all"),
      "kv/src/types/all.ts": 'export * from "../index";\n',
    },
    "by a path into a build that has not run": monorepo({}, "../../kv/dist/index.js"),
    "by the path of a package that is not built": monorepo({ main: "dist/index.js" }, "../../kv"),
    "behind an injected copy": { ...monorepo(entry("./dist/index")), ...copy("1.0.0") },
    "under an alias": monorepo({ main: "src/index.ts" }, "kv", { kv: "workspace:@demo/kv@*" }),
    "under a link": monorepo({ main: "src/index.ts" }, "data", { data: "link:../kv" }),
    "in a Deno workspace": {
      "deno.json": { workspace: ["./kv", "./app"] },
      "kv/deno.json": { name: "@demo/kv", exports: "./src/index.ts" },
      "kv/src/index.ts": store + stores,
      "app/src/main.ts": user("@demo/kv"),
    },
    "through an import map": {
      "deno.json": { imports: { data: "./kv/src/index.ts" } },
      "kv/src/index.ts": store + stores,
      "app/src/main.ts": user("data"),
    },
  },
  (files) => {
    const folder = folderWith(files);
    const { summary, files: changed, refused } = migrate(folder);
    assert.deepEqual([refused, summary.stubsRemoved, changed.includes("app/src/main.ts")], [[], 1, true]);
    const paths = Object.fromEntries(["@demo/kv*", "kv", "data"].map((name) => [name, ["./kv/src/index.ts"]]));
    folderWith({ "check.json": tsconfig({ noEmit: true, paths }, { include: ["*/src"] }) }, folder);
    // A path into a build cannot be mapped.
    assert.equal(tsc(folder, "--project", "check.json").stdout.replace(/.*TS2307.*'\.\.\/\.\.\/kv.*\n/g, ""), "");
  },
);

test("a sibling that is published from its build folder is read from its sources", () => {
  const folder = folderWith({
    ...monorepo({ main: "./index.cjs" }, "@demo/kv/stores", { "@demo/kv": "link:../kv/dist" }),
    "kv/src/stores/index.ts": 'export * from "../index";\n',
  });
  assert.ok(migrate(folder).files.includes("app/src/main.ts"));
});

test("a package's own tests are edited where they import it by name", () => {
  const folder = folderWith({
    ...single,
    "package.json": { name: "kv", private: true, ...entry("./dist/index") },
    "dist/index.d.ts": built,
    "src/index.test.ts": user("kv"),
  });
  assert.deepEqual(migrate(folder, "src/index.ts").files, ["src/index.test.ts", "src/index.ts"]);
});

cases(
  "nothing stands in the way of",
  {
    "a user of another version from the registry": {
      ...monorepo(entry("./dist/index"), "@demo/kv", { "@demo/kv": "0.9.0" }),
      ...copy("0.9.0"),
    },
    "a dependency that is not installed": {
      ...monorepo(entry("./dist/index"), "files/index", { files: "^1" }),
    },
    "a file whose import has long been wrong": monorepo({}, "../../moved/src/index"),
    "built declarations that lack the member": {
      ...monorepo(entry("./bundle/a")),
      "kv/bundle/a.d.ts": "export declare function open(): any;\n",
    },
  },
  (files) => assert.deepEqual(migrate(folderWith(files)).files, ["kv/src/index.ts"]),
);

cases(
  "nothing is held back by",
  {
    "an import of the package's data": { "app/src/main.ts": 'import data from "@demo/kv/data.json";\ndata.watch;\n' },
    "an unknown alias in a file that does not spell the member": {
      "app/src/main.ts": 'import "@demo/kv";\nimport all from "@libs/kv";\nall.get("a");\n',
    },
    "a name that a sibling passes on from a dependency that is not installed": {
      "kv/src/index.ts": `export { Client } from "dep";\n${store}${stores}`,
      "app/src/main.ts": 'export { Client } from "@demo/kv";\n',
    },
    "prose that has the member's name as a word": {
      "app/src/main.ts": "export {};\n",
      "kv/guide.mdx": "Now watch this.",
    },
    "a template in a package that has nothing to do with it": {
      "app/src/main.ts": "export {};\n",
      "site/package.json": { name: "@demo/site", private: true },
      "site/page.vue": "<template>{{ clock.watch() }}</template>",
    },
  },
  (files) => {
    const { summary, refused } = migrate(folderWith({ ...monorepo({ main: "src/index.ts" }), ...files }));
    assert.deepEqual([summary.stubsRemoved, refused], [1, []]);
  },
);

test("a file is in sight where one of its projects follows the import", () => {
  const folder = folderWith({
    ...monorepo({}, "@libs/kv", {}),
    "app/tsconfig.json": tsconfig({ paths: { "@libs/kv": ["../kv/src/index.ts"] } }, { include: ["src"] }),
    "app/tsconfig.typings.json": inSrc,
  });
  assert.deepEqual(migrate(folder).files, ["app/src/main.ts", "kv/src/index.ts"]);
});

cases(
  "the edit names who is unseen",
  {
    "a user of declarations with no known source": [
      { ...monorepo(entry("./bundle/a")), "kv/bundle/a.d.ts": built },
      /app\/src\/main\.ts sees 'watch' only through built or copied declarations of '@demo\/kv'/,
    ],
    "a user of an entry that may have two sources": [
      { ...monorepo(entry("./dist/kv")), "kv/src/kv.ts": "export const open = 1;\n" },
      /app\/src\/main\.ts may depend on 'watch' through '@demo\/kv', which did not resolve/,
    ],
    "a user of a copy that may be the sibling": [
      { ...monorepo(entry("./dist/index"), "@demo/kv", { "@demo/kv": "*" }), ...copy("1.0.0") },
      /main\.ts sees 'watch' only through/,
    ],
    "a user of an ambient copy": [
      {
        ...monorepo({ main: "src/index.ts" }),
        "app/src/kv.d.ts": `declare module "@demo/kv" { ${built.replace("declare ", "")} }`,
      },
      /main\.ts sees 'watch' only through/,
    ],
    "a user of a build that has not run": [
      monorepo({}, "../../kv/dist/umd/index.js"),
      /main\.ts may depend on 'watch' through '\.\.\/\.\.\/kv\/dist/,
    ],
    "a user of a bundler's alias": [monorepo({}, "@libs/kv", {}), /main\.ts may depend on 'watch' through '@libs\/kv'/],
    "a project whose base config is missing": [
      { ...monorepo({ main: "src/index.ts" }), "app/tsconfig.json": { ...inSrc, extends: "./.nuxt/tsconfig.json" } },
      /app\/tsconfig\.json extends a config that is missing/,
    ],
    "an interface that did not resolve": [
      {
        ...monorepo({ main: "src/index.ts" }),
        "kv/src/index.ts": `import type { Watcher } from "dep";\n${store}${stores.replace("Flat implements Store", "$&, Watcher")}`,
      },
      /index\.ts uses 'Watcher' on line 10, which did not resolve and may need 'watch'/,
    ],
    "a function that did not resolve": [
      {
        ...monorepo({ main: "src/index.ts" }),
        "kv/src/serve.ts":
          'import { serve } from "dep";\nimport { Flat } from "./index";\nserve({ store: new Flat() });\n',
      },
      /serve\.ts uses 'serve' on line 3/,
    ],
    "syntax that the compiler does not know": [
      {
        ...monorepo({ main: "src/index.ts" }),
        "kv/src/next.ts": `${user("./index")}const a = open() |> %.watch("b");\n`,
      },
      /next\.ts mentions 'watch' in code that does not parse|used here on a value/,
    ],
    "a file past a limit": [
      {
        ...monorepo({ main: "src/index.ts" }),
        "kv/src/deep.ts": `${user("./index")}${"[".repeat(600)}${"]".repeat(600)};`,
      },
      /deep\.ts may depend on 'watch', and was skipped: it nests deeper/,
    ],
    "a file in UTF-16 with no mark": [
      { ...monorepo({ main: "src/index.ts" }), "kv/src/wide.ts": Buffer.from(user("./index"), "utf16le") },
      /wide\.ts may depend on 'watch', and was skipped: it looks like UTF-16/,
    ],
    "a script that a deeper .gitignore lets in again": [
      {
        ...monorepo({ main: "src/index.ts" }),
        ".gitignore": "*.js\nbin/\n",
        "tools/.gitignore": "!*.js\n!bin/\n",
        "tools/bin/follow.js": 'require("@demo/kv").open().watch("a");\n',
      },
      /tools\/bin\/follow\.js mentions 'watch'/,
    ],
  },
  ([files, reason]) => {
    const folder = folderWith(files);
    const { summary, refused } = migrate(folder);
    assert.equal(summary.stubsRemoved, 0);
    assert.match(refused.map((one) => one.reason).join("\n"), reason);
    assert.match(read(folder, "kv/src/index.ts"), /Watching is not supported/);
  },
);

test("the language server knows of the files around the program", async () => {
  const component = `<script lang="ts">${user("./index")}</script>`;
  const server = await startLanguageServer(folderWith({ ...single, "src/App.vue": component }));
  try {
    const { refused } = await server.request("_capabilities:refactor", {
      ...server.at("src/index.ts", "Store"),
      id: "migrate",
    });
    assert.match(refused[0].reason, /App\.vue mentions 'watch'/);
  } finally {
    await server.stop();
  }
});

/** The project compiles after a migration, whether that was made or refused. */
function afterMigration(files, check, file) {
  const folder = folderWith({ ...files, "check.json": check });
  const result = migrate(folder, file);
  assert.equal(tsc(folder, "--project", "check.json").stdout, "");
  return { folder, ...result };
}

test("a base config is found in a sibling that is not installed", () => {
  const files = {
    ...monorepo({}),
    "config/package.json": { name: "@demo/config" },
    "config/base.json": tsconfig({ verbatimModuleSyntax: true, noEmit: true }),
    "kv/tsconfig.json": { extends: "@demo/config/base.json" },
    "kv/src/index.ts": store,
    "kv/src/stores.ts": `import type { Store } from "./index";\n${stores}`,
    "app/src/main.ts": "",
  };
  const { folder, summary } = afterMigration(files, { extends: "./config/base.json", include: ["kv"] });
  assert.deepEqual([summary.stubsRemoved, /Going on without/.test(cli(folder, "scan").stderr)], [1, false]);
});

test("a composite project gets no file that it does not list", () => {
  const sources = {
    "src/index.ts": `${store}declare const start: () => void;\nstart();\n`,
    "src/stores.ts": `import type { Store } from "./index";\n${stores}`,
    "src/a.ts": user("./stores"),
    "src/b.ts": user("./stores"),
  };
  const config = tsconfig({ composite: true, rootDir: "src", outDir: "out" }, { files: Object.keys(sources) });
  const { files } = afterMigration({ ...single, ...sources, "tsconfig.json": config }, config, "src/index.ts");
  assert.deepEqual(
    files.filter((name) => !(name in sources)),
    [],
  );
});

test("no function is imported from a package that has only types", () => {
  const files = {
    ...monorepo({ exports: { ".": { types: "./src/index.ts" } } }),
    "kv/src/index.ts": store,
    "app/src/stores.ts": `import type { Store } from "@demo/kv";\n${stores}`,
    "app/src/main.ts": user("./stores"),
  };
  const paths = { "@demo/kv": ["./kv/src/index.ts"] };
  const { folder } = afterMigration(files, tsconfig({ noEmit: true, paths }, { include: ["*/src"] }));
  assert.doesNotMatch(read(folder, "app/src/main.ts"), /^import \{.*@demo\/kv/m);
});

test("a config that holds a template or a wrong value is named, and the scan goes on", () => {
  const folder = folderWith({
    ...single,
    "tsconfig.json": tsconfig({ strictNulls: true, jsx: "reakt" }, { include: ["src"] }),
    "templates/tsconfig.json": '{ "compilerOptions": { <% if (strict) { %> "strict": true <% } %> } }',
    "a/tsconfig.json": { references: [null] },
    "b/tsconfig.json": tsconfig({ paths: { a: null } }),
  });
  const { status, stdout, stderr } = cli(folder, "scan");
  assert.deepEqual([status, /Flat/.test(stdout)], [1, true]);
  for (const cause of [/not checked\. templates/, /"references" must be/, /"paths" must be/, /'strictNulls'/, /--jsx/])
    assert.match(stderr, cause);
  assert.deepEqual([cli(folder, "scan", "a").status, cli(folder, "scan", "templates").status], [2, 2]);
});

test("the plan says what to do about an unseen user", () => {
  const folder = folderWith({ ...monorepo(entry("./bundle/a")), "kv/bundle/a.d.ts": built });
  const obstacles = json(folder, "plan", "kv/src/index.ts#Store").steps.flatMap((step) => step.obstacles);
  assert.match(obstacles[0].next, /^Point '@demo\/kv' at its source/);
});
