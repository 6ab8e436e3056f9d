// The packaged VSIX in a real VS Code. Screenshots go to .screenshots/.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { after, afterEach, before, describe, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { createVSIX } from "@vscode/vsce";
import { startEditor } from "./session.mjs";

const vsix = resolve("ts-capabilities.vsix");

async function packed(name) {
  const packagePath = resolve(`test/editor/${name}/${name}.vsix`);
  await createVSIX({
    cwd: dirname(packagePath),
    packagePath,
    dependencies: false,
    allowMissingRepository: true,
    skipLicense: true,
  });
  return packagePath;
}

/** The language servers that this editor has started. */
function serversOf({ pid: root }) {
  const rows = execFileSync("ps", ["-A", "-ww", "-o", "pid=,ppid=,args="], { encoding: "utf8" }).trim().split("\n");
  const processes = rows
    .map((row) => /(\d+) +(\d+) (.*)/.exec(row))
    .map(([, pid, parent, args]) => ({ pid: +pid, parent: +parent, args }));
  const below = (parent) =>
    processes.filter((other) => other.parent === parent).flatMap((child) => [child, ...below(child.pid)]);
  return below(root).flatMap(({ pid, args }) => (args.includes("dist/server.js --stdio") ? [pid] : []));
}

describe("in VS Code", () => {
  let editor, page;
  before(async () => {
    editor = await startEditor({
      extensions: [vsix, await packed("runner"), await packed("typescript-7")],
      settings: { "workbench.colorTheme": "Default Dark Modern" },
    });
    page = editor.page;
  });
  afterEach(({ name }) => editor.screenshot(`after ${name.replace(/\W+/g, " ")}`));
  after(() => editor?.stop());

  const status = (text) => page.locator(".statusbar-item", { hasText: text }).waitFor();

  const preview = () => page.locator(".bulk-edit-panel");

  /** Waits for the Refactor Preview to list the files, and applies it. */
  async function applyPreview(...files) {
    for (const file of files) await preview().locator(".monaco-list-row", { hasText: file }).first().waitFor();
    await editor.screenshot("preview");
    await preview().getByRole("button", { name: "Apply" }).click();
  }

  /** One undo must take back the whole edit, in every file. */
  async function undo(original) {
    await editor.code.click({ position: { x: 600, y: 5 }, force: true });
    await page.keyboard.press("Control+z");
    await editor.shows(original);
    await page.locator(".tab.dirty").first().waitFor({ state: "detached" });
  }

  test("an oversized interface has a squiggle, and a quick fix that splits it", async () => {
    await editor.goTo("stream.ts", 4, 20);
    await page.waitForSelector(".squiggly-warning");
    await status("Stream: Readable, Writable, Seekable");
    const entry = await editor.lightbulb("Split interface by capability");
    await editor.screenshot("quick-fix");
    await editor.choose(entry);
    await editor.shows("interface Readable extends StreamCore");
    await page.waitForSelector(".squiggly-warning", { state: "detached" });
    await undo("export interface Stream {");
  });

  test("a flag check is narrowed from the lightbulb, by way of the Refactor Preview", async () => {
    await editor.goTo("copy.ts", 13, 14);
    await editor.choose(await editor.lightbulb("check with type narrowing"));
    await applyPreview("copy.ts", "stream.ts");
    await editor.shows("if (isSeekable(from)) from.seek(0);");
    await undo("if (from.canSeek) from.seek(0);");
  });

  test("a parameter is weakened from the command palette", async () => {
    await editor.goTo("copy.ts", 17, 28);
    await status("stream: uses Readable, Seekable · asks for Stream");
    await editor.command("Capabilities: Extract intersection parameter");
    await applyPreview("copy.ts", "stream.ts");
    await editor.shows("lastByte(stream: Readable & Seekable)");
    await undo("lastByte(stream: Stream)");
  });

  test("a buffer that changes under the preview is not overwritten", async () => {
    await editor.goTo("copy.ts", 17, 36);
    await editor.choose(await editor.lightbulb("Extract intersection parameter"));
    await preview().locator(".monaco-list-row", { hasText: "stream.ts" }).first().waitFor();
    await editor.goTo("copy.ts", 2, 1);
    await page.keyboard.type("//");
    await preview().getByRole("button", { name: "Apply" }).click();
    await page
      .locator(".monaco-dialog-box", { hasText: "has changed in the meantime" })
      .getByRole("button", { name: "OK" })
      .click();
    await preview().waitFor({ state: "hidden" });
    await editor.goTo("copy.ts", 3, 1);
    await editor.shows("lastByte(stream: Stream)");
    await undo("lastByte(stream: Stream)");
  });

  test("a refusal shows its reason", async () => {
    await editor.goTo("copy.ts", 22, 28);
    await editor.command("Capabilities: Extract intersection parameter");
    await page.locator(".notification-toast", { hasText: "only under a check" }).waitFor();
  });

  test("the status bar shows what an implementer has and lacks", async () => {
    await editor.goTo("hex-log.ts", 8, 16);
    await status("HexLog: has Writable · lacks Readable, Seekable");
    await page.waitForSelector(".squiggly-warning");
  });

  test("a scan fills the Capabilities view and the Problems panel, where a code links to its rule", async () => {
    await editor.command("Capabilities: Scan Workspace");
    await page.locator(".notification-toast", { hasText: /\d+ problems and \d+ hints in 6 files/ }).waitFor();
    const entries = page.getByRole("tree", { name: "Capabilities" }).getByRole("treeitem");
    assert.match(await entries.first().innerText(), /^Stream\s*src\/stream\.ts:4/);
    await entries.first().locator(".monaco-tl-twistie").click();
    await entries.filter({ hasText: "HexLog.read always throws." }).waitFor();
    await entries.first().hover();
    await entries.first().getByRole("button", { name: "Migrate to Capabilities" }).click();
    await preview().locator(".monaco-list-row", { hasText: "copy.ts" }).first().waitFor();
    await editor.screenshot("view");
    await preview().getByRole("button", { name: "Discard" }).click();
    await editor.command("Problems: Focus on Problems View");
    await page.locator(".markers-panel-container input, .viewpane-filter input").first().fill("InvertingStream does");
    const problem = page.locator(".markers-panel .monaco-list-row", {
      hasText: "InvertingStream does not support 'write'",
    });
    await problem.locator("a", { hasText: "throwing-stub" }).dispatchEvent("click");
    await editor.webview.locator("h2#throwing-stub").waitFor();
    await page.locator(".tab", { hasText: "rules.md" }).click({ button: "middle" });
    await editor.command("Capabilities: Clear Scan Results");
    await editor.command("View: Toggle Panel Visibility");
  });

  const cellsOf = (member) =>
    editor.webview
      .locator("tr", { has: editor.webview.getByRole("rowheader", { name: member, exact: true }) })
      .locator("td");

  test("the status bar opens the matrix, whose cells lead to the source by keyboard", async () => {
    await editor.goTo("stream.ts", 4, 20);
    await page.locator(".statusbar-item", { hasText: "Stream: Readable, Writable, Seekable" }).click();
    await editor.webview.getByRole("grid", { name: "Members of Stream against its implementers" }).waitFor();
    assert.deepEqual(await cellsOf("seek").allInnerTexts(), ["✗ throws", "✗ throws", "✓ yes"]);
    await editor.webview.getByRole("link", { name: "pump.to" }).waitFor();
    await editor.screenshot("matrix");
    await editor.webview.locator('[tabindex="0"]').focus();
    for (const key of ["ArrowDown", "ArrowRight", "Enter"]) await page.keyboard.press(key);
    await page.locator(".statusbar", { hasText: "Ln 14, Col 3" }).waitFor();
    await editor.shows("class HexLog");
  });

  test("the matrix follows edits, and a name in it stays text", async () => {
    await editor.goTo("stream.ts", 8, 1);
    await page.keyboard.insertText('"<img src=x>"?: number;');
    await cellsOf("<img src=x>").first().waitFor();
    assert.equal(await editor.webview.locator("img").count(), 0);
    await editor.command("File: Revert File");
    await cellsOf("<img src=x>").first().waitFor({ state: "detached" });
  });

  test("the split can be renamed, merged and regrouped from the matrix", async () => {
    await editor.webview.getByRole("button", { name: "Choose the split" }).click();
    await editor.answer("Apply the split", "Seekable");
    await editor.answer("What should change", "Merge into");
    await editor.answer("Merge Seekable into", "Readable");
    await editor.answer("Apply the split", "Readable");
    await editor.answer("What should change", "Rename");
    await page.locator('.quick-input-box input[placeholder*="name"]:not([placeholder*="Apply"])').fill("Source");
    await page.keyboard.press("Enter");
    await editor.answer("Apply the split", "Writable");
    await editor.answer("What should change", "Choose its members");
    await editor.answer("Tick the members", "close");
    await page.locator(".quick-input-widget").getByRole("button", { name: "OK" }).click();
    await page.locator(".quick-input-list .monaco-list-row", { hasText: "write, flush, close" }).waitFor();
    await editor.screenshot("choose");
    await editor.answer("Apply the split", "Apply the split");
    await editor.shows("interface Source extends StreamCore");
    await editor.webview.getByText("Source").first().waitFor();
    await page.locator(".tab", { hasText: "Capabilities of Stream" }).click({ button: "middle" });
    await undo("export interface Stream {");
  });

  test("the walkthrough opens", async () => {
    await editor.command("Welcome: Open Walkthrough");
    await editor.answer("walkthrough", "TypeScript Capabilities");
    await page.locator(".getting-started-step", { hasText: "Scan the workspace" }).waitFor();
    await editor.webview.getByText("Find the contracts that promise too much").waitFor({ state: "attached" });
    await page.locator(".tab.active").click({ button: "middle" });
  });

  test("the API-level suite", async (context) => {
    const path = join(editor.workspace, "../results.json");
    await editor.command("Run the API suite");
    for (let waited = 0; !existsSync(path) && waited < 300; waited++) await sleep(1000);
    const results = JSON.parse(readFileSync(path, "utf8"));
    assert.ok(results.length > 0);
    for (const { name, failure } of results) await context.test(name, () => assert.equal(failure, undefined));
  });

  test("a server that dies is restarted, and one that keeps dying says so", async () => {
    const killed = [];
    for (const [name, line, column, text] of [
      ["hex-log.ts", 8, 16, "HexLog: has Writable"],
      ["copy.ts", 17, 28, "stream: uses Readable, Seekable"],
      ["hex-log.ts", 8, 15, "HexLog: has Writable"],
    ]) {
      await editor.goTo(name, line, column);
      await status(text);
      const [pid, ...others] = serversOf(editor);
      assert.deepEqual([killed.includes(pid), others], [false, []]);
      killed.push(pid);
      process.kill(pid, "SIGKILL");
    }
    const notice = page.locator(".notification-toast", { hasText: "stopped 3 times" });
    await notice.getByRole("button", { name: "Restart" }).click();
    await editor.goTo("stream.ts", 4, 19);
    await status("Stream: Readable, Writable, Seekable");
  });
});
