// Starts the editor on loopback with extensions installed.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { after, afterEach, before } from "node:test";
import { chromium } from "playwright-core";
import { actionsOn } from "./actions.mjs";
import { openBridge } from "./bridge.mjs";
import { product, vsixOf } from "./extensions.mjs";
import { installEditor } from "./install.mjs";

export const quietSettings = {
  "workbench.startupEditor": "none",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.editor.enablePreview": false,
  "chat.disableAIFeatures": true,
  "telemetry.telemetryLevel": "off",
  "extensions.autoCheckUpdates": false,
  "typescript.disableAutomaticTypeAcquisition": true,
  "js/ts.tsserver.automaticTypeAcquisition.enabled": false,
  "json.schemaDownload.enable": false,
  "git.enabled": false,
  "files.autoSave": "off",
  "files.refactoring.autoSave": false,
  "editor.minimap.enabled": false,
  "editor.cursorBlinking": "solid",
  "workbench.reduceMotion": "on",
  "workbench.colorTheme": "Dark Modern",
  "security.workspace.trust.startupPrompt": "never",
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
    args: [
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
      "--disable-quic",
      "--disable-gpu",
    ],
  });
}

/** Opens a copy of the example, or of `source`: as a plain folder, or as the first folder of a `multiRoot` workspace. */
export async function startEditor(options = {}) {
  const { source = "example", extensions = [], settings = {}, env: own = {}, multiRoot, restricted } = options;
  const { node, entry } = installEditor();
  const state = mkdtempSync(join(tmpdir(), "capabilities-editor-"));
  const folder = join(state, "streams");
  const workspace = join(state, "streams.code-workspace");
  cpSync(source, folder, { recursive: true });
  writeFileSync(workspace, JSON.stringify({ folders: [{ path: "streams" }] }));
  mkdirSync(join(state, "data/User"), { recursive: true });
  writeFileSync(join(state, "data/User/settings.json"), JSON.stringify({ ...quietSettings, ...settings }));
  const env = { ...process.env, ...own, EXTENSIONS_GALLERY: "{}", TEST_SOCKET: join(state, "runner.sock") };
  const args = [
    entry,
    `--config=${state}/config.yaml`,
    `--user-data-dir=${state}/data`,
    `--extensions-dir=${state}/extensions`,
  ];
  const installed = [product, vsixOf("runner"), ...extensions];
  execFileSync(node, [...args, ...installed.map((vsix) => `--install-extension=${vsix}`)], { env });

  const flags = [
    "--bind-addr=127.0.0.1:0",
    "--auth=none",
    "--disable-telemetry",
    "--disable-update-check",
    ...(restricted ? [] : ["--disable-workspace-trust"]),
  ];
  const server = spawn(node, [...args, ...flags], { env, detached: true, stdio: ["ignore", "pipe", "ignore"] });
  const { inside, close } = openBridge(env.TEST_SOCKET);
  let browser;
  const stop = async () => {
    await browser?.close();
    if (server.exitCode === null) await Promise.all([once(server, "exit"), process.kill(-server.pid)]);
    close();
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
    await page.goto(`${address}?${new URLSearchParams(multiRoot ? { workspace } : { folder })}`);
    await page.waitForSelector(".explorer-folders-view .monaco-list-row", { timeout: 90_000 });
    return {
      page,
      folder,
      inside,
      stop,
      processes: (text) => processesBelow(server.pid, text),
      ...actionsOn(page, inside),
    };
  } catch (error) {
    await stop();
    throw error;
  }
}

/** The ids of the processes that descend from one, and have `text` in their command line. */
function processesBelow(root, text) {
  const rows = execFileSync("ps", ["-A", "-ww", "-o", "pid=,ppid=,args="], { encoding: "utf8" }).trim().split("\n");
  const processes = rows
    .map((row) => /(\d+) +(\d+) (.*)/.exec(row))
    .map(([, pid, parent, args]) => ({ pid: +pid, parent: +parent, args }));
  const below = (parent) =>
    processes.filter((other) => other.parent === parent).flatMap((child) => [child, ...below(child.pid)]);
  return below(root).flatMap(({ pid, args }) => (args.includes(text) ? [pid] : []));
}

/** Adds files to `src` for one test. Afterwards the example is as it was, on disk too, and no tab is open. */
export async function useFiles(editor, context, files = {}) {
  const src = join(editor.folder, "src");
  for (const [name, text] of Object.entries(files)) writeFileSync(join(src, name), text);
  context.after(async () => {
    await editor.inside(async ({ revertAll, run }) => (await revertAll(), run("workbench.action.closeAllEditors")));
    const example = readdirSync("example/src");
    for (const name of readdirSync(src)) if (!example.includes(name)) rmSync(join(src, name), { recursive: true });
    for (const name of example) {
      const text = readFileSync(join("example/src", name), "utf8");
      if (existsSync(join(src, name)) && readFileSync(join(src, name), "utf8") === text) continue;
      writeFileSync(join(src, name), text);
      await editor.inside(
        async ({ cursorAt, run }, file) => (await cursorAt(file, ""), run("workbench.action.files.revert")),
        name,
      );
    }
  });
  // An editor that has the files open has told tsserver of them.
  for (const name of Object.keys(files)) await editor.goTo(name, "");
}

/** One editor for the tests of a `describe`, each of which finds it tidy. The result is filled in before the first. */
export function sharedEditor(part, options) {
  const editor = {};
  before(async () => Object.assign(editor, await startEditor(options)));
  afterEach(async ({ name, error }) => {
    if (error) await editor.screenshot(`${part} - ${name.replace(/\W+/g, " ")}`);
    await editor.tidy();
  });
  after(() => editor.stop?.());
  return editor;
}
