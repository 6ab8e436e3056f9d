// Small programs that are edited, and then compiled and run again. Those that need only sources stay in memory.
import assert from "node:assert/strict";
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { cases } from "./cases";
import { cli, folderWith, node, snapshot, tsconfig } from "./disk";
import { attempt, dedent, errorsOf, globals, outputOf } from "./project";

/**
 * Each entry has `files` and the command lines to `run`, and may have compiler `options` and the tsconfigs to `check`.
 * It expects a number of `stubs` to be left, and an edit unless `unchanged` is set. `has` and `lacks` are patterns for
 * the sources afterwards, and `says` and `omits` for the steps, findings, refusals and notes.
 */
export function scenarios(prefix, table) {
  cases(prefix, table, (scenario) => {
    const { before, after, answer, stubs, unchanged } = resultOf(scenario);
    const left = [...before.errors];
    const isOld = (error) => left.includes(error) && left.splice(left.indexOf(error), 1);
    assert.deepEqual(
      after.errors.filter((error) => !isOld(error)),
      [],
      after.text,
    );
    assert.deepEqual(after.output, before.output, after.text);
    assert.ok(castsIn(after.text) <= castsIn(before.text), after.text);
    assert.deepEqual({ stubs, unchanged }, { stubs: scenario.stubs, unchanged: scenario.unchanged ?? false }, answer);
    for (const pattern of scenario.has ?? []) assert.match(after.text, pattern);
    for (const pattern of scenario.lacks ?? []) assert.doesNotMatch(after.text, pattern);
    for (const pattern of scenario.says ?? []) assert.match(answer, pattern);
    for (const pattern of scenario.omits ?? []) assert.doesNotMatch(answer, pattern);
  });
}

export function resultOf({ files: indented, ...scenario }) {
  const files = Object.fromEntries(Object.entries(indented).map(([name, text]) => [name, dedent(text)]));
  const { before, after, answer } = (scenario.onDisk ? onDisk : inMemory)(files, scenario);
  return { before, after, answer, stubs: stubsIn(after.sources), unchanged: before.text === after.text };
}

function inMemory(files, { run, options }) {
  const settings = { compilerOptions: options };
  const observe = (sources) => ({
    sources,
    text: Object.values(sources).join("\n"),
    errors: errorsOf(sources, settings).map((error) => error.split(" ", 2).join(" ")),
    output: "main.ts" in sources ? outputOf(sources, settings) : [],
  });
  const answers = [];
  const edited = run.reduce((sources, command) => {
    const [id, target] = command.split(" ");
    const { after, refused, notes } = attempt(id, sources, target, settings);
    answers.push(answerOf({ refused, notes }));
    return after;
  }, files);
  return { before: observe(files), after: observe(edited), answer: answers.join("\n") };
}

function onDisk(files, { run, options, check = ["tsconfig.json"] }) {
  const usual = {
    "tsconfig.json": tsconfig(
      { target: "es2022", module: "nodenext", rootDir: "src", outDir: "out", ...options },
      { include: ["src"] },
    ),
    "src/globals.d.ts": globals["globals.d.ts"],
  };
  const hasConfig = Object.keys(files).some((name) => /^(\w+\/)?tsconfig\.json$/.test(name));
  const folder = folderWith({ "package.json": {}, ...(hasConfig ? {} : usual), ...files });
  const observe = () => {
    const errors = check.flatMap((name) => compile(join(folder, name)));
    const { stdout, status } = existsSync(join(folder, "out/main.js")) ? node(folder, "out/main.js") : {};
    rmSync(join(folder, "out"), { recursive: true, force: true });
    const isSource = ([name]) => /(?<!\.d)\.tsx?$/.test(name) && !name.includes("node_modules");
    const sources = Object.fromEntries(Object.entries(snapshot(folder)).filter(isSource));
    return { sources, text: Object.values(sources).join("\n"), errors, output: [stdout, status] };
  };
  const before = observe();
  const answers = run.map((command) => {
    const { status, stdout, stderr } = cli(folder, ...command.split(" "), "--format", "json");
    assert.ok(status === 0 || status === 1, stderr);
    return answerOf(JSON.parse(stdout)) + stderr;
  });
  return { before, after: observe(), answer: answers.join("\n") };
}

function compile(configPath) {
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: () => assert.fail(`cannot read ${configPath}`) };
  const { fileNames, options } = ts.getParsedCommandLineOfConfigFile(
    configPath,
    { noCheck: false, skipLibCheck: true },
    host,
  );
  const program = ts.createProgram(fileNames, options);
  program.emit();
  return ts.getPreEmitDiagnostics(program).map(({ file, code }) => `${file?.fileName} TS${code}`);
}

function answerOf({ steps = [], findings = [], refused = [], notes = [] }) {
  return [
    ...steps.map(
      ({ action, apply, contract, members, checks, breaks, obstacles }) =>
        `step ${action} ${apply ? "on" : "off"} ${contract} = ${members.join(" ")}; checks ${checks.length}; breaks ${breaks.join(" ") || "nothing"}; obstacles ${obstacles.length}`,
    ),
    ...findings.map(({ severity, rule, symbol, message }) => `${severity} ${rule} ${symbol} ${message}`),
    ...refused.map(
      ({ rejected, target, reason }) => `${rejected ? "rejected" : "refused"} ${target.name ?? target} ${reason}`,
    ),
    ...notes.map((note) => `note ${note}`),
    "",
  ].join("\n");
}

/** A guard looks at its value as a `Partial` of the capability, which claims nothing. */
export function castsIn(code) {
  return code.match(/ as (?!const|Partial<)|\w!\.|\bany\b|@ts-/g)?.length ?? 0;
}

/** The members whose body is one `throw`, counted without the engine. */
function stubsIn(sources) {
  let count = 0;
  const visit = (at) => {
    const fn = ts.isPropertyAssignment(at) || ts.isPropertyDeclaration(at) ? at.initializer : at;
    const statements = (ts.isClassElement(at) || ts.isObjectLiteralElement(at)) && fn?.body?.statements;
    if (statements?.length === 1 && ts.isThrowStatement(statements[0])) count++;
    ts.forEachChild(at, visit);
  };
  for (const [name, text] of Object.entries(sources)) visit(ts.createSourceFile(name, text, ts.ScriptTarget.Latest));
  return count;
}
