// Edits that would compile and change what runs. Each program is run before and after, whether it was edited or not.
import assert from "node:assert/strict";
import { test } from "node:test";
import { cases } from "../../support/cases";
import { migrated, vaults, withVaults } from "../../support/migrated";
import { assertHas, assertLacks, attempt, outputOf } from "../../support/project";

const decorators = { experimentalDecorators: true, emitDecoratorMetadata: true };
const tryTo = (code) => `try { ${code} } catch (error) { console.log(String(error)); }`;

cases(
  "a stub stays",
  {
    "over a mixin": [
      `function Tagged<B extends new (...args: any[]) => object>(Base: B) { return class extends Base { tag = 1; }; }
      class Sealed extends Tagged(Steel) { lock(): void { throw new Error("not supported"); } }
      ${tryTo("new Sealed().lock();")}`,
      /Sealed\.lock hides Steel\.lock/,
    ],
    "over a spread": [
      `const open: Vault = { canLock: true, open: () => "", lock: () => console.log("locked") };
      const sealed = (inner: Vault): Vault => ({ ...inner, lock() { throw new Error("not supported"); } });
      ${tryTo("sealed(open).lock(1);")}`,
      /hides whatever 'inner' has/,
    ],
    "over Object.prototype": [
      `interface Shown { id(): number; toString(): string }
      class Blob implements Shown { id() { return 1; } toString(): string { throw new Error("not supported"); } }
      ${tryTo("console.log(`${new Blob()}`);")}`,
      /every object has/,
    ],
    "with a standard decorator": [
      `const listed = (_: unknown, { name }: ClassMethodDecoratorContext) => { console.log(String(name)); };
      class Glass implements Vault { canLock = false; open() { return "glass"; } @listed lock(): void { throw new Error("not supported"); } }`,
      /decorator @listed/,
    ],
    "that is wrapped by its name": [
      `function trace(kind: { prototype: any }, names: string[]) { for (const name of names) console.log(kind.prototype[name].name); }
      trace(Paper, ["open", "lock"]);`,
      /named by a string/,
    ],
    "that is spied on": [
      `function spy(target: object, name: string) { console.log(typeof Reflect.get(target, name)); }
      spy(Paper.prototype, "lock");`,
      /named by a string/,
    ],
  },
  ([code, reason]) => assert.match(migrated(vaults + code, { id: "remove-stubs" }).reasons.join("\n"), reason),
);

const container = `const makers = new Map<string, new () => unknown>([["paper", Paper]]);
function resolve<T>(token: string): T { return new (makers.get(token) ?? Steel)() as T; }\n`;

cases(
  "a stub goes, and its error stays",
  {
    "where a container makes the class": `${container}${tryTo('resolve<Vault>("paper").lock(1);')}`,
    "beside a fake that is a proxy": `function fake<T>(): T { return new Proxy({}, { get: () => () => console.log("fake") }) as T; }
      const all: Vault[] = [fake<Vault>(), new Paper()];
      for (const one of all) ${tryTo("one.lock(1);")}`,
    "through a getter that counts": `let reads = 0;
      const pool = { get next(): Vault { return reads++ % 2 ? new Paper() : new Steel(); } };
      for (const turn of [1, 2]) ${tryTo("pool.next.lock(turn);")}`,
  },
  (code) => assert.equal(migrated(vaults + code).summary.stubsRemoved, 1),
);

test("a stub of a module that is loaded by a computed name still fails as it did", () => {
  const sources = {
    "vault.ts":
      "export interface Vault { open(): string; lock(): void }\nexport const steel: Vault = { open: () => '', lock: () => console.log(1) };",
    "paper.ts": `import type { Vault } from "./vault";\nexport const vault: Vault = { open: () => "p", lock() { throw new Error("not supported"); } };`,
    "main.ts": `import type { Vault } from "./vault";
      const load = async (name: string): Promise<Vault> => (await import("./" + name)).vault;
      load("paper").then((vault) => vault.lock()).catch((error) => console.log(String(error)));`,
  };
  assertHas(migrated(sources).text, "asLockableVault(vault).lock()");
});

