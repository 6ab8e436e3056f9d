// Drives the editor as a person would.
import { mkdirSync } from "node:fs";

export function actionsOn(page, inside) {
  const code = page.locator(".editor-instance .view-lines").first();
  const preview = page.locator(".bulk-edit-panel");
  const rows = page.locator(".quick-input-list .monaco-list-row");
  const prompted = (prompt) => page.locator(`.quick-input-box input[placeholder*="${prompt}"]`);
  const goTo = (name, text) => inside(async ({ cursorAt }, ...place) => void (await cursorAt(...place)), name, text);
  const shows = (text) => code.locator(".view-line", { hasText: text }).first().waitFor();
  const statusItem = (text) => page.locator(".statusbar-item", { hasText: text });

  const frameOf = (selector) => page.frameLocator(selector).last().frameLocator("#active-frame");
  const planPage = frameOf("iframe.webview.ready:visible");
  const step = (name) => planPage.getByRole("group", { name });

  return {
    plan: {
      page: planPage,
      step,
      /** Waits for what the ticked steps come to. */
      says: (text) => planPage.locator('main:not([aria-busy="true"]) footer', { hasText: text }).waitFor(),
      apply: () => planPage.getByRole("button", { name: "Apply" }).click(),
      async rename(name, to) {
        await step(name).getByRole("textbox").fill(to);
        await page.keyboard.press("Enter");
      },
    },
    goTo,
    shows,
    preview,
    prompted,
    statusItem,
    /** The content of the webview on show. */
    webview: frameOf("iframe.webview.ready"),
    toast: (text) => page.locator(".notification-toast", { hasText: text }),
    configure: (name, value) =>
      inside(({ configure }, ...setting) => configure(setting[0], setting[1] ?? undefined), name, value),
    modeIs: (mode) => inside(({ modeIs }, wanted) => modeIs(wanted), mode),
    /** Replaces all of a buffer, and leaves it unsaved. */
    retype: (name, text) =>
      inside(
        async ({ cursorAt, vscode }, file, content) => {
          const editor = await cursorAt(file, "");
          await editor.edit((edit) => edit.replace(new vscode.Range(0, 0, editor.document.lineCount, 0), content));
        },
        name,
        text,
      ),
    /** Waits for the cursor to be in a file, just before a text. */
    cursorIsAt: (name, text) =>
      inside(
        ({ assert, eventually, uriOf, vscode }, file, ahead) =>
          eventually(() => {
            const { document, selection } = vscode.window.activeTextEditor;
            const start = document.offsetAt(selection.start);
            const found = document.getText().slice(start, start + ahead.length);
            assert.deepEqual([document.uri.path, found], [uriOf(file).path, ahead]);
          }),
        name,
        text,
      ),
    async command(title) {
      await page.keyboard.press("F1");
      await page.locator(".quick-input-box input").fill(`>${title}`);
      await rows.and(page.locator(".focused")).filter({ hasText: title }).waitFor();
      await page.keyboard.press("Enter");
    },
    /** Takes an entry of the quick pick whose prompt has `prompt` in it. */
    async answer(prompt, label) {
      await prompted(prompt).waitFor();
      await rows.locator(".label-name", { hasText: label }).first().click();
    },
    /** Opens the lightbulb's menu. A server that is still loading offers nothing, so it asks until the entry is there. */
    async lightbulb(title) {
      const entry = page.locator(".action-widget .monaco-list-row", { hasText: title }).first();
      for (let tries = 0; tries < 20; tries++) {
        await page.keyboard.press("Control+.");
        const failure = await entry.waitFor({ timeout: 3000 }).catch((error) => error);
        if (!failure) return entry;
        await page.keyboard.press("Escape");
      }
      throw new Error(`The lightbulb does not offer "${title}".`);
    },
    async choose(entry) {
      // The menu ignores the pointer until it has moved.
      await entry.hover({ force: true });
      await entry.click({ force: true });
    },
    async previews(...files) {
      for (const file of files) await preview.locator(".monaco-list-row", { hasText: file }).first().waitFor();
    },
    async endPreview(button) {
      await preview.getByRole("button", { name: button }).click();
    },
    warningsIn: (name, count) =>
      inside(
        ({ assert, eventually, findingsOf, vscode }, file, wanted) =>
          eventually(() =>
            assert.equal(
              findingsOf(file).filter(({ severity }) => severity === vscode.DiagnosticSeverity.Warning).length,
              wanted,
            ),
          ),
        name,
        count,
      ),
    /** One undo must take back the whole edit, in every file. */
    async undo(original) {
      await inside(({ run }) => run("workbench.action.focusFirstEditorGroup"));
      await page.keyboard.press("Control+z");
      await shows(original);
      await inside(({ assert, eventually, vscode }) =>
        eventually(() => assert.ok(!vscode.workspace.textDocuments.some(({ isDirty }) => isDirty))),
      );
    },
    async openMatrix(name, contract) {
      await goTo(name, `${contract} {`);
      await statusItem(`${contract}: `).click();
    },
    async tidy() {
      await page.mouse.move(0, 0);
      await inside(async ({ revertAll, run, vscode }) => {
        for (const part of ["closeQuickOpen", "closePanel"]) await run(`workbench.action.${part}`);
        await revertAll();
        const tabs = vscode.window.tabGroups.all.flatMap((group) => group.tabs);
        await vscode.window.tabGroups.close(tabs.filter(({ input }) => !(input instanceof vscode.TabInputText)));
        await run("capabilities.clearScan");
        await run("notifications.clearAll");
      });
    },
    async screenshot(name) {
      mkdirSync(".screenshots", { recursive: true });
      await page.screenshot({ path: `.screenshots/${name}.png` });
    },
  };
}
