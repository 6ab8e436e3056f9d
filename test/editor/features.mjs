// What a user must get in either mode. The editor has the example as the one folder of a multi-root workspace.
import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { contractSource } from "./contracts.mjs";

export function testRefactorings(editor) {
  const applyPreview = async (...files) => {
    await editor.previews(...files);
    await editor.preview.getByRole("button", { name: "Apply" }).click();
  };

  test("an oversized interface has a squiggle, and a quick fix that splits it", async () => {
    await editor.goTo("stream.ts", "Stream {");
    await editor.page.waitForSelector(".squiggly-warning");
    await editor.choose(await editor.lightbulb("Split interface by capability"));
    await editor.shows("interface Readable extends StreamCore");
    await editor.undo("export interface Stream {");
  });

  test("a flag check is narrowed by way of the Refactor Preview, with every change ticked, and is one undo", async () => {
    await editor.goTo("copy.ts", "canSeek) from");
    await editor.choose(await editor.lightbulb("check with type narrowing"));
    await editor.previews("copy.ts");
    await editor.inside(({ run }) => run("workbench.action.toggleMaximizedPanel"));
    await editor.previews("stream.ts", "function isSeekable");
    assert.equal(await editor.preview.locator("input[type=checkbox]:not(:checked)").count(), 0);
    await editor.inside(({ run }) => run("workbench.action.toggleMaximizedPanel"));
    await applyPreview();
    await editor.shows("if (isSeekable(from)) from.seek(0);");
    await editor.undo("if (from.canSeek) from.seek(0);");
  });

  test("a buffer that changes under the preview is not overwritten", async () => {
    await editor.goTo("copy.ts", "stream: Stream): number");
    await editor.command("Capabilities: Extract intersection parameter");
    await editor.previews("copy.ts", "stream.ts");
    await editor.goTo("copy.ts", "  return stream.readByte");
    await editor.page.keyboard.type("//");
    await applyPreview();
    await editor.page
      .locator(".monaco-dialog-box", { hasText: "has changed in the meantime" })
      .getByRole("button", { name: "OK" })
      .click();
    await editor.preview.waitFor({ state: "hidden" });
    await editor.goTo("copy.ts", "lastByte(stream: Stream): number {\n  stream.seek(stream.length - 1);\n//");
  });

  test("a refusal shows its reason, and goes to the place in the way", async () => {
    await editor.goTo("copy.ts", "Stream): string");
    await editor.command("Capabilities: Extract intersection parameter");
    const toast = editor.toast("only under a check");
    await toast.waitFor();
    await editor.cursorIsAt("copy.ts", "stream: Stream): string");
    await toast.getByRole("button", { name: "Show Why" }).click();
    const place = editor.webview.getByRole("link", { name: /^src\/copy\.ts:/ }).last();
    const line = Number((await place.innerText()).split(":")[1]);
    await editor.goTo("copy.ts", "");
    await editor.page.keyboard.insertText("\n\n");
    await editor.webview.getByRole("link", { name: `src/copy.ts:${line + 2}` }).click();
    await editor.cursorIsAt("copy.ts", "stream: Stream): string");
  });

  test("a refactoring asks what only the user can settle", async () => {
    const sized = (name, member) =>
      `export interface ${name} {\n  readonly count: number;\n  ${member}(): string;\n}\n`;
    await editor.retype("main.ts", sized("Queue", "take") + sized("Stack", "pop") + sized("Vote", "party"));
    await editor.goTo("main.ts", "count");
    await editor.command("Capabilities: Extract common member");
    await editor.answer("does 'count' mean the same", "Stack");
    await editor.page.locator(".quick-input-widget").getByRole("button", { name: "OK" }).click();
    await editor.shows("interface Stack extends");
    await editor.shows("interface Vote {");
  });

  test("the split can be renamed, merged and regrouped from the matrix", async () => {
    const { page, webview, plan } = editor;
    await editor.openMatrix("stream.ts", "Stream");
    await webview.getByRole("button", { name: "Choose the split" }).click();
    await plan.rename("Declare seek and length in Seekable", "Readable");
    await plan.rename("Declare 4 members in Readable", "Source");
    await plan.step("Declare 4 members in Source").waitFor();
    await plan.page.getByText("other members of Stream").click();
    await plan.page.getByRole("combobox", { name: "close" }).selectOption("Writable");
    await plan.step("Declare write, flush and close in Writable").waitFor();
    await plan.apply();
    await page.locator(".tab", { hasText: "Plan for Stream" }).waitFor({ state: "detached" });
    await editor.shows("interface Source extends StreamCore");
    await editor.webview.getByRole("rowheader", { name: /^Source/ }).waitFor();
    await editor.webview.getByRole("rowheader", { name: "canRead from StreamCore" }).waitFor();
    assert.deepEqual(await editor.webview.getByRole("button").allInnerTexts(), ["Migrate"]);
    await editor.undo("export interface Stream {");
  });
}

