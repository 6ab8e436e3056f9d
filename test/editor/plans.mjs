// The plan's panel, and the ways that lead to it.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { bankFiles, tabSource } from "./contracts.mjs";
import { lowestContrast, themes } from "./contrast.mjs";
import { useFiles } from "./session.mjs";

/** Each test has its own names, since the panel keeps a contract's choices. */
const bankNamed = (name) =>
  Object.fromEntries(Object.entries(bankFiles).map(([file, text]) => [file, text.replaceAll("Vault", name)]));

const planTabs = (editor) => editor.page.locator(".tab", { hasText: /Plan for|Migrate / });

async function migrate(editor, file, text) {
  await editor.goTo(file, text);
  await editor.choose(await editor.lightbulb("Migrate to capabilities"));
}

/** What depends on where the engine runs. */
export function testPlanning(editor) {
  test("a plan tells each step's gain, cost and obstacles, and applies what was chosen after a Discard", async (context) => {
    const { plan } = editor;
    await useFiles(editor, context, bankFiles);
    await migrate(editor, "vault.ts", "Vault {");
    const [lock, seal] = [plan.step("Move lock to"), plan.step("Move seal to")];
    await plan.says("Documents 3 stubs.");
    assert.match(await lock.innerText(), /Has a cost[^]*Removes 1 stub: Paper\.lock[^]*Adds 5 run-time checks/);
    assert.match(
      await seal.innerText(),
      /Blocked[^]*2 stubs have to stay: Tin\.seal[^]*seal\("<img src=x>"\)[^]*Next: /,
    );
    assert.deepEqual(
      [await seal.getByRole("checkbox").first().isDisabled(), await plan.page.locator("img").count()],
      [true, 0],
    );
    await editor.screenshot("plan");
    await lock.getByRole("link", { name: "src/bank.ts:12" }).click();
    await editor.cursorIsAt("bank.ts", "lock(5)");
    await seal.getByRole("link", { name: "src/bank.ts:16" }).click();
    await editor.cursorIsAt("bank.ts", "seal(");

    await lock.getByRole("checkbox").first().check();
    await plan.says("Removes 1 stub. Documents 2 stubs. Adds 5 run-time checks.");
    await lock.getByRole("checkbox", { name: "Check Bank.vault once" }).check();
    await plan.says("Adds 1 run-time check.");
    await plan.rename("Move lock to", "Paper");
    await lock.getByText("The name 'Paper' is taken").waitFor();
    await plan.rename("Move lock to", "Strongbox");
    await plan.says("Removes 1 stub.");
    await plan.apply();
    await editor.previews("bank.ts");
    await plan.page.getByText("1 run-time check added").waitFor();
    await editor.screenshot("plan with preview");
    await editor.endPreview("Discard");
    await plan.page.getByText("1 run-time check added").waitFor({ state: "detached" });
    assert.equal(existsSync(join(editor.folder, "src/vault-capabilities.ts")), false);

    await seal.getByRole("checkbox", { name: "Accept this doubt" }).check();
    await plan.says("Removes 3 stubs. Adds 1 run-time check.");
    await plan.apply();
    await editor.previews("bank.ts");
    await editor.endPreview("Apply");
    await editor.toast("Migrate Vault: 3 stubs removed, 1 run-time check added").waitFor();
    await planTabs(editor).waitFor({ state: "detached" });
    await editor.goTo("bank.ts", "this.vault = asStrongbox(");
    await editor.goTo("vault-capabilities.ts", "Locking is not supported");
    await editor.goTo("vault.ts", "Vault {");
    await editor.undo("lock(code: number): void;");
  });
}

