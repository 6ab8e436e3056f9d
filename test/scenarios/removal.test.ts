import { scenarios } from "../support/scenarios";

scenarios("a stub goes or stays", {
  // Migrate on one capability covers its whole family.
  "after a split": {
    run: ["migrate a.ts#Printable"],
    files: {
      "a.ts": `
        export interface DeviceCore {
          id(): string;
        }
        export interface Printable extends DeviceCore {
          print(): void;
        }
        export interface Scannable extends DeviceCore {
          scan(): void;
        }
        export interface Device extends Printable, Scannable {}

        export class Combo implements Device {
          id(): string { return "combo"; }
          print(): void { console.log("print"); }
          scan(): void { console.log("scan"); }
        }
        export class Clock implements Device {
          id(): string { return "clock"; }
          print(): void { throw new Error("A clock does not support printing"); }
          scan(): void { throw new Error("A clock does not support scanning"); }
        }
      `,
    },
    stubs: 0,
  },
  // The stub rejected, and one caller does not await it. That caller still gets a rejection: the stub stays, with the
  // reason.
  "async stub": {
    run: ["migrate --all"],
    files: {
      "main.ts": `
        interface Bucket { get(): Promise<string>; sign(key: string): Promise<string> }
        class Cloud implements Bucket { async get() { return "cloud"; } async sign(key: string) { return \`signed \${key}\`; } }
        class Folder implements Bucket { async get() { return "folder"; } async sign(): Promise<string> { throw new RangeError("A folder does not support signing"); } }
        function link(bucket: Bucket): Promise<string> { return bucket.sign("a").catch((error) => \`plain, as \${error}\`); }
        async function show(bucket: Bucket): Promise<void> { try { console.log(await bucket.sign("b")); } catch (error) { console.log(String(error)); } }
        void (async () => { for (const bucket of [new Cloud(), new Folder()]) { console.log(await link(bucket)); await show(bucket); } })();
      `,
    },
    stubs: 1,
    unchanged: true,
    lacks: [/signOn/],
    says: [/^refused .*Folder.sign/m],
  },
  // The stub goes, and the program prints the same.
  "base calls this": {
    onDisk: true,
    run: ["refactor migrate --all --write"],
    files: {
      "src/main.ts": `
        export abstract class Report {
          abstract text(): string;
          abstract pdf(): Uint8Array;
          download(): number { return this.pdf().length; }
        }
        export class Invoice extends Report {
          text(): string { return process.argv[2]; }
          pdf(): Uint8Array { return new Uint8Array(Date.now() % 9); }
        }
        export class Note extends Report {
          text(): string { return "host"; }
          pdf(): Uint8Array { throw new Error("PDF is not supported"); }
        }
        new Invoice().download();
        new Note().text();
        try { new Note().download(); } catch (error) { console.log(String(error)); }
      `,
    },
    stubs: 0,
  },
  // read and write become abstract; chmod becomes a capability.
  "base class throws": {
    onDisk: true,
    run: ["refactor migrate --all --write"],
    files: {
      "src/main.ts": `
        export class DiskBase {
          read(_path: string): string { throw new Error("Not implemented: read"); }
          write(_path: string): void { throw new Error("Not implemented: write"); }
          chmod(_path: string): void { throw new Error("Not implemented: chmod"); }
          copy(path: string): void { this.write(this.read(path)); }
        }
        export class NodeDisk extends DiskBase {
          read(path: string): string { return path; }
          write(path: string): void { console.log(path); }
          chmod(path: string): void { console.log(path); }
        }
        export class PhoneDisk extends DiskBase {
          read(path: string): string { return path; }
          write(path: string): void { console.log(path); }
        }
        export const host = { disk: (): DiskBase => (process.argv[2] ? new NodeDisk() : new PhoneDisk()) };
        export function install(): void { host.disk().copy("tool"); host.disk().chmod("tool"); }
        try { install(); } catch (error) { console.log(String(error)); }
      `,
    },
    stubs: 0,
  },
  // No subclass inherits the default, so it becomes abstract.
  "default nobody inherits": {
    run: ["migrate --all"],
    files: {
      "main.ts": `
        export abstract class Link {
          name(): string { return "link"; }
          begin(): string { throw new Error("Transactions are not supported by this link"); }
        }
        export class SqlLink extends Link {
          override begin(): string { return "sql"; }
        }
        export class DocLink extends Link {
          override begin(): string { return "doc"; }
        }
        export function work(link: Link): string { return link.begin(); }
        console.log(work(new SqlLink()), work(new DocLink()));
      `,
    },
    stubs: 0,
    has: [/abstract begin\(/],
  },
  // The stub goes, and the caller still gets its RangeError.
  "error reaches the user": {
    run: ["migrate --all"],
    files: {
      "main.ts": `
        export interface Link {
          send(text: string): string;
          follow(text: string): string[];
        }
        export class FullLink implements Link {
          send(text: string): string { return text; }
          follow(text: string): string[] { return [text]; }
        }
        export class LiteLink implements Link {
          send(text: string): string { return text; }
          follow(): string[] { throw new RangeError("The lite link does not support follow"); }
        }
        export class Client {
          private readonly link: Link;
          constructor(lite: boolean) { this.link = lite ? new LiteLink() : new FullLink(); }
          send(text: string): string { return this.link.send(text); }
          follow(text: string): string[] { return this.link.follow(text); }
        }
        for (const lite of [false, true]) try { console.log(new Client(lite).follow("a")); } catch (error) { console.log(String(error)); }
      `,
    },
    stubs: 0,
  },
  // Six of seven exporters have `encode`, it is abstract, and the base itself calls it. Taking it off the base means
  // that a new exporter which forgets it compiles, and fails at run time. It stays abstract, and the one odd class is
  // reported.
  "essential member given up": {
    run: ["migrate --all"],
    files: {
      "main.ts": `
        export abstract class Exporter {
          abstract encode(cell: string): string;
          abstract extension(): string;
          table(cells: string[]): string { return cells.map((cell) => this.encode(cell)).join(","); }
        }
        export class Csv extends Exporter { encode(cell: string): string { return \`"\${cell}"\`; } extension(): string { return "csv"; } }
        export class Tsv extends Exporter { encode(cell: string): string { return \`\${cell}\\t\`; } extension(): string { return "tsv"; } }
        export class Html extends Exporter { encode(cell: string): string { return \`<td>\${cell}\`; } extension(): string { return "html"; } }
        export class Tex extends Exporter { encode(cell: string): string { return \`\${cell}&\`; } extension(): string { return "tex"; } }
        export class Wiki extends Exporter { encode(cell: string): string { return \`|\${cell}\`; } extension(): string { return "wiki"; } }
        export class Yaml extends Exporter { encode(cell: string): string { return \`- \${cell}\`; } extension(): string { return "yaml"; } }
        export class Chart extends Exporter {
          encode(): string { throw new Error("Not supported."); }
          extension(): string { return "svg"; }
          override table(cells: string[]): string { return \`<svg>\${cells.length}</svg>\`; }
        }
        const all: Exporter[] = [new Csv(), new Chart()];
        console.log(all.map((exporter) => exporter.table(["a"])));
      `,
    },
    stubs: 1,
    unchanged: true,
    has: [/abstract encode\(/],
    lacks: [/as\w+\(this\)/],
  },
  // The only caller is a public facade, and the factory says which engine each facade gets. Afterwards
  // `openKiosk().reserve()` still compiles and still throws. Either the facade loses the member too, or the result says
  // that the public API is no safer.
  "facade only moves the throw": {
    run: ["migrate --all"],
    files: {
      "engine.ts": `
        export abstract class Engine {
          abstract lend(book: string): string;
          abstract reserve(book: string): string;
        }
        export class BranchEngine extends Engine {
          lend(book: string): string { return \`lent \${book}\`; }
          reserve(book: string): string { return \`reserved \${book}\`; }
        }
        export class KioskEngine extends Engine {
          lend(book: string): string { return \`kiosk \${book}\`; }
          reserve(): string { throw new Error("Reservations are not supported by kiosks"); }
        }
      `,
      "library.ts": `
        import { BranchEngine, type Engine, KioskEngine } from "./engine.js";
        export class Library {
          constructor(private readonly engine: Engine) {}
          lend(book: string): string { return this.engine.lend(book); }
          reserve(book: string): string { return this.engine.reserve(book); }
        }
        export class KioskLibrary extends Library {}
        export function openBranch(): Library { return new Library(new BranchEngine()); }
        export function openKiosk(): KioskLibrary { return new KioskLibrary(new KioskEngine()); }
      `,
      "main.ts": `
        import { openBranch, openKiosk } from "./library.js";
        console.log(openBranch().reserve("a"), openKiosk().lend("b"));
      `,
    },
    stubs: 0,
    says: [/^(note|refused) .*Library\.reserve/m],
  },
  // openLocker only ever makes lockers that can be emptied, and ListedLocker is only asked for its label. The types
  // can say so, and no run-time check is needed.
  "factory gives only able": {
    onDisk: true,
    run: ["refactor migrate src/main.ts#Locker --write"],
    files: {
      "src/main.ts": `
        export abstract class Locker {
          constructor(readonly floor: number) {}
          abstract label(): string;
          abstract empty(): Promise<string>;
        }
        export class GymLocker extends Locker {
          label(): string { return "gym"; }
          async empty(): Promise<string> { return "towel"; }
        }
        export class PoolLocker extends Locker {
          label(): string { return "pool"; }
          async empty(): Promise<string> { return "goggles"; }
        }
        export class ListedLocker extends Locker {
          label(): string { return \`listed on \${this.floor}\`; }
          async empty(): Promise<string> { throw new Error("Not supported"); }
        }
        function openLocker(wet: boolean): Locker {
          if (wet) return new PoolLocker(0);
          return new GymLocker(1);
        }
        function allLockers(): Locker[] {
          return [true, false].map((wet) => openLocker(wet));
        }
        function labels(lockers: Locker[]): string[] {
          return lockers.map((locker) => locker.label());
        }
        async function main(): Promise<void> {
          const one = openLocker(process.argv.length > 5);
          console.log(await one.empty());
          console.log(await Promise.all(allLockers().map((locker) => locker.empty())));
          console.log(labels(allLockers()), labels([1, 2].map((floor) => new ListedLocker(floor))));
        }
        void main();
      `,
    },
    stubs: 0,
    lacks: [/\bas[A-Z]\w*\(|emptyOn\(/],
  },
  // The stub goes, and the program prints the same.
  "one call in a group": {
    onDisk: true,
    run: ["refactor migrate --all --write"],
    files: {
      "src/main.ts": `
        export abstract class Camera {
          abstract shoot(): void;
          abstract zoom(): void;
          abstract geotag(): void;
          abstract batteryLevel(): number;
        }
        class Phone extends Camera {
          shoot(): void { console.log("shot"); }
          zoom(): void { console.log("zoom"); }
          geotag(): void { console.log("tag"); }
          batteryLevel(): number { return 80; }
        }
        class Webcam extends Camera {
          shoot(): void { console.log("shot"); }
          zoom(): void { throw new Error("Not supported"); }
          geotag(): void { throw new Error("Not supported"); }
          batteryLevel(): number { throw new Error("Not supported"); }
        }
        const camera: Camera = process.argv[2] ? new Phone() : new Webcam();
        export function closeUp(): void { camera.zoom(); camera.shoot(); }
        try { closeUp(); } catch (error) { console.log(String(error)); }
      `,
    },
    stubs: 0,
  },
  // The base's default does nothing, and is there for the one class that has the member. It is no "member that
  // works": the default and the stub both go, and the call under the class's own test is narrowed.
  "stub over an empty default": {
    run: ["migrate --all"],
    files: {
      "main.ts": `
        export abstract class Vehicle {
          abstract drive(): string;
          // only for the van
          loadCargo(_kilos: number): void {}
        }
        export class Van extends Vehicle {
          drive(): string { return "van"; }
          override loadCargo(kilos: number): void { console.log("loaded", kilos); }
        }
        export class Car extends Vehicle {
          drive(): string { return "car"; }
        }
        export class Scooter extends Vehicle {
          drive(): string { return "scooter"; }
          override loadCargo(): void { throw new Error("Cargo is not supported"); }
        }
        const fleet: Vehicle[] = [new Van(), new Car(), new Scooter()];
        for (const vehicle of fleet) {
          if (vehicle instanceof Van) vehicle.loadCargo(5);
          console.log(vehicle.drive());
        }
      `,
    },
    stubs: 0,
    omits: [/would switch that member on/],
  },
  // No flag, and the call can arrive. The stub goes, and a check at the call throws its error.
  "unguarded call": {
    onDisk: true,
    run: ["refactor migrate --all --write"],
    files: {
      "src/main.ts": `
        export abstract class Printer {
          abstract print(text: string): void;
          abstract staple(): void;
        }
        class Office extends Printer {
          print(text: string): void { console.log(text); }
          staple(): void { console.log("stapled"); }
        }
        class Receipt extends Printer {
          print(text: string): void { console.log(text); }
          staple(): void { throw new Error("Stapling is not supported"); }
        }
        const printer: Printer = process.argv[2] ? new Office() : new Receipt();
        export function onStapleClick(): void { printer.staple(); }
        try { onStapleClick(); } catch (error) { console.log(String(error)); }
      `,
    },
    stubs: 0,
  },
  // A member that nobody uses does not stop the parameters from being weakened.
  "unused member": {
    run: ["migrate main.ts#Notes"],
    files: {
      "main.ts": `
        export interface Notes {
          read(id: string): string;
          exists(id: string): boolean;
          list(): string[];
          create(id: string): void;
          modify(id: string, text: string): void;
          remove(id: string): void;
          addTag(id: string, tag: string): void;
          removeTag(id: string, tag: string): void;
          listTags(id: string): string[];
          renameTag(from: string, to: string): void;
          archive(id: string): void;
        }
        export class WeeklyDigestService {
          constructor(private readonly notes: Notes) {}
          run(): string[] { return this.notes.list().filter((id) => this.notes.exists(id)).map((id) => this.notes.read(id)); }
        }
        export class SearchService {
          constructor(private readonly notes: Notes) {}
          run(word: string): string[] { return this.notes.list().filter((id) => this.notes.read(id).includes(word)); }
        }
        export class InboxImportService {
          constructor(private readonly notes: Notes) {}
          run(id: string): void { this.notes.remove(id); this.notes.create(id); this.notes.modify(id, "new"); }
        }
        export class SpringCleaningService {
          constructor(private readonly notes: Notes) {}
          run(id: string): void {
            for (const tag of this.notes.listTags(id)) this.notes.removeTag(id, tag);
            this.notes.addTag(id, "old");
            this.notes.renameTag("old", "archive");
          }
        }
      `,
    },
    stubs: 0,
    lacks: [/notes: Notes\)/],
  },
  // The use is not certain to follow, so the check must not move to where the value enters.
  "use on one path": {
    run: ["migrate --all"],
    files: {
      "main.ts": `
        abstract class Codec { abstract decode(): string; abstract encode(): string }
        class Both extends Codec { decode() { return "in"; } encode() { return "out"; } }
        class Reader extends Codec { decode() { return "read"; } encode(): string { throw new Error("A reader does not support encoding"); } }
        class Player {
          constructor(private readonly codec: Codec) {}
          play(record: boolean): string { return this.codec.decode() + (record ? this.codec.encode() : ""); }
          clip(): string { console.log("clipping"); return this.codec.encode() + this.codec.encode(); }
        }
        for (const codec of [new Both(), new Reader()]) {
          const player = new Player(codec);
          console.log(player.play(false));
          try { console.log(player.clip()); } catch (error) { console.log(String(error)); }
        }
      `,
    },
    stubs: 0,
  },
});
