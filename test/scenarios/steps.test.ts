import { example } from "../support/fixtures";
import { scenarios } from "../support/scenarios";

scenarios("a plan's steps", {
  // The user asked for one Source. They get that, or a refusal that says why; not Readable and Seekable again.
  "chosen group is kept": {
    onDisk: true,
    run: [
      "refactor migrate src/stream.ts#Stream --capability Source=read,readByte,seek,length --capability Sink=write,flush --write",
    ],
    files: {
      "package.json": '{ "type": "module" }\n',
      ...Object.fromEntries(Object.entries(example).map(([name, text]) => [`src/${name}`, text])),
    },
    stubs: 2,
    lacks: [/interface (Readable|Seekable)\b/],
  },
  // selfClean is only called on a class that has it, and every subclass has a door, so those steps are free and on.
  // steam needs a check, so it is off and documented.
  costs: {
    onDisk: true,
    run: ["plan"],
    files: {
      "src/oven.ts": `
        export abstract class Oven {
          abstract bake(dish: string): string;
          /** Adds steam for the crust. */
          abstract steam(): string;
          /** Burns off what has stuck. */
          abstract selfClean(): string;
          door(): string { throw new Error("Subclasses must override door"); }
        }
        export class Combi extends Oven {
          bake(dish: string): string { return \`combi \${dish}\`; }
          steam(): string { return "steam"; }
          selfClean(): string { return "clean"; }
          override door(): string { return "glass"; }
        }
        export class Deck extends Oven {
          bake(dish: string): string { return \`deck \${dish}\`; }
          steam(): string { throw new Error("Steam is not supported"); }
          selfClean(): string { return "hot"; }
          override door(): string { return "steel"; }
        }
        export class Clay extends Oven {
          bake(dish: string): string { return \`clay \${dish}\`; }
          steam(): string { return "wet cloth"; }
          selfClean(): string { throw new Error("Self-cleaning is not supported"); }
          override door(): string { return "wood"; }
        }
      `,
      "src/main.ts": `
        import { Clay, Combi, Deck, type Oven } from "./oven.js";
        const ovens: Record<string, Oven> = { combi: new Combi(), deck: new Deck(), clay: new Clay() };
        for (const oven of Object.values(ovens)) {
          try { console.log(oven.bake("rye"), oven.door(), oven.steam()); } catch (error) { console.log(String(error)); }
        }
        console.log(new Combi().selfClean());
      `,
    },
    stubs: 3,
    unchanged: true,
    says: [
      /^step remove on \S+#Oven = selfClean; checks 0; breaks nothing/m,
      /^step abstract on \S+#Oven = door/m,
      /^step remove off \S+#Oven = steam; checks 1/m,
      /^step document on \S+#Oven = steam;/m,
    ],
  },
  // The free steps change nothing that a program can observe, not even on a path that fails.
  "free await throws early": {
    onDisk: true,
    run: ["refactor migrate --all --safe --write"],
    files: {
      "src/store.ts": `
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
      "src/main.ts": `
        import { open, type Store } from "./store.js";
        class Saver {
          private running: Promise<void> | undefined;
          constructor(private readonly store: Store) {}
          get busy(): boolean { return this.running !== undefined; }
          save(): Promise<void> { return (this.running ??= this.run()); }
          private async run(): Promise<void> { try { await this.store.put("a", "1"); } catch (error) { console.log(String(error)); } finally { this.running = undefined; } }
        }
        async function use(store: Store) { const saver = new Saver(store); await saver.save(); return saver.busy; }
        void (async () => { for (const kind of ["disk", "bundle"]) { try { console.log(await use(open(kind))); } catch (error) { console.log(String(error)); } } })();
      `,
    },
    stubs: 1,
  },
  // The free steps are made, and steam keeps its stub.
  "free steps only": {
    onDisk: true,
    run: ["refactor migrate --all --safe --write"],
    files: {
      "src/oven.ts": `
        export abstract class Oven {
          abstract bake(dish: string): string;
          /** Adds steam for the crust. */
          abstract steam(): string;
          /** Burns off what has stuck. */
          abstract selfClean(): string;
          door(): string { throw new Error("Subclasses must override door"); }
        }
        export class Combi extends Oven {
          bake(dish: string): string { return \`combi \${dish}\`; }
          steam(): string { return "steam"; }
          selfClean(): string { return "clean"; }
          override door(): string { return "glass"; }
        }
        export class Deck extends Oven {
          bake(dish: string): string { return \`deck \${dish}\`; }
          steam(): string { throw new Error("Steam is not supported"); }
          selfClean(): string { return "hot"; }
          override door(): string { return "steel"; }
        }
        export class Clay extends Oven {
          bake(dish: string): string { return \`clay \${dish}\`; }
          steam(): string { return "wet cloth"; }
          selfClean(): string { throw new Error("Self-cleaning is not supported"); }
          override door(): string { return "wood"; }
        }
      `,
      "src/main.ts": `
        import { Clay, Combi, Deck, type Oven } from "./oven.js";
        const ovens: Record<string, Oven> = { combi: new Combi(), deck: new Deck(), clay: new Clay() };
        for (const oven of Object.values(ovens)) {
          try { console.log(oven.bake("rye"), oven.door(), oven.steam()); } catch (error) { console.log(String(error)); }
        }
        console.log(new Combi().selfClean());
      `,
    },
    stubs: 1,
    has: [/abstract door\(/, /abstract steam\(/],
    lacks: [/\bas[A-Z]\w*\(/],
  },
  // A plan that is stored and applied as it is makes the free steps and writes the notes.
  "stored and applied": {
    onDisk: true,
    run: ["plan --out plan.json", "refactor migrate --plan plan.json --write"],
    files: {
      "src/oven.ts": `
        export abstract class Oven {
          abstract bake(dish: string): string;
          /** Adds steam for the crust. */
          abstract steam(): string;
          /** Burns off what has stuck. */
          abstract selfClean(): string;
          door(): string { throw new Error("Subclasses must override door"); }
        }
        export class Combi extends Oven {
          bake(dish: string): string { return \`combi \${dish}\`; }
          steam(): string { return "steam"; }
          selfClean(): string { return "clean"; }
          override door(): string { return "glass"; }
        }
        export class Deck extends Oven {
          bake(dish: string): string { return \`deck \${dish}\`; }
          steam(): string { throw new Error("Steam is not supported"); }
          selfClean(): string { return "hot"; }
          override door(): string { return "steel"; }
        }
        export class Clay extends Oven {
          bake(dish: string): string { return \`clay \${dish}\`; }
          steam(): string { return "wet cloth"; }
          selfClean(): string { throw new Error("Self-cleaning is not supported"); }
          override door(): string { return "wood"; }
        }
      `,
      "src/main.ts": `
        import { Clay, Combi, Deck, type Oven } from "./oven.js";
        const ovens: Record<string, Oven> = { combi: new Combi(), deck: new Deck(), clay: new Clay() };
        for (const oven of Object.values(ovens)) {
          try { console.log(oven.bake("rye"), oven.door(), oven.steam()); } catch (error) { console.log(String(error)); }
        }
        console.log(new Combi().selfClean());
      `,
    },
    stubs: 1,
    has: [/@throws Not supported by Deck\./],
    lacks: [/\bas[A-Z]\w*\(/],
  },
  // The package publishes one file for each entry. Its users lose Mailbox.purge, so the guard that gives it back must
  // be reachable from the entry that has Mailbox.
  "guard outside the exports map": {
    onDisk: true,
    run: ["refactor migrate --all --write"],
    files: {
      "package.json":
        '{ "name": "post", "version": "1.0.0", "exports": { "./mailbox": "./out/mailbox.js", "./tidy": "./out/tidy.js" } }\n',
      "src/mailbox.ts": `
        console.log("mailbox loaded");
        export abstract class Mailbox {
          abstract unread(): number;
          purge(): number { throw new Error("Purging is not supported"); }
        }
        export class Imap extends Mailbox {
          unread(): number { return 1; }
          override purge(): number { return 3; }
        }
        export class Pop extends Mailbox {
          unread(): number { return 2; }
        }
      `,
      "src/tidy.ts": `
        import type { Mailbox } from "./mailbox.js";
        export function tidy(accounts: Record<string, unknown>, name: string): number {
          const mailbox = accounts[name] as Mailbox;
          return mailbox.unread() > 0 ? 0 : mailbox.purge();
        }
      `,
    },
    stubs: 0,
    lacks: [/(?<![^])(?![^]*export (?:\*|\{[^}]*\}) from "\.\/mailbox-capabilities)[^]*from "\.\/mailbox-capabilities/],
  },
  // With stripInternal, an @internal interface is left out of the declarations. A public class that implements it,
  // and a public helper that names it, then refer to a type that is not there. The published .d.ts files must still
  // compile.
  "internal capability in public heritage": {
    onDisk: true,
    run: ["refactor migrate --all --write"],
    files: {
      "tsconfig.json":
        '{ "compilerOptions": { "strict": true, "target": "es2022", "module": "nodenext", "lib": ["es2022"], "types": [], "rootDir": "src", "outDir": "built", "declaration": true, "stripInternal": true }, "include": ["src"] }\n',
      "src/codec.ts": `
        export abstract class Codec {
          abstract decode(bytes: number[]): string;
          /** @internal */
          peekHeader(_bytes: number[]): number { throw new Error("Peeking is not supported"); }
        }
        export class Plain extends Codec {
          decode(bytes: number[]): string { return bytes.join(""); }
        }
        export class Framed extends Codec {
          decode(bytes: number[]): string { return bytes.slice(1).join(""); }
          override peekHeader(bytes: number[]): number { return bytes[0]; }
        }
        export function sniff(name: string, bytes: number[]): number {
          const codec: Codec = name === "framed" ? new Framed() : new Plain();
          return codec.peekHeader(bytes);
        }
      `,
    },
    stubs: 0,
    lacks: [
      /\/\*\* @internal \*\/\s*export interface (\w+)[^]*(?<!@internal \*\/\n)export class \w+ [^{]*implements \1\b/,
    ],
  },
  // In a published package both steps would break its users, so they are off and say what they break.
  "public members are a cost": {
    onDisk: true,
    run: ["plan"],
    files: {
      "package.json": '{ "name": "ovens", "version": "1.0.0", "exports": "./out/index.js" }\n',
      "src/index.ts": 'export * from "./oven.js";\n',
      "src/oven.ts": `
        export abstract class Oven {
          abstract bake(dish: string): string;
          /** Adds steam for the crust. */
          abstract steam(): string;
          /** Burns off what has stuck. */
          abstract selfClean(): string;
          door(): string { throw new Error("Subclasses must override door"); }
        }
        export class Combi extends Oven {
          bake(dish: string): string { return \`combi \${dish}\`; }
          steam(): string { return "steam"; }
          selfClean(): string { return "clean"; }
          override door(): string { return "glass"; }
        }
        export class Deck extends Oven {
          bake(dish: string): string { return \`deck \${dish}\`; }
          steam(): string { throw new Error("Steam is not supported"); }
          selfClean(): string { return "hot"; }
          override door(): string { return "steel"; }
        }
        export class Clay extends Oven {
          bake(dish: string): string { return \`clay \${dish}\`; }
          steam(): string { return "wet cloth"; }
          selfClean(): string { throw new Error("Self-cleaning is not supported"); }
          override door(): string { return "wood"; }
        }
      `,
      "src/main.ts": `
        import { Clay, Combi, Deck, type Oven } from "./oven.js";
        const ovens: Record<string, Oven> = { combi: new Combi(), deck: new Deck(), clay: new Clay() };
        for (const oven of Object.values(ovens)) {
          try { console.log(oven.bake("rye"), oven.door(), oven.steam()); } catch (error) { console.log(String(error)); }
        }
        console.log(new Combi().selfClean());
      `,
    },
    stubs: 3,
    unchanged: true,
    says: [
      /^step remove off \S+#Oven = selfClean; checks 0; breaks .*Oven\.selfClean/m,
      /^step abstract off/m,
      /^step document on/m,
    ],
  },
});
