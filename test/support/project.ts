// Projects in memory, on the real compiler. `‸` in a source marks a cursor.
import assert from "node:assert/strict";
import { posix } from "node:path";
import { compileFunction, createContext, runInContext } from "node:vm";
import ts from "typescript";
import {
  explain,
  findingsIn,
  Model,
  nodeAt,
  nodesNamed,
  placesIn,
  readOptions,
  refactor,
  refactoringWithId,
  ruleIds,
} from "../../src/engine";
import { assertFixesWork } from "./fixes";

const root = "/project";
const libFolder = posix.dirname(ts.getDefaultLibFilePath({}).replaceAll("\\", "/"));
const libs = new Map();
const defaults = {
  strict: true,
  target: "es2022",
  module: "esnext",
  moduleResolution: "bundler",
  lib: ["es2022"],
  types: [],
  skipLibCheck: true,
};
export const globals = {
  "globals.d.ts": `declare const console: Record<"log" | "warn" | "error", (...values: any[]) => void>;
    declare const process: { argv: string[] };
    declare function setTimeout(run: () => void, ms?: number): number;`,
};

/** Takes the common indentation off a template literal. */
export function dedent(text) {
  if (!text.startsWith("\n")) return text;
  const indent = /^\n+( *)/.exec(text)[1];
  return `${text
    .slice(1)
    .replaceAll(new RegExp(`^${indent}`, "gm"), "")
    .trimEnd()}\n`;
}

function normalize(sources) {
  const entries = Object.entries(typeof sources === "string" ? { "main.ts": sources } : sources);
  return Object.fromEntries(entries.map(([name, text]) => [name, dedent(text)]));
}

export function load(sources, { compilerOptions = {}, ...written } = {}) {
  const marked = normalize(sources);
  const texts = Object.fromEntries(Object.entries(marked).map(([name, text]) => [name, text.replace("‸", "")]));
  const disk = new Map(Object.entries({ ...globals, ...texts }).map(([name, text]) => [`${root}/${name}`, text]));
  const { options, errors } = ts.convertCompilerOptionsFromJson({ ...defaults, ...compilerOptions }, root);
  assert.deepEqual(errors, []);
  const host = {
    ...ts.createCompilerHost(options),
    getCurrentDirectory: () => root,
    fileExists: (path) => disk.has(path),
    readFile: (path) => disk.get(path),
    directoryExists: (path) => [...disk.keys()].some((name) => name.startsWith(`${path.replace(/\/$/, "")}/`)),
    realpath: (path) => path,
    getSourceFile(path, settings) {
      if (!path.startsWith(libFolder))
        return disk.has(path) ? ts.createSourceFile(path, disk.get(path), settings) : undefined;
      if (!libs.has(path)) libs.set(path, ts.createSourceFile(path, ts.sys.readFile(path), settings));
      return libs.get(path);
    },
  };
  const rootNames = [...disk.keys()].filter((path) => /\.[cm]?[jt]sx?$/.test(path) && !path.includes("node_modules"));
  const program = ts.createProgram({ rootNames, options: { ...options, pathsBasePath: root }, host });
  const surroundings = () => ({
    files: [...disk].flatMap(([fileName, text]) => (/node_modules|\.json$/.test(fileName) ? [] : [{ fileName, text }])),
    packages: [],
  });
  const model = new Model(program, { root, surroundings, options: readOptions(written, ruleIds).options });

  /** The node of `Name`, of `file#Name`, or at the cursor. */
  const nodeOf = (target) => {
    const [cursorFile] = Object.entries(marked).find(([, text]) => text.includes("‸")) ?? [];
    if (!target) return nodeAt(program.getSourceFile(`${root}/${cursorFile}`), marked[cursorFile].indexOf("‸"));
    const [name, file] = target.split("#").reverse();
    const [node] = model.files
      .filter(({ fileName }) => !file || fileName === `${root}/${file}`)
      .flatMap((source) => nodesNamed(source, name));
    return node ?? assert.fail(`nothing is named ${target}`);
  };
  return { model, host, program, texts, nodeOf };
}

export function errorsOf(sources, settings) {
  return errorsIn(load(sources, settings));
}

export function errorsIn({ program, model }) {
  const all = model.files.flatMap((file) => [
    ...program.getSyntacticDiagnostics(file),
    ...program.getSemanticDiagnostics(file),
  ]);
  return all.map(
    ({ code, file, messageText }) => `${file.fileName} TS${code} ${ts.flattenDiagnosticMessageText(messageText, " ")}`,
  );
}

export function emitOf(sources, settings) {
  return scriptsOf(load(sources, settings));
}

export function scriptsOf({ program }) {
  const output = {};
  program.emit(undefined, (name, text) => (output[name] = text));
  return output;
}

/** Runs main.ts and the promises that it starts, and returns what it logged and threw. */
export function outputOf(sources, settings = {}) {
  const scripts = emitOf(sources, {
    compilerOptions: {
      ...settings.compilerOptions,
      module: "commonjs",
      moduleResolution: "bundler",
      verbatimModuleSyntax: false,
    },
  });
  return outputOfScripts(scripts);
}

