// The packaged VSIX in a real VS Code. Screenshots go to .screenshots/.
import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { after, afterEach, before, describe, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { createVSIX } from "@vscode/vsce";
import { startEditor } from "./session.mjs";

const vsix = resolve("ts-capabilities.vsix");
const runner = resolve("test/editor/runner/runner.vsix");

describe("in VS Code", () => {
  let editor, page;
  before(async () => {
    await createVSIX({
      cwd: resolve("test/editor/runner"),
      packagePath: runner,
      dependencies: false,
      allowMissingRepository: true,
      skipLicense: true,
    });
    editor = await startEditor({
      extensions: [vsix, runner],
      settings: { "workbench.colorTheme": "Default Dark Modern" },
    });
    page = editor.page;
  });
  afterEach(({ name }) => editor.screenshot(`after ${name.replace(/\W+/g, " ")}`));
  after(() => editor?.stop());

  const status = (text) => page.locator(".statusbar-item", { hasText: text }).waitFor();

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

  test("a flag check is narrowed from the lightbulb", async () => {
    await editor.goTo("copy.ts", 13, 14);
    await editor.choose(await editor.lightbulb("check with type narrowing"));
    await editor.shows("if (isSeekable(from)) from.seek(0);");
    await undo("if (from.canSeek) from.seek(0);");
  });

  test("a parameter is weakened from the command palette", async () => {
    await editor.goTo("copy.ts", 17, 28);
    await status("stream: uses Readable, Seekable · asks for Stream");
    await editor.command("Capabilities: Extract intersection parameter");
    await editor.shows("lastByte(stream: Readable & Seekable)");
    await undo("lastByte(stream: Stream)");
  });

  test("a refactor is applied from TypeScript's own menu", async () => {
    await editor.goTo("copy.ts", 17, 36);
    await editor.choose(await editor.lightbulb("Extract intersection parameter"));
    await editor.shows("lastByte(stream: Readable & Seekable)");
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

  test("a scan fills the Problems panel, for unopened files too", async () => {
    await editor.command("Capabilities: Scan Workspace");
    await page.locator(".notification-toast", { hasText: "8 problems and 13 hints in 6 files" }).waitFor();
    await page.locator(".markers-panel-container input, .viewpane-filter input").first().fill("InvertingStream does");
    await page
      .locator(".markers-panel .monaco-list-row", { hasText: "InvertingStream does not support 'write'" })
      .waitFor();
    await editor.command("Capabilities: Clear Scan Results");
  });

  test("the API-level suite", async (context) => {
    const path = join(editor.workspace, "../results.json");
    await editor.command("Run the API suite");
    for (let waited = 0; !existsSync(path) && waited < 600; waited++) await sleep(1000);
    const results = JSON.parse(readFileSync(path, "utf8"));
    assert.ok(results.length > 0);
    for (const { name, failure } of results) await context.test(name, () => assert.equal(failure, undefined));
  });
});
