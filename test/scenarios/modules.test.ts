import { scenarios } from "../support/scenarios";

scenarios("modules load and compile as before", {
  // A barrel whose values are enumerated gains no function.
  "barrel is enumerated": {
    run: ["migrate --all"],
    files: {
      "formats/format.ts": "export interface Format { name(): string; print(): string }\n",
      "formats/all.ts": `
        import type { Format } from "./format.js";
        export class Json implements Format { name() { return "json"; } print() { return "{}"; } }
        export class Pdf implements Format { name() { return "pdf"; } print(): string { throw new Error("Printing is not supported"); } }
      `,
      "formats/index.ts": `
        export * from "./format.js";
        export * from "./all.js";
      `,
      "main.ts": `
        import * as formats from "./formats/index.js";
        const all = Object.values<any>(formats).map((Type): formats.Format => new Type());
        for (const format of all) { console.log(format.name()); try { console.log(format.print()); } catch (error) { console.log(String(error)); } }
      `,
    },
    stubs: 0,
  },
  // The test setup replaces the barrel with a factory that has no guard in it. A guard must come from the contract's
  // own file, or the edit is refused; otherwise every test that reaches it fails with "is not a function".
  "guard from a mocked barrel": {
    onDisk: true,
    run: ["refactor migrate src/till/types.ts#Till --write"],
    options: { module: "commonjs" },
    files: {
      "src/till/types.ts": `
        export interface Till {
          ring(cents: number): string;
          printReceipt?(): string;
          openDrawer?(): string;
          weigh?(): number;
        }
      `,
      "src/till/index.ts": `
        import type { Till } from "./types";
        export * from "./types";
        export const till: Till = { ring: (cents) => \`rang \${cents}\`, printReceipt: () => "paper" };
      `,
      "src/checkout.ts": `
        import { till } from "./till";
        export function checkout(cents: number): string[] {
          const done = [till.ring(cents)];
          if (till.printReceipt) done.push(till.printReceipt());
          if (till.openDrawer) done.push(till.openDrawer());
          if (till.weigh) done.push(String(till.weigh()));
          return done;
        }
      `,
      "src/test/setup.ts": `
        declare const jest: { mock(path: string, factory: () => unknown): void };
        jest.mock("../till", () => ({ till: { ring: () => "fake" } }));
        export {};
      `,
      "src/main.ts": `
        import { checkout } from "./checkout";
        console.log(checkout(5));
      `,
    },
    stubs: 0,
    lacks: [/import \{[^}]*\b(is|as)[A-Z]\w*[^}]*\} from ".\/till"/],
  },
  // No module loads earlier, later or anew.
  "loading cycle": {
    onDisk: true,
    run: ["refactor narrow-check --all --write"],
    files: {
      "package.json": '{ "type": "module" }\n',
      "src/disk.ts": `
        import { BaseStore, type Store } from "./store.js";
        export class Disk extends BaseStore implements Store { readonly canWrite = true; get(): string { return "d"; } put(v: string): void { console.log("put", v); } }
        export class Rom extends BaseStore implements Store { readonly canWrite = false; get(): string { return "r"; } put(): void { throw new Error("not supported"); } }
      `,
      "src/seed.ts": `
        import type { Store } from "./store.js";
        export function seed(store: Store): void { if (store.canWrite) store.put("a"); }
      `,
      "src/store.ts": `
        import { Disk } from "./disk.js";
        export interface Store { readonly canWrite: boolean; get(): string; put(value: string): void; }
        export abstract class BaseStore { static open(): Store { return new Disk(); } }
      `,
      "src/main.ts": `
        import { seed } from "./seed.js";
        import { Disk } from "./disk.js";
        seed(new Disk());
      `,
    },
    stubs: 1,
  },
  // No module loads earlier, later or anew.
  "loading top level read": {
    run: ["narrow-check --all"],
    files: {
      "settings.ts": "export const settings: Record<string, { url: string }> = {};\n",
      "store.ts": `
        import { settings } from "./settings.js";
        export interface Store { readonly canWrite: boolean; get(): string; put(value: string): void; }
        export const address = settings["db"]!.url;
      `,
      "main.ts": `
        import type { Store } from "./store.js";
        function seed(store: Store): void { if (store.canWrite) store.put("a"); }
        const rom: Store = { canWrite: false, get: () => "r", put() { throw new Error("not supported"); } };
        seed(rom);
        console.log("ran without a database");
      `,
    },
    stubs: 1,
  },
  // noCheck in the tsconfig does not switch the final check off.
  "no check option": {
    onDisk: true,
    run: ["refactor migrate src/store.ts#Store --write"],
    files: {
      "src/frozen.ts": `
        import type { Store } from "./store.js";
        export class Frozen implements Store {
          get(key: string): string { return key; }
          put(): void { throw new Error("Not supported"); }
        }
      `,
      "src/keys.ts": `
        import type { Frozen } from "./frozen.js";
        type Has<T, K> = K extends keyof T ? true : false;
        export const hasPut: Has<Frozen, \`pu\${"t"}\`> = true;
      `,
      "src/store.ts": `
        export interface Store {
          get(key: string): string;
          put(key: string, value: string): void;
        }
        export class Memory implements Store {
          private data = new Map<string, string>();
          get(key: string): string { return this.data.get(key) ?? ""; }
          put(key: string, value: string): void { this.data.set(key, value); }
        }
      `,
      "src/use.ts": `
        import type { Store } from "./store.js";
        export function show(store: Store): string { return store.get("a"); }
        export function save(store: Store): void { store.put("a", "b"); }
      `,
      "tsconfig.json": `
        {
          "compilerOptions": { "strict": true, "target": "es2022", "module": "nodenext", "types": [], "noEmit": true, "noCheck": true },
          "include": ["src"]
        }
      `,
    },
    stubs: 1,
    unchanged: true,
  },
  // Every project of the workspace still compiles.
  "project in a dot folder": {
    onDisk: true,
    run: ["refactor migrate src/store.ts#Store --write"],
    check: ["tsconfig.json", ".storybook/tsconfig.json"],
    files: {
      ".storybook/preview.ts": `
        import { Frozen } from "../src/frozen.js";
        import { Memory, type Store } from "../src/store.js";
        export const stores: Store[] = [new Memory(), new Frozen()];
        stores[0].put("a", "b");
      `,
      ".storybook/tsconfig.json": '{ "extends": "../tsconfig.json", "include": ["preview.ts"] }\n',
      "package.json": '{"private":true}\n',
      "src/frozen.ts": `
        import type { Store } from "./store.js";
        export class Frozen implements Store {
          get(key: string): string { return key; }
          put(): void { throw new Error("Not supported"); }
        }
      `,
      "src/store.ts": `
        export interface Store {
          get(key: string): string;
          put(key: string, value: string): void;
        }
        export class Memory implements Store {
          private data = new Map<string, string>();
          get(key: string): string { return this.data.get(key) ?? ""; }
          put(key: string, value: string): void { this.data.set(key, value); }
        }
      `,
      "src/use.ts": `
        import type { Store } from "./store.js";
        export function show(store: Store): string { return store.get("a"); }
        export function save(store: Store): void { store.put("a", "b"); }
      `,
      "tsconfig.json": `
        {
          "compilerOptions": { "strict": true, "target": "es2022", "module": "nodenext", "types": [], "noEmit": true },
          "include": ["src"]
        }
      `,
    },
    stubs: 0,
  },
  // A file past a limit names the member, so the stub stays and the build still passes.
  "skipped file uses member": {
    run: ["migrate --all"],
    files: {
      "store.ts": `
        export interface Store { get(key: string): string; put(key: string): void }
        export class Disk implements Store { get(key: string) { return "d" + key; } put(key: string) { console.log("put", key); } }
        export class Bundle implements Store { get(key: string) { return "b" + key; } put(): void { throw new Error("Writing is not supported"); } }
        export const open = (kind: string): Store => (kind === "disk" ? new Disk() : new Bundle());
      `,
      "table.ts": `
        import { open } from "./store.js";
        export const seed = () => open("disk").put("a");
        export const table: unknown = [[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]];
      `,
      "main.ts": `
        import { open, type Store } from "./store.js";
        function use(store: Store) { store.put("a"); }
        for (const kind of ["disk", "bundle"]) { try { console.log(use(open(kind))); } catch (error) { console.log(String(error)); } }
      `,
    },
    stubs: 0,
  },
  // Tests that the tsconfig leaves out still compile.
  "tests outside the tsconfig": {
    onDisk: true,
    run: ["refactor migrate src/store.ts#Store --write"],
    check: ["check.json"],
    files: {
      "check.json": '{ "extends": "./tsconfig.json", "exclude": [] }\n',
      "src/env.d.ts": "declare const console: { log(...values: unknown[]): void };\n",
      "src/store.test.ts": `
        import { Bundle, Disk, type Store } from "./store.js";
        const cases: Store[] = [new Disk(), new Bundle()];
        for (const store of cases) console.log(store.get("a"));
      `,
      "src/store.ts": `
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
      "tsconfig.json": `
        { "compilerOptions": { "strict": true, "target": "es2022", "module": "nodenext", "lib": ["es2022"], "types": [], "rootDir": "src", "outDir": "out" },
          "include": ["src"], "exclude": ["**/*.test.ts"] }
      `,
      "src/main.ts": `
        import { Bundle, Disk } from "./store.js";
        new Disk().put("a", new Bundle().get("a"));
      `,
    },
    stubs: 0,
  },
  // A specifier that only `import type` used need not resolve at run time. The program still starts.
  "type import made real": {
    onDisk: true,
    run: ["refactor migrate --all --write"],
    options: { paths: { "@types/*": ["./src/types/*"], "~/*": ["./src/*"] } },
    files: {
      "src/types/store.ts": "export interface Store { get(): string; put(key: string): void }\n",
      "src/store.ts": `
        import type { Store } from "~/types/store.js";
        class Disk implements Store { get() { return ""; } put(key: string) { console.log("put", key); } }
        class Bundle implements Store { get() { return ""; } put(): void { throw new Error("Writing is not supported"); } }
        export const open = (kind: string): Store => (kind === "disk" ? new Disk() : new Bundle());
      `,
      "src/main.ts": `
        import type { Store } from "~/types/store.js";
        import { open } from "./store.js";
        function use(store: Store) { store.put("a"); }
        for (const kind of ["disk", "bundle"]) { try { console.log(use(open(kind))); } catch (error) { console.log(String(error)); } }
      `,
    },
    stubs: 0,
  },
  // With nothing installed, a sibling package is found by its name, or the edit is refused.
  "workspace not installed": {
    onDisk: true,
    run: ["refactor make-abstract --all --write"],
    check: ["check.json"],
    files: {
      "check.json":
        '{ "extends": "./lib/tsconfig.json", "compilerOptions": { "paths": { "@demo/lib": ["./lib/src/index.ts"] } }, "include": ["lib/src", "phone/src"] }\n',
      "lib/package.json": '{"name":"@demo/lib","types":"src/index.ts"}\n',
      "lib/src/index.ts": `
        export class Disk {
          chmod(_path: string): void { throw new Error("Not implemented"); }
        }
        export class NodeDisk extends Disk {
          chmod(path: string): void { console.log(path); }
        }
      `,
      "lib/tsconfig.json":
        '{"compilerOptions":{"strict":true,"module":"ESNext","moduleResolution":"bundler","target":"ES2022","noEmit":true,"types":[]},"include":["src"]}\n',
      "package.json": '{"private":true,"workspaces":["lib","phone"]}\n',
      "phone/package.json": '{"name":"@demo/phone","types":"src/index.ts"}\n',
      "phone/src/index.ts": `
        import { Disk } from "@demo/lib";
        export class PhoneDisk extends Disk {}
      `,
      "phone/tsconfig.json":
        '{"compilerOptions":{"strict":true,"module":"ESNext","moduleResolution":"bundler","target":"ES2022","noEmit":true,"types":[]},"include":["src"]}\n',
    },
    stubs: 1,
    unchanged: true,
  },
  // "use strict", "use client" and "use server" count only as a file's first statement. A new import goes below.
  "directive stays first": {
    run: ["migrate --all"],
    files: {
      "store.ts": `
        export interface Store {
          get(key: string): string;
          watch(key: string): void;
        }
      `,
      "stores.ts": `
        import type { Store } from "./store";
        export class Memory implements Store {
          get(key: string): string { return key; }
          watch(key: string): void { console.log("watching", key); }
        }
        export class Flat implements Store {
          get(key: string): string { return key; }
          watch(_key: string): void { throw new Error("Watching is not supported"); }
        }
        export function open(name?: string): Store { return name ? new Flat() : new Memory(); }
      `,
      "button.ts": `
        "use client";

        export async function onClick(): Promise<void> {
          const { open } = await import("./stores.js");
          open().watch("a");
        }
      `,
    },
    stubs: 0,
    lacks: [/^import .*\n+"use client"/m],
  },
  // The project runs its .ts files as they are, so a new import ends in .ts, whatever the file's first relative
  // import is.
  "ts endings after other import": {
    onDisk: true,
    run: ["refactor migrate --all --write"],
    options: { allowImportingTsExtensions: true, noEmit: true, erasableSyntaxOnly: true, verbatimModuleSyntax: true },
    files: {
      "package.json": '{"type":"module"}\n',
      "src/legacy.d.mts": "export declare const key: string;\n",
      "src/legacy.mjs": 'export const key = "a";\n',
      "src/store.ts": `
        export interface Store {
          get(key: string): string;
          watch(key: string): void;
        }
      `,
      "src/stores.ts": `
        import type { Store } from "./store.ts";
        export class Memory implements Store {
          get(key: string): string { return key; }
          watch(key: string): void { console.log("watching", key); }
        }
        export class Flat implements Store {
          get(key: string): string { return key; }
          watch(_key: string): void { throw new Error("Watching is not supported"); }
        }
        export function open(name?: string): Store { return name ? new Flat() : new Memory(); }
      `,
      "src/main.ts": `
        import { key } from "./legacy.mjs";
        import { open } from "./stores.ts";
        open(process.argv[2]).watch(key);
      `,
    },
    stubs: 0,
    lacks: [/from "\.\/store(\.js)?"/],
  },
  // Node strips types file by file, so an interface is imported with "type". allowImportingTsExtensions and
  // erasableSyntaxOnly say that it may be run so.
  "type in a value import": {
    onDisk: true,
    run: ["refactor migrate --all --write"],
    options: { allowImportingTsExtensions: true, noEmit: true, erasableSyntaxOnly: true },
    files: {
      "package.json": '{"type":"module"}\n',
      "src/store.ts": `
        export abstract class Store {
          abstract get(key: string): string;
          abstract watch(key: string): void;
        }
      `,
      "src/stores.ts": `
        import { Store } from "./store.ts";
        export class Memory extends Store {
          get(key: string): string { return key; }
          watch(key: string): void { console.log("watching", key); }
        }
        export class Flat extends Store {
          get(key: string): string { return key; }
          watch(_key: string): void { throw new Error("Watching is not supported"); }
        }
        export function open(name?: string): Store { return name ? new Flat() : new Memory(); }
      `,
      "src/main.ts": `
        import { open } from "./stores.ts";
        open(process.argv[2]).watch("a");
      `,
    },
    stubs: 0,
    lacks: [/^import \{[^}]*(?<!type )\b\w*Watch\w*[^}]*\} from ".\/store.ts";\nexport class/m],
  },
});