/** The same for compiled CommonJS. `vi.mock` replaces a module, as a test runner would. */
export function outputOfScripts(scripts) {
  const lines = [];
  const modules = new Map();
  const log = (...values) => lines.push(values.join(" "));
  const run = (path) => {
    const name = [path, `${path}.js`, `${path}/index.js`].find((candidate) => candidate in scripts);
    if (!modules.has(name)) {
      modules.set(name, {});
      const require = (specifier) => run(posix.join(posix.dirname(name), specifier));
      compileFunction(scripts[name], ["exports", "require"], { parsingContext: context })(modules.get(name), require);
    }
    return modules.get(name);
  };
  const main = () => {
    try {
      run(`${root}/main.js`);
    } catch (error) {
      lines.push(`threw ${error.message}`);
    }
  };
  // The context has a queue of its own, so its promises settle before this returns.
  const vi = { mock: (specifier, make) => modules.set(`${posix.join(root, specifier)}.js`, make()) };
  const context = createContext({ console: { log, warn: log }, vi, main }, { microtaskMode: "afterEvaluate" });
  runInContext("main()", context);
  return lines;
}

export function findings(sources, settings) {
  const { model } = load(sources, settings);
  return model.files.flatMap((file) => findingsIn(model, file));
}

/** The symbols that a rule reports, in a project that must compile. Each of its warnings must have a fix that works. */
export function reported(rule, sources, settings) {
  const project = load(sources, settings);
  assert.deepEqual(errorsIn(project), [], "the fixture must compile");
  const found = project.model.files
    .flatMap((file) => findingsIn(project.model, file))
    .filter((one) => one.rule.id === rule);
  assertFixesWork(
    project,
    settings,
    found.filter(({ severity }) => severity === "warning"),
  );
  return found.map(({ symbol }) => symbol);
}

export function explained(sources, target, settings) {
  const { model, nodeOf } = load(sources, settings);
  return explain(model, nodeOf(target));
}

/** Capabilities as `Name(flag): a b`. */
export function capabilities(sources, target, settings) {
  return explained(sources, target, settings).capabilities.map(
    ({ name, flag, members }) => `${name}${flag ? `(${flag})` : ""}: ${members.join(" ")}`,
  );
}

export function attempt(id, sources, target, settings) {
  const project = load(sources, settings);
  const refactoring = refactoringWithId(id);
  const places =
    target === "--all"
      ? placesIn(project.model, refactoring, project.model.files)
      : refactoring.at(project.model, project.nodeOf(target), true);
  const outcome = refactor(project, refactoring, places, settings?.choices);
  const edited = Object.fromEntries(
    outcome.files.map(({ fileName, after }) => [fileName.slice(root.length + 1), after]),
  );
  return { ...outcome, before: project.texts, after: { ...project.texts, ...edited } };
}

const keepsJavaScript = ["split-interface", "intersection-parameter"];

/** Applies a refactoring, and holds the result to the promise with checks of its own. Returns the files after it. */
export function refactored(id, sources, target, settings) {
  const { before, after, files, refused } = attempt(id, sources, target, settings);
  assert.deepEqual(errorsOf(before, settings), [], "the fixture must compile");
  assert.ok(files.length > 0, `refused: ${refused[0]?.reason}`);
  assert.deepEqual(errorsOf(after, settings), []);
  if (keepsJavaScript.includes(id)) assert.deepEqual(emitOf(after, settings), emitOf(before, settings));
  else if ("main.ts" in before && !settings?.compilerOptions?.paths)
    assert.deepEqual(outputOf(after, settings), outputOf(before, settings));
  const comments = (texts) =>
    Object.values(texts)
      .flatMap((text) => text.match(/\/\/.*|\/\*[^]*?\*\//g) ?? [])
      .filter((comment) => !/^[/*\s]*@\w+[/*\s]*$/.test(comment)) // a new type repeats its contract's release tag
      .sort();
  if (!["remove-stubs", "migrate", "document-support"].includes(id))
    assert.deepEqual(comments(after), comments(before));
  return typeof sources === "string" ? after["main.ts"] : after;
}

export function refusal(id, sources, target, settings) {
  const { before, files, refused } = attempt(id, sources, target, settings);
  assert.deepEqual(errorsOf(before, settings), [], "the fixture must compile");
  assert.deepEqual(
    files.map(({ after }) => after),
    [],
  );
  assert.equal(refused[0].rejected, false, `only the final type check stopped it: ${refused[0].reason}`);
  return refused[0].reason;
}

export function assertHas(text, ...parts) {
  for (const part of parts) assert.ok(text.includes(part), `expected\n${part}\nin\n${text}`);
}

export function assertLacks(text, ...parts) {
  for (const part of parts) assert.ok(!text.includes(part), `did not expect\n${part}\nin\n${text}`);
}
