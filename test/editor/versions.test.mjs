// One window that starts on TypeScript 7, and then changes its version without a reload.
import assert from "node:assert/strict";
import { resolve } from "node:path";
import { describe, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { vsixOf } from "./extensions.mjs";
import { testApi } from "./features.mjs";
import { installTypeScript7 } from "./install.mjs";
import { sharedEditor } from "./session.mjs";

describe("on each version of TypeScript", () => {
  const useTypeScript7 = "js/ts.experimental.useTsgo";
  const editor = sharedEditor("versions", {
    extensions: [vsixOf("typescript-7")],
    settings: { [useTypeScript7]: true },
    env: { TYPESCRIPT_7: installTypeScript7() },
  });

  /** Makes an edit that both have something to say about. Each must say it once. */
  async function reportsBesideTypeScript(mode) {
    await editor.inside(async ({ assert, cursorAt, eventually, modeIs, uriOf, vscode }, wanted) => {
      const own = await cursorAt("hex-log.ts", "return writeOnly();");
      await own.edit((edit) => edit.insert(own.selection.start, "return missing; // "));
      await modeIs(wanted);
      await eventually(() => {
        const shown = vscode.languages.getDiagnostics(uriOf("hex-log.ts"));
        const codes = shown
          .filter(({ severity }) => severity <= vscode.DiagnosticSeverity.Warning)
          .map(({ code }) => code.value ?? code);
        assert.deepEqual(codes.sort(), [2304, "throwing-stub", "throwing-stub", "throwing-stub"]);
      });
    }, mode);
  }

  test("on 7 the server works beside the native language server, and no tsserver runs", async () => {
    await reportsBesideTypeScript("server");
    assert.deepEqual([editor.processes("tsc --lsp").length, editor.processes("tsserver.js")], [1, []]);
  });

  testApi(editor);

  for (const [version, mode] of [
    ["5.9", "plugin"],
    ["5.3", "server"],
    ["5.4", "plugin"],
  ]) {
    test(`on ${version} the extension turns to the ${mode}`, { timeout: 120_000 }, async ({ signal }) => {
      const lib = resolve(`test/compilers/node_modules/typescript-${version}/lib`);
      await editor.configure("js/ts.tsdk.path", lib);
      await editor.configure(useTypeScript7, false);
      await editor.goTo("stream.ts", "Stream {");
      // The built-in extension takes a moment to come back, and an open palette does not list what arrives later.
      await editor.inside(async ({ assert, eventually, vscode }) => {
        const select = "typescript.selectTypeScriptVersion";
        await eventually(async () => assert.ok((await vscode.commands.getCommands()).includes(select)));
        void vscode.commands.executeCommand(select);
      });
      await editor.answer("Select the TypeScript version", "Use VS Code's Version");
      while (editor.processes(`${lib}/tsserver.js`).length === 0) await sleep(200, undefined, { signal });
      await reportsBesideTypeScript(mode);
    });
  }

  test("switching 7 on again turns to the server", async () => {
    await editor.configure(useTypeScript7, true);
    await reportsBesideTypeScript("server");
  });
});
