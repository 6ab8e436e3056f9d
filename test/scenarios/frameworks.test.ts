import { scenarios } from "../support/scenarios";

scenarios("what a framework or library reaches is kept", {
  // The class is used as a value, so its instances can be anywhere. What uses the member still works.
  "class handed on container": {
    run: ["remove-stubs --all"],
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
        const providers = new Map<string, new () => unknown>();
        function provide(token: string, useClass: new () => unknown): void { providers.set(token, useClass); }
        function inject<T>(token: string): T { return new (providers.get(token)!)() as T; }
        provide("cache", Disk);
        provide("assets", Bundle);
        function save(store: Store): void {
          try { store.put("a", "1"); } catch (e) { console.log("HTTP 405:", (e as Error).message); }
        }
        save(inject<Store>("cache"));
        save(inject<Store>("assets"));
      `,
    },
    stubs: 0,
  },
  // The class is used as a value, so its instances can be anywhere. What uses the member still works.
  "class handed on dynamic import": {
    run: ["remove-stubs --all"],
    files: {
      "bundle.ts": `
        import type { Store } from "./store.js";
        export const driver: Store = { get: () => "bundle", put() { throw new Error("A bundle does not support put"); } };
      `,
      "store.ts": `
        export interface Store { get(key: string): string; put(key: string): void; }
        export const disk: Store = { get: () => "disk", put: (key) => console.log("put", key) };
      `,
      "main.ts": `
        import type { Store } from "./store.js";
        async function load(name: string): Promise<Store> { return (await import(\`./\${name}.js\`)).driver; }
        void load("bundle").then((s) => s.put("a")).catch((e: Error) => console.log(e.message));
      `,
    },
    stubs: 0,
  },
  // The class is used as a value, so its instances can be anywhere. What uses the member still works.
  "class handed on instrument": {
    run: ["remove-stubs --all"],
    files: {
      "main.ts": `
        interface Crud { list(): string[]; remove(id: string): void; }
        class Users implements Crud { list(): string[] { return ["ann"]; } remove(id: string): void { console.log("removed", id); } }
        class AuditLog implements Crud { list(): string[] { return ["login"]; } remove(): void { throw new Error("remove is not supported"); } }
        function instrument(type: { prototype: any }, methods: string[]): void {
          for (const name of methods) { const original = type.prototype[name]; type.prototype[name] = new Proxy(original, {}); }
        }
        instrument(Users, ["list", "remove"]);
        instrument(AuditLog, ["list", "remove"]);
        console.log(new Users().list(), new AuditLog().list());
      `,
    },
    stubs: 1,
    unchanged: true,
  },
  // The class is used as a value, so its instances can be anywhere. What uses the member still works.
  "class handed on noop container": {
    run: ["remove-stubs --all"],
    files: {
      "main.ts": `
        interface Sink { readonly canWrite: boolean; read(): string; write(text: string): void; flush(): void; }
        class File implements Sink {
          readonly canWrite = true;
          read(): string { return "file"; }
          write(text: string): void { console.log(text); }
          flush(): void { console.log("flushed"); }
        }
        class Rom implements Sink {
          readonly canWrite = false;
          read(): string { return "rom"; }
          write(): void { throw new Error("Rom does not support write"); }
          flush(): void {}
        }
        const providers = new Map<string, new () => unknown>([["file", File], ["rom", Rom]]);
        function inject<T>(token: string): T { return new (providers.get(token)!)() as T; }
        function save(sink: Sink): void { if (sink.canWrite) { sink.write("x"); sink.flush(); } }
        function shutdown(sink: Sink): void { sink.flush(); console.log("closed", sink.read()); }
        save(inject<Sink>("file"));
        shutdown(inject<Sink>("rom"));
      `,
    },
    stubs: 0,
  },
  // The class is used as a value, so its instances can be anywhere. What uses the member still works.
  "class handed on spy on prototype": {
    run: ["remove-stubs --all"],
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
        import { Bundle, Disk } from "./store.js";
        function spyOn<T extends object>(target: T, name: string): void {
          if (typeof Reflect.get(target, name) !== "function") throw new Error(\`Cannot spy on \${name}\`);
        }
        new Disk().put("a", "b");
        spyOn(Bundle.prototype, "put");
        console.log("spied");
      `,
    },
    stubs: 1,
    unchanged: true,
  },
  // A decorated member stays: the decorator may register it.
  "decorated noop route": {
    run: ["remove-unused-member main.ts#Routes.login"],
    options: { experimentalDecorators: true },
    files: {
      "main.ts": `
        const routes: string[] = [];
        const Get = (path: string): MethodDecorator => () => { routes.push(path); };
        interface Routes { login(): void; profile(): string; }
        class Auth implements Routes {
          @Get("/login") login(): void {}
          @Get("/profile") profile(): string { return "me"; }
        }
        const auth: Routes = new Auth();
        console.log(auth.profile(), routes);
      `,
    },
    stubs: 0,
  },
  // A decorated member stays: the decorator may register it.
  "decorated standard decorator": {
    run: ["remove-stubs --all"],
    files: {
      "main.ts": `
        const commands: string[] = [];
        function command(_method: unknown, context: ClassMethodDecoratorContext): void { commands.push(String(context.name)); }
        interface Crud { list(): string[]; remove(id: string): void; }
        class AuditLog implements Crud {
          @command list(): string[] { return ["login"]; }
          @command remove(): void { throw new Error("remove is not supported"); }
        }
        console.log(new AuditLog().list(), commands);
      `,
    },
    stubs: 1,
    unchanged: true,
  },
  // A dependency takes the implementer untyped and hands it back as the whole contract. Deleting the stub adds no
  // safety, and turns its error into a TypeError. Refuse, or make the call keep its error.
  "implementer handed to a host": {
    onDisk: true,
    run: ["refactor migrate --all --write"],
    files: {
      "node_modules/hostkit/package.json":
        '{ "name": "hostkit", "version": "1.0.0", "main": "index.js", "types": "index.d.ts" }\n',
      "node_modules/hostkit/index.js": "exports.mount = (name, makers) => makers.browser();\n",
      "node_modules/hostkit/index.d.ts":
        "export declare function mount<T>(name: string, makers: { [platform: string]: (() => any) | any }): T;\n",
      "src/torch.ts": `
        export interface Torch {
          on(): string;
          off(): string;
          dim(level: number): string;
          strobe(rate: number): string;
        }
      `,
      "src/browser.ts": `
        import type { Torch } from "./torch.js";
        export class BrowserTorch implements Torch {
          on(): string { return "on"; }
          off(): string { return "off"; }
          dim(): string { throw new Error("Not supported in a browser"); }
          strobe(): string { throw new Error("Not supported in a browser"); }
        }
      `,
      "src/index.ts": `
        import { mount } from "hostkit";
        import { BrowserTorch } from "./browser.js";
        import type { Torch } from "./torch.js";
        export const torch = mount<Torch>("torch", { browser: () => new BrowserTorch() });
      `,
      "src/main.ts": `
        import { torch } from "./index.js";
        console.log(torch.on());
        try { torch.dim(1); } catch (error) { console.log(String(error)); }
      `,
    },
    stubs: 0,
  },
  // An injected parameter keeps its class, and the program prints the same.
  "injection abstract class": {
    run: ["remove-stubs --all"],
    options: { experimentalDecorators: true, emitDecoratorMetadata: true },
    files: {
      "main.ts": `
        const meta = new Map<unknown, Function[]>();
        Object.assign(Reflect, { metadata: (key: string, types: Function[]) => (target: unknown) => { if (key === "design:paramtypes") meta.set(target, types); } });
        const Injectable = (): ClassDecorator => () => {};
        abstract class Mailer {
          abstract send(to: string): void;
          abstract recall(id: string): void;
        }
        class Exchange extends Mailer {
          send(to: string): void { console.log("exchange", to); }
          recall(id: string): void { console.log("recalled", id); }
        }
        class Smtp extends Mailer {
          send(to: string): void { console.log("smtp", to); }
          recall(): void { throw new Error("SMTP does not support recall"); }
        }
        @Injectable()
        class Undo {
          constructor(private readonly mailer: Mailer) {}
          run(): void { this.mailer.recall("7"); }
        }
        const providers = new Map<Function, () => unknown>([[Mailer, () => new Exchange()]]);
        const args = meta.get(Undo)!.map((token) => providers.get(token)!());
        (Reflect.construct(Undo, args) as Undo).run();
        new Smtp().send("ann");
      `,
    },
    stubs: 0,
  },
  // An injected parameter keeps its class, and the program prints the same.
  "injection quick fixes": {
    onDisk: true,
    run: ["refactor move-to-optional-capability src/main.ts#Smtp --write"],
    options: { experimentalDecorators: true, emitDecoratorMetadata: true },
    files: {
      "src/main.ts": `
        Object.assign(Reflect, { metadata: (key: string, types: Function[]) => () => console.log(key, types.map((t) => t.name)) });
        const Injectable = (): ClassDecorator => () => {};
        abstract class Mailer { abstract send(to: string): void; abstract recall(id: string): void; }
        class Exchange extends Mailer { send(): void {} recall(id: string): void { console.log("recalled", id); } }
        class Smtp extends Mailer { send(to: string): void { console.log("smtp", to); } }
        @Injectable()
        class Undo { constructor(private readonly mailer: Mailer) {} run(): void { this.mailer.recall("7"); } }
        new Undo(new Exchange()).run(); new Smtp().send("ann");
      `,
    },
    stubs: 0,
  },
  // Angular reads the annotation itself, with no emitDecoratorMetadata. It stays a bare class.
  "injection without metadata": {
    onDisk: true,
    run: ["refactor intersection-parameter src/main.ts#Report.repo --write"],
    options: { experimentalDecorators: true },
    files: {
      "src/main.ts": `
        function Injectable(_: object): ClassDecorator { return () => {}; }

        @Injectable({ providedIn: "root" })
        export class Repo {
          find(): string { return "row"; }
          save(row: string): void { console.log("saved", row); }
        }

        @Injectable({ providedIn: "root" })
        export class Report {
          constructor(private readonly repo: Repo) {}
          print(): string { return this.repo.find(); }
        }
      `,
    },
    stubs: 0,
    unchanged: true,
    has: [/repo: Repo\)/],
  },
  // The language calls the member (for await, break, Object.assign). It still fails as the stub did, or the stub
  // stays.
  "language calls member": {
    run: ["migrate --all"],
    files: {
      "main.ts": `
        interface Rows { [Symbol.iterator](): Iterator<string>; [Symbol.asyncIterator](): AsyncIterator<string> }
        class Cursor implements Rows { *[Symbol.iterator]() { yield "first page"; } async *[Symbol.asyncIterator]() { yield "all pages"; } }
        class Snapshot implements Rows { *[Symbol.iterator]() { yield "first page only"; } [Symbol.asyncIterator](): AsyncIterator<string> { throw new Error("Paging is not supported"); } }
        async function dump(rows: Rows) { try { for await (const row of rows) console.log(row); } catch (error) { console.log(String(error)); } }
        void (async () => { for (const rows of [new Cursor(), new Snapshot()]) await dump(rows); })();
      `,
    },
    stubs: 1,
    unchanged: true,
  },
  // The value goes to a dependency that calls the member. It still fails with the stub's error, or the stub stays.
  "library names member": {
    onDisk: true,
    run: ["refactor migrate --all --write"],
    files: {
      "node_modules/cachelib/package.json": '{ "name": "cachelib", "main": "index.js", "types": "index.d.ts" }\n',
      "node_modules/cachelib/index.d.ts": `
        export interface Backend { get(key: string): string; put?(key: string, value: string): void }
        export declare function store(backend: Backend, key: string): string;
      `,
      "node_modules/cachelib/index.js":
        'exports.store = (backend, key) => { if (backend.put) backend.put(key, "1"); return "stored"; };\n',
      "src/store.ts": `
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
      "src/main.ts": `
        import { open, type Store } from "./store.js";
        import { store as keep } from "cachelib";
        function use(store: Store) { return keep(store, "a"); }
        for (const kind of ["disk", "bundle"]) { try { console.log(use(open(kind))); } catch (error) { console.log(String(error)); } }
      `,
    },
    stubs: 1,
    unchanged: true,
  },
  // A template calls the member on the contract, so the contract keeps it.
  "template call": {
    onDisk: true,
    run: ["refactor migrate --all --write"],
    options: { experimentalDecorators: true },
    files: {
      "src/panel.html": '<button (click)="lamp.dim()">Dim</button>\n',
      "src/main.ts": `
        function Component(_: { templateUrl: string }) { return (..._args: unknown[]) => {}; }
        export abstract class Lamp {
          abstract toggle(): void;
          abstract dim(): void;
        }
        export class SmartLamp extends Lamp {
          toggle(): void { console.log("toggle"); }
          dim(): void { console.log("dim"); }
        }
        export class PlainLamp extends Lamp {
          toggle(): void { console.log("click"); }
          dim(): void { throw new Error("Dimming is not supported"); }
        }
        @Component({ templateUrl: "./panel.html" })
        export class Panel {
          constructor(public lamp: Lamp) {}
        }
        export const providers = [{ provide: Lamp, useClass: PlainLamp }];
      `,
    },
    stubs: 1,
    unchanged: true,
    has: [/abstract dim\(\)/, /Dimming is not supported/],
  },
});
