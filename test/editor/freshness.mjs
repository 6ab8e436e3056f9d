// Findings, the matrix and the status bar say what holds now, and all of it.
import assert from "node:assert/strict";
import { readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { useFiles } from "./session.mjs";

export function testFreshness(editor) {
  const path = (name) => join(editor.folder, "src", name);
  const entry = (text) =>
    editor.page.getByRole("tree", { name: "Capabilities" }).getByRole("treeitem").filter({ hasText: text });
  const run = (command) => editor.inside(({ run }, name) => run(name).then(() => {}), command);
  const scanSlowly = () =>
    editor.inside(async ({ run }) => {
      // By this clock, any scan takes minutes.
      const { now } = Date;
      let ahead = 0;
      Date.now = () => now() + (ahead += 60_000);
      await run("capabilities.scanWorkspace").finally(() => (Date.now = now));
    });

  test("a file that is renamed or deleted on disk takes its warnings along, though it has a tab", async (context) => {
    await useFiles(editor, context);
    await run("capabilities.scanWorkspace");
    await editor.goTo("inverting-stream.ts", "");
    await editor.warningsIn("inverting-stream.ts", 3);
    renameSync(path("inverting-stream.ts"), path("inverter.ts"));
    await editor.warningsIn("inverter.ts", 3);
    await editor.warningsIn("inverting-stream.ts", 0);
    await editor.goTo("inverter.ts", "");
    rmSync(path("inverter.ts"));
    await entry(/^Stream\s*4 stubs/).waitFor();
    await run("workbench.action.closeAllEditors");
    // The findings of this file come after those of the closed tabs have been dropped.
    await editor.retype("main.ts", readFileSync(path("hex-log.ts"), "utf8"));
    await editor.warningsIn("main.ts", 4);
    for (const name of ["inverter.ts", "inverting-stream.ts"]) await editor.warningsIn(name, 0);
  });

  test("an unsaved line above a stub leaves it under its contract", async (context) => {
    await useFiles(editor, context);
    await run("workbench.action.closeAllEditors");
    await run("capabilities.scanWorkspace");
    await entry(/^Stream\s*7 stubs/)
      .locator(".monaco-tl-twistie")
      .click();
    const line = Number(/:(\d+)/.exec(await entry("HexLog.read always").innerText())[1]);
    await editor.retype("hex-log.ts", `\n${readFileSync(path("hex-log.ts"), "utf8")}`);
    await entry(new RegExp(`HexLog.read always throws.*:${line + 1}`)).waitFor();
    assert.deepEqual([await entry(/^Stream\s*7 stubs/).count(), await entry("Other stubs").count()], [1, 0]);
  });

  test("after a slow scan, a rule that is turned off goes, and a setting that the tsconfig overrides says so", async (context) => {
    const config = join(editor.folder, "tsconfig.json");
    const original = readFileSync(config, "utf8");
    context.after(async () => {
      writeFileSync(config, original);
      await editor.configure("capabilities.rules", undefined);
    });
    await run("workbench.action.closeAllEditors");
    await scanSlowly();
    await editor.warningsIn("hex-log.ts", 4);
    await editor.configure("capabilities.rules", { "throwing-stub": "off" });
    await editor.warningsIn("hex-log.ts", 0);
    await editor.page.getByText("Out of date: files have changed").waitFor();

    const plugins = [{ name: "ts-capabilities", rules: { "throwing-stub": "warning", "oversized-interface": "off" } }];
    writeFileSync(config, original.replace('"compilerOptions": {', `$&"plugins": ${JSON.stringify(plugins)},`));
    await editor.warningsIn("stream.ts", 0);
    await editor.warningsIn("hex-log.ts", 4);
    await editor.configure("capabilities.rules", { "throwing-stub": "hint" });
    await editor.toast("capabilities.rules.throwing-stub has no effect under tsconfig.json").waitFor();
  });

  test("an entry that is out of date acts on its own contract, and not on what now stands in its place", async (context) => {
    await useFiles(editor, context);
    await run("workbench.action.closeAllEditors");
    await scanSlowly();
    writeFileSync(path("stream.ts"), `\n\n\nexport interface Decoy {}\n${readFileSync(path("stream.ts"), "utf8")}`);
    await entry(/^Stream\s*out of date/).hover();
    await entry(/^Stream/)
      .getByRole("button", { name: "Show Capability Matrix" })
      .click();
    await editor.webview.getByRole("grid", { name: "Members of Stream" }).waitFor();
  });

  test("the matrix follows its contract to a new name and to another file", async (context) => {
    await useFiles(editor, context);
    await editor.openMatrix("stream.ts", "Stream");
    await editor.webview.getByRole("grid", { name: "Members of Stream" }).waitFor();
    await editor.inside(async ({ cursorAt, run, vscode }) => {
      const { document, selection } = await cursorAt("stream.ts", "Stream {");
      await vscode.workspace.applyEdit(
        await run("vscode.executeDocumentRenameProvider", document.uri, selection.start, "Pipe"),
      );
      await vscode.workspace.saveAll();
    });
    await editor.webview.getByRole("grid", { name: "Members of Pipe" }).waitFor();
    renameSync(path("stream.ts"), path("pipe.ts"));
    await editor.webview.getByRole("heading", { name: /^Pipe.*src\/pipe\.ts/ }).waitFor();
  });

  test("the status bar tells of every contract, of a use of a parameter, and of a conditional capability", async () => {
    await editor.retype("main.ts", both);
    await editor.goTo("main.ts", "stream.seek");
    await editor.statusItem("stream: uses Seekable · asks for Stream").waitFor();
    await editor.goTo("main.ts", "Both");
    await editor.statusItem("Both: has Readable, Writable · sometimes Seekable · lacks Recordable").click();
    await editor.answer("which contract", "Player");
    await editor.webview.getByRole("grid", { name: "Members of Player" }).waitFor();
  });

  test("the tabs that a reload restores have their findings", async () => {
    await run("workbench.action.closeAllEditors");
    for (const name of ["hex-log.ts", "main.ts"]) await editor.goTo(name, "");
    const host = () => editor.inside(() => process.pid).catch(() => undefined);
    const old = await host();
    await Promise.all([editor.page.waitForEvent("load"), editor.command("Developer: Reload Window")]);
    await editor.page.locator(".tab", { hasText: "hex-log.ts" }).waitFor();
    while ([old, undefined].includes(await host())) await editor.page.locator(".statusbar").hover();
    await editor.warningsIn("hex-log.ts", 4);
    assert.match(await editor.page.locator(".tab.active").textContent(), /main\.ts/);
  });
}

const both = `import type { Stream } from "./stream.js";
export interface Player { readonly canRecord: boolean; play(): void; record(): void }
export class Deck implements Player {
  readonly canRecord = true;
  play(): void { console.log("play"); }
  record(): void { console.log("record"); }
}
export class Both implements Stream, Player {
  readonly canRead = true;
  readonly canWrite = true;
  readonly canRecord = false;
  constructor(readonly canSeek: boolean, public length: number) {}
  read(): number { return this.length; }
  readByte(): number { return this.length; }
  write(): void { this.length++; }
  flush(): void { this.length = 0; }
  close(): void { this.length = 0; }
  seek(offset: number): void {
    if (!this.canSeek) throw new Error("Seeking is not supported");
    this.length = offset;
  }
  play(): void { console.log("play"); }
  record(): void { throw new Error("Recording is not supported"); }
}
export function rewind(stream: Stream): void { stream.seek(0); }
`;
