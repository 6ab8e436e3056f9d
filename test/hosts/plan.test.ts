import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import Ajv from "ajv";
import { cases } from "../support/cases";
import { cli, folderWith, json, read, snapshot, tsconfig } from "../support/disk";
import { repository } from "../support/fixtures";
import { assertHas, assertLacks, dedent } from "../support/project";

const printer = dedent(`
  export interface Printer {
    print(): string;
    scan(): string;
    copy(): string;
    staple(): string;
    fold(): string;
  }
  export class Laser implements Printer {
    print() { return "page"; }
    scan() { return "image"; }
    copy() { return "twice"; }
    staple() { return "stapled"; }
    fold() { return "folded"; }
  }
  export class Receipt implements Printer {
    print() { return "slip"; }
    scan() { return "code"; }
    copy() { return "again"; }
    staple(): string { throw new Error("Stapling is not supported"); }
    fold() { return "creased"; }
  }
  export class Label implements Printer {
    print() { return "label"; }
    scan() { return "bars"; }
    copy() { return "more"; }
    staple() { return "pinned"; }
    fold(): string { throw new Error("Folding is not supported"); }
  }
  export const printers: Printer[] = [new Laser(), new Receipt(), new Label()];
  export const bound = printers.map((printer) => printer.staple());
  export const letter = new Laser().fold();
`);
const lamp = dedent(`
  export interface Lamp {
    light(): number;
    name(): string;
    dim(): number;
  }
  export class Led implements Lamp {
    light() { return 1; }
    name() { return "led"; }
    dim() { return 0.5; }
  }
  export class Neon implements Lamp {
    light() { return 2; }
    name() { return "neon"; }
    dim(): number { throw new Error("Dimming is not supported"); }
  }
`);
const untyped = 'import { Led } from "./lamp";\nconst loose: any = new Led();\nloose.dim();\n';
const project = (files = {}) =>
  folderWith({ "tsconfig.json": tsconfig(), "printer.ts": printer, "lamp.ts": lamp, ...files });

/** Stores a plan, and lets `change` edit it through a function that finds a member's step. */
function planned(folder, change = () => {}) {
  assert.equal(cli(folder, "plan", "--out", "plan.json").status, 0);
  const plan = JSON.parse(read(folder, "plan.json"));
  change((member) => plan.steps.find(({ action, members }) => action === "remove" && members.includes(member)), plan);
  return folderWith({ "plan.json": plan }, folder);
}
const apply = ["refactor", "migrate", "--plan", "plan.json"];

test("a plan lists the free steps, then the costs, then the obstacles with what to do", () => {
  const folder = project({ "loose.ts": untyped });
  const before = snapshot(folder);
  const { status, stdout } = cli(folder, "plan");
  assert.equal(status, 0);
  assert.match(
    stdout,
    /^Free steps[^]*Move fold to [^]*^Steps with a cost[^]*Move staple[^]*Adds 1 run-time check: printer\.ts:30:\d+[^]*^Obstacles\n.*Next: Give the value a type.*\n {4}loose\.ts:3:7[^]*--safe --write/m,
  );
  assert.deepEqual(snapshot(folder), before);
});

test("a stored plan fits its schema", () => {
  const plan = JSON.parse(read(planned(project({ "loose.ts": untyped })), "plan.json"));
  const fits = new Ajv().compile(JSON.parse(readFileSync(join(repository, "media/plan.schema.json"), "utf8")));
  assert.ok(fits(plan), JSON.stringify(fits.errors));
  assert.equal(fits({ ...plan, steps: [{ ...plan.steps[0], action: "melt" }] }), false);
});

test("a new plan does what --safe does", () => {
  const [stored, safe] = [planned(project()), project()];
  assert.equal(json(stored, ...apply, "--write").summary.stubsRemoved, 2);
  cli(safe, "refactor", "migrate", "--all", "--safe", "--write");
  for (const name of ["printer.ts", "lamp.ts"]) assert.equal(read(stored, name), read(safe, name));
  assertHas(read(safe, "printer.ts"), "@throws Not supported by Receipt.");
  assertLacks(read(safe, "printer.ts"), "Folding is not supported", "function as");
});

