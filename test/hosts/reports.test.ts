import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import Ajv from "ajv";
import { contractSource } from "../editor/contracts.mjs";
import { cases } from "../support/cases";
import { cli, exampleFolder, folderWith, json, read, snapshot, tsconfig } from "../support/disk";
import { repository } from "../support/fixtures";

const crash = {
  "src/my crash.ts": `import { lastByte } from "./copy.js";\nimport { HexLog } from "./hex-log.js";\nlastByte(new HexLog());\n`,
};
const moveDown = (folder) =>
  folderWith({ "src/hex-log.ts": `\n\n// moved\n${read(folder, "src/hex-log.ts")}` }, folder);

test("SARIF is valid, with help, code flows and fingerprints that survive lines moving", () => {
  const folder = exampleFolder(crash);
  const sarif = () => JSON.parse(cli(folder, "scan", "--format", "sarif").stdout);
  const log = sarif();
  const schema = JSON.parse(
    readFileSync(join(repository, "node_modules/@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json"), "utf8"),
  );
  const validate = new Ajv({ schemaId: "auto", validateSchema: false, meta: false }).compile(schema);
  assert.ok(validate(log), JSON.stringify(validate.errors));
  assert.ok(!validate({ ...log, runs: [{ ...log.runs[0], results: [{ level: "loud" }] }] }));

  const [{ tool, results }] = log.runs;
  assert.ok(
    results.every(
      ({ ruleId, ruleIndex }) => tool.driver.rules[ruleIndex].id === ruleId && tool.driver.rules[ruleIndex].help.text,
    ),
  );
  const steps = results.find(({ ruleId }) => ruleId === "unsupported-call").codeFlows[0].threadFlows[0].locations;
  assert.deepEqual(
    steps.map(({ location }) => location.physicalLocation.artifactLocation.uri),
    ["src/my%20crash.ts", "src/copy.ts", "src/hex-log.ts"],
  );
  const fingerprints = ({ runs }) =>
    runs[0].results.map(({ partialFingerprints }) => partialFingerprints["capabilities/v1"]);
  assert.equal(new Set(fingerprints(log)).size, results.length);
  moveDown(folder);
  assert.deepEqual(fingerprints(sarif()), fingerprints(log));
});

test("SARIF defines its root, and has few related locations, each linked from the message", () => {
  const folder = folderWith({ "tsconfig.json": tsconfig(), "a.ts": contractSource("Disk", 40, 5) });
  const [{ results, originalUriBaseIds }] = JSON.parse(cli(folder, "scan", "--format", "sarif").stdout).runs;
  const { message, relatedLocations, locations } = results.find(({ ruleId }) => ruleId === "oversized-interface");
  const { uri, uriBaseId } = locations[0].physicalLocation.artifactLocation;
  assert.equal(new URL(uri, originalUriBaseIds[uriBaseId].uri).href, pathToFileURL(join(folder, "a.ts")).href);
  assert.deepEqual(
    Array.from(message.text.matchAll(/\]\((\d+)\)/g), ([, id]) => Number(id)),
    relatedLocations.map(({ id }) => id),
  );
  assert.deepEqual([relatedLocations.length, message.text.split("\n").at(-1)], [10, "And 30 more."]);
});

test("a baseline lets only new findings fail, wherever the old ones move", () => {
  const folder = exampleFolder();
  assert.equal(cli(folder, "scan", "--write-baseline", "baseline.json").status, 0);
  const written = read(folder, "baseline.json");
  assert.match(
    written,
    /^\{\n {2}"version": 1,\n {2}"baseline": \[\n {4}\{"file":"src\/copy\.ts","rule":"capability-check","symbol":"copyAll","count":1\},\n/,
  );
  moveDown(folder);
  assert.equal(cli(join(folder, "src"), "scan", "--baseline", "../baseline.json", "--fail-on", "hint").status, 0);
  cli(folder, "scan", "--write-baseline", "baseline.json");
  assert.equal(read(folder, "baseline.json"), written);

  folderWith(crash, folder);
  assert.deepEqual(
    json(folder, "scan", "--baseline", "baseline.json").findings.map(({ rule }) => rule),
    ["unsupported-call"],
  );
  assert.equal(cli(folder, "scan", "--baseline", "baseline.json").status, 1);
});

cases(
  "a baseline is refused, and never replaced",
  {
    "with a merge conflict": ["<<<<<<< HEAD\n{}", /damaged: it is not JSON/],
    "from a newer version": [{ version: 2, baseline: [] }, /format 2/],
    "with a broken entry": [{ version: 1, baseline: [{ file: "a.ts" }] }, /entry 1 is incomplete/],
    "that is some other file": [{ name: "app" }, /lacks "version"/],
  },
  ([content, message]) => {
    const folder = folderWith({
      "a.ts": "",
      "tsconfig.json": { compilerOptions: { lib: ["es5"] } },
      "baseline.json": content,
    });
    const before = snapshot(folder);
    for (const flag of ["--baseline", "--write-baseline"]) {
      const { status, stderr } = cli(folder, "scan", flag, "baseline.json");
      assert.match(stderr, message);
      assert.deepEqual([status, snapshot(folder)], [2, before]);
    }
  },
);
