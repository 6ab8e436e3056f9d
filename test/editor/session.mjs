// Starts the editor on loopback with extensions installed, and drives it as a person would.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { chromium } from "playwright-core";
import { installEditor } from "./install.mjs";

export const quietSettings = {
  "workbench.startupEditor": "none",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.editor.enablePreview": false,
  "chat.disableAIFeatures": true,
  "telemetry.telemetryLevel": "off",
  "extensions.autoCheckUpdates": false,
  "typescript.disableAutomaticTypeAcquisition": true,
  "git.enabled": false,
  "files.autoSave": "off",
  "files.refactoring.autoSave": false,
  "editor.minimap.enabled": false,
};

function findChromium() {
  const onPath = process.env.PATH.split(delimiter).flatMap((folder) =>
    ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)),
  );
  const found = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
  if (!found) throw new Error("The editor tests need Chromium on PATH, or its path in CHROMIUM.");
  return found;
}

export function launchBrowser() {
  return chromium.launch({
    executablePath: findChromium(),
    args: ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"],
  });
}

/** Opens `folder`, or a copy of the example. */
export async function startEditor({ extensions, settings = {}, folder }) {
  const { node, entry } = installEditor();
  const state = mkdtempSync(join(tmpdir(), "capabilities-editor-"));
  const workspace = folder ?? join(state, "streams");
  if (!folder) cpSync("example", workspace, { recursive: true });
  mkdirSync(join(state, "data/User"), { recursive: true });
  writeFileSync(join(state, "data/User/settings.json"), JSON.stringify({ ...quietSettings, ...settings }));
  const env = { ...process.env, EXTENSIONS_GALLERY: "{}" };
  const args = [
    entry,
    `--config=${state}/config.yaml`,
    `--user-data-dir=${state}/data`,
    `--extensions-dir=${state}/extensions`,
  ];
  execFileSync(node, [...args, ...extensions.map((vsix) => `--install-extension=${vsix}`)], { env });

  const flags = [
    "--bind-addr=127.0.0.1:0",
    "--auth=none",
    "--disable-telemetry",
    "--disable-update-check",
    "--disable-workspace-trust",
  ];
  const server = spawn(node, [...args, ...flags], { env, detached: true, stdio: ["ignore", "pipe", "ignore"] });
  let browser;
  const stop = async () => {
    await browser?.close();
    if (server.exitCode === null) await Promise.all([once(server, "exit"), process.kill(-server.pid)]);
    rmSync(state, { recursive: true, force: true, maxRetries: 10 });
  };
  try {
    let address;
    for await (const line of createInterface({ input: server.stdout }))
      if ((address = /listening on (http:\S+)/.exec(line)?.[1])) break;
    if (!address) throw new Error("The editor ended before it listened.");
    server.stdout.resume();
    browser = await launchBrowser();
    const page = await browser.newPage({ viewport: { width: 1200, height: 700 } });
    page.setDefaultTimeout(Number(process.env.CAPABILITIES_EDITOR_TIMEOUT ?? 45_000));
    await page.goto(`${address}?folder=${encodeURIComponent(workspace)}`);
    await page.waitForSelector(".explorer-folders-view .monaco-list-row", { timeout: 90_000 });
    return { page, workspace, pid: server.pid, stop, ...actionsOn(page) };
  } catch (error) {
    await stop();
    throw error;
  }
}

function actionsOn(page) {
  async function pick(text, label) {
    await page.keyboard.press("F1");
    await page.locator(".quick-input-box input").fill(text);
    await page.locator(".quick-input-list .monaco-list-row.focused", { hasText: label }).waitFor();
    await page.keyboard.press("Enter");
  }
  const code = page.locator(".editor-instance .view-lines").first();
  return {
    code,
    /** The content of the webview on show. */
    webview: page.frameLocator("iframe.webview.ready").last().frameLocator("#active-frame"),
    /** Takes an entry of the quick pick whose prompt has `prompt` in it. */
    async answer(prompt, label) {
      await page.locator(`.quick-input-box input[placeholder*="${prompt}"]`).waitFor();
      await page.locator(".quick-input-list .monaco-list-row .label-name", { hasText: label }).first().click();
    },
    command: (title) => pick(`>${title}`, title),
    async goTo(name, line, column) {
      await pick(`${name}:${line}:${column}`, name.split("/").at(-1));
      await page.locator(".statusbar", { hasText: `Ln ${line}, Col ${column}` }).waitFor();
    },
    shows: (text) => code.locator(".view-line", { hasText: text }).first().waitFor(),
    /** Opens the lightbulb's menu. A server that is still loading offers nothing, so it asks until the entry is there. */
    async lightbulb(title) {
      const entry = page.locator(".action-widget .monaco-list-row", { hasText: title }).first();
      for (let tries = 0; tries < 20; tries++) {
        await page.keyboard.press("Control+.");
        if (
          await entry.waitFor({ timeout: 3000 }).then(
            () => true,
            () => false,
          )
        )
          return entry;
        await page.keyboard.press("Escape");
      }
      throw new Error(`The lightbulb does not offer "${title}".`);
    },
    async choose(entry) {
      // The menu ignores the pointer until it has moved.
      await entry.hover({ force: true });
      await entry.click({ force: true });
    },
    async screenshot(name) {
      mkdirSync(".screenshots", { recursive: true });
      await page.screenshot({ path: `.screenshots/${name}.png` });
    },
  };
}
