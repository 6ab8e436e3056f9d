// Migrates TypeORM, and runs it before and after.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import ts from "typescript";
import { copyOfProject } from "../../scripts/corpus";
import { cliPath } from "../support/disk";

const folder = copyOfProject("typeorm");
after(() => rmSync(folder, { recursive: true }));
const run = (...args) => JSON.parse(execFileSync(process.execPath, args, { cwd: folder, encoding: "utf8" }));

function compileAndDrive(name) {
  const outDir = join(folder, name);
  const overrides = { noEmit: false, outDir, rootDir: join(folder, "src"), module: ts.ModuleKind.CommonJS };
  const { fileNames, options } = ts.getParsedCommandLineOfConfigFile(join(folder, "tsconfig.json"), overrides, ts.sys);
  const program = ts.createProgram(fileNames, options);
  const errors = ts.getPreEmitDiagnostics(program).map(({ code, file }) => `TS${code} in ${file?.fileName}`);
  program.emit();
  return { errors, events: run(join(__dirname, "drive-typeorm.cjs"), outDir) };
}

test("TypeORM sends the same statements, and gives the same rows and errors, once its stubs are gone", () => {
  const before = compileAndDrive("before");
  const failed = before.events.filter(({ error }) => error).map(({ step, error }) => `${step}: ${error}`);
  assert.deepEqual(failed, [
    "broken constraint: QueryFailedError",
    "rollback: RangeError",
    "unsupported stream: TypeORMError",
    "unsupported query: TypeORMError",
  ]);
  assert.ok(before.events.filter(({ statement }) => statement).length > 50);

  const { summary } = run(cliPath, "refactor", "migrate", "--all", "--write", "--format", "json");
  assert.ok(summary.stubsRemoved >= 4 * summary.stubsLeft, JSON.stringify(summary));

  const migrated = compileAndDrive("after");
  assert.deepEqual(migrated.errors, before.errors);
  // An error may have other words only where the summary says so.
  const reworded = {
    "unsupported stream": "AbstractSqliteQueryRunner.stream",
    "unsupported query": "MongoQueryRunner.query",
  };
  const comparable = (event) =>
    summary.errorsChanged.includes(reworded[event.step]) ? { ...event, message: "" } : event;
  assert.deepEqual(migrated.events.map(comparable), before.events.map(comparable));
});
