// Which members are stubs, and who implements a contract.
import { cases } from "../../support/cases";
import { assertJudged } from "../../support/judged";

cases(
  "stubs",
  {
    "The subclasses are in packages that the scan cannot link. The class's own code calls two methods that only throw: stubs of the kind abstract":
      {
        sources: {
          "index.ts": `
        export class Exporter {
          header(): string { throw new Error("header was not replaced by the format's package"); }
          async row(cells: string[]): Promise<string> { throw new Error("row was not replaced by the format's package"); }
          async all(rows: string[][]): Promise<string> { return this.header() + (await Promise.all(rows.map((cells) => this.row(cells)))).join(""); }
        }`,
        },
        says: [/throwing-stub Exporter.header/m],
      },
    'The default logs "not supported" and goes on, and a bare Doorbell is in use. It is an empty-stub at info, as it is in a subclass':
      {
        sources: `
        export class Doorbell {
          ring(): string { return "ding"; }
          record(seconds: number): void { console.warn("this doorbell does not support recording"); }
        }
        export class VideoDoorbell extends Doorbell {
          clips: number[] = [];
          override record(seconds: number): void { this.clips.push(seconds); }
        }
        export function visit(bell: Doorbell): void { bell.ring(); bell.record(5); }
        visit(new Doorbell());
        visit(new VideoDoorbell());`,
        says: [/info empty-stub Doorbell.record/m],
      },
    "Both members only log that they are not supported": {
      sources: `
        export interface Store { load(): string; rename(to: string): Promise<string>; compact(): Promise<void> }
        export class Disk implements Store {
          load(): string { return process.argv[2]; }
          async rename(to: string): Promise<string> { return to; }
          async compact(): Promise<void> { console.log("compacted"); }
        }
        export class Archive implements Store {
          load(): string { return "host"; }
          async rename(): Promise<string> { console.error("Archives do not support renaming"); return ""; }
          async compact(): Promise<void> { console.error("Archives do not support compacting"); }
        }`,
      says: [/Archive.rename/m, /Archive.compact/m],
    },
    'Three of four concrete subclasses inherit the default, so it is an optional feature. "Make it abstract" would not compile, and would ask for three new stubs':
      {
        sources: `
        export abstract class Oven {
          abstract bake(minutes: number): string;
          // not abstract, because few ovens have a water tank
          steam(_minutes: number): string { throw new Error("steam must be provided by a subclass"); }
        }
        export class Combi extends Oven {
          bake(minutes: number): string { return \`combi \${minutes}\`; }
          override steam(minutes: number): string { return \`steam \${minutes}\`; }
        }
        export class Gas extends Oven { bake(minutes: number): string { return \`gas \${minutes}\`; } }
        export class Wood extends Oven { bake(minutes: number): string { return \`wood \${minutes}\`; } }
        export class Toaster extends Oven { bake(minutes: number): string { return \`toaster \${minutes}\`; } }
        export function cook(oven: Oven): string { return oven.bake(5) + oven.steam(1); }`,
        says: [/throwing-stub Oven.steam/m],
        omits: [/Make it abstract/m],
      },
    "Disk promises void, so these are stubs": {
      sources: `
        export abstract class Disk {
          abstract load(path: string): string;
          abstract save(path: string, text: string): void;
          abstract erase(path: string): void;
        }
        export function Frozen<T extends abstract new (...args: any[]) => Disk>(Base: T) {
          abstract class FrozenDisk extends Base {
            save(): never { throw new Error("This disk is read-only"); }
            erase(): never { throw new Error("This disk is read-only"); }
          }
          return FrozenDisk;
        }
        export class RamDisk extends Disk {
          load(path: string): string { return path; }
          save(path: string, text: string): void { console.log(path, text); }
          erase(path: string): void { console.log(path); }
        }
        export class RomDisk extends Frozen(RamDisk) {}`,
      says: [/throwing-stub \S*save/m, /throwing-stub \S*erase/m],
    },
    "Each module is an implementer of Kiln, and gas only throws for anneal": {
      sources: {
        "kiln.ts": `
        export interface Kiln {
          fire(degrees: number): string;
          anneal(hours: number): string;
        }`,
        "electric.ts": `
        export function fire(degrees: number): string { return \`coils at \${degrees}\`; }
        export function anneal(hours: number): string { return \`held \${hours}\`; }`,
        "gas.ts": `
        export function fire(degrees: number): string { return \`flame at \${degrees}\`; }
        export function anneal(): string { throw new Error("A gas kiln does not support annealing"); }`,
        "main.ts": `
        import * as electric from "./electric.js";
        import * as gas from "./gas.js";
        import type { Kiln } from "./kiln.js";
        const kilns = new Map<string, Kiln>();
        kilns.set("electric", electric);
        kilns.set("gas", gas);
        console.log(kilns.get(process.argv[2] ?? "gas")?.anneal(2));`,
      },
      explain: ["Kiln"],
      says: [/throwing-stub .*anneal gas.ts/m, /^implementer .*electric/m],
    },
    "Both overrides declare never and replace a method that works. The one whose original comes from a mixin is info too":
      {
        sources: {
          "parts.d.ts": `
        import type { Unpacking } from "./unpacking";
        declare global {
          namespace Parts { interface Crate extends Unpacking {} }
        }`,
          "unpacking.ts": `
        import type { Crate } from "./main";
        export interface Unpacking { unpack(index: number): string; }
        export const unpacking: Unpacking = {
          unpack(this: Crate, index: number) { return this.items.splice(index, 1)[0]; },
        } as Crate;`,
          "main.ts": `
        import { unpacking } from "./unpacking";
        export interface Crate extends Parts.Crate {}
        export class Crate {
          items: string[] = [];
          pack(item: string): void { this.items.push(item); }
          weight(): number { return this.items.length; }
          label(): string { return "crate"; }
        }
        const kit = {
          blend(target: any, ...parts: object[]): void {
            for (const part of parts) Object.defineProperties(target.prototype, Object.getOwnPropertyDescriptors(part));
          },
        };
        kit.blend(Crate, unpacking);
        export class FruitCrate extends Crate {}
        export class SealedCrate extends Crate {
          override weight(): number { return this.items.length + 2; }
          override label(): string { return \`sealed \${this.items.length}\`; }
          override pack(_item: string): never { throw new Error("pack is not available on a sealed crate"); }
          override unpack(_index: number): never { throw new Error("unpack is not available on a sealed crate"); }
        }`,
        },
        says: [/info throwing-stub SealedCrate.pack/m],
        omits: [/warning throwing-stub/m],
      },
    'Shredder keeps nothing, so "no such letter" is the contract\'s own answer, the same that Cabinet gives. No capability is missing':
      {
        sources: `
        export class NoSuchLetter extends Error {}
        const noSuchLetter = (): Error => new NoSuchLetter("No such letter");
        export interface Tray {
          put(id: string, text: string): void;
          has(id: string): boolean;
          take(id: string): string;
        }
        export class Cabinet implements Tray {
          private readonly letters = new Map<string, string>();
          put(id: string, text: string): void { this.letters.set(id, text); }
          has(id: string): boolean { return this.letters.has(id); }
          take(id: string): string {
            const text = this.letters.get(id);
            if (text === undefined) throw noSuchLetter();
            return text;
          }
        }
        export class Shredder implements Tray {
          put(id: string): void { console.log(\`shredded \${id}\`); }
          has(): boolean { return false; }
          take(): string { throw noSuchLetter(); }
        }`,
        omits: [/^warning/m],
      },
    "A function that is assigned elsewhere is no throw helper": {
      sources: {
        "boot.ts": `
        import env from "./env";
        export function boot(): void { env.later = (run, ms) => setTimeout(run, ms); }`,
        "env.ts": `
        const env = {
          later: (_run: () => void, _ms: number): number => { throw new Error("Not implemented"); },
        };
        export default env;`,
        "main.ts": `
        import env from "./env";
        import { boot } from "./boot";
        export class App {
          start(): void { env.later(() => console.log("ready"), 10); }
        }
        export class DesktopApp extends App {}
        boot();
        new DesktopApp().start();`,
      },
      omits: [/^warning|throwing-stub/m],
    },
    "exams/test.ts is product code that the entry point exports, not a test. Its class is an implementer": {
      sources: {
        "exam.ts": `
        export interface Exam { grade(): number; retake(): void; }
        export class Interview implements Exam {
          grade(): number { return 1; }
          retake(): void { throw new Error("Not supported"); }
        }`,
        "exams/test.ts": `
        import type { Exam } from "../exam";
        export class WrittenTest implements Exam {
          grade(): number { return 2; }
          retake(): void { console.log("again"); }
        }`,
        "index.ts": `
        export { Interview } from "./exam";
        export { WrittenTest } from "./exams/test";`,
      },
      explain: ["Exam"],
      says: [/implementer WrittenTest/m],
    },
    "Subclasses must override the static parse, and Circle forgot. The stub is reported, and so is the call that can only throw":
      {
        sources: `
        export class Shape {
          static parse(text: string): Shape { throw new Error("Subclasses must override parse"); }
          area(): number { return 0; }
        }
        export class Square extends Shape {
          static override parse(text: string): Square { return new Square(); }
        }
        export class Circle extends Shape {}
        console.log(Circle.parse("r=1").area());`,
        says: [/throwing-stub Shape.parse/m, /unsupported-call/m],
      },
    "The member only throws, so it is removed or listed with a reason": {
      sources: `
        enum Op { Read = "read", Write = "write" }
        interface Handler { [Op.Read](): string; [Op.Write](): string }
        class Disk implements Handler { [Op.Read]() { return "r"; } [Op.Write]() { return "w"; } }
        class Rom implements Handler { [Op.Read]() { return "r"; } [Op.Write](): string { throw new Error("Writing is not supported"); } }
        for (const handler of [new Disk(), new Rom()] as Handler[]) { try { console.log(handler[Op.Read](), handler[Op.Write]()); } catch (error) { console.log(String(error)); } }`,
      refactor: ["migrate", "--all"],
      says: [/^(applied|refused)/m],
    },
    "A callable object gets its members by assignment. Two of them only throw, and Shop promises them": {
      sources: `
        export interface Shop {
          buy(item: string): string;
          rent(item: string): string;
          repair(item: string): string;
        }
        export interface Kiosk extends Shop { (item: string): string; }
        export function createKiosk(): Kiosk {
          const kiosk = function (item: string) { return \`bought \${item}\`; };
          kiosk.buy = (item: string) => \`bought \${item}\`;
          kiosk.rent = (item: string) => { throw new Error(\`A kiosk does not support renting \${item}\`); };
          kiosk.repair = (item: string) => { throw new Error(\`A kiosk does not support repairing \${item}\`); };
          return kiosk;
        }
        export const store: Shop = { buy: (item) => item, rent: (item) => item, repair: (item) => item };`,
      says: [/throwing-stub .*rent/m, /oversized-interface Shop/m],
    },
    "The two stubs are the same. A word in a class's name hides neither": {
      sources: `
        export interface Panel { draw(): void; resize(): void }
        export class MainPanel implements Panel { draw() { console.log(1); } resize() { console.log(2); } }
        export class LeftPanel implements Panel { draw() { console.log(1); } resize(): void { throw new Error("This panel has a fixed size"); } }
        export class RightPanel implements Panel { draw() { console.log(1); } resize(): void { throw new Error("This panel has a fixed size"); } }`,
      says: [/throwing-stub LeftPanel.resize/m, /throwing-stub RightPanel.resize/m],
    },
    "An abstract member is not shown as implemented": {
      sources: {
        "a.ts": `
        export abstract class Pointer {
          abstract click(): void;
          abstract drag(): void;
          abstract dragOver(): void;
          twice(): void { this.click(); this.click(); }
        }
        export class Full extends Pointer {
          click(): void { console.log("click"); }
          drag(): void { console.log("drag"); }
          dragOver(): void { console.log("over"); }
        }
        export class Basic extends Pointer {
          click(): void { console.log("click"); }
          drag(): void { throw new Error("Not supported"); }
          dragOver(): void { throw new Error("Not supported"); }
        }`,
      },
      explain: ["Pointer"],
      omits: [/implementer Pointer .*"drag":"implemented"/m],
    },
    "The override says never to a class of its own. The compiler already knows, so it is no warning": {
      sources: `
        export class Db {
          query(text: string): string { return text; }
          begin(): Tx { return new Tx(); }
        }
        export class Tx extends Db {
          override begin(): never { throw new Error("Nested begin is not supported"); }
        }
        console.log(new Db().begin().query("one"));`,
      omits: [/^warning/m],
    },
    "The constructor replaces the default, and the program works": {
      sources: `
        interface Files { cacheCss(css: string): string; exists(path: string): boolean }
        export class Renderer {
          private files: Files;
          constructor(options: { files?: Partial<Files> }) {
            this.files = {
              cacheCss: () => { throw new Error("cacheCss not set"); },
              exists: () => { throw new Error("exists not set"); },
            };
            if (options.files?.cacheCss) this.files.cacheCss = options.files.cacheCss;
          }
          private driver() { return this.files; }
          render(css: string): string { return this.driver().cacheCss(css); }
        }
        console.log(new Renderer({ files: { cacheCss: (css) => css } }).render("a{}"));`,
      omits: [/^warning/m],
    },
  },
  assertJudged,
);
