import assert from "node:assert/strict";
import fs from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { writeEdits } from "../../src/workspace/write";
import { cases } from "../support/cases";
import { cli, cliPath, exampleFolder, folderWith, json, node, read, snapshot, tsconfig } from "../support/disk";
import { withStream } from "../support/fixtures";

const source = `// Ströme 🌊\n${withStream("export function f(s: Stream) { /* 🌊 */ if (s.canSeek) s.seek(0); }\n")}`;
const project = (content, name = "main.ts") => folderWith({ "tsconfig.json": tsconfig(), [name]: content });
const placesOf = (folder) => json(folder, "scan").findings.map(({ rule, line, column }) => `${rule} ${line}:${column}`);
const migrate = (folder, name = "main.ts") => cli(folder, "refactor", "migrate", `${name}#Stream`, "--write");

const clean = project(source);
const expectedPlaces = placesOf(clean);
migrate(clean);
const migrated = read(clean, "main.ts");

cases(
  "the same findings, and written back as it was saved",
  {
    CRLF: (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
    "a byte-order mark": (text) => Buffer.from(`\ufeff${text}`),
    "UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
    "UTF-16, big-endian": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
    "Windows-1252, with every byte that is not ASCII": (text) => {
      const upper = String.fromCharCode(...Array.from({ length: 128 }, (_, index) => 128 + index));
      return Buffer.from(text.replace("🌊", upper).replace("🌊", "\x80\xe9"), "latin1");
    },
    "no final newline": (text) => Buffer.from(text.trimEnd()),
    "mixed line ends": (text) => Buffer.from(text.replace("🌊\n", "🌊\r\n")),
  },
  (save) => {
    const folder = project(save(source));
    assert.deepEqual(placesOf(folder), expectedPlaces);
    assert.equal(migrate(folder).status, 0);
    assert.notEqual(migrated, source);
    assert.deepEqual(fs.readFileSync(join(folder, "main.ts")), save(migrated));
  },
);

cases(
  "another kind of file",
  { ".mts": "a.mts", ".cts": "a.cts", ".tsx": "a.tsx", "with spaces": "my code/a b.ts" },
  (name) => {
    const folder = project(source, name);
    migrate(folder, name);
    assert.equal(read(folder, name), migrated);
  },
);

test("permissions and symbolic links stay", () => {
  const folder = folderWith({ "tsconfig.json": tsconfig({}, { files: ["main.ts"] }), "real/code.ts": source });
  fs.chmodSync(join(folder, "real/code.ts"), 0o750);
  fs.symlinkSync("real/code.ts", join(folder, "main.ts"));
  migrate(folder);
  assert.deepEqual(
    [
      read(folder, "real/code.ts"),
      fs.statSync(join(folder, "main.ts")).mode & 0o777,
      fs.lstatSync(join(folder, "main.ts")).isSymbolicLink(),
    ],
    [migrated, 0o750, true],
  );
});

function linkTo(target) {
  return (folder) => {
    const real = folderWith({ "stream.ts": read(folder, "src/stream.ts") }, target(folder));
    fs.rmSync(join(folder, "src/stream.ts"));
    fs.symlinkSync(join(real, "stream.ts"), join(folder, "src/stream.ts"));
  };
}

cases(
  "nothing is written",
  {
    "beside bytes that contradict a byte-order mark": [
      (folder) => {
        const text = `\xef\xbb\xbf${read(folder, "src/stream.ts")}// caf\xe9\n`;
        fs.writeFileSync(join(folder, "src/stream.ts"), text, "latin1");
      },
      /contradict its byte-order mark/,
    ],
    "beside a read-only file": [(folder) => fs.chmodSync(join(folder, "src/stream.ts"), 0o444), /read-only|denied/],
    "through a link out of the workspace": [linkTo(() => undefined), /outside the workspace/],
    "through a link into node_modules": [linkTo((folder) => join(folder, "node_modules/io")), /node_modules/],
  },
  ([spoil, message]) => {
    const folder = exampleFolder();
    spoil(folder);
    const [before, contract] = [snapshot(folder), read(folder, "src/stream.ts")];
    const { status, stderr } = migrate(folder, "src/stream.ts");
    assert.match(stderr, message);
    assert.deepEqual([status, snapshot(folder), read(folder, "src/stream.ts")], [2, before, contract]);
  },
);

const editsIn = (folder) =>
  ["a.ts", "b.ts"].map((name) => ({ fileName: join(folder, name), before: "old", after: "new" }));

test("text keeps its meaning on its way to or from a file that is not UTF-8", () => {
  const folder = folderWith({ "a.ts": Buffer.from("// \xe9 \xc3\xbc\n", "latin1"), "b.ts": "b;\n" });
  writeEdits(folder, [
    { fileName: join(folder, "a.ts"), before: "// é Ã¼\n", after: '// é Ã¼\nthrow "é ✓";\n' },
    { fileName: join(folder, "b.ts"), before: "b;\n", after: 'b("Ã¼");\n' },
  ]);
  assert.equal(snapshot(folder)["a.ts"], '// \xe9 \xc3\xbc\nthrow "\\u00e9 \\u2713";\n');
  assert.equal(read(folder, "b.ts"), 'b("ü");\n');
});

test("a file that changed since it was read stops the whole edit", () => {
  const folder = folderWith({ "a.ts": "old", "b.ts": "theirs" });
  assert.throws(() => writeEdits(folder, editsIn(folder)), /b\.ts: it has changed since it was read/);
  assert.deepEqual(snapshot(folder), { "a.ts": "old", "b.ts": "theirs" });
});

for (const [method, failingCall] of [
  ["writeFileSync", 2],
  ["renameSync", 1],
]) {
  test(`a full disk during ${method} leaves every file as it was`, (context) => {
    const folder = folderWith({ "a.ts": "old", "b.ts": "old" });
    context.mock.method(fs, method).mock.mockImplementationOnce(() => {
      throw Object.assign(new Error(), { code: "ENOSPC" });
    }, failingCall);
    assert.throws(() => writeEdits(folder, editsIn(folder)), /b\.ts: the disk is full/);
    assert.deepEqual(snapshot(folder), { "a.ts": "old", "b.ts": "old" });
  });
}

const failure = (code) => Object.assign(new Error(), { code });

for (const code of ["EPERM", "EBUSY", "EACCES"]) {
  test(`a rename that fails with ${code} for a moment is tried again`, (context) => {
    const folder = folderWith({ "a.ts": "old", "b.ts": "old" });
    const { mock } = context.mock.method(fs, "renameSync");
    for (const call of [1, 2, 3]) mock.mockImplementationOnce(() => assert.fail(failure(code)), call);
    writeEdits(folder, editsIn(folder));
    assert.deepEqual(snapshot(folder), { "a.ts": "new", "b.ts": "new" });
  });
}

test("where a file cannot be put back, its backup is kept and named", (context) => {
  const folder = folderWith({ "a.ts": "old", "b.ts": "old" });
  const { mock } = context.mock.method(fs, "renameSync");
  for (const call of [1, 2]) mock.mockImplementationOnce(() => assert.fail(failure("EROFS")), call);
  const backup = `.a.ts.${process.pid}.old`;
  assert.throws(
    () => writeEdits(folder, editsIn(folder)),
    ({ message }) => /backups are kept.*rename .* to .*a\.ts\.$/.test(message) && message.includes(backup),
  );
  assert.deepEqual(snapshot(folder), { "a.ts": "new", "b.ts": "old", [backup]: "old" });
});

test("a new file is made, never over another, and goes again when the edit fails", (context) => {
  const folder = folderWith({ "a.ts": "old", "b.ts": "old" });
  const made = (name) => ({ fileName: join(folder, name), before: "", after: "fresh" });
  assert.throws(() => writeEdits(folder, [made("a.ts")]), /exists already/);
  context.mock.method(fs, "renameSync").mock.mockImplementationOnce(() => assert.fail(failure("ENOSPC")), 1);
  assert.throws(() => writeEdits(folder, [made("c.ts"), ...editsIn(folder)]), /disk is full/);
  assert.deepEqual(snapshot(folder), { "a.ts": "old", "b.ts": "old" });
  writeEdits(folder, [made("c.ts")]);
  assert.equal(read(folder, "c.ts"), "fresh");
});

test("Ctrl-C between two files leaves every file as it was", () => {
  const interrupt = `const fs = require("node:fs"); const { renameSync } = fs;
    fs.renameSync = (...paths) => { fs.renameSync = renameSync; renameSync(...paths); process.kill(process.pid, "SIGINT"); };`;
  const folder = exampleFolder({ "interrupt.cjs": interrupt });
  const before = snapshot(folder);
  const { status, stderr } = node(
    folder,
    "--require",
    "./interrupt.cjs",
    cliPath,
    "refactor",
    "migrate",
    "src/stream.ts#Stream",
    "--write",
  );
  assert.match(stderr, /interrupted.*No file was changed/i);
  assert.deepEqual([status, snapshot(folder)], [130, before]);
});

test("a file past the limits is named and skipped, and the rest is scanned", () => {
  const folder = folderWith(
    {
      "huge.ts": `// ${"x".repeat(10_000_001)}`,
      "deep.ts": `export const a = ${"[".repeat(5000)}${"]".repeat(5000)};`,
    },
    project(source),
  );
  const { stdout, stderr } = cli(folder, "scan", "--format", "json");
  assert.match(stderr, /Skipped deep\.ts: it nests deeper.*\nSkipped huge\.ts: it is larger/);
  assert.equal(JSON.parse(stdout).findings.length, expectedPlaces.length);
});

const chain = (link) => Array.from({ length: 3000 }, (_, index) => link(index + 1, index)).join("\n");

cases(
  "a chain that is too long is named, and the rest is scanned",
  {
    "of subclasses": [
      `export class C0 {}\n${chain((own, base) => `export class C${own} extends C${base} {}`)}`,
      /Skipped deep\/chain\.ts: it has a chain of more than 200 subtypes/,
    ],
    "of aliases, which overflows the compiler's stack": [
      `type T0 = { watch(): void };\n${chain((own, base) => `type T${own} = T${base} & {};`)}
      export class Flat implements T3000 { watch(): void { throw new Error("Not supported"); } }`,
      /Skipped deep\/chain\.ts: a chain of types or imports is too long/,
    ],
  },
  ([text, reason]) => {
    const folder = folderWith({
      "tsconfig.json": tsconfig({}, { files: ["main.ts"] }),
      "main.ts": source,
      "deep/tsconfig.json": tsconfig(),
      "deep/chain.ts": text,
    });
    const { stdout, stderr } = cli(folder, "scan", "--format", "json");
    assert.match(stderr, reason);
    assert.equal(JSON.parse(stdout).findings.length, expectedPlaces.length);
  },
);

cases(
  "odd code is scanned",
  {
    "a long operator chain": `export const sum = (s: Stream) => ${Array(5000).fill("s.read()").join(" + ")};`,
    "a long chain of checks": `export const all = (s: Stream) => ${Array(400).fill("s.canSeek").join(" && ")} && s.seek(0);`,
    "a long chain of calls": `declare const chain: { next(): typeof chain }; export const end = chain${".next()".repeat(20000)};`,
    "a long else-if chain": `export function pick(s: Stream, n: number) { ${Array.from({ length: 3000 }, (_, n) => `if (n === ${n}) s.read();`).join(" else ")} }`,
    "circular heritage": `interface A extends B { a(): void } interface B extends A { b(): void } class C extends D implements A { a() { throw new Error("x"); } } class D extends C {} type E = F; type F = E; export const e = (x: E, y: A) => y.a();`,
  },
  (code) => {
    const folder = folderWith({ "odd.ts": `import type { Stream } from "./main.js";\n${code}` }, project(source));
    const { status, stdout } = cli(folder, "scan", "--format", "json");
    assert.equal(status, 1);
    assert.equal(JSON.parse(stdout).findings.filter(({ file }) => file === "main.ts").length, expectedPlaces.length);
  },
);
