// What tells a user where they stand and where to go. None of it depends on the mode.
import assert from "node:assert/strict";
import { cpSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

export function testWaysOut(editor) {
  test("a stub can be ignored in its place or its class, and its rule turned off", async (context) => {
    const config = join(editor.folder, "tsconfig.json");
    const plain = readFileSync(config, "utf8");
    const original = plain.replace(/\{ ("strict".*) \}/, "{\n    $1 // the last option\n  }");
    writeFileSync(config, original);
    context.after(async () => {
      writeFileSync(config, plain);
      await editor.goTo("hex-log.ts", "readByte");
      await editor.warningsIn("hex-log.ts", 4);
    });
    const take = async (member, title, left) => {
      await editor.goTo("hex-log.ts", member);
      await editor.choose(await editor.lightbulb(title));
      await editor.warningsIn("hex-log.ts", left);
    };
    await take("readByte", "Ignore throwing-stub here", 3);
    await take("read()", "Ignore throwing-stub in all of HexLog", 0);
    await editor.shows("// capabilities-ignore-within throwing-stub");
    await editor.inside(({ revertAll }) => revertAll());
    await take("readByte", "Turn off throwing-stub in tsconfig.json", 0);
    assert.match(readFileSync(config, "utf8"), /, \/\/ the last option\n {4}"plugins".*"throwing-stub": "off"/);
    await editor.shows('"throwing-stub": "off"');
    await editor.toast("Turned off throwing-stub in").getByRole("button", { name: "Undo" }).click();
    await editor.warningsIn("hex-log.ts", 4);
    assert.equal(readFileSync(config, "utf8"), original);
  });

  test("the lightbulb is dark on code with no finding, until the user asks", async () => {
    const bulb = editor.page.locator(
      ".editor-instance :is(.codicon-light-bulb, [class*=codicon-gutter-lightbulb]):visible",
    );
    await editor.goTo("stream.ts", "Stream {");
    await bulb.first().waitFor();
    await editor.goTo("stream.ts", "close()");
    await bulb.first().waitFor({ state: "hidden" });
    await editor.lightbulb("Extract capability");
    await editor.page.keyboard.press("Escape");
  });
}

export function testScans(editor) {
  const tree = () => editor.page.getByRole("tree", { name: "Capabilities" });
  const entry = (text) => tree().getByRole("treeitem").filter({ hasText: text });
  const message = (text) => editor.page.locator(".tree-explorer-viewlet-tree-view .message", { hasText: text });

  test("what unsaved text did to another file's findings is gone with that text", async () => {
    await editor.inside(({ run }) => run("workbench.action.closeAllEditors"));
    await editor.inside(({ run }) => run("capabilities.scanWorkspace"));
    await editor.goTo("stream.ts", "Stream {");
    await editor.retype("hex-log.ts", "export {};\n");
    await entry(/^Stream\s*3 stubs/).waitFor();
    await editor.inside(async ({ revertAll, run, uriOf, vscode }) => {
      const { tabGroups } = vscode.window;
      await tabGroups.close(
        tabGroups.activeTabGroup.tabs.find(({ input }) => input.uri.path === uriOf("stream.ts").path),
      );
      await revertAll();
      await run("workbench.action.closeAllEditors");
    });
    await entry(/^Stream\s*7 stubs/).waitFor();
  });

  test("a scan's results follow touched, renamed and moved files, and name what was left out", async (context) => {
    const path = (name) => join(editor.folder, name);
    context.after(() => {
      for (const name of ["src", "tools"]) rmSync(path(name), { recursive: true, force: true });
      cpSync("example/src", path("src"), { recursive: true });
    });
    await editor.inside(({ run }) => run("workbench.action.closeAllEditors"));
    mkdirSync(path("tools"));
    writeFileSync(path("tools/release.ts"), "export {};\n");
    await editor.inside(({ run }) => run("capabilities.scanWorkspace"));
    await entry(/^Stream\s*7 stubs · src\/stream\.ts:4/).waitFor();
    await entry(/Files in no project\s*1 not scanned/).waitFor();
    await entry("Overly wide parameters").waitFor();

    for (const name of ["stream.ts", "hex-log.ts"]) utimesSync(path(`src/${name}`), new Date(), new Date());
    await message("Scanning again").waitFor();
    await entry(/^Stream\s*out of date · 7 stubs/).waitFor();
    await entry(/^Stream\s*7 stubs/).waitFor();

    mkdirSync(path("src/io"));
    for (const name of ["stream.ts", "hex-log.ts"]) renameSync(path(`src/${name}`), path(`src/io/${name}`));
    await entry(/^Stream\s*4 stubs · src\/io\/stream\.ts:4/).waitFor();
    renameSync(path("src/io"), path("src/v1.0"));
    await entry(/^Stream\s*4 stubs · src\/v1\.0\/stream\.ts:4/).waitFor();
    await editor.inside(async ({ assert, findingsOf, uriOf, vscode }) => {
      const edit = new vscode.WorkspaceEdit();
      edit.renameFile(uriOf("v1.0"), uriOf("bytes"));
      await vscode.workspace.applyEdit(edit);
      assert.deepEqual([findingsOf("v1.0/stream.ts").length, findingsOf("bytes/stream.ts").length], [0, 1]);
    });
    assert.ok(existsSync(path("src/bytes/stream.ts")));
  });
}

export function testFirstImpressions(editor) {
  test("a finding's code opens its rule rendered, and the links there work", async () => {
    await editor.goTo("hex-log.ts", "readByte");
    const code = editor.page.locator(".monaco-hover:visible a", { hasText: "throwing-stub" });
    // A hover does not take in a finding that arrives after it has opened.
    for (let tries = 0; tries < 20 && !(await code.isVisible()); tries++) {
      await editor.page.keyboard.press("Escape");
      await editor.inside(({ run }) => run("editor.action.showHover"));
      await code.waitFor({ timeout: 2000 }).catch(() => undefined);
    }
    await code.click();
    await editor.webview.locator("h1#throwing-stub").waitFor();
    await editor.webview.getByText("// capabilities-ignore-within throwing-stub").waitFor();
    await editor.webview.getByRole("link", { name: "remove-stubs" }).first().click();
    await editor.webview.locator("h2#remove-stubs").waitFor();
    await editor.command("Capabilities: Show the Rules");
    await editor.webview.locator("h2#throwing-stub").waitFor();
  });

  test("the extension's page is for its users, and the Rules setting lists the rules", async () => {
    await editor.inside(({ extension, run }) => run("extension.open", extension().id));
    await editor.webview.getByRole("heading", { name: "3. Migrate" }).waitFor();
    const text = await editor.webview.locator("body").innerText();
    const settings = Object.keys(JSON.parse(readFileSync("package.json", "utf8")).contributes.configuration.properties);
    assert.deepEqual([settings.filter((name) => !text.includes(name)), /npm /.test(text)], [[], false]);
    assert.match(
      text,
      /Split interface by capability[^]*Replace check with type narrowing[^]*Extract intersection parameter/,
    );
    // VS Code loads a picture here only from the web, so a package that names no repository must have none.
    assert.equal(await editor.webview.locator("img:not([src^='https:'])").count(), 0);
    await editor.inside(({ run }) => run("workbench.action.closeActiveEditor"));

    await editor.inside(({ run }) => run("workbench.action.openSettings", "capabilities.rules"));
    await editor.page.locator(".setting-list-row", { hasText: /wide-parameter\s*hint/ }).waitFor();
    await editor.inside(({ run }) => run("workbench.action.closeActiveEditor"));
  });
}
