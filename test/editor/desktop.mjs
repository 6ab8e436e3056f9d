// Runs the API-level suite in a desktop VS Code, which @vscode/test-electron downloads.
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { runTests, runVSCodeCommand } from "@vscode/test-electron";
import { quietSettings } from "./session.mjs";

const state = mkdtempSync(join(tmpdir(), "capabilities-desktop-"));
try {
  const [vsix, workspace] = [join(state, "extension.vsix"), join(state, "streams")];
  const profile = [`--user-data-dir=${join(state, "data")}`, `--extensions-dir=${join(state, "extensions")}`];
  cpSync("example", workspace, { recursive: true });
  mkdirSync(join(state, "data/User"), { recursive: true });
  writeFileSync(join(state, "data/User/settings.json"), JSON.stringify(quietSettings));
  execFileSync(process.execPath, ["scripts/package.mjs", vsix], { stdio: "inherit" });
  await runVSCodeCommand([...profile, "--install-extension", vsix]);
  await runTests({
    extensionDevelopmentPath: resolve("test/editor/runner"),
    extensionTestsPath: resolve("test/editor/runner/suite.js"),
    launchArgs: [workspace, ...profile],
  });
} finally {
  rmSync(state, { recursive: true, force: true });
}
