import { scenarios } from "../support/scenarios";

scenarios("a use behaves as before", {
  // The new check fails only when and how the stub did.
  "add guard async catch": {
    run: ["add-guard --all"],
    files: {
      "main.ts": `
        class NotSupported extends Error {}
        interface Store { readonly canWrite: boolean; get(): string; put(value: string): Promise<void>; }
        class Disk implements Store { readonly canWrite = true; get(): string { return "d"; } async put(v: string): Promise<void> { console.log("put", v); } }
        class Rom implements Store { readonly canWrite = false; get(): string { return "r"; } async put(): Promise<void> { throw new NotSupported("put is not supported"); } }
        export function save(store: Store): Promise<void> { return store.put("a"); }
        for (const s of [new Disk(), new Rom()]) save(s).catch((e) => console.log(e instanceof NotSupported ? 405 : 500));
      `,
    },
    stubs: 1,
    unchanged: true,
  },
  // The new check fails only when and how the stub did.
  "add guard bind": {
    run: ["add-guard --all"],
    files: {
      "store.ts": `
        export interface Store {
          readonly canWrite: boolean;
          get(key: string): string;
          put(key: string, value: string): void;
        }
        export class Disk implements Store {
          readonly canWrite = true;
          get(key: string): string { return "disk " + key; }
          put(key: string, value: string): void { console.log("put", key, value); }
        }
        export class Bundle implements Store {
          readonly canWrite = false;
          get(key: string): string { return "bundle " + key; }
          put(): void { throw new Error("A bundle does not support writing"); }
        }
      `,
      "main.ts": `
        import { Bundle, Disk, type Store } from "./store.js";
        export function toApi(store: Store) {
          return { get: store.get.bind(store), put: store.put.bind(store) };
        }
        console.log(toApi(new Disk()).get("a"), toApi(new Bundle()).get("a"));
      `,
    },
    stubs: 1,
    unchanged: true,
  },
  // The new check fails only when and how the stub did.
  "add guard getter": {
    run: ["add-guard --all"],
    files: {
      "store.ts": `
        export interface Store {
          readonly canWrite: boolean;
          get(key: string): string;
          put(key: string, value: string): void;
        }
        export class Disk implements Store {
          readonly canWrite = true;
          get(key: string): string { return "disk " + key; }
          put(key: string, value: string): void { console.log("put", key, value); }
        }
        export class Bundle implements Store {
          readonly canWrite = false;
          get(key: string): string { return "bundle " + key; }
          put(): void { throw new Error("A bundle does not support writing"); }
        }
      `,
      "main.ts": `
        import { Bundle, Disk, type Store } from "./store.js";
        export class Pool {
          private turn = 0;
          constructor(private readonly all: Store[]) {}
          get next(): Store { return this.all[this.turn++ % this.all.length]!; }
          save(): void { this.next.put("a", String(this.turn)); }
        }
        console.log(new Bundle().get("a"));
        new Pool([new Disk(), new Disk()]).save();
      `,
    },
    stubs: 0,
  },
  // The start of the optional chain is implemented by a getter, and is still read once.
  "chain reads getter twice": {
    run: ["migrate --all"],
    files: {
      "store.ts": `
        export interface Store {
          get(key: string): string;
          put(key: string, value: string): void;
        }
        export class Disk implements Store {
          get(key: string): string { return "disk " + key; }
          put(key: string, value: string): void { console.log("put", key, value); }
        }
        export class Bundle implements Store {
          get(key: string): string { return "bundle " + key; }
          put(_key: string, _value: string): void { throw new Error("A bundle does not support writing"); }
        }
        export function open(kind: string): Store { return kind === "disk" ? new Disk() : new Bundle(); }
      `,
      "main.ts": `
        import { open, type Store } from "./store.js";
        interface Pool { readonly next: Store | undefined }
        class RoundRobin implements Pool { private at = 0; private all = [open("disk"), open("bundle")]; get next() { return this.all[this.at++ % 2]; } }
        function save(pool: Pool) { pool.next?.put("a", "1"); }
        const pool = new RoundRobin();
        function attempt(run: () => unknown): void { try { console.log(run()); } catch (error) { console.log(String(error)); } }
        attempt(() => save(pool)); attempt(() => save(pool));
      `,
    },
    stubs: 1,
    unchanged: true,
  },
  // A function that is sent as text, as to page.evaluate, calls no helper from outside itself.
  "function sent as text": {
    run: ["migrate --all"],
    files: {
      "store.ts": `
        export interface Store {
          get(key: string): string;
          put(key: string, value: string): void;
        }
        export class Disk implements Store {
          get(key: string): string { return "disk " + key; }
          put(key: string, value: string): void { console.log("put", key, value); }
        }
        export class Bundle implements Store {
          get(key: string): string { return "bundle " + key; }
          put(_key: string, _value: string): void { throw new Error("A bundle does not support writing"); }
        }
        export function open(kind: string): Store { return kind === "disk" ? new Disk() : new Bundle(); }
      `,
      "main.ts": `
        import { open, type Store } from "./store.js";
        function evaluate<A, R>(fn: (arg: A) => R, arg: A): R { return new Function("arg", \`return (\${fn})(arg)\`)(arg); }
        function use(store: Store) { evaluate((inPage: Store) => inPage.put("a", "1"), store); }
        for (const kind of ["disk", "bundle"]) { try { console.log(use(open(kind))); } catch (error) { console.log(String(error)); } }
      `,
    },
    stubs: 1,
    unchanged: true,
  },
  // The generator stub failed only when iterated. Returning it from an async function still does not reject.
  "generator returned from async": {
    run: ["migrate --all"],
    files: {
      "main.ts": `
        interface Log { last(): string; tail(): AsyncIterable<string> }
        class Live implements Log { last() { return "x"; } async *tail() { yield "line"; } }
        class Archive implements Log { last() { return "y"; } async *tail(): AsyncGenerator<string> { throw new Error("Tailing is not supported"); } }
        async function follow(log: Log): Promise<AsyncIterable<string>> { console.log(log.last()); return log.tail(); }
        void (async () => { for (const log of [new Live(), new Archive()]) {
          const lines = await follow(log);
          try { for await (const line of lines) console.log(line); } catch (error) { console.log("stream ended:", String(error)); }
        } })();
      `,
    },
    stubs: 1,
    unchanged: true,
  },
  // The getter gave a rejected promise. Reading it still does not throw.
  "getter rejects": {
    run: ["migrate --all"],
    files: {
      "main.ts": `
        interface Player { play(): void; readonly finished: Promise<string> }
        class Video implements Player { play() {  console.log("play"); } get finished() { return Promise.resolve("done"); } }
        class Radio implements Player { play() { console.log("tune"); } get finished(): Promise<string> { return Promise.reject(new Error("A radio does not support waiting for the end")); } }
        function start(player: Player): void { player.finished.then(console.log, (error) => console.log(String(error))); player.play(); }
        for (const player of [new Video(), new Radio()]) start(player);
      `,
    },
    stubs: 0,
    unchanged: true,
  },
  // NullVault keeps its stubs, so a guard that tests for 'lock' would say yes to it. No such guard is offered to
  // other code.
  "guard beside a kept stub": {
    run: ["migrate --all"],
    files: {
      "main.ts": `
        export interface Vault { open(): string; lock(code: number): void }
        export class Steel implements Vault { constructor(private id: string) {} open() { return this.id; } lock(code: number): void { console.log(this.id, "locked", code); } }
        export class Paper implements Vault { open() { return "paper"; } lock(): void { throw new RangeError("Paper does not support locking"); } }
        const kinds: Record<string, () => Vault> = { a: () => new Steel("a"), b: () => new Steel("b"), p: () => new Paper() };
        export const pick = (k: string): Vault => kinds[k]();
        export class NullVault implements Vault { open(): string { throw new Error("not supported"); } lock(): void { throw new Error("not supported"); } }
        pick("a").lock(1);
      `,
    },
    stubs: 2,
    lacks: [
      /class NullVault[^]*lock\(\)[^]*export function is\w+|export function is\w+[^]*class NullVault[^]*lock\(\)/,
    ],
  },
  // The field changes between the flag check and the use, which still fails with the stub's error.
  "guard outlives field": {
    run: ["migrate --all"],
    files: {
      "store.ts": `
        export interface Store {
          readonly canWrite: boolean;
          get(key: string): string;
          put(key: string, value: string): void;
        }
        export class Disk implements Store {
          readonly canWrite: boolean = true;
          get(key: string): string { return "disk " + key; }
          put(key: string, value: string): void { console.log("put", key, value); }
        }
        export class Bundle implements Store {
          readonly canWrite: boolean = false;
          get(key: string): string { return "bundle " + key; }
          put(_key: string, _value: string): void { throw new Error("A bundle does not support writing"); }
        }
        export function open(kind: string): Store { return kind === "disk" ? new Disk() : new Bundle(); }
      `,
      "main.ts": `
        import { open, type Store } from "./store.js";
        class App {
          constructor(public store: Store) {}
          async save() { if (!this.store.canWrite) return; const text = await Promise.resolve("1"); this.store.put("a", text); }
          use(store: Store) { this.store = store; }
        }
        const app = new App(open("disk"));
        app.save().catch((error) => console.log(String(error)));
        app.use(open("bundle"));
      `,
    },
    stubs: 0,
  },
  // A string is no doc comment, and keeps its text.
  "link in a string": {
    run: ["migrate --all"],
    files: {
      "main.ts": `
        export interface Vault { open(): string; lock(code: number): void }
        export class Steel implements Vault { constructor(private id: string) {} open() { return this.id; } lock(code: number): void { console.log(this.id, "locked", code); } }
        export class Paper implements Vault { open() { return "paper"; } lock(): void { throw new RangeError("Paper does not support locking"); } }
        const kinds: Record<string, () => Vault> = { a: () => new Steel("a"), b: () => new Steel("b"), p: () => new Paper() };
        export const pick = (k: string): Vault => kinds[k]();
        function use(vault: Vault) { vault.lock(1); }
        use(pick("a"));
        console.log("see {@link Vault.lock}");
      `,
    },
    stubs: 0,
  },
  // An object literal in a branch is evaluated only when that branch is taken.
  "literal hoisted from branch": {
    run: ["migrate --all"],
    files: {
      "main.ts": `
        interface Store { name: string; get(): string; put(key: string): void }
        function openStore(url: string): Store {
          const parts = url.split(":");
          return parts.length > 1
            ? { name: parts[1].toUpperCase(), get() { return "remote"; }, put(key) { console.log("put", key); } }
            : { name: "bundle", get() { return "bundle"; }, put() { throw new Error("Writing is not supported"); } };
        }
        for (const url of ["s3:bucket", "bundle"]) { const store = openStore(url); console.log(store.name); try { store.put("a"); } catch (error) { console.log(String(error)); } }
      `,
    },
    stubs: 0,
  },
  // An object literal is evaluated as often as before, and after what came before it.
  "literal hoisted too early": {
    run: ["migrate --all"],
    files: {
      "main.ts": `
        interface Store { keys: string[]; size(): number; put(key: string): void }
        const bundle: Store = { keys: [], size() { return 0; }, put() { throw new Error("Writing is not supported"); } };
        class Session {
          readonly stores: Record<string, Store> = {
            bundle,
            memory: { keys: [], size() { return this.keys.length; }, put(key) { this.keys.push(key); } },
          };
          save(where: string, key: string): number { this.stores[where].put(key); return this.stores[where].size(); }
        }
        console.log(new Session().save("memory", "alice"), new Session().save("memory", "bob"));
      `,
    },
    stubs: 0,
  },
  // Two reads of the member give the same function, as they did.
  "read identity": {
    run: ["migrate --all"],
    files: {
      "main.ts": `
        const listeners = new Set<() => void>();
        interface View { draw(): void; onResize: () => void }
        class Canvas implements View { draw() { console.log("canvas"); } onResize = () => { console.log("resized"); }; }
        class Print implements View { draw() { console.log("print"); } onResize = (): void => { throw new Error("Resizing is not supported"); }; }
        function show(view: View): void { listeners.add(view.onResize); view.draw(); listeners.delete(view.onResize); }
        for (const view of [new Canvas(), new Print()]) show(view);
        console.log(listeners.size); listeners.forEach((listener) => listener());
      `,
    },
    stubs: 1,
    unchanged: true,
  },
  // One stub throws and one rejects. A method that is read and called later still rejects where it did, or the stubs
  // stay.
  "read mixed stubs": {
    run: ["migrate --all"],
    files: {
      "main.ts": `
        interface Store { get(): string; put(key: string): Promise<void> }
        class Disk implements Store { get() { return ""; } async put(key: string) { console.log("put", key); } }
        class Bundle implements Store { get() { return ""; } put(): Promise<void> { throw new Error("Writing is not supported"); } }
        class Cdn implements Store { get() { return ""; } async put(): Promise<void> { throw new Error("Writing is not supported"); } }
        function api(store: Store) { return { save: store.put.bind(store) }; }
        const open = (kind: string): Store => (kind === "disk" ? new Disk() : kind === "cdn" ? new Cdn() : new Bundle());
        for (const kind of ["disk", "cdn"]) api(open(kind)).save("a").catch((error) => console.log("rejected", String(error)));
      `,
    },
    stubs: 2,
    unchanged: true,
  },
  // 'readonly' in an interface does not mean that the value stays the same. Each call goes to the vault that is there
  // at the time.
  "readonly field changes": {
    run: ["migrate --all"],
    files: {
      "main.ts": `
        export interface Vault { open(): string; lock(code: number): void }
        export class Steel implements Vault { constructor(private id: string) {} open() { return this.id; } lock(code: number): void { console.log(this.id, "locked", code); } }
        export class Paper implements Vault { open() { return "paper"; } lock(): void { throw new RangeError("Paper does not support locking"); } }
        const kinds: Record<string, () => Vault> = { a: () => new Steel("a"), b: () => new Steel("b"), p: () => new Paper() };
        export const pick = (k: string): Vault => kinds[k]();
        interface Session { readonly vault: Vault; rotate(): void }
        class Live implements Session { vault = pick("a"); rotate() { this.vault = pick("b"); } }
        function run(session: Session) {
          session.vault.lock(1);
          session.rotate();
          session.vault.lock(2);
          session.vault.lock(3);
        }
        run(new Live());
      `,
    },
    stubs: 0,
  },
  // The rest of the pattern still lacks the member that was taken out of it.
  "rest gains member": {
    onDisk: true,
    run: ["refactor migrate --all --write"],
    files: {
      "src/main.ts": `
        interface Command { title: string; undo: () => void }
        const move: Command = { title: "move", undo: () => console.log("moved back") };
        const send: Command = { title: "send", undo: () => { throw new Error("Undo is not supported"); } };
        declare function structuredClone<T>(value: T): T;
        const undos: (() => void)[] = [];
        function record(command: Command): void { const { undo, ...data } = command; undos.push(undo); console.log(structuredClone(data)); }
        for (const command of [move, send]) record(command);
      `,
    },
    stubs: 1,
    unchanged: true,
  },
  // The function is called with a Bundle through another type or an import. The use gets a check and throws the
  // stub's error.
  "slot unseen caller": {
    run: ["migrate --all"],
    files: {
      "store.ts": `
        export interface Store {
          get(key: string): string;
          put(key: string, value: string): void;
        }
        export class Disk implements Store {
          get(key: string): string { return "disk " + key; }
          put(key: string, value: string): void { console.log("put", key, value); }
        }
        export class Bundle implements Store {
          get(key: string): string { return "bundle " + key; }
          put(_key: string, _value: string): void { throw new Error("A bundle does not support writing"); }
        }
        export function open(kind: string): Store { return kind === "disk" ? new Disk() : new Bundle(); }
      `,
      "migration.ts": `
        import type { Store } from "./store.js";
        export default { name: "seed", up(store: Store): void { store.put("a", "1"); } };
      `,
      "main.ts": `
        import { open, type Store } from "./store.js";
        import seed from "./migration.js";
        interface Migration { name: string; up(store: Store): void }
        const migrations: Migration[] = [seed];
        function use(store: Store) { for (const migration of migrations) migration.up(store); }
        for (const kind of ["disk", "bundle"]) { try { console.log(use(open(kind))); } catch (error) { console.log(String(error)); } }
      `,
    },
    stubs: 0,
  },
  // The field is also set where its name is not resolved. The use gets a check and throws the stub's error.
  "slot unseen write": {
    run: ["migrate --all"],
    files: {
      "store.ts": `
        export interface Store {
          get(key: string): string;
          put(key: string, value: string): void;
        }
        export class Disk implements Store {
          get(key: string): string { return "disk " + key; }
          put(key: string, value: string): void { console.log("put", key, value); }
        }
        export class Bundle implements Store {
          get(key: string): string { return "bundle " + key; }
          put(_key: string, _value: string): void { throw new Error("A bundle does not support writing"); }
        }
        export function open(kind: string): Store { return kind === "disk" ? new Disk() : new Bundle(); }
      `,
      "main.ts": `
        import { Bundle, Disk, open, type Store } from "./store.js";
        class Service {
          store: Store = new Disk();
          constructor(options: Partial<Pick<Service, "store">> | Record<string, unknown> = {}) { Object.assign(this, options); }
          save() { this.store.put("a", "1"); }
        }
        function use(store: Store) { new Service({ store }).save(); void Bundle; }
        for (const kind of ["disk", "bundle"]) { try { console.log(use(open(kind))); } catch (error) { console.log(String(error)); } }
      `,
    },
    stubs: 0,
  },
  // A Bundle does come to the use, so it still fails with the stub's error.
  "weakening misses flow": {
    run: ["migrate --all"],
    files: {
      "main.ts": `
        interface Store { get(): string; put(): void }
        class Disk implements Store { get() { return "d"; } put() { console.log("put"); } }
        class Bundle implements Store { get() { return "b"; } put(): void { throw new Error("Writing is not supported"); } }
        const isStore = (value: object): value is Store => "get" in value;
        const plugins: object[] = [new Disk(), new Bundle(), {}];
        for (const store of plugins.filter(isStore)) { try { store.put(); } catch (error) { console.log(String(error)); } }
      `,
    },
    stubs: 0,
  },
});
