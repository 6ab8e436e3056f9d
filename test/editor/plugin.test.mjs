// The usual case: VS Code's own tsserver runs the plugin. What does not depend on the mode is tested here too.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { contractSource } from "./contracts.mjs";
import { testApi, testRefactorings, testViews } from "./features.mjs";
import { sharedEditor } from "./session.mjs";

describe("with the plugin", () => {
  const editor = sharedEditor("plugin", { multiRoot: true });

  test("activation, on the remote side, loads no compiler and starts no process", async () => {
    const bundles = () =>
      editor.inside(({ extension, loadedModules }) =>
        loadedModules().flatMap((path) => path.split(`${extension().extensionPath}/`).slice(1)),
      );
    await editor.inside(async ({ assert, eventually, extension, vscode }) => {
      await eventually(() => assert.ok(extension().isActive));
      assert.deepEqual(
        [typeof vscode.env.remoteName, extension().extensionKind],
        ["string", vscode.ExtensionKind.Workspace],
      );
    });
    assert.deepEqual([editor.processes("dist/server.js"), editor.processes("tsserver.js")], [[], []]);
    await editor.goTo("stream.ts", "Stream {");
    await editor.statusItem("Stream: Readable, Writable, Seekable").waitFor();
    await editor.modeIs("plugin");
    assert.deepEqual(
      [await bundles(), editor.processes("dist/server.js")],
      [["dist/main.js", "dist/extension.js"], []],
    );
  });

  testRefactorings(editor);
  testApi(editor);
  testViews(editor);

  test("a question with one answer takes one click", async () => {
    const wide = (name, member) => `export interface ${name} extends Source {\n  ${member}(): void;\n}\n`;
    await editor.retype(
      "main.ts",
      `export interface Source {\n  read(): string;\n}\n${wide("Pipe", "push")}${wide("Tape", "wind")}`,
    );
    await editor.goTo("main.ts", "Source {");
    await editor.command("Capabilities: Generate adapter");
    await editor.answer("which contract", "Tape");
    await editor.shows("(source: Source): Tape");
  });

  test("a matrix of 80 members by 20 implementers is one tab stop, and keeps the focused cell in view", async () => {
    const { page, webview } = editor;
    await editor.retype("main.ts", contractSource("Disk", 80, 20));
    await editor.openMatrix("main.ts", "Disk");
    await webview.getByRole("heading", { name: "Disk 80 members, 20 implementers" }).waitFor();
    await webview.locator("th:focus").waitFor();
    assert.equal(await webview.getByRole("gridcell", { name: /^(yes|throws)$/ }).count(), 80 * 20);

    /** The heads of the focused cell, provided that all three can be seen. */
    const after = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
      return webview.locator(":focus").evaluate((cell) => {
        const heads = [cell.parentElement.cells[0], cell.closest("table").rows[0].cells[cell.cellIndex]];
        const isSeen = (part) => {
          const { left, top, right, bottom } = part.getBoundingClientRect();
          const corners = [
            [left + 2, top + 2],
            [right - 2, bottom - 2],
          ];
          return corners.every((corner) => part.contains(cell.ownerDocument.elementFromPoint(...corner)));
        };
        return [cell, ...heads].every(isSeen) ? heads.map((head) => head.textContent).join(" in ") : "hidden";
      });
    };
    assert.equal(await after("Control+End"), "lockPart79 in RemoteDisk19");
    assert.equal(await after("PageUp", "PageUp", "PageUp"), "watchPart49 in RemoteDisk19");
    for (let column = 18; column > 12; column--)
      assert.equal(await after("ArrowLeft", "ArrowUp"), `watchPart${column + 30} in RemoteDisk${column}`);
    await page.keyboard.press("Shift+Tab");
    await webview.locator("button:focus", { hasText: "Migrate" }).waitFor();
    assert.equal(await after("Tab"), "watchPart43 in RemoteDisk13");
    await page.keyboard.press("Enter");
    await editor.cursorIsAt("main.ts", "watchPart43(): number { return");
  });

  test("the matrix can be read in light, dark and high-contrast themes", async () => {
    await editor.openMatrix("stream.ts", "Stream");
    await editor.webview.getByRole("grid").waitFor();
    for (const [theme, kind, least] of [
      ["Light Modern", "light", 4.5],
      ["Default High Contrast", "high-contrast", 7],
      ["Default High Contrast Light", "high-contrast-light", 7],
      ["Dark Modern", "dark", 4.5],
    ]) {
      await editor.configure("workbench.colorTheme", theme);
      await editor.webview.locator(`body[data-vscode-theme-kind="vscode-${kind}"]`).waitFor();
      await editor.screenshot(`matrix ${kind}`);
      const contrast = await editor.webview.locator("table :is(th, td, small, code)").evaluateAll(lowestContrast);
      assert.ok(contrast >= least, `The contrast in ${theme} is ${contrast}`);
    }
  });

  test("a hover keeps TypeScript's own on top, and a finding's code opens its rule", async () => {
    await editor.goTo("hex-log.ts", "HexLog");
    await editor.inside(({ run }) => run("editor.action.showHover"));
    const hover = editor.page.locator(".monaco-hover:visible");
    await hover.filter({ hasText: /class\sHexLog[^]*Capabilities of Stream in HexLog/ }).waitFor();
    await editor.page.keyboard.press("Escape");
    await editor.page.waitForSelector(".squiggly-warning");
    await editor.goTo("hex-log.ts", "readByte");
    await editor.inside(({ run }) => run("editor.action.showHover"));
    await hover.locator("a", { hasText: "throwing-stub" }).click();
    await editor.inside(({ assert, eventually, vscode }) =>
      eventually(() => {
        const { document, selection } = vscode.window.activeTextEditor;
        assert.equal(document.lineAt(selection.start).text, "## throwing-stub");
      }),
    );
    await editor.command("Capabilities: Show the Rules");
    await editor.webview.locator("h2#throwing-stub").waitFor();
  });

  test("the tsconfig entry has a schema", async () => {
    const plugins = [{ name: "ts-capabilities", rules: { "throwing-stub": "loud" } }];
    await editor.retype("../tsconfig.json", JSON.stringify({ compilerOptions: { plugins } }));
    await editor.inside(async ({ assert, cursorAt, eventually, run }) => {
      const { document, selection } = await cursorAt("../tsconfig.json", "loud");
      await eventually(async () => {
        const { items } = await run("vscode.executeCompletionItemProvider", document.uri, selection.start);
        assert.deepEqual(items.map(({ label }) => JSON.parse(label)).sort(), [
          "error",
          "hint",
          "info",
          "off",
          "warning",
        ]);
      });
    });
  });

  test("the walkthrough opens", async () => {
    await editor.command("Welcome: Open Walkthrough");
    await editor.answer("walkthrough", "TypeScript Capabilities");
    await editor.page.locator(".getting-started-step", { hasText: "Scan the workspace" }).waitFor();
    await editor.webview.getByText("Find the contracts that promise too much").waitFor({ state: "attached" });
  });

  test("a setting forces the server, the log says so, and nothing shows twice beside tsserver", async () => {
    await editor.goTo("stream.ts", "Stream {");
    await editor.configure("capabilities.mode", "server");
    await editor.modeIs("server");
    for (const name of await editor.inside(({ suite }) => suite.names.slice(0, 2)))
      await editor.inside(({ suite }, own) => suite.runTest(own), name);
    await editor.configure("capabilities.mode", undefined);
    await editor.modeIs("plugin");
    await editor.command("Capabilities: Show Log");
    await editor.page
      .locator(".output-view .view-line", { hasText: "Using the server: capabilities.mode says so" })
      .waitFor();
  });
});

/** Runs in the page. The ratio is that of WCAG, between a text and its cell's background. */
function lowestContrast(elements) {
  const { ownerDocument } = elements[0];
  const canvas = ownerDocument.createElement("canvas").getContext("2d", { willReadFrequently: true });
  const luminance = (element, property) => {
    canvas.fillStyle = ownerDocument.defaultView.getComputedStyle(element)[property];
    canvas.fillRect(0, 0, 1, 1);
    const [red, green, blue] = [...canvas.getImageData(0, 0, 1, 1).data]
      .map((byte) => byte / 255)
      .map((part) => (part <= 0.04045 ? part / 12.92 : ((part + 0.055) / 1.055) ** 2.4));
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05;
  };
  const ratios = elements.map(
    (element) => luminance(element, "color") / luminance(element.closest("th, td"), "backgroundColor"),
  );
  return Math.min(...ratios.map((ratio) => Math.max(ratio, 1 / ratio)));
}
