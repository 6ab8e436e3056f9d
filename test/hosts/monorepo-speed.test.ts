// What makes a monorepo quick may change no result.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { test } from "node:test";
import fc from "fast-check";
import { cliPath, folderWith, json, tsconfig } from "../support/disk";

const core = `export interface Store { get(key: string): string; put(key: string): void }
export class Disk implements Store { get(key: string) { return key; } put(key: string) { this.get(key); } }
export class Cdn implements Store { get(key: string) { return key; } put(): void { throw new Error("Not supported"); } }
export function open(): Store { return Date.now() > 0 ? new Disk() : new Cdn(); }
export const holder = { current: open() };
export { open as connect };
export const isStore = (value: object): value is Store => "get" in value;
export function slug(text: string): string { return text.trim(); }
export default open();
`;
const sink = "export declare function drain(target: { put(key: string): void }): void;";

/** Dependents, most of which never spell the member. */
const dependents = {
  "uses something else": 'import { slug } from "core"; export const a = slug("a");',
  "imports a dependency whole":
    'import * as dep from "sink"; import { slug } from "core"; export const a = [dep, slug];',
  "calls the member": 'import { open } from "core"; open().put("a");',
  "hands a value to a dependency": 'import { open } from "core"; import { drain } from "sink"; drain(open());',
  "does so under another name": 'import { connect } from "core"; import { drain } from "sink"; drain(connect());',
  "does so through an object": 'import { holder } from "core"; import { drain } from "sink"; drain(holder.current);',
  "does so with the default export": 'import it from "core"; import { drain } from "sink"; drain(it);',
  "does so through a namespace":
    'import * as all from "core"; import { drain } from "sink"; type O = Extract<(typeof all)[keyof typeof all], { get: unknown }>; declare const o: O; drain(o);',
  "narrows by the contract":
    'import { isStore } from "core"; declare const x: { get(key: string): string }; if (!isStore(x)) x.get("a");',
};

function monorepo(texts, more = {}) {
  const apps = texts.flatMap((text, index) => [
    [`app${index}/package.json`, { name: `app${index}`, private: true, dependencies: { core: "*", sink: "1" } }],
    [`app${index}/tsconfig.json`, tsconfig()],
    [`app${index}/index.ts`, text],
  ]);
  return folderWith({
    "pnpm-workspace.yaml": "",
    "node_modules/sink/index.d.ts": sink,
    "core/package.json": { name: "core", private: true, main: "index.ts" },
    "core/tsconfig.json": tsconfig(),
    "core/index.ts": core,
    ...Object.fromEntries(apps),
    ...more,
  });
}

test("a migration gives the same result whichever dependents it has left unloaded", () => {
  const outcome = (texts) => {
    const { summary, files, refused } = json(join(monorepo(texts), "core"), "refactor", "migrate", "index.ts#Store");
    return [summary, files, refused.map(({ reason }) => reason)];
  };
  const some = fc.uniqueArray(fc.constantFrom(...Object.values(dependents)), { minLength: 1, maxLength: 2 });
  fc.assert(
    fc.property(some, (texts) => {
      // A comment that spells the contract has a package loaded, and changes nothing else.
      assert.deepEqual(outcome(texts), outcome(texts.map((text) => `${text} // Store`)));
    }),
    {
      seed: Number(process.env.SEED ?? 1),
      numRuns: Number(process.env.RUNS ?? 12),
      examples: Object.values(dependents).map((text) => [[text]]),
    },
  );
});

test("a dependent that never spells the member can stop a migration", () => {
  const folder = monorepo([dependents["narrows by the contract"]]);
  const { summary, refused } = json(join(folder, "core"), "refactor", "migrate", "--all");
  assert.equal(summary.stubsRemoved, 0);
  assert.match(refused[0].reason, /would not compile.*app0/);
});

test("a dependent that uses nothing at stake is not read", () => {
  const tooDeep = `${"[".repeat(600)}${"]".repeat(600)};`;
  const notes = (text) => run(join(monorepo([text + tooDeep]), "core"), ["refactor", "migrate", "--all"]).stderr;
  assert.doesNotMatch(notes(dependents["imports a dependency whole"]), /Skipped/);
  assert.match(notes(dependents["calls the member"]), /Skipped/);
});

test("a base config checks only the files that no nearer project lists", () => {
  const tooDeep = `${"[".repeat(600)}${"]".repeat(600)};`;
  const migrated = (base, more) => {
    const files = { "tsconfig.json": base, "app0/tsconfig.json": { extends: "../tsconfig.json" }, ...more };
    const folder = monorepo([dependents["uses something else"] + tooDeep], files);
    return run(join(folder, "core"), ["refactor", "migrate", "--all"]).stderr;
  };
  const base = tsconfig({ paths: { core: ["./core/index.ts"] } });
  assert.doesNotMatch(migrated(base), /Skipped/);
  assert.match(migrated({ ...base, include: ["."] }), /Skipped/);
  const tool = { "tools/check.ts": dependents["narrows by the contract"], "app0/index.ts": "export {};" };
  assert.match(migrated(base, tool), /would not compile.*tools\/check\.ts/);
});

function run(cwd, args, { env, node = [] } = {}) {
  return spawnSync(process.execPath, [...node, cliPath, ...args], {
    cwd,
    encoding: "utf8",
    env: { ...process.env, ...env },
  });
}

test("a scan prints the same on one thread and on several", () => {
  const filler = (name) => Array.from({ length: 70 }, (_, n) => [`${name}/part${n}.ts`, `export const a = ${n};`]);
  const projects = ["a", "b", "c", "d"].flatMap((name) => [
    [`${name}/tsconfig.json`, tsconfig()],
    [`${name}/index.ts`, `import { x } from "missing-${name}";\n${core}new Cdn().put();`],
    ...filler(name),
  ]);
  const folder = folderWith({ ...Object.fromEntries(projects), "stray.ts": "export {};" });
  const withCores = (count) => {
    const hook = `import os from "node:os"; os.availableParallelism = () => ${count}; os.freemem = () => 2 ** 40;`;
    const { status, stdout, stderr } = run(folder, ["scan", "--format", "html"], {
      node: ["--import", `data:text/javascript,${encodeURIComponent(hook)}`],
    });
    return { status, stdout, stderr };
  };
  const alone = withCores(1);
  assert.match(alone.stdout, /d\/index\.ts/);
  assert.match(alone.stderr, /missing-a/);
  assert.deepEqual(withCores(2), alone);
});

test("a project over another's sources is scanned again only where it adds to them", () => {
  const [contract, disk, cdn] = core.split("\n");
  const findingsWith = (name, text) =>
    json(
      folderWith({
        "tsconfig.json": tsconfig({}, { include: ["src"] }),
        "src/store.ts": `${contract}\n${cdn}`,
        "src/a.ts": "export {};",
        "src/b.ts": "export {};",
        "more/tsconfig.json": tsconfig(),
        [`more/${name}`]: `import type { Store } from "../src/store";\n${text}`,
      }),
      "scan",
    ).findings.map(({ rule, message }) => `${rule}: ${message}`);
  assert.match(findingsWith("disk.ts", disk).join("\n"), /1 of 2 implementers/);
  assert.deepEqual(findingsWith("disk.test.ts", disk), findingsWith("none.test.ts", ""));
});

test("a long run tells a log what it is at", () => {
  const folder = join(monorepo([]), "core");
  const { stderr } = run(folder, ["refactor", "migrate", "--all"], { env: { TS_CAPABILITIES_PROGRESS_SECONDS: "0" } });
  assert.match(stderr, /^\[\d+ s\] Writing and checking 1 step for Store$/m);
});
