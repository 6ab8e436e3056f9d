// The usual case: VS Code's own tsserver runs the plugin. What does not depend on the mode is tested here too.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { contractSource } from "./contracts.mjs";
import { lowestContrast, themes } from "./contrast.mjs";
import { testApi, testRefactorings, testViews } from "./features.mjs";
import { testFirstImpressions, testScans, testWaysOut } from "./guidance.mjs";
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
  testWaysOut(editor);
  testFirstImpressions(editor);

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
    await editor.retype("main.ts", contractSource("Disk", 80, 20, true));
    await editor.openMatrix("main.ts", "Disk");
    await webview.getByRole("heading", { name: "Disk 80 members, 20 implementers" }).waitFor();
    await webview.locator("th:focus").waitFor();
    assert.equal(await webview.getByRole("gridcell", { name: /^(yes|throws|no-op)$/ }).count(), 80 * 20);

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
    const members = await webview.locator("th[scope=row]").allTextContents();
    const [, ...implementers] = await webview.getByRole("columnheader").allTextContents();
    const at = (row, column) => `${members[row]} in ${implementers[column]}`;
    assert.equal(await after("Control+End"), at(79, 19));
    assert.equal(await after("PageUp", "PageUp", "PageUp"), at(49, 19));
    for (let column = 18; column > 12; column--)
      assert.equal(await after("ArrowLeft", "ArrowUp"), at(column + 30, column));
    await page.keyboard.press("Shift+Tab");
    await webview.locator("button:focus", { hasText: "Migrate" }).waitFor();
    assert.equal(await after("Tab"), at(43, 13));
    await page.keyboard.press("Enter");
    await editor.cursorIsAt("main.ts", `${members[43]}(): number { `);
  });

  test("in a window of 800 px the matrix shows who fails, merges equal columns and folds the core", async (context) => {
    const { page, webview } = editor;
    const members = Array.from({ length: 30 }, (_, index) => `step${index}(): number`);
    const body = (last) =>
      [...members.map((member) => `${member} { return Date.now(); }`), `measureHeap(): number { ${last} }`].join("\n");
    const kinds = {
      CdpPage: "return Date.now();",
      LocalPage: "return Date.now();",
      BidiPage: 'throw new Error("Not supported");',
    };
    const classes = Object.entries(kinds).map(
      ([name, last]) => `export class ${name} extends Page {\n${body(last)}\n}`,
    );
    const signatures = [...members, "measureHeap(): number"].map((member) => `abstract ${member};`);
    await editor.retype("main.ts", ["export abstract class Page {", ...signatures, "}", ...classes].join("\n"));
    await editor.openMatrix("main.ts", "Page");
    await page.setViewportSize({ width: 800, height: 700 });
    context.after(() => page.setViewportSize({ width: 1200, height: 700 }));
    await webview.getByText("30 members that all have").waitFor();
    assert.deepEqual(await webview.getByRole("columnheader").allTextContents(), [
      "Page",
      "BidiPage",
      "CdpPage and LocalPage",
    ]);
    assert.equal(await webview.locator("th[scope=row]:visible").count(), 1);
    await webview.locator("td.stub").hover();
    const room = await webview.locator("td.stub").evaluate((cell) => {
      const scroller = cell.closest(".matrix-scroll");
      return [scroller.scrollLeft, cell.getBoundingClientRect().right <= scroller.getBoundingClientRect().right];
    });
    assert.deepEqual(room, [0, true]);
    await editor.screenshot("matrix narrow");
    await webview.getByText("30 members that all have").click();
    await webview.getByRole("rowheader", { name: "step29" }).waitFor();
  });

  test("the matrix can be read in light, dark and high-contrast themes", async () => {
    await editor.openMatrix("stream.ts", "Stream");
    await editor.webview.getByRole("grid").waitFor();
    for (const [theme, kind, least] of themes) {
      await editor.configure("workbench.colorTheme", theme);
      await editor.webview.locator(`body[data-vscode-theme-kind="vscode-${kind}"]`).waitFor();
      await editor.screenshot(`matrix ${kind}`);
      const contrast = await editor.webview.locator("table :is(th, td, small, code)").evaluateAll(lowestContrast);
      assert.ok(contrast >= least, `The contrast in ${theme} is ${contrast}`);
    }
  });

  test("a hover keeps TypeScript's own on top", async () => {
    await editor.goTo("hex-log.ts", "HexLog");
    await editor.inside(({ run }) => run("editor.action.showHover"));
    const hover = editor.page.locator(".monaco-hover:visible");
    await hover.filter({ hasText: /class\sHexLog[^]*Capabilities of Stream in HexLog/ }).waitFor();
    await editor.page.keyboard.press("Escape");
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

  test("the walkthrough opens, and its pictures are text of a size that can be read", async (context) => {
    // In a narrower editor, VS Code shows no step's picture.
    await editor.page.setViewportSize({ width: 1400, height: 700 });
    context.after(() => editor.page.setViewportSize({ width: 1200, height: 700 }));
    await editor.command("Welcome: Open Walkthrough");
    await editor.answer("walkthrough", "TypeScript Capabilities");
    await editor.page.locator(".getting-started-step", { hasText: "Scan the workspace" }).waitFor();
    await editor.webview.getByText("Find the contracts that promise too much").waitFor();
    await editor.page.locator(".getting-started-step", { hasText: "Open the capability matrix" }).click();
    const cell = editor.webview.locator("td", { hasText: "throws" }).first();
    await cell.waitFor();
    await editor.screenshot("walkthrough");
    assert.ok((await cell.evaluate((text) => parseFloat(text.computedStyleMap().get("font-size")))) >= 12);
  });

  test("with project diagnostics, the second tsserver does not report again", async (context) => {
    const setting = "js/ts.tsserver.experimental.enableProjectDiagnostics";
    await editor.configure(setting, true);
    context.after(() => editor.configure(setting, undefined));
    await editor.inside(async ({ assert, cursorAt, eventually, findingsOf, uriOf, vscode }) => {
      const own = await cursorAt("hex-log.ts", "return writeOnly();");
      await own.edit((edit) => edit.insert(own.selection.start, "return missing; // "));
      // The plugin's findings would come in the same answer as this error.
      await eventually(() =>
        assert.ok(vscode.languages.getDiagnostics(uriOf("hex-log.ts")).some(({ code }) => code === 2304)),
      );
      await eventually(() => assert.ok(findingsOf("hex-log.ts").some(({ code }) => code.value)));
      assert.deepEqual(
        findingsOf("hex-log.ts").filter(({ code }) => !code.value),
        [],
      );
    });
    // One for syntax, one for the editor's requests, and the one that only makes diagnostics.
    assert.equal(editor.processes("tsserver.js").length, 3);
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

  // Last, since it moves the example's files.
  testScans(editor);
});
