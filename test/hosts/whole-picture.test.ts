// An edit has to know of every file that it can break, however the workspace is laid out or opened.
// In each test, PhoneDisk needs the default that `make-abstract` would delete.
import assert from "node:assert/strict";
import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { cases } from "../support/cases";
import { cli, folderWith, json, read, tsc, tsconfig } from "../support/disk";
import { startLanguageServer } from "../support/lsp";
import { installPlugin, startTsserver } from "../support/tsserver";

const disk = `export class Disk {
  chmod(_path: string): number { throw new Error("Not implemented"); }
}
export class NodeDisk extends Disk {
  chmod(path: string): number { return path.length; }
}
`;
const phone = (from) => `import { Disk } from "${from}";\nexport class PhoneDisk extends Disk {}\n`;
const single = (options = {}, rest = {}) => ({
  "package.json": {},
  "tsconfig.json": tsconfig(options, rest),
  "lib/src/index.ts": disk,
});
const monorepo = (manifest = { types: "src/index.ts" }, options = {}, dependent = tsconfig()) => ({
  "package.json": { workspaces: ["lib", "phone"] },
  "lib/package.json": { name: "@demo/lib", ...manifest },
  "lib/tsconfig.json": tsconfig(options, { include: ["src"] }),
  "lib/src/index.ts": disk,
  "phone/package.json": { name: "@demo/phone" },
  "phone/tsconfig.json": dependent,
  "phone/index.ts": phone("@demo/lib"),
});
const built = { composite: true, rootDir: "src", outDir: "dist" };
const makeAbstract = (folder, prefix = "") =>
  json(folder, "refactor", "make-abstract", `${prefix}lib/src/index.ts#Disk.chmod`);

function installed(files) {
  const folder = folderWith(files);
  mkdirSync(join(folder, "node_modules/@demo"), { recursive: true });
  symlinkSync(join(folder, "lib"), join(folder, "node_modules/@demo/lib"), "junction");
  return folder;
}

function linkTo(folder) {
  const link = join(folderWith({}), "opened");
  symlinkSync(folder, link, "junction");
  return link;
}

function assertKept({ files, refused }, reason = /PhoneDisk/) {
  assert.deepEqual(files, []);
  assert.match(refused[0].reason, reason);
}

test("with no PhoneDisk, the default goes", () => {
  const folder = folderWith({ ...monorepo(), "phone/index.ts": `export { NodeDisk } from "@demo/lib";` });
  assert.deepEqual(makeAbstract(folder).files, ["lib/src/index.ts"]);
});

cases(
  "the CLI sees a subclass",
  {
    "in a sibling package, with nothing installed": monorepo(),
    "in a sibling package that imports what is not built yet": monorepo(
      { exports: { ".": { types: "./dist/index.d.ts", default: "./dist/index.js" } } },
      built,
    ),
    "under Yarn Plug'n'Play": { ...monorepo(), ".pnp.cjs": `throw new Error("never run");`, ".yarnrc.yml": "" },
    "in a project in a dot folder": {
      ...single({}, { include: ["lib"] }),
      ".storybook/tsconfig.json": tsconfig({}, { files: ["preview.ts"] }),
      ".storybook/preview.ts": phone("../lib/src"),
    },
    "in a test that the tsconfig excludes": {
      ...single({}, { exclude: ["**/*.test.ts"] }),
      "lib/src/disk.test.ts": phone("./index"),
    },
  },
  (files) => assertKept(makeAbstract(folderWith(files))),
);

test("the CLI sees a subclass in a project that reads the built declarations", () => {
  const options = { disableSourceOfProjectReferenceRedirect: true };
  const dependent = tsconfig(options, { references: [{ path: "../lib" }] });
  const folder = installed(monorepo({ types: "dist/index.d.ts" }, built, dependent));
  assert.equal(tsc(folder, "--build", "lib").stdout, "");
  assertKept(makeAbstract(folder));
});

test("the CLI sees a subclass in a monorepo that is named through a link", () => {
  assertKept(makeAbstract(folderWith({}), `${linkTo(installed(monorepo()))}/`));
});

const keyed = {
  ...single({ noCheck: true, plugins: [{ name: "ts-capabilities" }] }),
  "lib/src/kind.ts": `import type * as lib from "./index";
    export const isConcrete: (typeof lib)["Disk"] extends new () => unknown ? true : false = true;`,
};

test("noCheck does not switch the CLI's type check off", () => {
  assertKept(makeAbstract(folderWith(keyed)), /would not compile/);
});

test("an edit reaches a sibling package that is not installed", () => {
  const user = `import type { Disk } from "@demo/lib";\nexport const open = (disk: Disk) => disk.read();\n`;
  const folder = folderWith({
    ...monorepo(),
    "lib/src/index.ts": `export interface Disk { read(): number }\nexport const ram: Disk = { read: () => 1 };\n`,
    "phone/index.ts": user,
  });
  cli(folder, "refactor", "interface-to-function", "lib/src/index.ts#Disk", "--write");
  assert.equal(read(folder, "phone/index.ts"), user.replace("disk.read()", "disk()"));
});

