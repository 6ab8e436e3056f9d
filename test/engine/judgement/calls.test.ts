// Which calls and flags are sure to be wrong.
import { cases } from "../../support/cases";
import { assertJudged } from "../../support/judged";

cases(
  "calls",
  {
    "FileAccounts is sure to reach a call of a method that it lacks": {
      sources: `
        export interface Accounts {
          find(id: string): string;
          issueCode?(mail: string): string;
        }
        export class SqlAccounts implements Accounts {
          find(id: string): string { return id; }
          issueCode(mail: string): string { return \`code for \${mail}\`; }
        }
        export class FileAccounts implements Accounts {
          find(id: string): string { return id; }
        }
        export function mailLogin(accounts: Accounts, mail: string): string {
          return accounts.issueCode!(mail);
        }
        console.log(mailLogin(new FileAccounts(), "someone"));`,
      says: [/unsupported-call/m],
    },
    "A rejection that the second argument of then handles, and a generator that is only created, are no crash": {
      sources: `
        interface Feed { name(): string; next(): Promise<string>; all(): Iterable<string> }
        class Live implements Feed { name() { return "l"; } async next() { return "a"; } *all() { yield "a"; } }
        class Closed implements Feed {
          name() { return "c"; }
          async next(): Promise<string> { throw new Error("Not supported"); }
          *all(): Generator<string> { throw new Error("Not supported"); }
        }
        new Closed().next().then(console.log, console.error);
        export const [live, later] = [new Live(), new Closed().all()];`,
      says: [/throwing-stub Closed.all/m],
      omits: [/unsupported-call/m],
    },
    "A constant is the literal that it holds, and a class named after a dialect is written for it": {
      compilerOptions: { strict: false },
      sources: {
        "dialects.ts": `
        export interface Dialect { name(): string; quote?(text: string): string }
        export const LiteDialect: Dialect = { name: () => "lite", quote: (text) => text };
        export const GraphDialect: Dialect = { name: () => "graph" };
        export const dialectOf = (name: string): Dialect => (name === "lite" ? LiteDialect : GraphDialect);`,
        "main.ts": `
        import { dialectOf, LiteDialect } from "./dialects";
        const D = LiteDialect;
        export const known = () => D.quote("a") + LiteDialect.quote("b");
        export class LiteBuilder { build(name: string) { return dialectOf(name).quote("c"); } }
        export class AnyBuilder { build(name: string) { return dialectOf(name).quote("d"); } }`,
      },
      says: [/^warning unchecked-capability AnyBuilder.build/m],
      omits: [/unchecked-capability (known|LiteBuilder)/m],
    },
    "A subclass that is named after a dialect keeps it out of the methods that it overrides": {
      compilerOptions: { strict: false },
      sources: `
        export interface Dialect { name(): string; quote?(text: string): string }
        export const LiteDialect: Dialect = { name: () => "lite", quote: (text) => text };
        export const GraphDialect: Dialect = { name: () => "graph" };
        export abstract class Builder {
          abstract kind: string;
          get dialect(): Dialect { return this.kind === "lite" ? LiteDialect : GraphDialect; }
          index() { return this.dialect.quote("a"); }
          view() { return this.dialect.quote("b"); }
        }
        export class LiteBuilder extends Builder { kind = "lite"; view() { return "v" + super.view(); } }
        export class GraphBuilder extends Builder { kind = "graph"; index() { return "i"; } }`,
      says: [/^warning unchecked-capability Builder.view/m],
      omits: [/unchecked-capability Builder.index/m],
    },
    "A helper that is named as a logger and always throws makes a stub, and no empty one": {
      sources: `
        function debugFail(text: string): never { throw new Error(text); }
        export class Token { toJSON(): object { return debugFail("not implemented"); } }
        export class Signed extends Token { override toJSON() { return { signed: true }; } }
        export class Plain extends Token {}`,
      says: [/throwing-stub Token.toJSON/m],
      omits: [/empty-stub/m],
    },
    "Plugins in other packages extend Printer. A value that is only declared as Printer is not sure to be a bare one, so no call is reported":
      {
        sources: {
          "printer.ts": `
        function missing(what: string): never { throw new Error(\`\${what} is not implemented yet by this printer\`); }
        export interface Output { feed(lines: number): void; print(text: string): number; }
        /** Printer plugins extend this class and override what they can do. */
        export class Printer implements Output {
          feed(lines: number): void { return missing("feed"); }
          print(text: string): number { return missing("print"); }
          reset(): void { return missing("reset"); }
        }`,
          "spooler.ts": `
        import { Printer } from "./printer";
        export class Spooler {
          constructor(private readonly printer: Printer) {}
          send(text: string): number {
            this.printer.feed(1);
            return this.printer.print(text);
          }
        }`,
        },
        omits: [/unsupported-call/m],
      },
    "Marker has no subclass, so both calls can only throw": {
      sources: `
        export interface Pen {
          write(text: string): string;
          erase(): string;
        }
        export class Pencil implements Pen {
          write(text: string): string { return text; }
          erase(): string { return ""; }
        }
        export class Marker implements Pen {
          write(text: string): string { return text; }
          erase(): string { throw new Error("A marker does not support erasing"); }
        }
        export class Drawer {
          marker(colour: string): Marker {
            if (colour === "") throw new Error("Which colour?");
            for (const known of ["red", "blue"]) if (known === colour) return new Marker();
            return new Marker();
          }
        }
        export function fix(drawer: Drawer): string {
          const pen = drawer.marker("red");
          return pen.erase();
        }
        export function rub(pen: Marker): string {
          return pen.erase();
        }`,
      says: [/unsupported-call .*main.ts:22 /m, /unsupported-call .*main.ts:25 /m],
    },
    "Sensor is never made; it is a template whose every method must be overridden. Its default answer is for subclasses, and is no lie":
      {
        sources: {
          "index.ts": `
        function missing(what: string): never { throw new Error(\`\${what} is not implemented yet\`); }
        export interface Calibrator { calibrationAvailable(): boolean; calibrate(): number; }
        export class Sensor implements Calibrator {
          calibrationAvailable(): boolean { return true; }
          calibrate(): number { return missing("calibrate"); }
          sample(): number { return missing("sample"); }
          stop(): void { return missing("stop"); }
        }
        export class IdleSensor extends Sensor {
          override stop(): void { console.log("stopped"); }
        }
        export function prepare(sensor: Calibrator): number {
          return sensor.calibrationAvailable() ? sensor.calibrate() : 0;
        }`,
        },
        omits: [/warning flag-mismatch/m],
      },
    "South says yes in its table and inherits the throwing default": {
      sources: `
        export class Market {
          readonly has: Record<string, boolean> = this.features();
          features(): Record<string, boolean> { return { fetchPrice: true, watchPrice: false }; }
          fetchPrice(): number { return 1; }
          watchPrice(): number { throw new Error("watchPrice is not supported"); }
        }
        export class North extends Market {
          override features() { return { ...super.features(), watchPrice: true }; }
          override watchPrice(): number { return 2; }
        }
        export class South extends Market {
          override features() { return { ...super.features(), watchPrice: true }; }
        }
        export function price(market: Market): number {
          return market.has["watchPrice"] ? market.watchPrice() : market.fetchPrice();
        }
        console.log(price(new South()));`,
      says: [/flag-mismatch .*South/m],
    },
    "Without strictNullChecks the compiler is silent. The ?. guards the pump and not the method, and HandPump has none":
      {
        sources: `
        export interface Pump {
          start(): void;
          pressure?(): number;
        }
        export class MotorPump implements Pump {
          start(): void { console.log("hum"); }
          pressure(): number { return 3; }
        }
        export class HandPump implements Pump {
          start(): void { console.log("creak"); }
        }
        const pumps: Record<string, Pump> = { motor: new MotorPump(), hand: new HandPump() };
        export function report(name: string): number {
          const pump = pumps[name];
          return pump?.pressure();
        }
        console.log(report(process.argv[2] ?? "hand"));`,
        compilerOptions: { strictNullChecks: false, strictPropertyInitialization: false },
        says: [/(unchecked-capability|unsupported-call) .*pressure/m],
      },
    "A bundler may pick either twin of the module, so no call is sure to throw": {
      sources: {
        "haptics.native.ts": `
        import type { Haptics } from "./port.js";
        class Motor implements Haptics { name() { return "phone"; } buzz(): void { console.log("buzz"); } }
        export const haptics: Haptics = new Motor();`,
        "haptics.ts": `
        import type { Haptics } from "./port.js";
        class Silent implements Haptics { name() { return "web"; } buzz(): void { throw new Error("The web does not support buzzing"); } }
        export const haptics: Haptics = new Silent();`,
        "port.ts": `
        export interface Haptics { name(): string; buzz(): void }`,
        "tap.native.ts": `
        import { haptics } from "./haptics.js";
        export function tap(): void { haptics.buzz(); }`,
      },
      says: [/throwing-stub Silent.buzz/m],
      omits: [/unsupported-call/m],
    },
    "The test for refund passes on Voucher, whose refund only throws, so the fallback is never taken. The check lies, as a flag would":
      {
        sources: `
        export interface Tender {
          charge(cents: number): string;
          refund?(cents: number): string;
        }
        export class Card implements Tender {
          charge(cents: number): string { return \`card \${cents}\`; }
          refund(cents: number): string { return \`back \${cents}\`; }
        }
        export class Cash implements Tender {
          charge(cents: number): string { return \`cash \${cents}\`; }
        }
        export class Voucher implements Tender {
          charge(cents: number): string { return \`voucher \${cents}\`; }
          refund(): string { throw new Error("A voucher does not support refunds"); }
        }
        export function giveBack(tender: Tender, cents: number): string {
          return typeof tender.refund === "function" ? tender.refund(cents) : \`credit note \${cents}\`;
        }
        const tenders: Record<string, Tender> = { card: new Card(), cash: new Cash(), voucher: new Voucher() };
        console.log(giveBack(tenders[process.argv[2] ?? "voucher"], 5));`,
        says: [/^warning (flag-mismatch|unsupported-call) .*refund/m],
      },
    "readOnlyMode is the user's setting, and every class copies it from the same option. Feed's stubs throw whatever it says, so \"check 'readOnlyMode' first\" is advice that still crashes":
      {
        sources: `
        export interface Options { readOnlyMode?: boolean }
        export abstract class Calendar {
          readOnlyMode = false;
          abstract list(): string[];
          protected send(command: string): void {
            if (this.readOnlyMode) throw new Error("This calendar is locked");
            console.log(command);
          }
          abstract createEvent(title: string): void;
          abstract alterEvent(title: string): void;
          abstract dropEvent(title: string): void;
        }
        export class Shared extends Calendar {
          constructor(options?: Options) { super(); this.readOnlyMode = options?.readOnlyMode || false; }
          list(): string[] { return ["a"]; }
          createEvent(title: string): void { this.send(\`create \${title}\`); }
          alterEvent(title: string): void { this.send(\`alter \${title}\`); }
          dropEvent(title: string): void { this.send(\`drop \${title}\`); }
        }
        export class Local extends Calendar {
          list(): string[] { return ["c"]; }
          createEvent(title: string): void { this.send(\`new \${title}\`); }
          alterEvent(title: string): void { this.send(\`edit \${title}\`); }
          dropEvent(title: string): void { this.send(\`bin \${title}\`); }
        }
        export class Feed extends Calendar {
          constructor(options: Required<Options>) { super(); this.readOnlyMode = options.readOnlyMode; }
          list(): string[] { return ["b"]; }
          createEvent(): void { throw new Error("Not supported"); }
          alterEvent(): void { throw new Error("Not supported"); }
          dropEvent(): void { throw new Error("Not supported"); }
        }
        export function book(calendar: Calendar): void { calendar.createEvent("lunch"); }`,
        says: [/throwing-stub/m],
        omits: [/Check 'readOnlyMode' first/m],
      },
  },
  assertJudged,
);

