import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { writeEdits } from "../../src/workspace/write";
import { cases } from "../support/cases";
import { cli, cliPath, folderWith, read, snapshot, tsconfig } from "../support/disk";
import { withStream } from "../support/fixtures";

const tools = {
  "format.cjs": `for (const name of process.argv.slice(2)) require("node:fs").appendFileSync(name, "// formatted\\n");
    console.log(JSON.stringify(process.argv.slice(2)));`,
  "fail.cjs": "console.log('2 tests failed'); process.exit(3);",
  "is-formatted.cjs": `process.exit(process.argv.length === 2 && require("node:fs").readFileSync("main.ts", "utf8").includes("formatted") ? 0 : 1);`,
  "save.cjs": `require("node:fs").writeFileSync("main.ts", "typed meanwhile"); process.exit(1);`,
  "wait.cjs": "console.log('waiting'); setTimeout(() => {}, 60_000);",
};
const project = (name = "main.ts") => folderWith({ "tsconfig.json": tsconfig(), [name]: withStream(""), ...tools });
const split = ["refactor", "split-interface", "--all"];

test("the formatter runs before the check, and the diff shows what it wrote", () => {
  const folder = project();
  const flags = ["--format-with", "node format.cjs", "--verify", "node is-formatted.cjs && node --version"];
  const { status, stdout, stderr } = cli(folder, ...split, "--write", ...flags);
  assert.equal(status, 0, stderr);
  assert.match(read(folder, "main.ts"), /interface Seekable[^]*\/\/ formatted\n$/);
  assert.match(stdout, /^\+\/\/ formatted$/m);
  assert.doesNotMatch(stdout, /\["main\.ts"\]/);
});

cases(
  "a file's name reaches the formatter as it is",
  { spaces: "my code.ts", "shell text": "$(echo a) `echo b`; echo 'c' & %PATH%.ts", "a dash": "-rf.ts" },
  (name) => {
    const folder = project(name);
    const { stderr } = cli(folder, ...split, "--write", "--format-with", "node format.cjs");
    assert.ok(stderr.includes(JSON.stringify([name.replace(/^-/, "./-")])), stderr);
    assert.match(read(folder, name), /formatted/);
  },
);

test("a command is found among the project's packages", { skip: process.platform === "win32" }, () => {
  const folder = folderWith({ "node_modules/.bin/own-check": "#!/bin/sh\necho checked\n" }, project());
  fs.chmodSync(join(folder, "node_modules/.bin/own-check"), 0o755);
  const { status, stderr } = cli(folder, ...split, "--write", "--verify", "own-check");
  assert.deepEqual([status, /^checked$/m.test(stderr)], [0, true]);
});

cases(
  "the edit is taken back",
  {
    "after a failed check": [["--format-with", "node format.cjs", "--verify", "node fail.cjs"], /--verify.*code 3/],
    "after a failed formatter": [["--format-with", "node fail.cjs", "--verify", "node save.cjs"], /--format-with/],
    "where the command does not exist": [["--verify", "no-such-command-here"], /no-such-command-here' exited/],
  },
  ([flags, reason]) => {
    const folder = project();
    const before = snapshot(folder);
    const { status, stdout } = cli(folder, ...split, "--write", "--format", "json", ...flags);
    const { applied, refused, files } = JSON.parse(stdout);
    assert.deepEqual([status, applied, files, snapshot(folder)], [1, [], [], before]);
    assert.match(refused[0].reason, reason);
  },
);

test("text that was saved during a failed check is not lost", () => {
  const folder = project();
  const before = snapshot(folder);
  const { stderr } = cli(folder, ...split, "--write", "--verify", "node save.cjs");
  const [, copies] = /copied to (.*) first/.exec(stderr);
  assert.deepEqual([snapshot(folder), snapshot(copies)], [before, { "main.ts": "typed meanwhile" }]);
  fs.rmSync(copies, { recursive: true });
});

test("undoing removes new files and restores deleted ones", () => {
  const folder = folderWith({ "a.ts": "old" });
  const edit = (name, before) => ({ fileName: join(folder, name), before, after: "new" });
  const written = writeEdits(folder, [edit("a.ts", "old"), edit("b.ts", "")]);
  fs.rmSync(join(folder, "a.ts"));
  assert.deepEqual([written.undo(), snapshot(folder)], [undefined, { "a.ts": "old" }]);
});

test("an interruption stops the check and takes the edit back", { skip: process.platform === "win32" }, async () => {
  const folder = project();
  const before = snapshot(folder);
  const child = spawn(process.execPath, [cliPath, ...split, "--write", "--verify", "node wait.cjs"], { cwd: folder });
  child.stderr.on("data", (text) => /^waiting/m.test(String(text)) && child.kill("SIGINT"));
  const [status] = await once(child, "close");
  assert.deepEqual([status, snapshot(folder)], [130, before]);
});

test("nothing runs without --write, and an empty command is wrong usage", () => {
  const folder = project();
  const before = snapshot(folder);
  const { status, stderr } = cli(folder, ...split, "--verify", "node save.cjs");
  assert.match(stderr, /run only with --write/);
  assert.deepEqual([status, cli(folder, ...split, "--write", "--verify", " ").status], [0, 2]);
  assert.deepEqual(snapshot(folder), before);
});
