import { scenarios } from "../support/scenarios";

scenarios("a stub behind a flag goes", {
  // The stub goes, and the program prints the same.
  "assert helper": {
    run: ["migrate store.ts#Store"],
    files: {
      "store.ts": `
        export interface Store {
          readonly canWrite: boolean;
          get(key: string): string;
          put(key: string, value: string): void;
        }

        export class Disk implements Store {
          readonly canWrite = true;
          get(key: string): string {
            return "disk " + key;
          }
          put(key: string, value: string): void {
            console.log("put", key, value);
          }
        }

        export class Bundle implements Store {
          readonly canWrite = false;
          get(key: string): string {
            return "bundle " + key;
          }
          put(): void {
            throw new Error("A bundle does not support writing");
          }
        }
      `,
      "main.ts": `
        import { Bundle, Disk, type Store } from "./store.js";

        function assertWritable(store: Store): void {
          if (!store.canWrite) throw new Error("read-only");
        }

        function save(store: Store): void {
          assertWritable(store);
          store.put("a", "1");
        }

        function seed(store: Store): void {
          try {
            save(store);
          } catch {
            console.log("skip");
          }
        }

        seed(new Disk());
        seed(new Bundle());
      `,
    },
    stubs: 0,
  },
  // The stub goes, and the program prints the same.
  "async flag": {
    run: ["migrate main.ts#Store"],
    files: {
      "main.ts": `
        interface Store { canWrite(): Promise<boolean>; get(): string; put(value: string): void; }
        class Disk implements Store { async canWrite() { return true; } get(): string { return "d"; } put(v: string): void { console.log("put", v); } }
        class Rom implements Store { async canWrite() { return false; } get(): string { return "r"; } put(): void { throw new Error("not supported"); } }
        async function seed(store: Store): Promise<void> { if (await store.canWrite()) store.put("a"); }
        void seed(new Disk()).then(() => seed(new Rom()));
      `,
    },
    stubs: 0,
  },
  // The stub goes, and the program prints the same.
  "base class check": {
    run: ["migrate main.ts#Store"],
    files: {
      "main.ts": `
        interface Store { readonly canWrite: boolean; get(key: string): string; put(key: string): void; }
        abstract class BaseStore implements Store {
          abstract readonly canWrite: boolean;
          abstract get(key: string): string;
          abstract put(key: string): void;
          touch(key: string): void { if (this.canWrite) this.put(key); }
        }
        class Disk extends BaseStore { readonly canWrite = true; get(): string { return "disk"; } put(key: string): void { console.log("put", key); } }
        class Rom extends BaseStore { readonly canWrite = false; get(): string { return "rom"; } put(): void { throw new Error("not supported"); } }
        new Disk().touch("a"); new Rom().touch("a");
      `,
    },
    stubs: 0,
  },
  // The stub goes, and the program prints the same.
  "bool helper": {
    run: ["migrate store.ts#Store"],
    files: {
      "store.ts": `
        export interface Store {
          readonly canWrite: boolean;
          get(key: string): string;
          put(key: string, value: string): void;
        }

        export class Disk implements Store {
          readonly canWrite = true;
          get(key: string): string {
            return "disk " + key;
          }
          put(key: string, value: string): void {
            console.log("put", key, value);
          }
        }

        export class Bundle implements Store {
          readonly canWrite = false;
          get(key: string): string {
            return "bundle " + key;
          }
          put(): void {
            throw new Error("A bundle does not support writing");
          }
        }
      `,
      "main.ts": `
        import { Bundle, Disk, type Store } from "./store.js";

        function mayWrite(store: Store): boolean {
          return store.canWrite;
        }

        function seed(store: Store): void {
          if (mayWrite(store)) store.put("a", "1");
        }

        seed(new Disk());
        seed(new Bundle());
      `,
    },
    stubs: 0,
  },
  // The stub goes, and the program prints the same.
  "caps array": {
    run: ["migrate main.ts#Store"],
    files: {
      "main.ts": `
        type Feature = "read" | "write";

        export interface Store {
          readonly features: readonly Feature[];
          get(): string;
          put(value: string): void;
        }

        class Disk implements Store {
          readonly features = ["read", "write"] as const;
          get(): string {
            return "d";
          }
          put(v: string): void {
            console.log("put", v);
          }
        }

        class Rom implements Store {
          readonly features = ["read"] as const;
          get(): string {
            return "r";
          }
          put(): void {
            throw new Error("not supported");
          }
        }

        function seed(store: Store): void {
          if (store.features.includes("write")) store.put("a");
        }

        seed(new Disk());
        seed(new Rom());
      `,
    },
    stubs: 0,
  },
  // The check on the engine stays, and the use under it is narrowed.
  "check on owner": {
    run: ["migrate --all"],
    files: {
      "main.ts": `
        export interface Session {
          name(): string;
          addComment(text: string): void;
        }
        export interface Engine {
          readonly kind: "big" | "tiny";
          open(): Session;
        }
        class BigSession implements Session {
          name(): string { return "big"; }
          addComment(text: string): void { console.log(text); }
        }
        class TinySession implements Session {
          name(): string { return "tiny"; }
          addComment(): void { throw new Error("Tiny does not support comments"); }
        }
        export class BigEngine implements Engine {
          readonly kind = "big";
          open(): Session { return new BigSession(); }
        }
        export class TinyEngine implements Engine {
          readonly kind = "tiny";
          open(): Session { return new TinySession(); }
        }
        export function annotate(engine: Engine): void {
          const session = engine.open();
          if (engine.kind === "big") session.addComment("hello");
        }
        annotate(new BigEngine());
        annotate(new TinyEngine());
      `,
    },
    stubs: 0,
  },
  // The stub goes, and the program prints the same.
  "class registry": {
    run: ["migrate store.ts#Store"],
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
        const drivers: Record<string, new () => Store> = { disk: Disk, bundle: Bundle };
        for (const name of ["disk", "bundle"]) {
          const store = new drivers[name]!();
          try { store.put("a", "1"); } catch (e) { console.log((e as Error).message); }
        }
      `,
    },
    stubs: 0,
  },
  // The stub goes, and the program prints the same.
  "deps object": {
    run: ["migrate store.ts#Store"],
    files: {
      "store.ts": `
        export interface Store {
          readonly canWrite: boolean;
          get(key: string): string;
          put(key: string, value: string): void;
        }

        export class Disk implements Store {
          readonly canWrite = true;
          get(key: string): string {
            return "disk " + key;
          }
          put(key: string, value: string): void {
            console.log("put", key, value);
          }
        }

        export class Bundle implements Store {
          readonly canWrite = false;
          get(key: string): string {
            return "bundle " + key;
          }
          put(): void {
            throw new Error("A bundle does not support writing");
          }
        }
      `,
      "main.ts": `
        import { Bundle, Disk, type Store } from "./store.js";

        function makeApp(store: Store) {
          return {
            store,
            save() {
              if (store.canWrite) store.put("a", "1");
            },
          };
        }

        function seed(store: Store): void {
          makeApp(store).save();
        }

        seed(new Disk());
        seed(new Bundle());
      `,
    },
    stubs: 0,
  },
  // The stub goes, and the program prints the same.
  "flags spread from super": {
    run: ["migrate --all"],
    files: {
      "main.ts": `
        interface Flags { supportExport: boolean; bigNumbers: boolean }
        abstract class Engine {
          abstract getFlags(): Flags;
          abstract exportAll(): string;
        }
        class Big extends Engine {
          getFlags(): Flags { return { supportExport: true, bigNumbers: true }; }
          exportAll(): string { return "all"; }
        }
        class Small extends Engine {
          getFlags(): Flags { return { supportExport: false, bigNumbers: false }; }
          exportAll(): string { throw new Error("Export is not supported"); }
        }
        class Hosted extends Small {
          getFlags(): Flags { return { ...super.getFlags(), bigNumbers: true }; }
        }
        function backup(engine: Engine): void {
          if (engine.getFlags().supportExport) console.log(engine.exportAll());
        }
        for (const engine of [new Big(), new Small(), new Hosted()]) backup(engine);
        export {};
      `,
    },
    stubs: 0,
  },
  // The stub goes, and the program prints the same.
  "mode string": {
    run: ["migrate main.ts#Store"],
    files: {
      "main.ts": `
        export interface Store {
          readonly mode: "ro" | "rw";
          get(): string;
          put(value: string): void;
        }

        class Disk implements Store {
          readonly mode = "rw";
          get(): string {
            return "d";
          }
          put(v: string): void {
            console.log("put", v);
          }
        }

        class Rom implements Store {
          readonly mode = "ro";
          get(): string {
            return "r";
          }
          put(): void {
            throw new Error("not supported");
          }
        }

        function seed(store: Store): void {
          if (store.mode === "rw") store.put("a");
        }

        seed(new Disk());
        seed(new Rom());
      `,
    },
    stubs: 0,
  },
  // The stub goes, and the program prints the same.
  supports: {
    run: ["migrate main.ts#Store"],
    files: {
      "main.ts": `
        type Feature = "read" | "write";

        export interface Store {
          supports(feature: Feature): boolean;
          get(): string;
          put(value: string): void;
        }

        class Disk implements Store {
          supports(): boolean {
            return true;
          }
          get(): string {
            return "d";
          }
          put(v: string): void {
            console.log("put", v);
          }
        }

        class Rom implements Store {
          supports(feature: Feature): boolean {
            return feature === "read";
          }
          get(): string {
            return "r";
          }
          put(): void {
            throw new Error("not supported");
          }
        }

        function seed(store: Store): void {
          if (store.supports("write")) store.put("a");
        }

        seed(new Disk());
        seed(new Rom());
      `,
    },
    stubs: 0,
  },
  // The stub goes, and the program prints the same.
  "switch flag": {
    run: ["migrate store.ts#Store"],
    files: {
      "store.ts": `
        export interface Store {
          readonly canWrite: boolean;
          get(key: string): string;
          put(key: string, value: string): void;
        }

        export class Disk implements Store {
          readonly canWrite = true;
          get(key: string): string {
            return "disk " + key;
          }
          put(key: string, value: string): void {
            console.log("put", key, value);
          }
        }

        export class Bundle implements Store {
          readonly canWrite = false;
          get(key: string): string {
            return "bundle " + key;
          }
          put(): void {
            throw new Error("A bundle does not support writing");
          }
        }
      `,
      "main.ts": `
        import { Bundle, Disk, type Store } from "./store.js";

        function seed(store: Store): void {
          switch (store.canWrite) {
            case true:
              store.put("a", "1");
              break;
            case false:
              console.log("skip");
          }
        }

        seed(new Disk());
        seed(new Bundle());
      `,
    },
    stubs: 0,
  },
  // The stub goes, and the program prints the same.
  "this field callback": {
    run: ["migrate store.ts#Store"],
    files: {
      "store.ts": `
        export interface Store {
          readonly canWrite: boolean;
          get(key: string): string;
          put(key: string, value: string): void;
        }

        export class Disk implements Store {
          readonly canWrite = true;
          get(key: string): string {
            return "disk " + key;
          }
          put(key: string, value: string): void {
            console.log("put", key, value);
          }
        }

        export class Bundle implements Store {
          readonly canWrite = false;
          get(key: string): string {
            return "bundle " + key;
          }
          put(): void {
            throw new Error("A bundle does not support writing");
          }
        }
      `,
      "main.ts": `
        import { Bundle, Disk, type Store } from "./store.js";

        class Seeder {
          constructor(private readonly store: Store) {}

          run(keys: string[]): void {
            if (!this.store.canWrite) return;
            keys.forEach((k) => this.store.put(k, "1"));
          }
        }

        function seed(store: Store): void {
          new Seeder(store).run(["a"]);
        }

        seed(new Disk());
        seed(new Bundle());
      `,
    },
    stubs: 0,
  },
});
