import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import ts from "typescript";
import { EditingSession, findingsIn, Model, refactor, refactoringWithId, reportOf } from "../../../src/engine";
import { kept } from "../../../src/engine/reading/program/kept";
import { memberUsesOf } from "../../../src/engine/reading/program/references";
import { namesTouchedBy } from "../../../src/engine/queries/touched-names";
import { differenceOf } from "../../../src/engine/reading/syntax/difference";
import { example } from "../../support/fixtures";
import { load } from "../../support/project";

const bystander = `\n/** Adds. */\nexport function sum(numbers: number[]): number {\n  let total = 0;\n  for (const one of numbers) total += one;\n  return total;\n}\n`;
const sources = Object.fromEntries(
  Object.entries(example).map(([name, text]) => [name, text.replace(/\n\n/, `\n${bystander}\n`)]),
);
const fileOf = (model, name) => model.program.getSourceFile(`/project/${name}`);

const findings = (model, name) => findingsIn(model, fileOf(model, name)).map(reportOf);

/** An open project, whose files are edited as tsserver does it: by taking the old syntax tree apart. */
function opened(files) {
  const { host, model: first } = load(files);
  const session = new EditingSession();
  const editor = {
    host,
    model: session.modelOf(first.program, first.settings),
    fresh: () => new Model(editor.model.program, first.settings),
    edit(name, change) {
      const { program } = editor.model;
      const old = fileOf(editor.model, name);
      const text = change(old.text);
      const { before, after } = differenceOf(old, ts.createSourceFile(name, text, old.languageVersion));
      const span = ts.createTextSpanFromBounds(before.start, before.end);
      const fresh = ts.updateSourceFile(old, text, ts.createTextChangeRange(span, after.end - after.start));
      const getSourceFile = (path) => (path === old.fileName ? fresh : program.getSourceFile(path));
      const next = ts.createProgram(program.getRootFileNames(), program.getCompilerOptions(), {
        ...host,
        getSourceFile,
      });
      editor.model = session.modelOf(next, first.settings);
    },
  };
  return editor;
}

/** The files whose nodes the checker is asked about during some work. */
function filesAskedAbout({ checker }, work) {
  const asked = new Set();
  const methods = ["getSymbolAtLocation", "getTypeAtLocation", "getContextualType", "getResolvedSignature"];
  const originals = Object.fromEntries(methods.map((name) => [name, checker[name]]));
  for (const name of methods)
    checker[name] = (node, ...rest) => {
      asked.add(node.getSourceFile().fileName.replace("/project/", ""));
      return originals[name](node, ...rest);
    };
  work();
  Object.assign(checker, originals);
  return [...asked];
}

test("typing in a bystander, a comment or an unrelated statement moves the findings without asking the checker", () => {
  const editor = opened(sources);
  assert.ok(findings(editor.model, "copy.ts").length > 0);
  for (const [name, from, to] of [
    ["copy.ts", "total = 0", "total = 100"],
    ["copy.ts", "total = 100", "total = 1000"],
    ["hex-log.ts", "+= one", "+= one * 2"],
    ["hex-log.ts", "return total", "return -total"],
    ["copy.ts", "Adds.", "Adds them up."],
    ["copy.ts", "\n/** Adds", "\n\n// A note.\nconst answer = 42;\n/** Adds"],
    ["copy.ts", "  pump(from, to);", "  const began = Date.now();\n  pump(from, to);"],
    ["copy.ts", "Date.now()", "Date.now() / 1000"],
    ["copy.ts", "import", "// A header.\nimport"],
    ["copy.ts", /$/, "\n// The end."],
  ]) {
    editor.edit(name, (text) => text.replace(from, to));
    assert.deepEqual(
      filesAskedAbout(editor.model, () => findings(editor.model, "copy.ts")),
      [],
      to,
    );
    assert.deepEqual(findings(editor.model, "copy.ts"), findings(editor.fresh(), "copy.ts"));
  }
});

