import { scenarios } from "../support/scenarios";

scenarios("what a stub did is kept", {
  // The check throws the one error object that the stub built, with the fields that it set.
  "error const inlined": {
    run: ["migrate --all"],
    files: {
      "main.ts": `
        class IoError extends Error { code = "EIO"; }
        interface Fs { read(path: string): string; link(from: string, to: string): void }
        class Posix implements Fs { read(path: string) { return path; } link(from: string, to: string) { console.log("link", from, to); } }
        class Fat implements Fs {
          read(path: string) { return path; }
          link(): void {
            const error = new IoError("Links are not supported");
            error.code = "ENOTSUP";
            throw error;
          }
        }
        function install(fs: Fs): void {
          try { fs.link("a", "b"); } catch (error) {
            if (error instanceof IoError && error.code === "ENOTSUP") console.log("copy", fs.read("a")); else throw error;
          }
        }
        for (const fs of [new Posix(), new Fat()]) install(fs);
      `,
    },
    stubs: 0,
    unchanged: true,
  },
  // An argument that is written into an inlined helper keeps its parentheses, so the message is the same.
  "error helper precedence": {
    run: ["migrate --all"],
    files: {
      "main.ts": `
        interface Store { label?: string; get(): string; put(): void }
        class Disk implements Store { get() { return ""; } put() { console.log("put"); } }
        class Bundle implements Store {
          label?: string = "assets";
          get() { return ""; }
          put(): void { this.fail(this.label ? this.label : "This store"); }
          private fail(who: string): never { throw new Error(who + " does not support writing"); }
        }
        for (const store of [new Disk(), new Bundle()] as Store[]) { try { store.put(); } catch (error) { console.log(String(error)); } }
      `,
    },
    stubs: 1,
    unchanged: true,
  },
  // The wording may change, but the code or status that a handler reads stays, or else the stub does.
  "error loses fields": {
    run: ["migrate --all"],
    files: {
      "main.ts": `
        class AppError extends Error { constructor(message: string, readonly status = 500) { super(message); } }
        interface Billing { charge(id: string): void; refund(id: string): void }
        class Card implements Billing { charge(id: string) { console.log("charge", id); } refund(id: string) { console.log("refund", id); } }
        class Voucher implements Billing { charge(id: string) { console.log("redeem", id); } refund(id: string): void { throw new AppError(\`Refunds are not supported (order \${id})\`, 501); } }
        function handle(billing: Billing): number { try { billing.refund("7"); return 200; } catch (error) { return error instanceof AppError ? error.status : 500; } }
        for (const billing of [new Card(), new Voucher()]) console.log(handle(billing));
      `,
    },
    stubs: 1,
    unchanged: true,
  },
  // Code in the project tells the stub's error by its class or words. It still does, or the stub stays.
  "error relied on": {
    run: ["migrate --all"],
    files: {
      "main.ts": `
        class NotSupportedError extends Error {}
        interface Mailer { send(text: string): void; recall(id: number): void }
        class Exchange implements Mailer { send(text: string) { console.log(text); } recall(id: number) { console.log("recalled", id); } }
        class Smtp implements Mailer { send(text: string) { console.log(text); } recall(): void { throw new NotSupportedError("SMTP cannot recall"); } }
        class Legacy implements Mailer { send(text: string) { console.log(text); } recall(): void { throw new Error("Not supported"); } }
        function undo(mailer: Mailer): void { try { mailer.recall(1); } catch (error) { if (error instanceof NotSupportedError) mailer.send("Please ignore"); else throw error; } }
        const make = (kind: string): Mailer => (kind === "x" ? new Exchange() : kind === "smtp" ? new Smtp() : new Legacy());
        for (const kind of ["x", "smtp"]) undo(make(kind));
      `,
    },
    stubs: 2,
    unchanged: true,
  },
  // The stub stays: deleting it switches on the member that it hides.
  "hides working mixin": {
    run: ["remove-stubs --all"],
    files: {
      "main.ts": `
        interface Store { get(key: string): string; put(key: string): void; }
        class Disk implements Store {
          get(): string { return "disk"; }
          put(key: string): void { console.log("WROTE", key); }
          reset(): void { this.put("everything"); }
        }
        function Timed<B extends new (...args: any[]) => object>(Base: B) { return class extends Base { started = 0; }; }
        class Snapshot extends Timed(Disk) implements Store {
          put(): void { throw new Error("A snapshot is read-only"); }
        }
        try { new Snapshot().reset(); } catch (e) { console.log((e as Error).message); }
      `,
    },
    stubs: 1,
    unchanged: true,
  },
  // The stub stays: deleting it switches on the member that it hides.
  "hides working spread exported": {
    run: ["remove-stubs --all"],
    files: {
      "store.ts": `
        export interface Store { get(key: string): string; put(key: string): void; }
        export const disk: Store = { get: () => "disk", put: (key) => console.log("WROTE", key) };
        export function readOnly(inner: Store): Store {
          return { ...inner, put() { throw new Error("This store is read-only"); } };
        }
      `,
      "main.ts": `
        import "./store.js";
        // Stands for a script outside the project that is handed the read-only store.
        const script = "./store.js";
        void import(script).then((api) => api.readOnly(api.disk).put("a")).catch((e: Error) => console.log(e.message));
      `,
    },
    stubs: 1,
    unchanged: true,
  },
  // What the program still relies on stays.
  "leftovers static block": {
    run: ["remove-stubs --all"],
    files: {
      "main.ts": `
        const codes: string[] = [];
        class Unsupported extends Error { static { codes.push("E_UNSUPPORTED"); } }
        interface Store { get(key: string): string; put(key: string): void; }
        class Disk implements Store { get(): string { return "disk"; } put(key: string): void { console.log("WROTE", key); } }
        class Rom implements Store { get(): string { return "rom"; } put(): void { throw new Unsupported("put"); } }
        console.log(new Rom().get(), codes); new Disk().put("a");
      `,
    },
    stubs: 0,
  },
  // What the program still relies on stays.
  "leftovers to string": {
    run: ["remove-stubs --all"],
    files: {
      "main.ts": `
        interface Value { kind(): string; toString(): string; }
        class Text implements Value { kind(): string { return "text"; } toString(): string { return "hello"; } }
        class Binary implements Value { kind(): string { return "binary"; } toString(): string { throw new Error("Binary does not support toString"); } }
        function label(value: Value): string { try { return \`\${value}\`; } catch { return \`<\${value.kind()}>\`; } }
        console.log(label(new Text()), label(new Binary()));
      `,
    },
    stubs: 1,
    unchanged: true,
  },
  // An exported object that implements nothing is there to be accepted everywhere. Migrate leaves it whole, and goes
  // on to the real stub.
  "null object": {
    onDisk: true,
    run: ["refactor migrate --all --write"],
    files: {
      "src/main.ts": `
        export interface Account { balance(): Promise<number>; pay(sum: number): Promise<void>; refund(sum: number): Promise<void>; onChange(listener: () => void): void }
        export class GiftCard implements Account {
          async balance(): Promise<number> { return Date.now() % 50; }
          async pay(sum: number): Promise<void> { console.log("paid", sum); }
          async refund(): Promise<void> { throw new Error("A gift card does not support refunds"); }
          onChange(listener: () => void): void { listener(); }
        }
        export class Bank implements Account {
          async balance(): Promise<number> { return Date.now() % 900; }
          async pay(sum: number): Promise<void> { console.log("paid", sum); }
          async refund(sum: number): Promise<void> { console.log("refunded", sum); }
          onChange(listener: () => void): void { listener(); }
        }
        /** What other packages use until somebody signs in. */
        export const signedOut: Account = {
          balance: () => Promise.reject(new Error("Sign in first")),
          pay: () => Promise.reject(new Error("Sign in first")),
          refund: () => Promise.reject(new Error("Sign in first")),
          onChange: () => {},
        };
      `,
    },
    stubs: 0,
    has: [/signedOut: Account = \{[^]*balance[^]*pay[^]*refund/],
    lacks: [/class GiftCard[^]*async refund[^]*class Bank/],
  },
  // The check tests the member that is used: a value with only part of the capability behaves as before.
  "one witness": {
    onDisk: true,
    run: ["refactor migrate --all --write"],
    files: {
      "src/store.ts": `
        export interface Store { get(key: string): string; put(key: string): void; remove(key: string): void; }
        export class Disk implements Store { get(key: string) { return key; } put(key: string) { console.log("put", key); } remove(key: string) { console.log("remove", key); } }
        export class Bundle implements Store { get(key: string) { return key; } put(): void { throw new Error("Writing is not supported"); } remove(): void { throw new Error("Writing is not supported"); } }
        export function open(kind: string): Store { return kind === "disk" ? new Disk() : new Bundle(); }
      `,
      "node_modules/plugin/package.json": '{ "name": "plugin", "main": "index.js", "types": "index.d.ts" }\n',
      "node_modules/plugin/index.d.ts": "export declare function load(name: string): any;\n",
      "node_modules/plugin/index.js":
        'exports.load = () => ({ get: (k) => k, remove: (k) => console.log("plugin remove", k) });\n',
      "src/main.ts": `
        import { open, type Store } from "./store.js";
        import { load } from "plugin";
        export function save(store: Store) { store.put("a"); }
        export function saveB(store: Store) { store.put("b"); }
        function evict(store: Store) { store.remove("a"); }
        for (const store of [open("disk"), open("bundle")]) { try { save(store); saveB(store); } catch (error) { console.log(String(error)); } }
        for (const store of [load("cache"), open("disk"), open("bundle")]) { try { evict(store); } catch (error) { console.log(String(error)); } }
      `,
    },
    stubs: 0,
  },
  // isBatchOpen is state. No guard tests it, and no hint or name comes from it.
  "state is no flag": {
    onDisk: true,
    run: ["scan", "refactor add-guard --all --write"],
    files: {
      "src/main.ts": `
        export interface Session {
          readonly isBatchOpen: boolean;
          openBatch(): void;
          select(text: string): string;
        }
        export class SqlSession implements Session {
          isBatchOpen = false;
          openBatch(): void {
            this.isBatchOpen = true;
          }
          select(text: string): string {
            return \`rows of \${text}\`;
          }
        }
        export class DocSession implements Session {
          isBatchOpen = false;
          openBatch(): void {}
          select(): string {
            throw new Error("Documents do not support select");
          }
        }
        export function audited(session: Session): string {
          if (session.isBatchOpen) return session.select("audit");
          return "";
        }
        export function report(session: Session): string {
          return session.select("totals");
        }
        console.log(report(new SqlSession()));
      `,
    },
    stubs: 0,
    omits: [/BatchOpenSession|Check 'isBatchOpen'/],
  },
  // What the stub did before it threw still happens, or the stub stays.
  "stub effect dropped": {
    run: ["migrate --all"],
    files: {
      "main.ts": `
        class Audit { entries: string[] = []; record(text: string) { this.entries.push(text); } }
        interface Store { get(): string; put(key: string): void }
        class Disk implements Store { get() { return ""; } put(key: string) { console.log("put", key); } }
        class Bundle implements Store {
          constructor(private readonly audit: Audit) {}
          get() { this.audit.record("read"); return ""; }
          put(key: string): void { this.audit.record(\`denied write of \${key}\`); throw new Error("Writing is not supported"); }
        }
        const audit = new Audit();
        for (const store of [new Disk(), new Bundle(audit)] as Store[]) { try { store.put("a"); } catch { console.log("failed"); } }
        console.log(audit.entries);
      `,
    },
    stubs: 0,
    unchanged: true,
  },
  // The stub is laid over a member that works, so deleting it would switch writing on. It stays.
  "stub merged over working": {
    run: ["migrate --all"],
    files: {
      "main.ts": `
        interface Host { read: (path: string) => string; write: (path: string) => void }
        function nodeHost(): Host { return { read: (path) => path, write: (path) => console.log("WROTE", path) }; }
        function sandbox(): Host { return { read: (path) => "sandbox " + path, write: () => { throw new Error("Writing is not supported in the sandbox"); } }; }
        function build(overrides?: Host): void { const host: Host = Object.assign(nodeHost(), overrides); host.write(host.read("a")); }
        for (const host of [undefined, sandbox()]) { try { build(host); } catch (error) { console.log(String(error)); } }
      `,
    },
    stubs: 1,
    unchanged: true,
  },
  // A full device is meant to fail with ENOSPC. That is no missing capability.
  "fault is the behaviour": {
    onDisk: true,
    run: ["scan", "refactor migrate --all --write"],
    files: {
      "src/main.ts": `
        export interface Device { read(): number; write(byte: number): void; }
        const fault = (code: string): Error => Object.assign(new Error(code), { code });
        export const zeros: Device = { read: () => 0, write: (byte) => console.log(byte) };
        /** A device that is always full, so that callers can test their handling of it. */
        export const alwaysFull: Device = {
          read: () => 0,
          write() { throw fault("ENOSPC"); },
        };
      `,
    },
    stubs: 1,
    unchanged: true,
    has: [/ENOSPC/],
    omits: [/^warning/m],
  },
});
