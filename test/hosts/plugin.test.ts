import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { after, before, describe, test } from "node:test";
import { unzipSync } from "fflate";
import { bankFiles } from "../editor/contracts.mjs";
import { cli, exampleFolder, folderWith, read, tsconfig } from "../support/disk";
import { repository } from "../support/fixtures";
import { startLanguageServer } from "../support/lsp";
import { assertHas } from "../support/project";
import { applyEdits, installAsPnpm, installPlugin, startTsserver } from "../support/tsserver";

const entry = (options = {}, others = []) => ({
  "tsconfig.json": tsconfig({ lib: ["es2022", "dom"], plugins: [{ name: "ts-capabilities", ...options }, ...others] }),
});
const ours = (diagnostics) => diagnostics.filter(({ source }) => source === "capabilities");
const withServer = async (files, settings, work) => {
  const server = startTsserver(installPlugin(exampleFolder(files)), settings);
  try {
    await work(server);
  } finally {
    server.stop();
  }
};

for (const typescript of ["typescript", "typescript-5.9", "typescript-5.4"]) {
  describe(`in the tsserver of ${typescript}`, () => {
    const folder = installPlugin(exampleFolder(entry()));
    let server;
    before(async () => {
      server = startTsserver(folder, { typescript });
      await server.request("configure", { preferences: { provideRefactorNotApplicableReason: true } });
      for (const name of ["src/stream.ts", "src/copy.ts", "src/hex-log.ts"]) await server.open(name);
    });
    after(() => server.stop());

    test("findings are diagnostics with related locations", async () => {
      const [{ text, category, start, relatedInformation }, ...others] = await server.diagnostics("src/stream.ts");
      assertHas(text, "Stream promises more than its implementers give");
      assert.deepEqual(
        [category, start, relatedInformation.length, others],
        ["warning", { line: 4, offset: 18 }, 7, []],
      );
      assert.deepEqual(
        [...new Set(ours(await server.diagnostics("src/copy.ts")).map((found) => found.category))],
        ["suggestion"],
      );
    });

    test("a quick fix is known without a project, and makes the CLI's edit", async () => {
      const [{ code }] = await server.diagnostics("src/stream.ts");
      assert.ok((await server.request("getSupportedCodeFixes")).includes(String(code)));
      const fixes = await server.request("getCodeFixes", {
        ...server.at("src/stream.ts", "Stream {"),
        errorCodes: [code],
      });
      assert.deepEqual(
        fixes.map(({ description }) => description),
        [
          "Split interface by capability",
          "Migrate to capabilities",
          "Document who supports what",
          "Ignore oversized-interface here",
          "Turn off oversized-interface in tsconfig.json",
        ],
      );
      assertHas(
        applyEdits(fixes[3].changes)[join(folder, "src/stream.ts")],
        "// capabilities-ignore oversized-interface\nexport",
      );
      assertHas(applyEdits(fixes[4].changes)[join(folder, "tsconfig.json")], '"oversized-interface": "off"');
      const twin = exampleFolder();
      cli(twin, "refactor", "migrate", "src/stream.ts#Stream", "--write");
      const names = ["src/copy.ts", "src/hex-log.ts", "src/inverting-stream.ts", "src/stream.ts"];
      assert.deepEqual(
        applyEdits(fixes[1].changes),
        Object.fromEntries(names.map((name) => [join(folder, name), read(twin, name)])),
      );
    });

    test("refactors are offered, and edit other files", async () => {
      const place = server.at("src/copy.ts", "canSeek) from");
      const offered = await server.request("getApplicableRefactors", place);
      const { name, actions } = offered.find(
        ({ description }) => description === "Replace `canSeek` check with type narrowing",
      );
      const { edits } = await server.request("getEditsForRefactor", {
        ...place,
        refactor: name,
        action: actions[0].name,
      });
      const texts = applyEdits(edits);
      assertHas(texts[join(folder, "src/copy.ts")], "if (isSeekable(from))");
      assertHas(texts[join(folder, "src/stream.ts")], "export function isSeekable");
    });

    test("a refusal has its reason, when the user asks", async () => {
      const place = server.at("src/copy.ts", "stream: Stream): string");
      const reasons = async (triggerReason) =>
        (await server.request("getApplicableRefactors", { ...place, triggerReason }))
          .filter(({ name }) => name.endsWith("intersection-parameter"))
          .map(({ actions }) => actions[0].notApplicableReason);
      assert.deepEqual(await reasons("implicit"), []);
      assert.match((await reasons("invoked"))[0], /only under a check/);
    });

    test("code with no finding has no refactor until the user asks", async () => {
      const place = server.at("src/stream.ts", "close()");
      const isOffered = async (triggerReason) =>
        (await server.request("getApplicableRefactors", { ...place, triggerReason })).some(({ name }) =>
          name.startsWith("ts-capabilities"),
        );
      assert.deepEqual(await Promise.all([undefined, "implicit", "invoked"].map(isOffered)), [false, false, true]);
    });

    test("a request gives the capabilities at a position", async () => {
      const textAt = async (name, text) => (await server.request("_capabilities:at", server.at(name, text))).text;
      assert.equal(await textAt("src/stream.ts", "Stream {"), "Stream: Readable, Writable, Seekable");
      assert.equal(await textAt("src/hex-log.ts", "HexLog"), "HexLog: has Writable · lacks Readable, Seekable");
      assert.equal(
        await textAt("src/copy.ts", "stream: Stream): number"),
        "stream: uses Readable, Seekable · asks for Stream",
      );
      assert.equal(await textAt("src/copy.ts", "Uint8Array"), undefined);
    });

    test("a hover gains the capabilities, and a split says what to rename", async () => {
      const place = server.at("src/stream.ts", "Stream {");
      assertHas(
        (await server.request("quickinfo", place)).documentation,
        "A sequence of bytes.",
        "**Seekable**: seek, length",
      );
      const { edits, renameFilename, renameLocation } = await server.request("getEditsForRefactor", {
        ...place,
        refactor: "ts-capabilities.split-interface",
        action: "split-interface",
      });
      const line = applyEdits(edits)[renameFilename].split("\n")[renameLocation.line - 1];
      assert.match(line.slice(renameLocation.offset - 1), /^Readable /);
    });

    test("findings follow an unsaved edit, beside TypeScript's own", async () => {
      const { file, line } = server.at("src/hex-log.ts", "return writeOnly();");
      const change = { start: { line, offset: 1 }, end: { line: line + 1, offset: 1 }, newText: "return missing;\n" };
      await server.request("updateOpen", { changedFiles: [{ fileName: file, textChanges: [change] }] });
      const diagnostics = await server.diagnostics("src/hex-log.ts");
      assert.deepEqual(
        [diagnostics[0].code, ours(diagnostics).filter(({ category }) => category === "warning").length],
        [2304, 3],
      );
      assert.doesNotMatch(server.log(), /ts-capabilities: .* failed/);
    });
  });
}