export function testPlans(editor) {
  test("where every step is free and named, Migrate goes from inside a stub straight to the preview", async (context) => {
    await useFiles(editor, context);
    await editor.goTo("hex-log.ts", "return writeOnly();");
    await editor.command("Capabilities: Migrate to capabilities");
    await editor.previews("copy.ts");
    assert.equal(await planTabs(editor).count(), 0);
    await editor.endPreview("Apply");
    await editor.toast("Migrate Stream: 7 stubs removed").waitFor();
    await editor.shows("HexLog implements Writable");
    await editor.undo("HexLog implements Stream");
  });

  test("a stub's lightbulb has Migrate first, and removing one class's stubs says what is left", async (context) => {
    await useFiles(editor, context);
    await editor.goTo("inverting-stream.ts", "write(");
    await editor.lightbulb("Document who supports what");
    const titles = await editor.page.locator(".action-widget .monaco-list-row.action").allInnerTexts();
    assert.deepEqual(titles.slice(0, 2), ["Migrate to capabilities", "Remove throwing stubs"]);
    await editor.page.keyboard.press("Escape");
    await editor.choose(await editor.lightbulb("Remove throwing stubs"));
    await editor.previews("copy.ts");
    await editor.endPreview("Apply");
    await editor.toast("Stream still has 2 stubs.").getByRole("button", { name: "Migrate Stream" }).waitFor();
  });

  test("the compiler's error for a member that has moved has use-capability as its fix", async () => {
    await editor.retype(
      "main.ts",
      `export interface Oven { bake(): void }
export interface SteamOven extends Oven { steam(): void }
declare const combi: SteamOven;
function baguette(oven: Oven): void { oven.steam(); }
baguette(combi);
`,
    );
    await editor.goTo("main.ts", "steam(); }");
    await editor.choose(await editor.lightbulb("Ask for SteamOven"));
    await editor.shows("function baguette(oven: SteamOven)");
  });

  test("a split promises nothing for a stub that has to stay, and its button leads to the reason", async (context) => {
    await useFiles(editor, context, bankNamed("Safe"));
    await editor.goTo("vault.ts", "Safe {");
    await editor.command("Capabilities: Choose the Split");
    await editor.plan.apply();
    const toast = editor.toast("It still has 3 stubs. Migrate shows which can go");
    await toast.getByRole("button", { name: "Migrate Safe" }).click();
    await editor.plan.page.getByText("have to stay: Tin.seal").waitFor();
  });

  test("a stub's plan follows edits and a rename, keeps its choices, and acts on its own contract", async (context) => {
    const { plan } = editor;
    await useFiles(editor, context);
    await editor.retype("main.ts", tabSource());
    await editor.goTo("main.ts", "resize(): void { throw");
    await editor.choose(await editor.lightbulb("Why does this stay?"));
    await plan.page.getByText("Remote.resize can go with the marked step. Nothing keeps it.").waitFor();
    await plan.rename("Move 4 members to", "Inspectable");
    await plan.page.getByText("Move members:").click();
    await plan.page.getByRole("combobox", { name: "resize" }).selectOption("A new capability");
    await plan.rename("Move resize to", "Sizable");
    await plan.step("Move resize to Sizable").waitFor();

    // Another contract with a stub now stands where this one was.
    await editor.goTo("main.ts", "");
    const other = tabSource().replace(/\b(Tab|Window|Popup|Sheet|Remote)\b/g, "Old$1");
    await editor.inside(async ({ run, vscode: { window, workspace, Position } }, text) => {
      const { document } = window.activeTextEditor;
      await window.activeTextEditor.edit((edit) => edit.insert(new Position(0, 0), text));
      const name = document.positionAt(document.getText().indexOf(" Tab {") + 1);
      await workspace.applyEdit(await run("vscode.executeDocumentRenameProvider", document.uri, name, "View"));
    }, other);
    await plan.page.getByRole("heading", { name: "Plan for View" }).waitFor();
    await plan.step("Move resize to Sizable").getByRole("link", { name: "Remote.resize" }).click();
    await editor.cursorIsAt("main.ts", "resize(): void { throw");
    await plan.step("Move resize to Sizable").getByRole("checkbox").first().uncheck();
    await plan.says("Removes 3 stubs. Documents 1 stub.");
    await plan.apply();
    await editor.previews("main.ts");
    await editor.endPreview("Apply");
    await editor.toast("Migrate View: 3 stubs removed, 1 stub left (documented)").waitFor();
    await editor.goTo("main.ts", "interface Inspectable");
    await editor.goTo("main.ts", other);
  });

  test("where no good name was found, a split opens the plan, which works by keyboard", async () => {
    const { page, plan } = editor;
    await editor.retype("main.ts", tabSource().replaceAll("Tab", "Pane"));
    await editor.goTo("main.ts", "Pane {");
    await editor.choose(await editor.lightbulb("Split interface by capability"));
    await plan.page.getByText("No good name was found").waitFor();
    const tabTo = async (selector) => {
      const target = plan.page.locator(`${selector}:focus`);
      for (let stops = 0; stops < 20 && (await target.count()) === 0; stops++) await page.keyboard.press("Tab");
      await target.waitFor();
    };
    await tabTo("input[type=checkbox]");
    await page.keyboard.press("Space");
    await plan.says("No step is ticked.");
    await page.keyboard.press("Space");
    await plan.says("Adds 1 interface.");
    await page.keyboard.press("Tab");
    await page.keyboard.type("Inspectable");
    await tabTo("summary");
    await plan.step("Declare 4 members in Inspectable").waitFor();
    await page.keyboard.press("Enter");
    await tabTo("select");
    await page.keyboard.press("End");
    await plan.step("Declare resize, openTools and captureHeap in Inspectable").waitFor();
    await tabTo("button");
    await page.keyboard.press("Enter");
    await editor.toast("Split Inspectable off Pane").waitFor();
    await editor.goTo("main.ts", "interface Inspectable");
  });

  test("the plan can be read in each theme, in a window of 800 px", async (context) => {
    const { page, plan } = editor;
    await useFiles(editor, context, bankNamed("Locker"));
    await migrate(editor, "vault.ts", "Locker {");
    await page.setViewportSize({ width: 800, height: 700 });
    context.after(() => page.setViewportSize({ width: 1200, height: 700 }));
    await plan.page.getByText("Move members:").first().click();
    for (const [theme, kind, least] of themes) {
      await editor.configure("workbench.colorTheme", theme);
      await plan.page.locator(`body[data-vscode-theme-kind="vscode-${kind}"]`).waitFor();
      await editor.screenshot(`plan ${kind}`);
      const texts = plan.page.locator("main :is(h1, p, span, code, summary, select, input[type=text])");
      const contrast = await texts.evaluateAll(lowestContrast);
      assert.ok(contrast >= least, `The contrast in ${theme} is ${contrast}`);
    }
    assert.ok(await plan.page.locator("html").evaluate((root) => root.scrollWidth <= root.clientWidth));
  });
}
