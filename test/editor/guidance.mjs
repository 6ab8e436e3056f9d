// What tells a user where they stand and where to go. None of it depends on the mode.
import assert from "node:assert/strict";
import { cpSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { bankFiles } from "./contracts.mjs";

const warningsIn = (editor, name, count) =>
  editor.inside(
    ({ assert, eventually, findingsOf, vscode }, file, wanted) =>
      eventually(() =>
        assert.equal(
          findingsOf(file).filter(({ severity }) => severity === vscode.DiagnosticSeverity.Warning).length,
          wanted,
        ),
      ),
    name,
    count,
  );

/** `send` cannot go, since code that the compiler does not check spells its name. `poll` can. */
const stubborn = `export interface Port {
  readonly id: number;
  send(text: string): void;
}
export class Wire implements Port {
  readonly id = 1;
  send(text: string): void {
    console.log(text);
  }
}
export class Tap implements Port {
  readonly id = 2;
  send(): void {
    throw new Error("A tap is read-only");
  }
}
const port: Port = new Tap();
(port as any).send("<img src=x>");
`;

export function testWaysOut(editor) {
  test("a stub can be ignored in its place or its class, and its rule turned off", async (context) => {
    const config = join(editor.folder, "tsconfig.json");
    const original = readFileSync(config, "utf8");
    context.after(async () => {
      writeFileSync(config, original);
      await editor.goTo("hex-log.ts", "readByte");
      await warningsIn(editor, "hex-log.ts", 4);
    });
    const take = async (member, title, left) => {
      await editor.goTo("hex-log.ts", member);
      await editor.choose(await editor.lightbulb(title));
      await warningsIn(editor, "hex-log.ts", left);
    };
    await take("readByte", "Ignore throwing-stub here", 3);
    await take("read()", "Ignore throwing-stub in all of HexLog", 0);
    await editor.shows("// capabilities-ignore-within throwing-stub");
    await editor.inside(({ revertAll }) => revertAll());
    await take("readByte", "Turn off throwing-stub in tsconfig.json", 0);
    assert.match(readFileSync(config, "utf8"), /"throwing-stub": "off"/);
  });

  test("a stub leads to its matrix, and says why it stays, with places to click", async () => {
    await editor.retype("main.ts", stubborn);
    await editor.goTo("main.ts", "send(): void");
    await editor.lightbulb("Choose the split of Port");
    await editor.page.keyboard.press("Escape");
    await editor.choose(await editor.lightbulb("Why does this stay?"));
    await editor.webview.getByRole("heading", { name: "Why does 'send' stay?" }).waitFor();
    await editor.webview.getByText('send("<img src=x>")').waitFor();
    assert.equal(await editor.webview.locator("img").count(), 0);
    await editor.webview.getByRole("link", { name: "src/main.ts:18" }).click();
    await editor.inside(({ assert, eventually, vscode }) =>
      eventually(() => assert.equal(vscode.window.activeTextEditor.selection.start.line, 17)),
    );
    await editor.goTo("main.ts", "send(): void");
    await editor.choose(await editor.lightbulb("Show the matrix of Port"));
    await editor.webview.getByRole("grid", { name: "Members of Port" }).waitFor();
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

export function testOutcomes(editor) {
  test("a split says what it did and offers Migrate, whose outcome comes before Apply", async () => {
    await editor.goTo("stream.ts", "Stream {");
    await editor.choose(await editor.lightbulb("Split interface by capability"));
    const toast = editor.toast("Split Readable, Writable and Seekable off Stream. It still has 7 stubs");
    await toast.getByRole("button", { name: "Migrate Stream" }).click();
    await editor.previews("copy.ts");
    await editor.webview.getByText("7 stubs removed").waitFor();
    await editor.webview.getByRole("heading", { name: "Exports that offer less" }).waitFor();
    await editor.webview.getByText("HexLog", { exact: true }).waitFor();
    await editor.preview.getByRole("button", { name: "Apply" }).click();
    await editor.toast("Migrate Stream: 7 stubs removed").waitFor();
    await editor.page.locator(".tab", { hasText: "Migrate Stream" }).waitFor({ state: "detached" });
    await editor.goTo("hex-log.ts", "HexLog implements Writable");
  });

  test("an outcome lists the new checks and what stays, one check can replace many, and a new file is written", async (context) => {
    const { webview } = editor;
    const path = (name) => join(editor.folder, "src", name);
    for (const [name, text] of Object.entries(bankFiles)) writeFileSync(path(name), text);
    context.after(async () => {
      await editor.inside(async ({ revertAll, run }) => (await revertAll(), run("workbench.action.closeAllEditors")));
      for (const name of [...Object.keys(bankFiles), "vault-capabilities.ts"]) rmSync(path(name), { force: true });
    });
    const migrate = async (answer) => {
      await editor.goTo("vault.ts", "Vault {");
      await editor.choose(await editor.lightbulb("Migrate to capabilities"));
      await editor.answer("Check a field once", answer);
      await editor.previews("bank.ts");
    };
    await migrate("No, check at each use");
    await webview.getByText("5 run-time checks added").waitFor();
    assert.deepEqual((await webview.locator(".figures li").allInnerTexts()).slice(0, 2), [
      "1 stub removed",
      "1 stub left",
    ]);
    await webview.getByRole("link", { name: "Paper.seal" }).waitFor();
    await webview.getByRole("link", { name: "src/bank.ts:12" }).click();
    await editor.inside(({ assert, eventually, vscode }) =>
      eventually(() => assert.equal(vscode.window.activeTextEditor.selection.start.line, 11)),
    );
    await editor.preview.getByRole("button", { name: "Discard" }).click();
    await editor.page.locator(".tab", { hasText: "Migrate Vault" }).waitFor({ state: "detached" });
    assert.equal(existsSync(path("vault-capabilities.ts")), false);

    await migrate("Yes, Bank.vault");
    await webview.getByText("1 run-time check added").waitFor();
    await editor.inside(({ run }) => run("workbench.action.toggleMaximizedPanel"));
    await editor.previews("vault-capabilities.ts", "export function as");
    await editor.inside(({ run }) => run("workbench.action.toggleMaximizedPanel"));
    await editor.preview.getByRole("button", { name: "Apply" }).click();
    await editor.toast("Migrate Vault: 1 stub removed, 1 stub left, 1 run-time check added").waitFor();
    await editor.goTo("bank.ts", "this.vault = as");
    await editor.goTo("vault-capabilities.ts", "Locking is not supported");
    assert.match(
      await editor.inside(({ vscode }) => vscode.window.activeTextEditor.document.getText()),
      /^\S[^]*\}\n$/,
    );
  });

  test("where no good name was found, the editor asks for one", async () => {
    const members = ["metrics", "resize", "openTools", "captureHeap"];
    const kind = (name, body) =>
      `export class ${name} implements Tab {\n  title(): string { return "${name}"; }\n${members.map((member) => `  ${member}(): void { ${body} }\n`).join("")}}\n`;
    const contract = `export interface Tab {\n  title(): string;\n${members.map((member) => `  ${member}(): void;\n`).join("")}}\n`;
    const working = ["Window", "Popup", "Sheet"].map((name) => kind(name, "console.log(this);"));
    await editor.retype(
      "main.ts",
      [contract, ...working, kind("Remote", 'throw new Error("Not supported");')].join(""),
    );
    await editor.goTo("main.ts", "Tab {");
    await editor.choose(await editor.lightbulb("Split interface by capability"));
    await editor.answer("No good name", "Rename ");
    await editor.prompted("capability's name").fill("Inspectable");
    await editor.page.keyboard.press("Enter");
    await editor.answer("No good name", "Go on with Inspectable");
    await editor.goTo("main.ts", "");
    await editor.shows("interface Inspectable");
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
    // VS Code loads a picture here only from the web, so a package that names no repository must have none.
    assert.equal(await editor.webview.locator("img:not([src^='https:'])").count(), 0);
    await editor.inside(({ run }) => run("workbench.action.closeActiveEditor"));

    await editor.inside(({ run }) => run("workbench.action.openSettings", "capabilities.rules"));
    await editor.page.locator(".setting-list-row", { hasText: /wide-parameter\s*hint/ }).waitFor();
    await editor.inside(({ run }) => run("workbench.action.closeActiveEditor"));
  });
}
