// What capabilities are called.
import { cases } from "../../support/cases";
import { assertJudged } from "../../support/judged";

cases(
  "names",
  {
    '"cannot be called" is how the error is worded, not what the members do. The name is not Callable': {
      sources: `
        export class Folder {
          name(): string { return "folder"; }
          remove(): void { console.log("remove"); }
          swap(other: Folder): void { console.log(other); }
          putBefore(other: Folder): void { console.log(other); }
          putAfter(other: Folder): void { console.log(other); }
        }
        export class Inbox extends Folder {}
        export class Drive extends Folder {
          override remove(): void { throw new Error("remove: cannot be called on a drive"); }
          override swap(): void { throw new Error("swap: cannot be called on a drive"); }
          override putBefore(): void { throw new Error("putBefore: cannot be called on a drive"); }
          override putAfter(): void { throw new Error("putAfter: cannot be called on a drive"); }
        }`,
      explain: ["Folder"],
      omits: [/capability Callable/m],
    },
    "A lone toXML converts; it manages nothing. Something like XMLSerializable, or needsName": {
      sources: `
        export interface Invoice { total(): number; toXML(): string; }
        export class Digital implements Invoice {
          total(): number { return 1; }
          toXML(): string { return "<invoice/>"; }
        }
        export class Scanned implements Invoice {
          total(): number { return 2; }
          toXML(): string { throw new Error("Not supported"); }
        }`,
      explain: ["Invoice"],
      omits: [/capability \w*Manager/m],
    },
    "The able-word of dispose is Disposable, not Posable": {
      sources: `
        export interface Lamp { light(): void; dispose(): void; }
        export class Desk implements Lamp {
          light(): void { console.log("on"); }
          dispose(): void { console.log("gone"); }
        }
        export class Street implements Lamp {
          light(): void { console.log("on"); }
          dispose(): void { throw new Error("Not supported"); }
        }`,
      explain: ["Lamp"],
      omits: [/capability Posable/m],
    },
    'ReportShape only maps names to result types. It is no capability of Report, and its name is taken, so the advice must not be "Split off ReportShape"':
      {
        sources: `
        export interface ReportShape {
          render: unknown;
          pages: unknown;
        }
        export abstract class Report<T extends ReportShape> {
          abstract render(): T["render"];
          abstract pages(): Iterable<T["pages"]>;
        }
        export class Ledger<T extends ReportShape> extends Report<T> {
          render(): T["render"] { return "ledger"; }
          pages(): Iterable<T["pages"]> { return ["one"]; }
        }
        export class Badge<T extends ReportShape> extends Report<T> {
          render(): T["render"] { return "badge"; }
          pages(): Iterable<T["pages"]> { throw new Error("Paging is not supported by badges"); }
        }`,
        explain: ["Report"],
        says: [/oversized-interface Report/m],
        omits: [/Split off ReportShape/m, /capability ReportShape/m],
      },
    "Parts are named after what they do, not after one client": {
      sources: `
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
        }`,
      explain: ["Notes"],
      says: [/capability \w*Tag/m],
      omits: [/capability \w*Service/m],
    },
    "Names are spelt right, and a mixed group is not named after its first member": {
      sources: `
        export interface Pointer { click(): void; drag(): void; dragEnter(): void; dragOver(): void }
        export class Full implements Pointer { click() { console.log(1); } drag() { console.log(2); } dragEnter() { console.log(3); } dragOver() { console.log(4); } }
        export class Lite implements Pointer {
          click() { console.log(1); }
          drag(): void { throw new Error("unsupported"); }
          dragEnter(): void { throw new Error("unsupported"); }
          dragOver(): void { throw new Error("unsupported"); }
        }
        export interface Tab { url(): string; isCacheBypassed(): boolean; profileHeap(): void; showInspector(): void; usage(): number }
        export class Native implements Tab {
          url() { return "a"; } isCacheBypassed() { return Date.now() > 0; } profileHeap() { console.log(1); } showInspector() { console.log(2); } usage() { return Date.now(); }
        }
        export class Remote implements Tab {
          url() { return "b"; }
          isCacheBypassed(): boolean { throw new Error("unsupported"); }
          profileHeap(): void { throw new Error("unsupported"); }
          showInspector(): void { throw new Error("unsupported"); }
          usage(): number { throw new Error("unsupported"); }
        }`,
      explain: ["Pointer", "Tab"],
      says: [/capability \w*Drag/m],
      omits: [/Draging|capability \w*Bypassed = \w+ \w|WithIs/m],
    },
    "A part that is called a writer holds no member that reads": {
      sources: `
        export interface Ledger {
          exists(page: string): Promise<boolean>;
          size(page: string): Promise<number>;
          list(shelf: string): Promise<string[]>;
          read(page: string): Promise<string>;
          readScan(page: string): Promise<ArrayBuffer>;
          write(page: string, text: string): Promise<void>;
          writeScan(page: string, image: ArrayBuffer): Promise<void>;
          append(page: string, text: string): Promise<void>;
          remove(page: string): Promise<void>;
          create(shelf: string): Promise<void>;
        }`,
      explain: ["Ledger"],
      says: [/^capability/m],
      omits: [/^capability \w*Writ\w* = .*\bread/m],
    },
    "Two parts of one split are not both named for reading: nobody could tell ReadablePantry from PantryWithRead": {
      sources: `
        export interface Pantry {
          has(jar: string): boolean;
          put(jar: string): void;
          get(jar: string): string;
          delete(jar: string): void;
          describe(): string;
        }
        export class BasePantry implements Pantry {
          has(jar: string): boolean { throw new Error(".has is not implemented"); }
          put(jar: string): void { throw new Error(".put is not implemented"); }
          get(jar: string): string { throw new Error(".get is not implemented"); }
          delete(jar: string): void { throw new Error(".delete is not implemented"); }
          describe(): string { return "pantry"; }
        }
        export class Cellar extends BasePantry {
          private readonly jars = new Set<string>();
          override has(jar: string): boolean { return this.jars.has(jar); }
          override put(jar: string): void { this.jars.add(jar); }
          override get(jar: string): string { return \`jar of \${jar}\`; }
          override delete(jar: string): void { this.jars.delete(jar); }
        }
        export class Chute extends BasePantry {
          override has(): boolean { return false; }
          override put(jar: string): void { console.log(jar); }
          override get(): string { throw new Error("A chute does not support this"); }
          override delete(): void {}
        }`,
      explain: ["Pantry"],
      says: [/^capability/m],
      omits: [/^capability \w*Read\w* = [^\n]*\n(.*\n)*capability \w*Read\w* =/m],
    },
    "Every album can write. `move` has to stay, so the capability holds only the member that sets a date, and must be named for that and not Writable":
      {
        sources: `
        export abstract class Album {
          abstract readPhoto(name: string): string;
          abstract writePhoto(name: string, data: string): void;
          move(_from: string, _to: string): void { throw new Error("Not implemented: move"); }
          setTimestamp(_name: string, _when: number): void { throw new Error("Not implemented: setTimestamp"); }
        }
        export class Disk extends Album {
          readPhoto(name: string): string { return name; }
          writePhoto(name: string): void { console.log(name); }
          override move(from: string, to: string): void { console.log(from, to); }
          override setTimestamp(name: string, when: number): void { console.log(name, when); }
        }
        export class Web extends Album {
          readPhoto(name: string): string { return \`web \${name}\`; }
          writePhoto(name: string): void { console.log("web", name); }
        }
        const album: Album = process.argv[2] ? new Web() : new Disk();
        const legacy: any = album;
        legacy.move("a", "b");
        album.setTimestamp("b", 0);`,
        refactor: ["migrate", "Album"],
        has: [/interface \w+ extends Album \{\s*setTimestamp/m],
        lacks: [/interface Writable\w* extends Album \{\s*setTimestamp[^;]*;\s*\}/m],
      },
  },
  assertJudged,
);