export function testViews(editor) {
  const cellsOf = (member) =>
    editor.webview
      .locator("tr", { has: editor.webview.getByRole("rowheader", { name: member, exact: true }) })
      .getByRole("gridcell");
  const entries = () => editor.page.getByRole("tree", { name: "Capabilities" }).getByRole("treeitem");

  test("the status bar opens the matrix, whose cells lead to the source by keyboard", async () => {
    await editor.openMatrix("stream.ts", "Stream");
    await editor.webview.getByRole("grid", { name: "Members of Stream against its implementers" }).waitFor();
    assert.deepEqual(await cellsOf("seek").allTextContents(), ["✗ throws", "✗ throws", "✓ yes"]);
    await editor.webview.getByRole("link", { name: "pump.to" }).waitFor();
    await editor.webview.locator("th:focus").waitFor();
    for (const key of ["ArrowDown", "ArrowRight", "Enter"]) await editor.page.keyboard.press(key);
    await editor.cursorIsAt("hex-log.ts", "read(): number");
    await editor.statusItem("HexLog: has Writable · lacks Readable, Seekable").waitFor();
  });

  test("the matrix follows edits, and a name in it stays text", async () => {
    await editor.openMatrix("stream.ts", "Stream");
    await cellsOf("close").first().waitFor();
    await editor.goTo("stream.ts", "close()");
    await editor.page.keyboard.insertText('"<img src=x>"?: number;');
    await cellsOf("<img src=x>").first().waitFor();
    assert.equal(await editor.webview.locator("img").count(), 0);
    await editor.inside(({ revertAll }) => revertAll());
    await cellsOf("<img src=x>").first().waitFor({ state: "detached" });
  });

  test("a scan fills the Capabilities view, whose entries have evidence and actions", async () => {
    await editor.command("Capabilities: Scan Workspace");
    await editor.toast(/\d+ problems and \d+ hints in 6 files/).waitFor();
    const first = entries().first();
    assert.match(await first.innerText(), /^Stream\s*7 stubs · src\/stream\.ts:4/);
    await first.locator(".monaco-tl-twistie").click();
    await entries().filter({ hasText: "HexLog.read always throws." }).waitFor();
    await first.hover();
    await first.getByRole("button", { name: "Migrate to Capabilities" }).click();
    await editor.previews("copy.ts");
    await editor.preview.getByRole("button", { name: "Discard" }).click();
  });

  test("several folders have their own settings, one list with the worst first, and a say in an edit", async (context) => {
    const tsconfig = JSON.stringify({
      compilerOptions: { strict: true, module: "preserve", lib: ["es2022"], types: [] },
    });
    const files = {
      "disks/tsconfig.json": tsconfig,
      "disks/.vscode/settings.json": JSON.stringify({ "capabilities.rules": { "throwing-stub": "error" } }),
      "disks/a.ts": contractSource("Small", 4, 2),
      "disks/inner/z.ts": contractSource("Large", 12, 5),
      "disks/use.ts":
        'import { lastByte } from "../streams/src/copy.js";\nexport const end = (stream: Parameters<typeof lastByte>[0]) => stream.flush();\n',
    };
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(dirname(join(editor.folder, "..", name)), { recursive: true });
      writeFileSync(join(editor.folder, "..", name), text);
    }
    const setFolders = (...names) =>
      editor.inside(async ({ uriOf, vscode: { workspace } }, added) => {
        const changed = new Promise((resolve) => workspace.onDidChangeWorkspaceFolders(resolve));
        const folders = added.map((name) => ({ uri: uriOf(`../../${name}`) }));
        workspace.updateWorkspaceFolders(1, workspace.workspaceFolders.length - 1, ...folders);
        await changed;
      }, names);
    await setFolders("disks", "disks/inner");
    context.after(() => setFolders());

    await editor.inside(({ run }) => run("capabilities.scanWorkspace"));
    await entries().filter({ hasText: "Large" }).waitFor();
    await editor.inside(({ run }) => run("workbench.actions.treeView.capabilities.findings.collapseAll"));
    await entries().filter({ hasText: "Small" }).waitFor();
    assert.deepEqual((await entries().locator(".label-name").allInnerTexts()).slice(0, 3), [
      "Large",
      "Stream",
      "Small",
    ]);

    await editor.inside(async ({ assert, cursorAt, eventually, findingsOf, run, vscode }) => {
      const { Error, Warning } = vscode.DiagnosticSeverity;
      const stubsOf = (name) =>
        findingsOf(name).flatMap(({ code, severity }) => (code.value === "throwing-stub" ? [severity] : []));
      assert.deepEqual(stubsOf("../../disks/a.ts"), [Error]);
      assert.deepEqual(stubsOf("../../disks/inner/z.ts"), Array(12).fill(Warning));
      await run("capabilities.clearScan");
      await cursorAt("../../disks/a.ts", "");
      await eventually(() => assert.deepEqual(stubsOf("../../disks/a.ts"), [Error]));
    });

    await editor.goTo("copy.ts", "stream: Stream): number");
    await editor.command("Capabilities: Extract intersection parameter");
    await editor.cursorIsAt("../../disks/use.ts", "flush");
    await editor.inside(({ run }) => run("workbench.action.closeAllEditors"));
  });
}

export function testApi(editor) {
  test("the API-level suite", async (context) => {
    for (const name of await editor.inside(({ suite }) => suite.names))
      await context.test(name, () => editor.inside(({ suite }, own) => suite.runTest(own), name));
  });
}
