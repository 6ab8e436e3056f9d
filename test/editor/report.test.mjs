// The HTML report in a real browser.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { launchBrowser } from "./session.mjs";

test("the HTML report shows each contract's matrix, loads nothing, and keeps names as text", async (context) => {
  const folder = mkdtempSync(join(tmpdir(), "capabilities-report-"));
  context.after(() => rmSync(folder, { recursive: true }));
  cpSync("example", folder, { recursive: true });
  const name = '"<img src=x.png><b>bold</b>"';
  writeFileSync(
    join(folder, "src/odd.ts"),
    `export interface Odd { id: number; ${name}(): void }\nexport const odd: Odd = { id: 1, ${name}() { throw new Error("x"); } };`,
  );
  writeFileSync(join(folder, "<b>release.ts"), "export {};");
  const { stdout } = spawnSync(process.execPath, [resolve("dist/cli.js"), "scan", "--format", "html"], { cwd: folder });
  writeFileSync(join(folder, "report.html"), stdout);

  const browser = await launchBrowser();
  context.after(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1100, height: 1300 } });
  const requests = [];
  page.on("request", (request) => requests.push(request.url()));
  await page.goto(pathToFileURL(join(folder, "report.html")).href);
  mkdirSync(".screenshots", { recursive: true });
  await page.screenshot({ path: ".screenshots/report.png" });

  const titles = ["What the scan did not cover", "Stream", "Odd", "Findings"];
  assert.deepEqual(await page.locator("section > h2").allTextContents(), titles);
  assert.deepEqual(await page.getByRole("navigation").getByRole("link").allTextContents(), titles);
  assert.match(await page.locator("#caveats").innerText(), /no tsconfig includes: <b>release\.ts/);
  await page.getByRole("link", { name: "Stream", exact: true }).click();
  await page.locator(":target").getByRole("link", { name: "HexLog.seek" }).click();
  assert.match(await page.locator(":target").innerText(), /HexLog does not support 'seek'/);
  const cells = page
    .locator("table")
    .first()
    .locator("tr", { has: page.getByRole("rowheader", { name: "seek", exact: true }) })
    .locator("td");
  assert.deepEqual(await cells.evaluateAll((all) => all.map((cell) => cell.className)), [
    "stub",
    "stub",
    "implemented",
  ]);
  assert.ok(await page.getByRole("rowheader", { name: "<b>bold</b>" }).isVisible());
  assert.deepEqual([await page.locator("img, b, script").count(), requests.length], [0, 1]);
});