test("the user's names and switches are kept", () => {
  const folder = planned(project(), (step) => {
    Object.assign(step("staple"), { apply: true, name: "Stapler" });
    step("dim").apply = false;
  });
  assert.equal(json(folder, ...apply, "--write").summary.checksAdded, 1);
  assertHas(read(folder, "printer.ts"), "interface Stapler extends Printer", "asStapler(printer).staple()");
  assert.equal(read(folder, "lamp.ts"), lamp);
});

test("the contract's name can stay for the whole", () => {
  const folder = planned(project(), (step) => Object.assign(step("dim"), { name: "Dimmer", keeps: "whole" }));
  cli(folder, ...apply, "--write");
  assertHas(read(folder, "lamp.ts"), "interface Lamp extends Dimmer {}", "Neon implements LampCore");
});

cases(
  "a choice that cannot be kept is refused, and says why",
  {
    "a group that no guard can speak for": [
      (step) => [step("staple"), step("fold")].forEach((one) => Object.assign(one, { apply: true, name: "Finisher" })),
      /has '\w+' but not '\w+'/,
    ],
    "a name that is taken": [(step) => Object.assign(step("fold"), { name: "Laser" }), /'Laser' is taken/],
    "a member that is not there": [(step) => step("fold").members.push("melt"), /no member 'melt'/],
  },
  ([change, reason]) => {
    const folder = planned(project(), change);
    const { refused } = json(folder, ...apply, "--write");
    assert.match(refused.map((one) => one.reason).join("\n"), reason);
    assertHas(read(folder, "printer.ts"), "Folding is not supported", "Stapling is not supported");
    assertLacks(read(folder, "lamp.ts"), "Dimming is not supported");
  },
);

const asserting = `import { Neon } from "./lamp";
declare function it(name: string, run: () => void): void;
declare function throws(run: () => void): void;
it("cannot dim", () => {
  throws(() => new Neon().dim());
});
it("lights", () => void new Neon().light());
`;

cases(
  "a doubt holds a stub back until it is accepted",
  {
    "an any": [{ "loose.ts": untyped }, "loose.ts", "loose.dim();"],
    "a test of the stub, which goes with it": [{ "lamp.test.ts": asserting }, "lamp.test.ts", 'void;\nit("lights"'],
  },
  ([files, name, left]) => {
    const folder = planned(project(files), (step) => (step("dim").apply = true));
    cli(folder, ...apply, "--write");
    assertHas(read(folder, "lamp.ts"), "Dimming is not supported");
    planned(folder, (step) => {
      assert.deepEqual(
        step("dim").obstacles.map(({ canAccept }) => canAccept),
        [true],
      );
      Object.assign(step("dim"), { apply: true, accept: [step("dim").obstacles[0].id] });
    });
    assert.deepEqual(
      json(folder, ...apply, "--write").refused.filter(({ target }) => /lamp/.test(target)),
      [],
    );
    assertLacks(read(folder, "lamp.ts"), "not supported");
    assertHas(read(folder, name), left);
  },
);

test("a step whose cost has grown is left out, and the others are applied", () => {
  const folder = planned(project());
  folderWith(
    { "use.ts": 'import { printers } from "./printer";\nprinters[0]?.print();\nprinters[1].fold();\n' },
    folder,
  );
  const { refused, summary } = json(folder, ...apply, "--write");
  assert.match(refused.map(({ reason }) => reason).join(), /now needs 1 check, where the plan has 0/);
  assert.deepEqual([summary.stubsRemoved, summary.checksAdded], [1, 0]);
  assertHas(read(folder, "printer.ts"), "Folding is not supported");
});

cases(
  "a plan that cannot be read changes nothing",
  {
    "no JSON": ["{ steps", /damaged: it is not JSON/],
    null: ["null", /damaged/],
    "a newer format": [{ version: 2, steps: [] }, /format 2.*Update/],
    "a step that is none": [{ version: 1, steps: [null] }, /in step 1, "contract" must be/],
    "a switch that is text": [
      { version: 1, steps: [{ contract: "lamp.ts#Lamp", action: "remove", apply: "no", members: ["dim"] }] },
      /"apply" must be true or false/,
    ],
  },
  ([plan, message]) => {
    const folder = project({ "plan.json": plan });
    const before = snapshot(folder);
    const { status, stderr } = cli(folder, ...apply, "--write");
    assert.deepEqual([status, snapshot(folder)], [2, before]);
    assert.match(stderr, message);
  },
);