test("the tsconfig's options come before the editor's settings, which apply at once", () =>
  withServer(entry({ rules: { "throwing-stub": "error" } }), {}, async (server) => {
    await server.open("src/stream.ts");
    await server.request("configurePlugin", {
      pluginName: "ts-capabilities",
      configuration: { settings: { rules: { "throwing-stub": "off", "oversized-interface": "off" } } },
    });
    assert.deepEqual(await server.diagnostics("src/stream.ts"), []);
    await server.open("src/hex-log.ts");
    assert.deepEqual(
      (await server.diagnostics("src/hex-log.ts")).map(({ category }) => category),
      ["error", "error", "error", "error"],
    );
  }));

test("an edit that needs a new file has its whole text", () =>
  withServer({ ...entry(), ...bankFiles }, {}, async (server) => {
    await server.open("vault.ts");
    const place = { ...server.at("vault.ts", "Vault {"), refactor: "ts-capabilities.migrate", action: "migrate" };
    const { edits } = await server.request("getEditsForRefactor", place);
    const { textChanges } = edits.find(({ fileName }) => fileName.endsWith("/vault-capabilities.ts"));
    assert.equal(textChanges.length, 1);
    assertHas(textChanges[0].newText, "export function as", "Locking is not supported");
  }));

test("loaded twice, and in two projects, it reports once", () =>
  withServer(
    { ...entry({}, [{ name: "ts-capabilities" }]), "other/tsconfig.json": entry()["tsconfig.json"], "other/a.ts": "" },
    { args: ["--globalPlugins", "ts-capabilities"] },
    async (server) => {
      await server.open("other/a.ts");
      await server.open("src/stream.ts");
      assert.equal((await server.diagnostics("src/stream.ts")).length, 1);
      assert.equal((await server.request("_capabilities:at", server.at("src/stream.ts", "Stream {"))).kind, "contract");
    },
  ));

test("a fault in the plugin is logged, and TypeScript's own answer still arrives", () => {
  // A neighbour that breaks a part of the checker which the engine uses and TypeScript itself does not.
  const saboteur = `module.exports = () => ({ create({ languageService }) {
    return { ...languageService, getSemanticDiagnostics(name) {
      languageService.getProgram().getTypeChecker().getExportSymbolOfSymbol = () => { throw new Error("injected"); };
      return languageService.getSemanticDiagnostics(name);
    } };
  } });`;
  const files = {
    ...entry({}, [{ name: "saboteur" }]),
    "node_modules/saboteur/index.js": saboteur,
    "src/bad.ts": "export interface A { a(): Missing }",
  };
  return withServer(files, {}, async (server) => {
    await server.open("src/bad.ts");
    assert.deepEqual(
      (await server.diagnostics("src/bad.ts")).map(({ code }) => code),
      [2304],
    );
    assert.match(server.log(), /ts-capabilities: diagnostics failed: Error: injected/);
  });
});