test("typing a use of one contract does not ask again about the clients of another", () => {
  const editor = opened({ ...sources, ...ports });
  const asked = (model) => filesAskedAbout(model, () => findings(model, "copy.ts"));
  assert.ok(asked(editor.model).includes("player.ts"));
  const before = findings(editor.model, "copy.ts");
  editor.edit("copy.ts", (text) => text.replace("  pump(from, to);", "  to.seek(0);\n  pump(from, to);"));
  assert.ok(!asked(editor.model).includes("player.ts"));
  assert.ok(findings(editor.model, "copy.ts").length > before.length);
  assert.deepEqual(findings(editor.model, "copy.ts"), findings(editor.fresh(), "copy.ts"));
});

test("what is built on a compared answer is worked out again only when that answer differs", () => {
  const isUsed = kept((model) => {
    model.note("rewind");
    return memberUsesOf(model, "rewind").length > 0;
  }, "compared");
  let runs = 0;
  const verdict = kept((model) => `${++runs}: ${isUsed(model)}`);
  const editor = opened(ports);
  assert.equal(verdict(editor.model), "1: true");
  editor.edit("player.ts", (text) => text.replace("port.load?.();", "port.load?.();\nport.rewind?.();"));
  assert.equal(verdict(editor.model), "1: true");
  editor.edit("player.ts", (text) => text.replaceAll("port.rewind?.();", ""));
  assert.equal(verdict(editor.model), "2: false");
});

test("an opened comment that swallows an implementer is not taken for an edit to a comment", () => {
  const editor = opened(sources);
  const before = findings(editor.model, "hex-log.ts");
  editor.edit("memory-stream.ts", (text) => text.replace(/\*\/(?=\s*export class)/, ""));
  assert.notDeepEqual(findings(editor.model, "hex-log.ts"), before);
  assert.deepEqual(findings(editor.model, "hex-log.ts"), findings(editor.fresh(), "hex-log.ts"));
});

test("an edit that ends a function at last may change anything, since it frees what came after", () => {
  const touched = (text, from, to) =>
    namesTouchedBy(
      differenceOf({ text }, ts.createSourceFile("a.ts", text.replace(from, to), ts.ScriptTarget.Latest, true)),
    );
  for (const [head, tail] of [
    ["function first()", ""],
    ["const first = () => run(function ()", ");"],
    ["class First { zero() {} first()", "}"],
  ]) {
    const around = (code) => `import "x";\n${head} { one(); two(); ${code} three(); }${tail}\nexport class Radio {}`;
    assert.ok(touched(around("if (a) { b(); }"), "b()", "c()").has("c"), head);
    assert.equal(touched(around("if (a) { b();"), "b();", "b(); }"), undefined, head);
    assert.equal(touched(around("/* b();"), "b();", "b(); */"), undefined, head);
  }
});

const ports = {
  "port.ts": `export interface Port {
    readonly canPause: boolean;
    read(): number;
    pause(): void;
    // Media
    eject?(): void;
    rewind?(): void;
    load?(): void;
  }
  export function mayPause(port: Port) {
    return port.canPause;
  }
  export function refuse(what: string) {
    throw new Error(what + " is not supported");
  }`,
  "ports.ts": `import { refuse, type Port } from "./port";
  export class Tape implements Port {
    canPause = true;
    at = 0;
    read() {
      return this.at++;
    }
    pause() {
      this.at--;
    }
    eject() {
      this.at = 0;
    }
    stop() {
      this.canPause = false;
    }
  }
  export class Radio implements Port {
    readonly canPause = false;
    read() {
      return 1;
    }
    // No broadcast waits.
    pause() {
      refuse("pausing");
    }
  }`,
  "player.ts": `import { mayPause, refuse, type Port } from "./port";
  import { Radio, Tape } from "./ports";
  export function hold(port: Port) {
    port.read();
    if (!mayPause(port)) return;
    port.read();
    port.pause();
  }
  export function finish(port: Port, tape: Tape) {
    if (port.eject) port.eject();
    port.rewind?.();
    port.load?.();
    if (!tape.canPause) return;
    tape.pause();
  }
  export function play() {
    const port = new Radio();
    const tape = new Tape();
    finish(port, tape);
    hold(port);
  }`,
};

