import { scenarios } from "../support/scenarios";

scenarios("a test for a member answers as before", {
  // The member's name is a key of a literal whose keys are used on the value. The stub stays.
  "name from object keys": {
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
        const permissions = { get: "reader", put: "writer" } as const;
        function guarded(store: Store): Store {
          const result = {} as Record<string, unknown>;
          for (const name of Object.keys(permissions) as (keyof Store)[]) result[name] = store[name].bind(store);
          return result as unknown as Store;
        }
        function use(store: Store) { const safe = guarded(store); console.log(safe.get("a")); safe.put("a", "1"); }
        for (const kind of ["disk", "bundle"]) { try { console.log(use(open(kind))); } catch (error) { console.log(String(error)); } }
      `,
    },
    stubs: 1,
    unchanged: true,
  },
  // The check means the same afterwards, or is left alone.
  "narrowing mock without flag": {
    run: ["narrow-check --all"],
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
        function seed(store: Store): void { if (store.canWrite === false) return; store.put("a", "1"); }
        const mock = { put: (k: string) => console.log("mock put", k) } as unknown as Store;
        seed(new Disk()); seed(new Bundle()); seed(mock);
      `,
    },
    stubs: 1,
    unchanged: true,
  },
  // The check means the same afterwards, or is left alone.
  "narrowing rest sibling": {
    run: ["narrow-check --all"],
    files: {
      "main.ts": `
        interface Store { readonly canWrite: boolean; readonly name: string; put(value: string): void; }
        class Disk implements Store { readonly canWrite = true; name = "d"; put(v: string): void { console.log("put", v); } }
        class Rom implements Store { readonly canWrite = false; name = "r"; put(): void { throw new Error("not supported"); } }
        function seed(store: Store): void {
          const { canWrite, ...rest } = store;
          if (canWrite) store.put("a");
          console.log(rest);
        }
        seed(new Disk()); seed(new Rom());
      `,
    },
    stubs: 1,
    unchanged: true,
  },
  // The check means the same afterwards, or is left alone.
  "narrowing reused guard differs": {
    run: ["narrow-check --all"],
    files: {
      "main.ts": `
        interface Reader { readonly canWrite?: boolean; get(): string; }
        interface Writer extends Reader { put(value: string): void; }
        interface Store extends Writer {}
        function isWriter(store: Reader): store is Writer { return store.canWrite !== false; }
        class Disk implements Store { canWrite = true; get(): string { return "d"; } put(v: string): void { console.log("put", v); } }
        class Legacy implements Store { get(): string { return "l"; } put(v: string): void { console.log("legacy put", v); } }
        class Rom implements Store { canWrite = false; get(): string { return "r"; } put(): void { throw new Error("not supported"); } }
        function seed(store: Store): void { if (store.canWrite) store.put("a"); }
        seed(new Disk()); seed(new Rom()); seed(new Legacy()); console.log(isWriter(new Disk()));
      `,
    },
    stubs: 1,
  },
  // A guard tests only what the check tested.
  "presence assigned": {
    run: ["migrate main.ts#Logger"],
    files: {
      "main.ts": `
        interface Logger { log(text: string): void; debug?(text: string): void; trace?(text: string): void; warn?(text: string): void; error?(text: string): void; }
        class Full implements Logger { log(): void {} debug(t: string): void { console.log("D", t); } trace(): void {} warn(t: string): void { console.log("W", t); } error(t: string): void { console.log("E", t); } }
        class Plain implements Logger { log(text: string): void { console.log(text); } }
        function work(logger: Logger): void {
          logger.debug?.("start");
          logger.trace?.("detail");
          logger.warn?.("slow");
          logger.error?.("failed");
        }
        function errorsOnly(): Logger {
          const logger: Logger = new Plain();
          logger.error = (text) => console.log("E", text);
          return logger;
        }
        work(new Full());
        work(errorsOnly());
      `,
    },
    stubs: 0,
    unchanged: true,
  },
  // A guard tests only what the check tested.
  "presence cast mock": {
    run: ["migrate plugin.ts#Plugin"],
    files: {
      "plugin.ts": `
        export interface Plugin {
          name: string;
          start?(): string;
          stop?(): string;
          reload?(): string;
          status?(): string;
        }
        export class Full implements Plugin {
          name = "full";
          start(): string { return "start"; }
          stop(): string { return "stop"; }
          reload(): string { return "reload"; }
          status(): string { return "status"; }
        }
        export class Bare implements Plugin {
          name = "bare";
        }
      `,
      "main.ts": `
        import { Bare, Full, type Plugin } from "./plugin.js";
        function boot(plugin: Plugin): void { if (plugin.start) console.log(plugin.start()); }
        function halt(plugin: Plugin): void { if (plugin.stop) console.log(plugin.stop()); }
        function poll(plugin: Plugin): void { if (plugin.status) console.log(plugin.status()); if (plugin.reload) console.log(plugin.reload()); }
        for (const p of [new Full(), new Bare()]) { boot(p); halt(p); poll(p); }
        const mock = { start: () => "mock start" } as unknown as Plugin;
        boot(mock);
      `,
    },
    stubs: 0,
  },
  // A guard tests only what the check tested.
  "presence in operator": {
    run: ["migrate plugin.ts#Plugin"],
    files: {
      "plugin.ts": `
        export interface Plugin {
          name: string;
          start?(): string;
          stop?(): string;
          reload?(): string;
          status?(): string;
        }
        export class Full implements Plugin {
          name = "full";
          start(): string { return "start"; }
          stop(): string { return "stop"; }
          reload(): string { return "reload"; }
          status(): string { return "status"; }
        }
        export class Bare implements Plugin {
          name = "bare";
        }
      `,
      "main.ts": `
        import { Bare, Full, type Plugin } from "./plugin.js";
        function cycle(p: Plugin): void { if ("start" in p) console.log("has", p.start?.()); console.log(p.stop?.(), p.status?.(), p.reload?.()); }
        class Lazy implements Plugin { name = "lazy"; start?: () => string; stop?: () => string; reload?: () => string; status?: () => string; }
        cycle(new Full()); cycle(new Bare()); cycle(new Lazy());
      `,
    },
    stubs: 0,
    unchanged: true,
  },
  // A guard tests only what the check tested.
  "presence partial overrides": {
    run: ["migrate plugin.ts#Plugin"],
    files: {
      "plugin.ts": `
        export interface Plugin {
          name: string;
          start?(): string;
          stop?(): string;
          reload?(): string;
          status?(): string;
        }
        export class Full implements Plugin {
          name = "full";
          start(): string { return "start"; }
          stop(): string { return "stop"; }
          reload(): string { return "reload"; }
          status(): string { return "status"; }
        }
        export class Bare implements Plugin {
          name = "bare";
        }
      `,
      "main.ts": `
        import { Bare, Full, type Plugin } from "./plugin.js";
        function cycle(p: Plugin): void { console.log(p.start?.(), p.stop?.(), p.status?.(), p.reload?.()); }
        function makePlugin(overrides: Partial<Plugin>): Plugin { return { name: "test", ...overrides }; }
        cycle(new Full()); cycle(new Bare());
        cycle(makePlugin({ start: () => "custom start" }));
      `,
    },
    stubs: 0,
    unchanged: true,
  },
  // A guard tests only what the check tested.
  "presence spread": {
    run: ["migrate main.ts#Hooks"],
    files: {
      "main.ts": `
        interface Hooks { name: string; start?(): void; stop?(): void; retry?(): void; fail?(): void; }
        class Metrics implements Hooks { name = "m"; start(): void { console.log("start"); } stop(): void { console.log("stop"); } retry(): void {} fail(): void {} }
        class Nothing implements Hooks { name = "n"; }
        function run(hooks: Hooks): void { hooks.start?.(); hooks.retry?.(); hooks.fail?.(); hooks.stop?.(); }
        const onlyStop = { stop() { console.log("cleanup"); } };
        run(new Metrics()); run(new Nothing());
        run({ name: "x", ...onlyStop });
      `,
    },
    stubs: 0,
    unchanged: true,
  },
  // Methods that clients test apart get a guard each.
  "presence welded": {
    run: ["migrate main.ts#Printer"],
    files: {
      "main.ts": `
        export interface Printer {
          print(text: string): string;
          staple?(): string;
          collate?(): string;
        }
        export class Office implements Printer {
          print(text: string): string { return text; }
          staple(): string { return "stapled"; }
          collate(): string { return "collated"; }
        }
        export class Label implements Printer {
          print(text: string): string { return text.slice(0, 8); }
        }
        export function finish(printer: Printer): string {
          return printer.staple ? printer.staple() : "loose";
        }
        export function order(printer: Printer): string {
          return printer.collate ? printer.collate() : "as is";
        }
        function makePrinter(extras: Partial<Printer>): Printer {
          return { print: (text) => text, ...extras };
        }
        console.log(finish(makePrinter({ staple: () => "stapled" })));
      `,
    },
    stubs: 0,
  },
  // A getter that is read through a proxy with only a `get` trap still works, or the stub stays.
  "proxy accessor": {
    run: ["migrate --all"],
    files: {
      "main.ts": `
        interface Source { read(): string; readonly size: number }
        class File implements Source { read() { return "file"; } get size() { return 4; } }
        class Pipe implements Source { read() { return "pipe"; } get size(): number { throw new Error("A pipe does not support size"); } }
        const open = (kind: string): Source => (kind === "file" ? new File() : new Pipe());
        function lazy<T extends object>(make: () => T): T { let value: T | undefined; return new Proxy({} as T, { get: (_, key) => Reflect.get((value ??= make()), key) }); }
        function show(source: Source) { return source.size; }
        for (const kind of ["file", "pipe"]) { try { console.log(show(lazy(() => open(kind)))); } catch (error) { console.log(String(error)); } }
      `,
    },
    stubs: 0,
  },
  // A proxy with only a `get` trap reaches the use. Calls through it still work, or the stub stays.
  "proxy in project": {
    run: ["migrate --all"],
    files: {
      "store.ts": `
        export interface Store {
          get(key: string): Promise<string>;
          put(key: string, value: string): Promise<void>;
        }
        export class Disk implements Store {
          async get(key: string): Promise<string> { return "disk " + key; }
          async put(key: string, value: string): Promise<void> { console.log("put", key, value); }
        }
        export class Bundle implements Store {
          async get(key: string): Promise<string> { return "bundle " + key; }
          async put(_key: string, _value: string): Promise<void> { throw new Error("A bundle does not support writing"); }
        }
        export function open(kind: string): Store { return kind === "disk" ? new Disk() : new Bundle(); }
      `,
      "main.ts": `
        import { open, type Store } from "./store.js";
        interface Services { store: Store }
        function client<T extends object>(path: string[] = []): T {
          return new Proxy((() => {}) as unknown as T, { get: (_, key) => client([...path, String(key)]), apply: async (_, __, args) => console.log("POST", path.join("/"), args) });
        }
        const api = client<Services>();
        async function use(store: Store) { await store.put("a", "1"); return "saved"; }
        void (async () => { for (const store of [api.store, open("disk"), open("bundle")]) { try { console.log(await use(store)); } catch (error) { console.log(String(error)); } } })();
      `,
    },
    stubs: 0,
  },
  // The member is reached by a string or through any, so it stays.
  "unused member duck check": {
    run: ["remove-unused-member --all"],
    files: {
      "main.ts": `
        interface Filter { test(n: number): boolean; reset(): void; }
        class Odd implements Filter { test(n: number): boolean { return n % 2 === 1; } reset(): void {} }
        const plugins: unknown[] = [new Odd()];
        function isFilter(value: unknown): value is Filter {
          return ["test", "reset"].every((name) => typeof Reflect.get(Object(value), name) === "function");
        }
        for (const plugin of plugins) console.log(isFilter(plugin) ? plugin.test(1) : "rejected");
      `,
    },
    stubs: 0,
    unchanged: true,
  },
  // The member is reached by a string or through any, so it stays.
  "unused member hook by name": {
    run: ["remove-unused-member main.ts#Service.onDestroy"],
    files: {
      "main.ts": `
        interface Service { start(): void; onDestroy(): void; }
        class Cache implements Service { start(): void { console.log("start"); } onDestroy(): void {} }
        const hooks = ["onDestroy"];
        const s = new Cache();
        s.start();
        for (const hook of hooks) (s as any)[hook]();
        console.log("done");
      `,
    },
    stubs: 0,
    unchanged: true,
  },
});
