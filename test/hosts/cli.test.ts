import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { test } from "node:test";
import { cases } from "../support/cases";
import { cli, exampleFolder, folderWith, json, node, read, snapshot, tsc, tsconfig } from "../support/disk";
import { assertHas } from "../support/project";

const example = exampleFolder();

test("scan reports in JSON, with paths from the current folder and places at the names", () => {
  const { version, findings } = json(example, "scan");
  const { rule, severity, file, line, column, kind, fixes, related } = findings.find(
    ({ symbol }) => symbol === "HexLog.read",
  );
  assert.deepEqual(
    { version, rule, severity, file, line, column, kind, fixes },
    {
      version: 1,
      rule: "throwing-stub",
      severity: "warning",
      file: "src/hex-log.ts",
      line: 14,
      column: 3,
      kind: "unsupported",
      fixes: ["remove-stubs", "document-support"],
    },
  );
  assert.deepEqual(
    related.map((item) => `${item.file}:${item.line}:${item.column}`),
    ["src/stream.ts:10:3", "src/hex-log.ts:4:3"],
  );
  assert.deepEqual(json(example, "scan", "tsconfig.json").findings, findings);
  assert.deepEqual(
    json(example, "scan", "src/copy.ts").findings,
    findings.filter((finding) => finding.file === "src/copy.ts"),
  );
  assert.equal(json(`${example}/src`, "scan").findings.at(-1).file, "stream.ts");
});

test("scan's text has frames, a summary and no colour in a pipe, and its exit code follows --fail-on", () => {
  const { status, stdout } = cli(example, "scan");
  assertHas(
    stdout,
    "  4 | export interface Stream {\n                       ~~~~~~\n",
    "src/hex-log.ts:14:3 warning HexLog has 4 members that always throw. throwing-stub\n  14 | read(): number {\n",
    "8 warnings, 13 hints in 6 files.",
    "ts-capabilities plan",
  );
  assert.deepEqual([status, stdout.includes("\x1b")], [1, false]);
  assert.equal(cli(example, "scan", "--fail-on", "error").status, 0);
  assert.equal(cli(example, "scan", "src/copy.ts").status, 0);
  assert.equal(cli(example, "scan", "src/copy.ts", "--fail-on", "hint").status, 1);
});

test("the tsconfig's plugin entry holds the options", () => {
  const plugins = [
    {
      name: "ts-capabilities",
      rules: { "oversized-interface": "error" },
      exclude: ["src/{copy,hex-log,inverting-stream}.ts"],
    },
  ];
  const { findings } = json(exampleFolder({ "tsconfig.json": tsconfig({ plugins }) }), "scan");
  assert.deepEqual(
    findings.map(({ symbol, severity }) => [symbol, severity]),
    [["Stream", "error"]],
  );
});

test("scan says which files no tsconfig includes", () => {
  assert.match(
    cli(exampleFolder({ "tools/release.ts": "" }), "scan").stderr,
    /^Left out 1 file .*: tools\/release\.ts\.\n$/,
  );
  assert.equal(cli(example, "scan").stderr, "");
});

test("explain gives the table, from a name or a position", () => {
  const explanation = json(example, "explain", "src/stream.ts#Stream");
  assert.deepEqual(explanation.capabilities[2], {
    name: "Seekable",
    needsName: false,
    members: ["seek", "length"],
    flag: "canSeek",
  });
  assert.equal(explanation.implementers[0].support.read, "stub");
  assert.deepEqual(json(example, "explain", "src/hex-log.ts:8:14"), explanation);
  assert.match(
    cli(example, "explain", "src/copy.ts#lastByte.stream").stdout,
    /Seekable \(canSeek\)\n {2}seek +stub +stub +implemented/,
  );
});

test("refactor changes nothing without --write, and its diff is what --write does", () => {
  const [shown, written] = [exampleFolder(), exampleFolder()];
  const before = snapshot(shown);
  const { stdout, status } = cli(shown, "refactor", "migrate", "src/stream.ts#Stream");
  assert.deepEqual([status, snapshot(shown)], [0, before]);
  assert.equal(spawnSync("git", ["apply"], { cwd: shown, input: stdout }).status, 0);
  const result = json(written, "refactor", "migrate", "src/stream.ts#Stream", "--write");
  assert.deepEqual(result.files, ["src/copy.ts", "src/hex-log.ts", "src/inverting-stream.ts", "src/stream.ts"]);
  assert.deepEqual(snapshot(shown), snapshot(written));
});