for (const [what, name, from, to] of [
  ["a helper that no longer checks", "port.ts", "return port.canPause", "return true"],
  ["a helper that no longer throws", "port.ts", "throw new Error", "console.log"],
  ["a comment that asks for an override", "ports.ts", "No broadcast waits", "You must override it"],
  ["a member that does nothing now", "ports.ts", "return this.at++;", ""],
  ["a check that is gone", "player.ts", "if (!mayPause(port)) return;", ""],
  ["a call that resets a flag", "player.ts", "tape.pause();", "tape.stop();\ntape.pause();"],
  ["a call that must crash", "player.ts", "hold(port);", "port.pause();\nhold(port);"],
  [
    "a test of two methods at once",
    "player.ts",
    /if \(port.eject\)[^]*load\?\.\(\);/,
    "if (port.eject && port.load) port.load();\nport.rewind?.();",
  ],
  ["a call behind a '!'", "player.ts", "port.load?.();", "port.load!();"],
])
  test(`the findings of every file follow ${what}`, () => {
    const editor = opened(ports);
    const all = (model) => Object.keys(ports).flatMap((file) => findings(model, file));
    const words = (model) => all(model).map(({ message }) => message);
    const before = words(editor.model);
    editor.edit(name, (text) => text.replace(from, to));
    assert.notDeepEqual(words(editor.model), before);
    assert.deepEqual(all(editor.model), all(editor.fresh()));
  });

test("an edit rests on no kept fact", () => {
  const editor = opened(sources);
  const migrate = refactoringWithId("migrate");
  const edited = (model) =>
    refactor({ model, host: editor.host }, migrate, migrate.everywhere(editor.fresh(), fileOf(model, "stream.ts")))
      .files;
  editor.model.facts.get = () => assert.fail("asked for a kept fact");
  assert.ok(edited(editor.model).length > 0);
});

test("after any edits, the findings are those of a fresh look", () => {
  const lines = [
    "",
    "// note",
    "// capabilities-ignore",
    "total++;",
    "return 0;",
    'throw new Error("x");',
    "writeOnly();",
    "lastByte(new HexLog());",
    "from.close();",
    "stream.write(new Uint8Array());",
    "if (!from.canRead) return;",
    "this.open = false;",
    "}",
    "/*",
    "const other = from;",
    "check(from);",
    "console.log(1);",
    "const stream = 1;",
    "function pump() {}",
    "if (Date.now())",
    "fail();",
    "const fail = (): never => fail();",
  ];
  const portLines = [
    "port.pause();",
    "port.eject!();",
    "if (port.canPause) return;",
    "tape.stop();",
    'refuse("x");',
    "hold(new Radio());",
    "this.canPause = true;",
    "if (port.load && port.rewind) port.load();",
    "port.pause = () => {};",
    "const copy: Port = { ...port, read: () => 2 };",
    "// TODO",
    'console.warn("not supported");',
  ];
  for (const [files, texts] of [
    [sources, lines],
    [ports, [...lines.slice(0, 6), ...portLines]],
  ]) {
    const name = fc.constantFrom(...Object.keys(files));
    const edit = fc.record({
      name,
      watched: name,
      line: fc.nat(),
      text: fc.constantFrom(...texts),
      replaces: fc.nat(1),
    });
    fc.assert(
      fc.property(fc.array(edit, { minLength: 4, maxLength: 4 }), (edits) => {
        const editor = opened(files);
        for (const file of Object.keys(files)) findings(editor.model, file);
        for (const { name: target, watched, line, text, replaces } of edits) {
          editor.edit(target, (source) =>
            source
              .split("\n")
              .toSpliced(line % source.split("\n").length, replaces, text)
              .join("\n"),
          );
          for (const file of [watched, target])
            assert.deepEqual(findings(editor.model, file), findings(editor.fresh(), file));
        }
      }),
      { seed: Number(process.env.SEED ?? 20261221), numRuns: Number(process.env.RUNS ?? 60) },
    );
  }
});
