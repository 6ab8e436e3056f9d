// Restricted Mode, in which VS Code disables its TypeScript extension altogether. The language server does everything.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { testRefactorings, testViews } from "./features.mjs";
import { testWaysOut } from "./guidance.mjs";
import { testPlanning } from "./plans.mjs";
import { sharedEditor } from "./session.mjs";

describe("with the server, in Restricted Mode", () => {
  const editor = sharedEditor("server", { multiRoot: true, restricted: true });
  const servers = () => editor.processes("dist/server.js --stdio");
  const answers = async (name, text, status) => {
    await editor.goTo(name, text);
    await editor.statusItem(status).waitFor();
  };
  const answersOnStream = () => answers("stream.ts", "Stream {", "Stream: Readable, Writable, Seekable");

  test("the extension is on, and the built-in TypeScript features are not", async () => {
    await answersOnStream();
    const state = await editor.inside(({ extension, vscode }) => ({
      trusted: vscode.workspace.isTrusted,
      builtIn: vscode.extensions.getExtension("vscode.typescript-language-features") !== undefined,
      mode: extension().exports.mode,
    }));
    assert.deepEqual(
      [state, editor.processes("tsserver.js")],
      [{ trusted: false, builtIn: false, mode: "server" }, []],
    );
  });

  testRefactorings(editor);
  testPlanning(editor);
  testViews(editor);
  testWaysOut(editor);

  test("an edit that takes long can be cancelled", async () => {
    await answersOnStream();
    const [pid] = servers();
    process.kill(pid, "SIGSTOP");
    const applied = editor.inside(({ run }) => run("capabilities.splitInterface"));
    try {
      await editor.toast("checking the edit").getByRole("button", { name: "Cancel" }).click();
      // This passes through the window, so the click has arrived when it returns.
      await editor.inside(({ vscode }) => vscode.commands.getCommands().then(() => {}));
    } finally {
      process.kill(pid, "SIGCONT");
    }
    assert.equal(await applied, false);
    await answers("hex-log.ts", "HexLog", "HexLog: has Writable");
    assert.equal(await editor.page.locator(".tab.dirty, .notification-toast").count(), 0);
  });

  test("the matrix fades while it waits for an update", async () => {
    await editor.openMatrix("stream.ts", "Stream");
    await editor.webview.getByRole("grid").waitFor();
    const busy = editor.webview.locator('main[aria-busy="true"]');
    const [pid] = servers();
    process.kill(pid, "SIGSTOP");
    try {
      await editor.goTo("stream.ts", "close()");
      await editor.page.keyboard.insertText("reset?(): void;");
      await busy.waitFor();
    } finally {
      process.kill(pid, "SIGCONT");
    }
    await editor.webview.getByRole("rowheader", { name: "reset", exact: true }).waitFor();
    await busy.waitFor({ state: "detached" });
  });

  test("a server that dies is restarted, and one that keeps dying says so", async () => {
    const killed = [];
    for (const place of [
      ["copy.ts", "stream: Stream): number", "stream: uses Readable, Seekable"],
      ["hex-log.ts", "HexLog", "HexLog: has Writable"],
      ["memory-stream.ts", "MemoryStream", "MemoryStream: has Readable"],
    ]) {
      await answers(...place);
      const [pid, ...others] = servers();
      assert.deepEqual([killed.includes(pid), others], [false, []]);
      killed.push(pid);
      process.kill(pid, "SIGKILL");
    }
    await editor.toast("stopped 3 times").getByRole("button", { name: "Restart" }).click();
    await answersOnStream();
  });
});