test("a member that does nothing stays where a container hides who calls it", () => {
  const types = vaults
    .replace("  lock(code: number): void;", "$&\n  relock(): void;")
    .replace('return "steel"; }', '$& relock() { console.log("again"); }')
    .replace('return "paper"; }', "$& relock() {}");
  assertHas(migrated(`${types}${container}resolve<Vault>("paper").relock(); console.log("done");`).text, "relock() {}");
});

test("an error class that registers itself outlives its stub", () => {
  const types = `class Refused extends Error { static { console.log("registered"); } }\n${vaults.replace("RangeError", "Refused")}`;
  assertHas(migrated(types).text, "class Refused");
});

const injected = (paperLocks) => `
  Object.assign(Reflect, { metadata: (_: string, types: Function[]) => () => { console.log(types.map((type) => type.name)); } });
  const Service = (): ClassDecorator => () => {};
  abstract class Vault { abstract open(): string; abstract lock(): void; }
  class Steel extends Vault { open() { return "steel"; } lock() { console.log("locked"); } }
  class Paper extends Vault { open() { return "paper"; } ${paperLocks} }
  @Service()
  class Bank { constructor(private readonly vault: Vault) {} close() { this.vault.lock(); } }
  new Bank(new Steel()).close();`;

cases(
  "an injected parameter keeps its class",
  {
    "remove-stubs": ['lock(): void { throw new Error("not supported"); }', "Paper"],
    "move-to-optional-capability": ["", "Paper"],
    "implement-capabilities": ["", "Paper"],
  },
  ([member, target], id) => {
    for (const compilerOptions of [decorators, { experimentalDecorators: true }]) {
      const { before, after, files } = attempt(id, injected(member), target, { compilerOptions });
      assert.equal(files.length, 1);
      assertHas(after["main.ts"], "private readonly vault: Vault)");
      assert.deepEqual(outputOf(after, { compilerOptions }), outputOf(before, { compilerOptions }));
    }
  },
);

test("a template keeps the member that it calls", () => {
  const sources = {
    "bank.html": `<button (click)="vault.lock(1)">Close</button>`,
    "main.ts": `${vaults}const View = (_: { templateUrl: string }) => (..._all: unknown[]) => {};
      @View({ templateUrl: "./bank.html" })
      export class Bank { constructor(public vault: Vault) {} }
      console.log(new Bank(new Paper()).vault.open());`,
  };
  assert.match(migrated(sources).reasons.join(), /template bank\.html uses 'lock'/);
});

test("a field that a template reads keeps its type", () => {
  const source = `${vaults}const View = (_: { template: string }) => (..._all: unknown[]) => {};
    @View({ template: "{{ vault.open() }}" })
    export class Bank { vault: Vault = new Steel(); close() { if (this.vault.canLock) this.vault.lock(1); } }
    new Bank().close();`;
  assert.match(migrated(source, { id: "narrow-check" }).reasons.join(), /template uses 'vault'/);
});

const named = `interface Named { parts(): string[]; first(): string }
class Short implements Named { parts() { return ["a"]; } first(): string { return this.parts()[0]; } }
class Long implements Named { parts() { return ["b", "c"]; } first(): string { return this.parts()[0]; } }
const show = (named: Named) => console.log(named.first());
show(new Short());\n`;
const hooked = `interface Hooked { start(): void; onStop(): void }
class Cache implements Hooked { start() { console.log("start"); } onStop() {} }
new Cache().start();\n`;
const task = `interface Task { run(): string }\nconst quick: Task = { run: () => "quick" };\nconst show = (task: Task) => console.log(task.run());\nshow(quick);\n`;