test("after each refactoring in turn, the example compiles and prints the same", () => {
  const folder = exampleFolder();
  const output = () => {
    assert.equal(tsc(folder, "--outDir", "out", "--rootDir", "src", "--skipLibCheck").stdout, "");
    return node(folder, "out/main.js").stdout;
  };
  const before = output();
  assertHas(before, "5 bytes / length unknown");
  for (const id of ["split-interface", "intersection-parameter", "narrow-check", "remove-stubs"]) {
    assert.notDeepEqual(json(folder, "refactor", id, "--all", "--write").files, [], id);
    assert.equal(output(), before, id);
  }
  assertHas(read(folder, "src/copy.ts"), "copyAll(from: Readable, to: Writable)");
  assert.deepEqual(json(folder, "scan").findings, []);
});

test("a refused target exits 1 and names the place in the way", () => {
  const folder = exampleFolder({
    "src/keys.ts": `import type { Stream } from "./stream.js";\nexport const copy = (s: Stream) => ({ ...s });\n`,
  });
  const { status, stdout } = cli(
    folder,
    "refactor",
    "intersection-parameter",
    "src/keys.ts#copy.s",
    "--format",
    "json",
  );
  const { applied, refused, files } = JSON.parse(stdout);
  assert.deepEqual([status, applied, files, refused[0].target], [1, [], [], "src/keys.ts#copy.s"]);
  assert.match(refused[0].reason, /is spread here.*src\/keys\.ts:2:42/);
  assert.equal(cli(folder, "refactor", "narrow-check", "src/stream.ts#Stream").status, 1);
});

const broken = folderWith({ "tsconfig.json": '{ "compilerOptions": {', "a.ts": "" });
const wrongRule = folderWith({
  "tsconfig.json": tsconfig({ plugins: [{ name: "ts-capabilities", rules: { stubs: "off" } }] }),
  "a.ts": "",
});

cases(
  "one line and exit 2",
  {
    "no command": [example, [], /missing command/],
    "an unknown command": [example, ["scna"], /unknown command 'scna'/],
    "an unknown flag": [example, ["scan", "--fast"], /--fast/],
    "an unknown format": [example, ["scan", "--format", "xml"], /xml/],
    "a missing path": [example, ["scan", "nowhere"], /nowhere: it does not exist/],
    "a folder with no sources": [folderWith({ "notes.txt": "" }), ["scan"], /No TypeScript files/],
    "a broken tsconfig": [broken, ["scan"], /tsconfig\.json:1/],
    "an unknown rule": [wrongRule, ["scan"], /"stubs" is not a rule/],
    "an unknown refactoring": [example, ["refactor", "tidy", "--all", "--write"], /tidy/],
    "no target": [example, ["refactor", "migrate", "--write"], /either a target or --all/],
    "a target and --all": [
      example,
      ["refactor", "migrate", "src/stream.ts#Stream", "--all", "--write"],
      /either a target or --all/,
    ],
    "a malformed target": [example, ["explain", "Stream"], /not a target/],
    "an unknown name": [example, ["refactor", "migrate", "src/stream.ts#River", "--write"], /nothing named 'River'/],
    "an ambiguous name": [example, ["explain", "src/copy.ts#from"], /ambiguous.*pump\.from, copyAll\.from/],
    "a line past the end": [example, ["explain", "src/stream.ts:99:1"], /no line 99/],
  },
  ([folder, args, message]) => {
    const before = snapshot(folder);
    const { status, stdout, stderr } = cli(folder, ...args);
    assert.match(stderr, message);
    assert.deepEqual([status, stdout, stderr.trimEnd().split("\n").length, snapshot(folder)], [2, "", 1, before]);
  },
);

test("control characters in names do not reach the terminal", () => {
  const name = '"\x1b[2J\x9bwipe"';
  const folder = folderWith({
    "tsconfig.json": tsconfig(),
    "a.ts": `export interface A { id: number; ${name}(): void } export const a: A = { id: 1, ${name}() { throw new Error("x"); } };`,
  });
  for (const args of [["scan"], ["scan", "--format", "json"], ["explain", "a.ts#A"]]) {
    const { stdout } = cli(folder, ...args);
    assertHas(stdout, "\\u001b[2J\\u009bwipe");
    assert.doesNotMatch(stdout, /[^\P{Cc}\n]/u);
  }
});
