// Migrates TypeORM, and runs it and an application that uses it before and after.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";
import ts from "typescript";
import { copyOfProject } from "../../scripts/corpus";
import { cliPath, folderWith, read } from "../support/disk";
import { user } from "./typeorm-user";

const folder = copyOfProject("typeorm");
after(() => rmSync(folder, { recursive: true }));
const manifest = { name: "typeorm", version: "1.0.0", main: "index.js", types: "index.d.ts" };
const run = (cwd, ...args) =>
  JSON.parse(execFileSync(process.execPath, args, { cwd, encoding: "utf8", maxBuffer: 1 << 28 }));
const refactorAll = (cwd, id) => run(cwd, cliPath, "refactor", id, "--all", "--write", "--format", "json");

function compile(project, overrides) {
  const { fileNames, options } = ts.getParsedCommandLineOfConfigFile(join(project, "tsconfig.json"), overrides, ts.sys);
  const program = ts.createProgram(fileNames, options);
  const errors = ts
    .getPreEmitDiagnostics(program)
    .map(({ code, file }) => `TS${code} in ${file?.fileName.slice(project.length + 1)}`);
  program.emit();
  return errors;
}

/** Builds the package as it would be published, declarations and all. */
function build() {
  const outDir = folderWith({ "package.json": manifest });
  symlinkSync(join(folder, "node_modules"), join(outDir, "node_modules"), "junction");
  const output = { noEmit: false, outDir, rootDir: join(folder, "src"), declaration: true, stripInternal: true };
  const errors = compile(folder, { ...output, module: ts.ModuleKind.CommonJS });
  return { outDir, errors, events: run(outDir, join(__dirname, "drive-typeorm.cjs"), outDir) };
}

let original, summary, migrated;
before(() => {
  folderWith({ "package.json": manifest }, folder);
  original = build();
  ({ summary } = refactorAll(folder, "migrate"));
  migrated = build();
});

test("TypeORM loses most of its stubs", () => {
  const count = summary.stubsRemoved + summary.stubsLeft;
  assert.ok(count > 100 && summary.stubsRemoved >= 0.7 * count, `${summary.stubsRemoved} of ${count} stubs went`);
});

test("it sends the same statements, and gives the same rows and errors", () => {
  const failed = original.events.filter(({ error }) => error).map(({ step, error }) => `${step}: ${error}`);
  assert.deepEqual(failed, [
    "broken constraint: QueryFailedError",
    "rollback: RangeError",
    "unsupported stream: TypeORMError",
    "unsupported query: TypeORMError",
  ]);
  assert.ok(original.events.filter(({ statement }) => statement).length > 50);

  assert.deepEqual(migrated.errors, original.errors);
  // An error may have other words only where the summary says so.
  const reworded = {
    "unsupported stream": "AbstractSqliteQueryRunner.stream",
    "unsupported query": "MongoQueryRunner.query",
  };
  const comparable = (event) =>
    summary.errorsChanged.includes(reworded[event.step]) ? { ...event, message: "" } : event;
  assert.deepEqual(migrated.events.map(comparable), original.events.map(comparable));
});

test("a user's migrations stop compiling, and after use-capability compile and send the same SQL", (context) => {
  const app = folderWith(user);
  const install = ({ outDir }) => {
    rmSync(join(app, "node_modules/typeorm"), { recursive: true, force: true });
    cpSync(outDir, join(app, "node_modules/typeorm"), { recursive: true });
  };
  install(original);
  symlinkSync(join(folder, "node_modules/@types"), join(app, "node_modules/@types"), "junction");
  assert.deepEqual(compile(app), []);
  const statements = run(app, "out/main.js");
  assert.ok(statements.length > 50);

  install(migrated);
  const errors = compile(app);
  const sources = Object.keys(user).filter((name) => name.startsWith("src/migrations/"));
  const broken = sources.filter((name) => errors.some((error) => error.endsWith(name)));
  assert.deepEqual(broken, sources);

  const { refused, files } = refactorAll(app, "use-capability");
  assert.deepEqual([refused, files], [[], sources.toSorted()]);
  assert.deepEqual(compile(app), []);
  assert.deepEqual(run(app, "out/main.js"), statements);
  for (const name of sources) assert.doesNotMatch(read(app, name), /\bas [A-Za-z]+[;,).]|\bany\b|@ts-/);
  context.diagnostic(
    `${errors.length} errors in ${broken.length} files fixed; ${statements.length} statements the same`,
  );
});
