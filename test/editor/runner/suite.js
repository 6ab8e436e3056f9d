// The API-level suite. It runs inside an editor that has a copy of the example open, in either mode.
const vscode = require("vscode");
const { assert, configure, cursorAt, eventually, findingsOf, modeIs, revertAll, run, uriOf } = require("./api");

const textOf = async (name) => (await vscode.workspace.openTextDocument(uriOf(name))).getText();
const warningsOf = (name) => findingsOf(name).filter(({ severity }) => severity === vscode.DiagnosticSeverity.Warning);
const codesOf = (name) => findingsOf(name).map(({ code }) => code.value ?? code);
const write = (name, text) => vscode.workspace.fs.writeFile(uriOf(name), Buffer.from(text));
const names = ["copy.ts", "hex-log.ts", "inverting-stream.ts", "stream.ts"];

/** Applies an edit, checks it, and reverts to leave the example as it was. */
async function expectEdit(apply, expected) {
  const before = await Promise.all(names.map(textOf));
  await apply();
  try {
    for (const [name, text] of Object.entries(expected))
      await eventually(async () => assert.ok((await textOf(name)).includes(text), `${name} lacks ${text}`));
  } finally {
    await revertAll();
  }
  assert.deepEqual(await Promise.all(names.map(textOf)), before);
}