test("it gives up when tsserver's request is cancelled, and answers the next in full", () => {
  const signals = folderWith({});
  return withServer(entry(), { args: ["--cancellationPipeName", join(signals, "cancelled")] }, async (server) => {
    await server.open("src/stream.ts");
    const migrate = () =>
      server.request("_capabilities:refactor", { ...server.at("src/stream.ts", "Stream {"), id: "migrate" });
    // The compiler now has its program, so only the plugin is left to notice.
    await server.request("_capabilities:at", server.at("src/stream.ts", "Stream {"));
    folderWith({ cancelled: "" }, signals);
    assert.deepEqual(await migrate(), { canceled: true });
    rmSync(join(signals, "cancelled"));
    assert.equal((await migrate()).files.length, 4);
    assert.doesNotMatch(server.log(), /ts-capabilities: .* failed/);
  });
});

test("under pnpm's layout, the project's own tsserver finds it with no help from the editor", async (context) => {
  const folder = installAsPnpm(exampleFolder(entry()));
  const server = startTsserver(folder, { typescript: join(folder, "node_modules/typescript"), home: folderWith({}) });
  context.after(() => server.stop());
  await server.open("src/stream.ts");
  assertHas((await server.diagnostics("src/stream.ts"))[0].text, "Stream promises more");
  assert.match(server.log(), /Loading ts-capabilities from .*\.pnpm\/typescript@/);
});

test("on TypeScript 5.3 it stays out of the way, and logs why", async () => {
  const folder = installPlugin(
    folderWith({
      "tsconfig.json": { compilerOptions: { plugins: [{ name: "ts-capabilities" }] } },
      "a.ts": "missing;",
    }),
  );
  const server = startTsserver(folder, { typescript: "typescript-5.3" });
  try {
    await server.open("a.ts");
    assert.deepEqual(
      (await server.diagnostics("a.ts")).map(({ code }) => code),
      [2304],
    );
    assert.match(server.log(), /needs TypeScript 5\.4 or later, and this is 5\.3/);
  } finally {
    server.stop();
  }
});

test("beside the extension it adds nothing to TypeScript's answers, and takes settings with each request", () =>
  withServer(entry(), {}, async (server) => {
    await server.open("src/stream.ts");
    await server.request("configurePlugin", {
      pluginName: "ts-capabilities",
      configuration: { settings: {}, onRequestOnly: true },
    });
    const place = server.at("src/stream.ts", "Stream {");
    const refactors = await server.request("getApplicableRefactors", place);
    assert.deepEqual(
      [await server.diagnostics("src/stream.ts"), refactors.filter(({ name }) => name.startsWith("ts-capabilities"))],
      [[], []],
    );
    const settings = { rules: { "oversized-interface": "info" } };
    assert.equal((await server.request("_capabilities:findings", { ...place, settings })).findings[0].severity, "info");
  }));

describe("from the VSIX", () => {
  const unpacked = folderWith({});
  before(async () => {
    const vsix = join(unpacked, "extension.vsix");
    execFileSync(process.execPath, ["scripts/package.mjs", vsix], { cwd: repository });
    const files = Object.entries(unzipSync(readFileSync(vsix)));
    folderWith(Object.fromEntries(files.map(([name, bytes]) => [name, Buffer.from(bytes)])), unpacked);
  });

  for (const typescript of ["typescript", "typescript-5.9", "typescript-5.4"]) {
    test(`it loads in ${typescript} as VS Code loads it, with no entry in the tsconfig`, async (context) => {
      const server = startTsserver(exampleFolder({ "tsconfig.json": tsconfig() }), {
        typescript,
        home: join(unpacked, "extension"),
        args: ["--globalPlugins", "ts-capabilities"],
      });
      context.after(() => server.stop());
      await server.open("src/stream.ts");
      assertHas((await server.diagnostics("src/stream.ts"))[0].text, "Stream promises more");
    });
  }
});

test(
  "through typescript-language-server it gives diagnostics and quick fixes",
  { timeout: 180_000 },
  async (context) => {
    const folder = installPlugin(exampleFolder());
    const server = await startLanguageServer(folder, {
      args: [join(repository, "node_modules/typescript-language-server/lib/cli.mjs"), "--stdio"],
      capabilities: { textDocument: { publishDiagnostics: {} } },
      answers: { "workspace/applyEdit": () => ({ applied: true }) },
      initializationOptions: {
        disableAutomaticTypingAcquisition: true,
        tsserver: { path: join(repository, "node_modules/typescript/lib/tsserver.js") },
        plugins: [{ name: "ts-capabilities", location: folder }],
      },
    });
    context.after(() => server.stop());
    await server.open("src/stream.ts");
    const { diagnostics } = await server.next(
      "textDocument/publishDiagnostics",
      (found) => ours(found.diagnostics).length > 0,
    );
    const actions = await server.request("textDocument/codeAction", {
      ...server.at("src/stream.ts", "Stream {"),
      context: { diagnostics, only: ["quickfix"] },
    });
    await server.request(
      "workspace/executeCommand",
      actions.find(({ title }) => title === "Split interface by capability").command,
    );
    const { edit } = await server.next("workspace/applyEdit");
    assertHas(server.edited("src/stream.ts", edit), "interface Stream extends Readable, Writable, Seekable {}");
  },
);
