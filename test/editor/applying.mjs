// An edit is applied whole or not at all, and the user is told which. These run with refactorings saved at once, as is usual.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { bankFiles } from "./contracts.mjs";
import { useFiles } from "./session.mjs";

export function testApplying(editor) {
  const onDisk = () => {
    const src = join(editor.folder, "src");
    return Object.fromEntries(readdirSync(src).map((name) => [name, readFileSync(join(src, name), "utf8")]));
  };
  /** Waits for the disk to have these texts, and for every buffer to have the disk's. */
  const settlesAt = (texts, except) =>
    editor.inside(
      ({ assert, eventually, uriOf, vscode: { workspace } }, wanted, skipped) =>
        eventually(async () => {
          const names = (await workspace.fs.readDirectory(uriOf(""))).map(([name]) => name);
          assert.deepEqual(names.sort(), Object.keys(wanted).sort());
          for (const name of names.filter((one) => one !== skipped)) {
            const document = await workspace.openTextDocument(uriOf(name));
            const saved = Buffer.from(await workspace.fs.readFile(uriOf(name))).toString();
            assert.deepEqual([saved, document.getText(), document.isDirty], [wanted[name], wanted[name], false]);
          }
        }),
      texts,
      except,
    );
  const start = async (context, files) => {
    await useFiles(editor, context, files);
    await editor.configure("files.refactoring.autoSave", true);
    context.after(() => editor.configure("files.refactoring.autoSave", false));
    return onDisk();
  };
  const migrateStream = async () => {
    await editor.goTo("stream.ts", "Stream {");
    await editor.command("Capabilities: Migrate to capabilities");
  };

  test("a read-only file stops the whole edit", async (context) => {
    const before = await start(context);
    await editor.configure("files.readonlyInclude", { "src/copy.ts": true });
    context.after(() => editor.configure("files.readonlyInclude", undefined));
    await migrateStream();
    await editor.toast("src/copy.ts is read-only. Nothing was changed.").waitFor();
    await settlesAt(before);

    await editor.configure("files.readonlyInclude", undefined);
    const inCopy = async (command) => {
      await editor.goTo("copy.ts", "");
      await editor.inside(({ run }, name) => run(`workbench.action.files.${name}`), command);
    };
    await inCopy("setActiveEditorReadonlyInSession");
    context.after(() => inCopy("resetActiveEditorReadonlyInSession"));
    await migrateStream();
    await editor.previews("copy.ts");
    await editor.endPreview("Apply");
    await editor.toast("src/copy.ts cannot be written. Nothing was changed.").waitFor();
    await settlesAt(before);
  });

  test("a file that auto save has already written is not taken for a read-only one", async (context) => {
    await start(context);
    for (const [name, value, usual] of [
      ["files.autoSaveDelay", 0],
      ["files.autoSave", "afterDelay", "off"],
    ]) {
      await editor.configure(name, value);
      context.after(() => editor.configure(name, usual));
    }
    await migrateStream();
    await editor.previews("copy.ts");
    await editor.endPreview("Apply");
    await editor.toast("Migrate Stream: 7 stubs removed").waitFor();
    // Auto save may be writing the file again, and empties it first.
    await editor.inside(({ assert, eventually, uriOf, vscode: { workspace } }) =>
      eventually(async () => {
        const saved = Buffer.from(await workspace.fs.readFile(uriOf("hex-log.ts"))).toString();
        assert.match(saved, /HexLog implements Writable/);
      }),
    );
  });

  test("a file that is unticked in the preview stops the whole edit", async (context) => {
    const before = await start(context);
    await migrateStream();
    await editor.preview.locator(".monaco-list-row", { hasText: "copy.ts" }).getByRole("checkbox").uncheck();
    await editor.endPreview("Apply");
    await editor.toast("it was left out in src/copy.ts. Nothing was changed.").waitFor();
    await settlesAt(before);
    assert.equal(await editor.toast("removed").count(), 0);
  });

  test("a change to another file under the preview stops the edit, unless it makes no difference", async (context) => {
    const before = await start(context, { "late.ts": "export {};\n" });
    const applyAfterTyping = async (text) => {
      await migrateStream();
      await editor.previews("copy.ts");
      await editor.retype("late.ts", text);
      await editor.endPreview("Apply");
    };
    await applyAfterTyping(
      'import { HexLog } from "./hex-log.js";\nimport type { Stream } from "./stream.js";\nexport const log: Stream = new HexLog();\n',
    );
    await editor.toast("src/late.ts has changed, and the edit no longer fits. Nothing was changed.").waitFor();
    await settlesAt(before, "late.ts");

    await editor.retype("late.ts", "export {};\n");
    await applyAfterTyping("export const one = 1;\n");
    await editor.toast("Migrate Stream: 7 stubs removed").waitFor();
    assert.match(onDisk()["hex-log.ts"], /HexLog implements Writable/);
  });

  test("one undo of an edit with a new file puts every file back on disk", async (context) => {
    const files = Object.entries(bankFiles).map(([name, text]) => [name, text.replaceAll("Vault", "Chest")]);
    const before = await start(context, Object.fromEntries(files));
    await editor.goTo("vault.ts", "Chest {");
    await editor.command("Capabilities: Migrate to capabilities");
    await editor.plan.step("Move lock to").getByRole("checkbox").first().check();
    await editor.plan.apply();
    await editor.previews("bank.ts");
    await editor.endPreview("Apply");
    await editor.toast("Migrate Chest: 1 stub removed, 2 stubs left (documented), 5 run-time checks added").waitFor();
    assert.match(onDisk()["vault-capabilities.ts"], /^\S[^]*Locking is not supported[^]*\}\n$/);
    assert.match(onDisk()["bank.ts"], /vault-capabilities/);
    await editor.undo("lock(code: number): void;");
    await settlesAt(before);
  });
}