const tests = {
  async "an open file gets its findings, with related locations"() {
    await cursorAt("stream.ts", "Stream {");
    const evidence = () => warningsOf("stream.ts").map(({ relatedInformation }) => relatedInformation.length);
    await eventually(() => assert.deepEqual(evidence(), [7]));
  },

  async "each action is offered once, under a kind that a keybinding can name"() {
    const { document, selection } = await cursorAt("stream.ts", "Stream {");
    const splits = async (kind) =>
      (await run("vscode.executeCodeActionProvider", document.uri, selection, kind))
        .filter(({ title }) => title === "Split interface by capability")
        .map((action) => action.kind.value);
    const own = "refactor.rewrite.capabilities.splitInterface";
    await eventually(async () => assert.deepEqual([await splits(), await splits(own)], [["quickfix"], [own]]));
  },

  async "a split leaves the cursor on the first new name"() {
    const editor = await cursorAt("stream.ts", "Stream {");
    const splitThenLook = async () => {
      await run("capabilities.splitInterface");
      await eventually(() =>
        assert.equal(
          editor.document.getText(editor.document.getWordRangeAtPosition(editor.selection.active)),
          "Readable",
        ),
      );
    };
    await expectEdit(splitThenLook, { "stream.ts": "interface Readable extends StreamCore" });
  },

  async "a keybinding's kind applies its refactoring"() {
    await cursorAt("stream.ts", "Stream {");
    const args = { kind: "refactor.rewrite.capabilities.splitInterface", apply: "first" };
    await expectEdit(() => run("editor.action.codeAction", args), { "stream.ts": "interface Seekable" });
  },

  async "a hover lists capabilities and bases"() {
    const { document, selection } = await cursorAt("hex-log.ts", "HexLog");
    const hovers = await run("vscode.executeHoverProvider", document.uri, selection.start);
    const texts = hovers
      .flatMap(({ contents }) => contents.map(({ value }) => value))
      .filter((text) => text.includes("Capabilities of"));
    assert.equal(texts.length, 1);
    assert.match(
      texts[0],
      /\*\*Writable\*\* \(has\): write, flush; flag canWrite[^]*Inherits from\n\n- \*\*Stream\*\*/,
    );
  },

  async "the CodeLens is off until it is asked for"() {
    const titles = async () =>
      (await run("vscode.executeCodeLensProvider", uriOf("hex-log.ts"))).map(({ command }) => command?.title);
    assert.deepEqual(await titles(), []);
    await configure("capabilities.codeLens", true);
    await eventually(async () => assert.deepEqual(await titles(), ["has Writable · lacks Readable, Seekable"]));
    await configure("capabilities.codeLens", undefined);
  },

  async "the commands edit across files"() {
    await cursorAt("copy.ts", "canSeek) from");
    await expectEdit(() => run("capabilities.narrowCheck"), {
      "copy.ts": "if (isSeekable(from))",
      "stream.ts": "function isSeekable",
    });
    await cursorAt("hex-log.ts", "HexLog");
    await expectEdit(() => run("capabilities.removeStubs"), {
      "hex-log.ts": "implements Writable",
      "copy.ts": "to: Writable",
    });
    await cursorAt("stream.ts", "Stream {");
    await expectEdit(() => run("capabilities.migrate"), {
      "inverting-stream.ts": "implements Readable",
      "copy.ts": "Readable & Seekable",
    });
  },

  async "an edit builds on unsaved text"() {
    const editor = await cursorAt("copy.ts", "function pump");
    const typeThenRefactor = async () => {
      await editor.edit((edit) =>
        edit.insert(editor.selection.start, "export const fresh = (s: Stream) => s.write(new Uint8Array(1));\n"),
      );
      await cursorAt("copy.ts", "s: Stream) => s.write");
      await run("capabilities.intersectionParameter");
    };
    await expectEdit(typeThenRefactor, { "copy.ts": "fresh = (s: Writable)" });
  },

  async "a refusal changes nothing, and goes to the place in the way"() {
    const editor = await cursorAt("copy.ts", "Stream): string");
    const { document, selection } = editor;
    assert.deepEqual([await run("capabilities.intersectionParameter"), document.isDirty], [false, false]);
    await eventually(() => assert.notDeepEqual(editor.selection.start, selection.start));
  },

  async "a setting applies without a reload"() {
    await cursorAt("hex-log.ts", "HexLog");
    await eventually(() => assert.equal(warningsOf("hex-log.ts").length, 4));
    const set = (value) => configure("capabilities.rules", value);
    await set({ "throwing-stub": "off" });
    await eventually(() => assert.equal(warningsOf("hex-log.ts").length, 0));
    await set(undefined);
    await eventually(() => assert.equal(warningsOf("hex-log.ts").length, 4));
  },

  async "a scan reports on unopened files, and nothing shows twice"() {
    await run("workbench.action.closeAllEditors");
    await cursorAt("hex-log.ts", "HexLog");
    await eventually(() =>
      assert.deepEqual(
        names.map((name) => warningsOf(name).length),
        [0, 4, 0, 0],
      ),
    );
    assert.ok((await run("capabilities.scanWorkspace")) >= 8);
    await eventually(() =>
      assert.deepEqual(
        names.map((name) => warningsOf(name).length),
        [0, 4, 3, 1],
      ),
    );
    await cursorAt("stream.ts", "Stream {");
    await eventually(() => assert.deepEqual(codesOf("stream.ts"), ["oversized-interface"]));
    await run("capabilities.clearScan");
    await eventually(() => assert.deepEqual(findingsOf("inverting-stream.ts"), []));
  },

  async "an edit is checked against a project that is not open"() {
    const tsconfig = JSON.stringify({
      compilerOptions: { strict: true, module: "preserve", lib: ["es2022"], types: [] },
    });
    await write("../user/tsconfig.json", tsconfig);
    await write(
      "../user/use.ts",
      'import { lastByte } from "../src/copy.js";\nexport const end = (stream: Parameters<typeof lastByte>[0]) => stream.flush();\n',
    );
    try {
      const { document } = await cursorAt("copy.ts", "stream: Stream): number");
      assert.deepEqual([await run("capabilities.intersectionParameter"), document.isDirty], [false, false]);
      await eventually(() => assert.match(vscode.window.activeTextEditor.document.fileName, /use\.ts$/));
    } finally {
      await run("workbench.action.closeAllEditors");
      await vscode.workspace.fs.delete(uriOf("../user"), { recursive: true });
    }
  },
};

exports.names = Object.keys(tests);

exports.runTest = async (name) => {
  await configure("capabilities.preview", "never");
  try {
    await tests[name]();
  } finally {
    await configure("capabilities.preview", undefined);
  }
};

/** The entry that @vscode/test-electron calls. */
exports.run = async () => {
  for (const mode of ["plugin", "server"]) {
    await configure("capabilities.mode", mode);
    await cursorAt("stream.ts", "Stream {");
    await modeIs(mode);
    for (const name of exports.names) await exports.runTest(name);
  }
};