test("--out does not overwrite a file that is no plan", () => {
  const folder = project();
  assert.equal(cli(folder, "plan", "--out", "lamp.ts").status, 2);
  assert.equal(read(folder, "lamp.ts"), lamp);
});

function repositoryWith(files) {
  const folder = project(files);
  const git = (...args) => execFileSync("git", args, { cwd: folder, encoding: "utf8" });
  git("init", "--quiet");
  git("config", "user.name", "test");
  git("config", "user.email", "test@example.com");
  git("config", "commit.gpgsign", "false");
  git("add", ".");
  git("commit", "--quiet", "--message", "Start");
  return { folder: planned(folder), git };
}

test("--commit makes one commit for each contract, and wants a clean work tree", () => {
  const { folder, git } = repositoryWith({});
  folderWith({ "lamp.ts": `${lamp}// unsaved\n` }, folder);
  const dirty = cli(folder, ...apply, "--commit");
  assert.deepEqual([dirty.status, read(folder, "printer.ts")], [2, printer]);
  assert.match(dirty.stderr, /clean work tree, and lamp\.ts has changes/);
  git("checkout", "--quiet", "lamp.ts");
  assert.equal(cli(folder, ...apply, "--commit").status, 0);
  assert.match(
    git("log", "-2", "--format=%B", "--name-only"),
    /^Remove a throwing stub from Printer\n\n[^]*- Move fold[^]*Behaviour is unchanged\.\s+printer\.ts\nRemove a throwing stub from Lamp\n[^]*\nlamp\.ts\n$/,
  );
  assert.equal(git("status", "--porcelain"), "?? plan.json\n");
});

test("--verify runs for each contract, and a failure undoes only that one", () => {
  const verify = 'process.exit(require("node:fs").readFileSync("lamp.ts", "utf8").includes("not supported") ? 0 : 1);';
  const { folder, git } = repositoryWith({ "verify.cjs": verify });
  assert.equal(cli(folder, ...apply, "--commit", "--verify", "node verify.cjs").status, 1);
  assert.equal(read(folder, "lamp.ts"), lamp);
  assert.equal(git("log", "--format=%s"), "Remove a throwing stub from Printer\nStart\n");
});

test("plain migrate says first what it checks", () => {
  const { stdout, stderr } = cli(project(), "refactor", "migrate", "printer.ts#Printer");
  assert.match(stderr + stdout, /^2 stubs removed.* 1 run-time check added/);
});

test("--all starts only from the contracts under the current folder", () => {
  const folder = folderWith({ "tsconfig.json": tsconfig(), "office/printer.ts": printer, "home/lamp.ts": lamp });
  assert.deepEqual(json(join(folder, "home"), "refactor", "migrate", "--all").files, ["lamp.ts"]);
});

test("a subclass in another package brings no steps of its own into the plan", () => {
  const folder = folderWith({
    "pnpm-workspace.yaml": "",
    "core/package.json": { name: "core", private: true, main: "index.ts" },
    "core/tsconfig.json": tsconfig(),
    "core/index.ts": `export abstract class Task { abstract run(): void; undo(): void { throw new Error("Undo is not supported"); } }`,
    "app/package.json": { name: "app", private: true },
    "app/tsconfig.json": tsconfig(),
    "app/index.ts": `import { Task } from "core";
      export abstract class Job extends Task { retry(): void { throw new Error("Retrying is not supported"); } }`,
  });
  const contracts = json(join(folder, "core"), "plan").steps.map(({ contract }) => contract);
  assert.deepEqual([...new Set(contracts)], ["index.ts#Task"]);
});

test("a member that only the final checks turn down keeps no other member of its stored step", () => {
  const folder = planned(
    folderWith({
      "tsconfig.json": tsconfig(),
      "task.ts": `export abstract class Task {
          name(): string { throw new Error("Subclasses must override name"); }
          run(): string { throw new Error("Subclasses must override run"); }
        }
        export class Build extends Task { name() { return "build"; } run() { return "built"; } }
        export type Runs = Pick<Task, "run">;
        export class Later extends Task { name() { return "later"; } run() { return "soon"; } first = super["run"]; }`,
    }),
  );
  const { summary, refused } = json(folder, ...apply, "--write");
  assert.equal(summary.stubsRemoved, 1, JSON.stringify(refused));
  assertHas(read(folder, "task.ts"), "abstract name(): string;");
});