const pens = `export interface Pen { write(): void; erase(): void }
  export class Marker implements Pen { write() { console.log(1); } erase(): void { throw new Error("Not supported"); } }
  export const marker = new Marker();
  export const rub = (pen: Marker) => pen.erase();`;
const pumps = `export interface Pump { start(): void; read?(): number }
  export class Hand implements Pump { start() { console.log(1); } }`;
const coins = `export interface Coin { name(): string; hash(): string }
  export abstract class BaseCoin implements Coin { abstract name(): string; hash(): string { throw new Error("Not supported"); } }
  export class Penny extends BaseCoin { name() { return "p"; } }`;
const loose = (code) => ({ sources: pumps + code, compilerOptions: { strict: false }, omits: [/^warning/m] });

cases(
  "calls",
  {
    "a class that is published may have subclasses": {
      sources: { "index.ts": pens, "package.json": `{ "name": "pens", "main": "index.ts" }` },
      omits: [/unsupported-call/],
    },
    "one that is not is final": { sources: { "index.ts": pens }, says: [/unsupported-call/] },
    "a guard that a stub passes": {
      sources: `export interface Tender { pay(): void }
        export interface Refundable extends Tender { refund(): void }
        export class Voucher implements Refundable { pay() { console.log(1); } refund() { throw new Error("Not supported"); } }
        const isRefundable = (tender: Tender): tender is Refundable => "refund" in tender;
        export function back(tender: Tender) { if (isRefundable(tender)) tender.refund(); }`,
      says: [/^warning flag-mismatch Voucher.refund/m],
    },
    "a check that a stub passes, where the other way throws too": {
      sources: `export interface Files { read(): string; stamp?(): string }
        export class NoFiles implements Files { read(): string { throw new Error("No files"); } stamp(): string { throw new Error("No files"); } }
        export const stampOf = (files: Files) => (files.stamp ? files.stamp() : files.read());`,
      omits: [/flag-mismatch/],
    },
    "the published base of every implementer has defaults": {
      sources: { "index.ts": coins, "package.json": `{ "name": "coins", "main": "index.ts" }` },
      says: [/^info throwing-stub BaseCoin.hash/m],
      omits: [/^warning/m],
    },
    "that of only some has stubs": {
      sources: {
        "index.ts": `${coins} export class Token implements Coin { name() { return "t"; } hash() { return String(this); } }`,
        "package.json": `{ "name": "coins", "main": "index.ts" }`,
      },
      says: [/^warning throwing-stub BaseCoin.hash/m],
    },
    "an optional call under a check": loose(`export const f = (pump: Pump) => "read" in pump && pump.read();`),
    "an optional call on a cast": loose(`export const f = (pump: unknown) => (pump as Pump).read();`),
    "an optional call that is only passed on": loose(`export const read = (pump: Pump) => pump.read();`),
    "an optional method that a spread may bring": {
      sources: `${pumps} declare const base: Pump;
        const motor: Pump = { ...base, start() { console.log(2); } }; motor.read!();`,
      omits: [/unsupported-call/],
    },
  },
  assertJudged,
);