cases(
  "an edit is refused",
  {
    "member-to-function, beside a cast fake": [
      "Named.first",
      `${named}show({ first: () => "fake" } as unknown as Named);`,
    ],
    "member-to-function, on a call by name": [
      "Named.first",
      `${named}const call = (on: any, name: string) => on[name]();\nconsole.log(call(new Long(), "first"));`,
    ],
    "member-to-function, beside a mixin's override": [
      "Named.first",
      `${named}const Loud = <B extends new (...all: any[]) => Named>(Base: B) => class extends Base { first() { return "!"; } };\nshow(new (Loud(Long))());`,
    ],
    "remove-unused-member, on a hook by name": [
      "Hooked.onStop",
      `${hooked}for (const hook of ["onStop"]) (new Cache() as any)[hook]();`,
    ],
    "remove-unused-member, on a duck check": [
      "Hooked.onStop",
      `${hooked}const fits = (one: unknown) => ["start", "onStop"].every((name) => Reflect.has(Object(one), name));\nconsole.log(fits(new Cache()));`,
    ],
    "interface-to-function, beside a generic fake": [
      "Task",
      `${task}function fake<T>(): T { return new Proxy({}, { get: () => () => "fake" }) as T; }\nshow(fake<Task>());`,
    ],
    "interface-to-function, where values are told apart": [
      "Task",
      `interface Task { run(): void }\nclass Tick implements Task { run() { console.log("tick"); } }\nfor (const task of new Set<Task>([new Tick(), new Tick()])) task.run();`,
    ],
  },
  ([target, source], name) => {
    const { files, refused } = migrated(source, { id: name.split(",")[0], target });
    assert.deepEqual([files, refused.map(({ rejected }) => rejected)], [[], [false]]);
  },
);

test("interface-to-function leaves a contract that a module fulfils", () => {
  const sources = {
    "slow.ts": `export const run = () => "slow";`,
    "main.ts": `${task}const load = (name: string): Promise<Task> => import("./" + name);\nvoid load("slow").then(show);`,
  };
  assert.deepEqual(migrated(sources, { id: "interface-to-function", target: "Task" }).files, []);
});

test("a decorated member that does nothing stays when its contract drops it", () => {
  const source = `const Route = (): MethodDecorator => (_, name) => { console.log(String(name)); };\n${hooked.replace("onStop() {}", "@Route() onStop() {}")}`;
  const { text } = migrated(source, {
    id: "remove-unused-member",
    target: "Hooked.onStop",
    compilerOptions: decorators,
  });
  assertHas(text, "@Route() onStop() {}");
  assertLacks(text, "onStop(): void");
});

cases(
  "a narrowed check means what it did",
  {
    "for a fake with no flag": `function use(vault: Vault) { if (vault.canLock === false) return; vault.lock(1); }
      use({ lock: () => console.log("fake") } as unknown as Vault);`,
    "beside the rest of a pattern": `function use(vault: Vault) { const { canLock, ...rest } = vault; if (canLock) vault.lock(1); console.log(Object.keys(rest)); }`,
    "beside a guard that is more lenient": `interface Locking extends Vault { lock(code: number): void }
      export function isLocking(vault: { canLock?: boolean }): vault is Locking { return vault.canLock !== false; }
      function use(vault: Vault) { if (vault.canLock) vault.lock(1); }
      use({ lock: () => console.log("fake") } as unknown as Vault);`,
  },
  (code) => void migrated(withVaults(code), { id: "narrow-check" }),
);

test("a flag that is a promise gets no guard", () => {
  const types = vaults
    .replace("readonly canLock: boolean", "canLock(): Promise<boolean>")
    .replace(/readonly canLock = (\w+);/g, "async canLock() { return $1; }");
  const source = `${types}async function use(vault: Vault) { if (await vault.canLock()) vault.lock(1); }\nvoid use(new Steel()).then(() => use(new Paper()));`;
  assertHas(migrated(source).text, "if (await vault.canLock()) asLockable(vault).lock(1)");
  assert.deepEqual(migrated(source, { id: "narrow-check" }).files, []);
});