test("a scan says which imports did not resolve", () => {
  assert.doesNotMatch(cli(folderWith(monorepo()), "scan").stderr, /found no types/);
  const folder = folderWith({ ...monorepo(), "phone/index.ts": phone("@demo/gone") });
  assert.match(
    cli(folder, "scan").stderr,
    /phone\/tsconfig\.json.*found no types for 1 imported module: '@demo\/gone'/,
  );
});

test("a scan says once what is wrong with many tsconfigs", () => {
  const files = ["a", "b", "c"].flatMap((name) => [
    [`${name}/tsconfig.json`, `{ "extends": "./gone.json" }`],
    [`${name}/index.ts`, `export { x } from "gone-${name}";`],
  ]);
  const lines = cli(folderWith(Object.fromEntries(files)), "scan")
    .stderr.trim()
    .split("\n");
  assert.equal(lines.length, 2);
  for (const line of lines) assert.match(line, /a\/tsconfig\.json.* 2 more projects: b\/tsconfig\.json and c\//);
});

test("the language server sees a subclass in a monorepo that is opened through a link", async () => {
  const server = await startLanguageServer(linkTo(installed(monorepo())));
  try {
    await server.open("lib/src/index.ts");
    const { textDocument, position } = server.at("lib/src/index.ts", "chmod");
    assertKept(await server.request("_capabilities:refactor", { textDocument, position, id: "make-abstract" }));
  } finally {
    await server.stop();
  }
});

async function inTsserver(files, args, work) {
  const server = startTsserver(installPlugin(folderWith(files)), {
    args: ["--globalPlugins", "ts-capabilities", ...args],
  });
  try {
    await server.open("lib/src/index.ts");
    return await work(server, server.at("lib/src/index.ts", "chmod"));
  } finally {
    server.stop();
  }
}

const asOtherEditors = (files) =>
  inTsserver(files, [], (server, at) =>
    server.request("getEditsForRefactor", {
      ...at,
      refactor: "ts-capabilities.make-abstract",
      action: "make-abstract",
    }),
  );

const asVsCode = (files, args = []) =>
  inTsserver(files, args, async (server, at) => {
    await server.request("configurePlugin", { pluginName: "ts-capabilities", configuration: { onRequestOnly: true } });
    return server.request("_capabilities:refactor", { ...at, id: "make-abstract" });
  });

const partialPrograms = {
  "with no tsconfig": { "package.json": {}, "lib/src/index.ts": disk, "lib/src/phone.ts": phone("./index") },
  "with over 20 MB of JavaScript": {
    ...single({ allowJs: true, noEmit: true }),
    "lib/src/phone.ts": phone("./index"),
    ...Object.fromEntries([..."abcdef"].map((name) => [`vendor/${name}.js`, `// ${"x".repeat(3_600_000)}`])),
  },
  "beside a project that is not loaded": monorepo(),
  "beside an excluded test": { ...single({}, { exclude: ["**/*.test.ts"] }), "lib/src/a.test.ts": phone("./index") },
};

test("tsserver makes the edit where it holds every file", async () => {
  assert.equal((await asOtherEditors(single())).edits.length, 1);
  assert.equal((await asVsCode(single())).files.length, 1);
});

cases("tsserver refuses", partialPrograms, async (files) => {
  const { edits, notApplicableReason } = await asOtherEditors(files);
  assert.deepEqual(edits, []);
  assert.match(notApplicableReason, /(phone|a\.test)[\w/]*\.ts /);
});

cases("VS Code is sent to the language server", partialPrograms, async (files) =>
  assert.equal((await asVsCode(files)).needsWorkspace, true),
);

test("VS Code is sent to the language server by the syntax server", async () => {
  const files = { ...single(), "lib/src/phone.ts": phone("./index") };
  assert.equal((await asVsCode(files, ["--serverMode", "partialSemantic"])).needsWorkspace, true);
});

for (const kind of ["vue", "svelte", "astro"]) {
  test(`tsserver refuses to take what a .${kind} file needs`, async () => {
    const script = kind === "astro" ? `---\n${phone("./index")}---` : `<script lang="ts">${phone("./index")}</script>`;
    const { edits, notApplicableReason } = await asOtherEditors({ ...single(), [`lib/src/App.${kind}`]: script });
    assert.deepEqual(edits, []);
    assert.match(notApplicableReason, new RegExp(`App\\.${kind} mentions`));
  });
}

test("noCheck does not switch tsserver's type check off", async () => {
  assert.match((await asOtherEditors(keyed)).notApplicableReason, /would not compile/);
});
