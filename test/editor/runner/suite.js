// The API-level suite. It runs inside an editor that has a copy of the example open.
const assert = require("node:assert/strict");
const vscode = require("vscode");

const run = vscode.commands.executeCommand;
const uriOf = (name) => vscode.Uri.joinPath(vscode.workspace.workspaceFolders[0].uri, "src", name);
const textOf = async (name) => (await vscode.workspace.openTextDocument(uriOf(name))).getText();
const findingsOf = (name) =>
  vscode.languages.getDiagnostics(uriOf(name)).filter(({ source }) => source === "capabilities");
const warningsOf = (name) => findingsOf(name).filter(({ severity }) => severity === vscode.DiagnosticSeverity.Warning);
const names = ["copy.ts", "hex-log.ts", "inverting-stream.ts", "stream.ts"];

async function eventually(check) {
  for (let waited = 0; ; waited += 200) {
    try {
      return await check();
    } catch (error) {
      if (waited > 60_000) throw error;
      await new Promise((resolve) => setTimeout(resolve, 200));
    }
  }
}

async function cursorAt(name, text) {
  const editor = await vscode.window.showTextDocument(uriOf(name));
  const position = editor.document.positionAt(editor.document.getText().indexOf(text));
  editor.selection = new vscode.Selection(position, position);
  return editor;
}

/** Applies an edit, checks it, and saves and reverts to leave the example as it was. */
async function expectEdit(apply, expected) {
  const before = await Promise.all(names.map(textOf));
  await apply();
  try {
    for (const [name, text] of Object.entries(expected))
      await eventually(async () => assert.ok((await textOf(name)).includes(text), `${name} lacks ${text}`));
  } finally {
    for (const document of vscode.workspace.textDocuments.filter(({ isDirty }) => isDirty)) {
      await vscode.window.showTextDocument(document);
      await run("workbench.action.files.revert");
    }
  }
  assert.deepEqual(await Promise.all(names.map(textOf)), before);
}

const tests = {
  async "an open file gets its findings, with related locations"() {
    await cursorAt("stream.ts", "Stream {");
    await eventually(() => assert.equal(warningsOf("stream.ts").length, 1));
    assert.equal(warningsOf("stream.ts")[0].relatedInformation.length, 7);
  },

  async "each quick fix is offered once"() {
    const { document, selection } = await cursorAt("stream.ts", "Stream {");
    const titles = async () =>
      (await run("vscode.executeCodeActionProvider", document.uri, selection, "quickfix")).map(({ title }) => title);
    await eventually(async () =>
      assert.deepEqual(await titles(), ["Split interface by capability", "Migrate to capabilities"]),
    );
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
        edit.insert(editor.selection.start, "export const fresh = (s: Stream) => s.flush();\n"),
      );
      await cursorAt("copy.ts", "s: Stream) => s.flush");
      await run("capabilities.intersectionParameter");
    };
    await expectEdit(typeThenRefactor, { "copy.ts": "fresh = (s: Writable)" });
  },

  async "a refusal changes nothing"() {
    const { document } = await cursorAt("copy.ts", "stream: Stream): string");
    assert.deepEqual([await run("capabilities.intersectionParameter"), document.isDirty], [false, false]);
  },

  async "a setting applies without a reload"() {
    await cursorAt("hex-log.ts", "HexLog");
    await eventually(() => assert.equal(warningsOf("hex-log.ts").length, 4));
    const set = (value) =>
      vscode.workspace.getConfiguration("capabilities").update("rules", value, vscode.ConfigurationTarget.Global);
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
    assert.equal(await run("capabilities.scanWorkspace"), 21);
    await eventually(() =>
      assert.deepEqual(
        names.map((name) => warningsOf(name).length),
        [0, 4, 3, 1],
      ),
    );
    await cursorAt("stream.ts", "Stream {");
    await eventually(() =>
      assert.deepEqual(
        findingsOf("stream.ts").map(({ code }) => typeof code),
        ["number"],
      ),
    );
    await run("capabilities.clearScan");
    await eventually(() => assert.deepEqual(findingsOf("inverting-stream.ts"), []));
  },
};

exports.results = async () => {
  const results = [];
  for (const [name, test] of Object.entries(tests)) {
    results.push(
      await test().then(
        () => ({ name }),
        (error) => ({ name, failure: error.stack }),
      ),
    );
  }
  return results;
};

/** The entry that @vscode/test-electron calls. */
exports.run = async () => {
  const failures = (await exports.results()).filter(({ failure }) => failure);
  assert.deepEqual(failures, []);
};