const player = `interface Player { name: string; pause?(): string; rewind?(): string; eject?(): string }
class Deck implements Player { name = "deck"; pause() { return "pause"; } rewind() { return "rewind"; } eject() { return "eject"; } }
class Radio implements Player { name = "radio"; }
function press(player: Player) {
  if (player.pause) console.log(player.pause());
  if (player.rewind) console.log(player.rewind());
  if ("eject" in player) console.log("has eject", player.eject?.());
}
press(new Deck()); press(new Radio());\n`;

cases(
  "a presence guard lets through what the check did",
  {
    "a member that is assigned later": `const late: Player = new Radio(); late.pause = () => "late"; press(late);`,
    "a cast fake": `press({ pause: () => "fake" } as unknown as Player);`,
    "a field with no function in it": `class Lazy implements Player { name = "lazy"; eject?: () => string; }\npress(new Lazy());`,
    overrides: `const make = (own: Partial<Player>): Player => ({ name: "made", ...own });\npress(make({ rewind: () => "own" }));`,
    "a spread": `const part = { pause: () => "part" };\npress({ name: "spread", ...part });`,
  },
  (code) => assertHas(migrated(player + code, { target: "Player" }).text, "if (isPlayerWithPause(player))"),
);

const seed = `import type { Vault } from "./vault";\nexport function close(vault: Vault) { if (vault.canLock) vault.lock(1); }`;
const [contract, classes] = [
  vaults.slice(0, vaults.indexOf("export class")),
  vaults.slice(vaults.indexOf("export class")),
];

cases(
  "a guard loads no module anew",
  {
    "in a cycle": {
      "vault.ts": `import { Steel } from "./kinds";\n${contract}export class Box { static make() { return new Steel(); } }`,
      "kinds.ts": `import { Box, type Vault } from "./vault";\n${classes.replace("Steel implements", "Steel extends Box implements")}`,
    },
    "that reads something as it loads": {
      "rooms.ts": "export const rooms: Record<string, { size: number }> = {};",
      "vault.ts": `import { rooms } from "./rooms";\n${contract}export const size = rooms["cellar"].size;`,
      "kinds.ts": `import type { Vault } from "./vault";\n${classes}`,
    },
  },
  (files) => {
    const main = `import { close } from "./close";\nimport { Steel } from "./kinds";\nclose(new Steel());`;
    const { after } = migrated({ ...files, "close.ts": seed, "main.ts": main }, { id: "narrow-check" });
    assertHas(after["close.ts"], "function isLockable");
  },
);

test("a field that says what an object is doing is no flag", () => {
  const source = `
    interface Link { readonly isTransferOpen: boolean; open(): void; ping(): string }
    class Wire implements Link { isTransferOpen = false; open() { this.isTransferOpen = true; } ping() { return "pong"; } }
    class Mail implements Link { isTransferOpen = false; open() { console.log(1); } ping(): string { throw new Error("not supported"); } }
    export const during = (link: Link) => (link.isTransferOpen ? link.ping() : "");
    export const any = (link: Link) => link.ping();
    for (const kind of [Wire, Mail]) ${tryTo("console.log(any(new kind()));")}`;
  const { text, summary } = migrated(source, { id: "add-guard" });
  assert.equal(summary.stubsRemoved, 1);
  assertLacks(text, "return link.isTransferOpen;");
});

test("a key into a module's exports keeps a stub only if the module exports an implementer", () => {
  const reasonsWith = (exported) =>
    attempt(
      "remove-stubs",
      {
        "vault.ts": `export interface Vault { open(): number; lock(): void }
          export class Steel implements Vault { open() { return 1; } lock() { console.log(1); } }
          export class Paper implements Vault { open() { return 2; } lock(): void { throw new Error("not supported"); } }`,
        "things.ts": `import { Paper } from "./vault.js";\nexport const kind = Paper.name;\nexport const thing: unknown = ${exported};`,
        "use.ts": `import * as things from "./things.js";
          const call = (holder: any, name: string) => holder.thing[name]();
          call(things, "lock");`,
      },
      "--all",
    )
      .refused.map(({ reason }) => reason)
      .join();
  assert.match(reasonsWith("new Paper()"), /named by a string/);
  assert.equal(reasonsWith("{ lock() {} }"), "");
});
