import { scenarios } from "../support/scenarios";

scenarios("no needless obstacle", {
  // The stub goes, and the program prints the same.
  "bind this": {
    onDisk: true,
    run: ["refactor migrate --all --write"],
    options: { strictBindCallApply: false },
    files: {
      "src/main.ts": `
        export abstract class Queue {
          abstract push(item: string): void;
          abstract purge(): void;
        }
        export class Broker extends Queue {
          push(item: string): void { console.log(item); }
          purge(): void { console.log("purged"); }
        }
        export class Pipe extends Queue {
          push(item: string): void { setTimeout(this.log.bind(this, item)); }
          purge(): void { throw new Error("Purging is not supported"); }
          private log(item: string): void { console.log(item); }
        }
        new Pipe().push("a");
      `,
    },
    stubs: 0,
  },
  // The stub goes, and the program prints the same.
  "class in a registry": {
    run: ["migrate --all"],
    files: {
      "main.ts": `
        export interface Cache { get(key: string): string; expire(key: string): void }
        export class Remote implements Cache {
          get(key: string): string { return key; }
          expire(key: string): void { console.log(key); }
        }
        export class Local implements Cache {
          get(key: string): string { return key; }
          expire(): void { throw new Error("Expiry is not supported"); }
        }
        const registry = new Map<string, any>([["remote", Remote], ["local", Local]]);
        export function open(kind: string): Cache { return new (registry.get(kind))(); }
        export function drop(cache: Cache): void { cache.expire("a"); }
        try { drop(open("local")); } catch (error) { console.log(String(error)); }
      `,
    },
    stubs: 0,
  },
  // A cast that never names the member does not keep the stub.
  "downcast to sibling": {
    run: ["remove-stubs --all"],
    files: {
      "main.ts": `
        export interface Session {
          name(): string;
          addComment(text: string): void;
        }
        export class BigSession implements Session {
          name(): string { return "big"; }
          addComment(text: string): void { console.log(text); }
          vacuum(): void { console.log("vacuum"); }
        }
        export class TinySession implements Session {
          name(): string { return "tiny"; }
          addComment(): void { throw new Error("Tiny does not support comments"); }
        }
        export function open(big: boolean): Session {
          return big ? new BigSession() : new TinySession();
        }
        export function tidyBig(): void {
          (open(true) as BigSession).vacuum();
        }
        console.log(open(false).name());
      `,
    },
    stubs: 0,
  },
  // The stub goes, and the program prints the same.
  "identity use": {
    run: ["migrate --all"],
    files: {
      "main.ts": `
        export interface Session {
          close(): void;
          addComment(text: string): void;
        }
        export const live: Session[] = [];
        export class BigSession implements Session {
          close(): void { console.log("closed"); }
          addComment(text: string): void { console.log(text); }
        }
        export class TinySession implements Session {
          start(): void { live.push(this); }
          close(): void { live.splice(live.indexOf(this), 1); }
          addComment(): void { throw new Error("Tiny does not support comments"); }
        }
        export function closeAll(): void {
          for (const session of [...live]) session.close();
        }
      `,
    },
    stubs: 0,
  },
  // One annotation reads the member's type off the contract. It can read it off the capability, so the stub goes.
  "indexed type of the member": {
    onDisk: true,
    run: ["refactor migrate --all --write"],
    files: {
      "src/main.ts": `
        export abstract class Take {
          abstract still(): string;
          abstract frames(count: number): string[];
        }
        export class Film extends Take {
          still(): string { return "film"; }
          frames(count: number): string[] { return new Array<string>(count).fill("f"); }
        }
        export class Photo extends Take {
          still(): string { return "photo"; }
          frames(): string[] { throw new Error("Frames are not supported by photos"); }
        }
        export class Shot {
          shoot(): Take { return process.argv[2] ? new Photo() : new Film(); }
          frames: ReturnType<Shot["shoot"]>["frames"] = (count) => this.shoot().frames(count);
        }
        console.log(new Shot().frames(2));
      `,
    },
    stubs: 0,
  },
  // The stub goes, and both injected parameters stay a bare Mailer.
  "injected contract": {
    run: ["migrate --all"],
    options: { experimentalDecorators: true, emitDecoratorMetadata: true },
    files: {
      "main.ts": `
        function Injectable(): ClassDecorator { return () => {}; }
        export abstract class Mailer {
          abstract send(to: string): void;
          abstract recall(id: string): void;
        }
        @Injectable()
        export class CloudMailer extends Mailer {
          send(to: string): void { console.log(to); }
          recall(id: string): void { console.log(id); }
        }
        @Injectable()
        export class SmtpMailer extends Mailer {
          send(to: string): void { console.log(to); }
          recall(): void { throw new Error("SMTP does not support recall"); }
        }
        @Injectable()
        export class Outbox {
          constructor(private readonly mailer: Mailer) {}
          undo(id: string): void { this.mailer.recall(id); }
        }
        @Injectable()
        export class Welcome {
          constructor(private readonly mailer: Mailer) {}
          greet(to: string): void { this.mailer.send(to); }
        }
        // The container looks each constructor parameter up by its emitted design:paramtypes.
        export const providers = [{ provide: Mailer, useClass: SmtpMailer }, Outbox, Welcome];
        try { new Outbox(new SmtpMailer()).undo("a"); } catch (error) { console.log(String(error)); }
      `,
    },
    stubs: 0,
    has: [/mailer: Mailer\)[^]*mailer: Mailer\)/],
  },
  // "list" is one of a union of modes, handed to a callback beside the request's values. It is never a key of a
  // Shelf, so the stub goes.
  "mode string is no member name": {
    run: ["migrate --all"],
    files: {
      "main.ts": `
        export type Transport = (path: string, values: unknown[], mode: "list" | "fetch") => string;
        export abstract class Shelf {
          abstract get(id: string): string;
          abstract list(): string;
        }
        export class Remote extends Shelf {
          constructor(private readonly send: Transport, private readonly values: any) { super(); }
          get(id: string): string { return this.send(id, this.values, "fetch"); }
          list(): string { return this.send("/", [], "list"); }
          search(values: any): string { return this.send("/search", values, "list"); }
        }
        export class Slot extends Shelf {
          get(id: string): string { return id; }
          list(): string { throw new Error("Listing is not supported"); }
        }
        export function open(send?: Transport): Shelf { return send ? new Remote(send, []) : new Slot(); }
        console.log(open((path, _values, mode) => mode + path).list());
      `,
    },
    stubs: 0,
    omits: [/named by a string/],
  },
  // Kiln.status already disagrees with its base, in a project that ships through a bundler. The manual says that
  // errors which were there before do not block an edit, so Grill's stub goes.
  "old error counts as new": {
    run: ["migrate --all"],
    files: {
      "main.ts": `
        export interface Heater {
          status(): { hot: boolean; watts: number };
          preheat(degrees: number): string;
        }
        export abstract class BaseHeater implements Heater {
          abstract status(): { hot: boolean; watts: number };
          abstract preheat(degrees: number): string;
        }
        export class Kiln extends BaseHeater {
          status() { return { hot: true }; }
          preheat(degrees: number): string { return \`kiln \${degrees}\`; }
        }
        export class Stove extends BaseHeater {
          status() { return { hot: true, watts: 9 }; }
          preheat(degrees: number): string { return \`stove \${degrees}\`; }
        }
        export class Grill extends BaseHeater {
          status() { return { hot: false, watts: 1 }; }
          preheat(): string { throw new Error("Preheating is not supported"); }
        }
        export function warm(heaters: Record<string, unknown>): string { return (heaters.main as Heater).preheat(200); }
        console.log(warm({ main: new Stove() }));
      `,
    },
    stubs: 0,
    omits: [/would not compile/],
  },
  // A .vue file names Theme's getter, so Theme's stub stays. Player has nothing to do with it: its stub goes, and is
  // not refused with Theme's reason.
  "one contract sinks the others": {
    onDisk: true,
    run: ["refactor migrate --all --write"],
    files: {
      "src/Picker.vue": `
        <script>
        export default { mounted() { this.colours = this.$store.getters['themes/palette']; } };
        </script>
      `,
      "src/theme.ts": `
        export abstract class Theme {
          abstract features(): { palette: boolean };
          abstract get palette(): string[];
          abstract title(): string;
          count(): number { return this.palette.length; }
        }
        export class Bright extends Theme {
          features() { return { palette: true }; }
          get palette(): string[] { return ["red"]; }
          title(): string { return "bright"; }
        }
        export class Mono extends Theme {
          features() { return { palette: false }; }
          get palette(): string[] { throw new Error("Palettes are not supported"); }
          title(): string { return "mono"; }
        }
        export const getters = { palette(theme: Theme) { return theme.palette; } };
      `,
      "src/player.ts": `
        export interface Player {
          play(): string;
          rewind(): string;
        }
        export class Tape implements Player {
          play(): string { return "tape"; }
          rewind(): string { return "rewound"; }
        }
        export class Radio implements Player {
          play(): string { return "radio"; }
          rewind(): string { throw new Error("Rewinding is not supported"); }
        }
        export function restart(player: Player): string { return player.rewind() + player.play(); }
      `,
      "src/main.ts": `
        import { type Player, Radio, restart, Tape } from "./player.js";
        const player: Player = process.argv[2] ? new Radio() : new Tape();
        console.log(restart(player));
      `,
    },
    stubs: 1,
    omits: [/#Player\S* .*'palette'/],
  },
  // The stub goes. The derived type looks in the capability, and the value is checked.
  "refused derived type": {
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
        function seed(store: Pick<Store, "put">) { store.put("a", "1"); }
        function use(store: Store) { seed(store); }
        for (const kind of ["disk", "bundle"]) { try { console.log(use(open(kind))); } catch (error) { console.log(String(error)); } }
      `,
    },
    stubs: 0,
    omits: [/^(refused|rejected)/m],
  },
  // The stub goes, and the literal that keeps the member gets the capability's type.
  "refused literal": {
    run: ["migrate --all"],
    files: {
      "main.ts": `
        interface Format { parse(text: string): string; print(text: string): string }
        const makers: Record<string, () => Format> = {
          json: () => ({ parse: (text) => text, print: (text) => JSON.stringify(text) }),
          pdf: () => ({ parse: (text) => text, print() { throw new Error("Printing is not supported"); } }),
        };
        for (const make of Object.values(makers)) { try { console.log(make().print("a")); } catch (error) { console.log(String(error)); } }
      `,
    },
    stubs: 0,
    omits: [/^(refused|rejected)/m],
  },
  // The contract is in a namespace. The stub goes, and the helpers go in the namespace or name it.
  "refused namespace": {
    run: ["migrate --all"],
    files: {
      "main.ts": `
        namespace Io {
          export interface Store { get(key: string): string; put(key: string): void }
          export class Disk implements Store { get(key: string) { return "d" + key; } put(key: string) { console.log("put", key); } }
          export class Bundle implements Store { get(key: string) { return "b" + key; } put(): void { throw new Error("Writing is not supported"); } }
          export function save(store: Store) { store.put("a"); }
        }
        for (const store of [new Io.Disk(), new Io.Bundle()]) { try { Io.save(store); } catch (error) { console.log(String(error)); } }
      `,
    },
    stubs: 0,
    omits: [/^(refused|rejected)/m],
  },
  // A stub that was added after a migration goes: Cdn implements Store. The tool's own guard does not keep it.
  "refused own guard": {
    run: ["migrate --all", "remove-stubs cdn.ts#Cdn"],
    files: {
      "store.ts": `
        export interface Store { get(key: string): string }
        export interface Writable extends Store { put(key: string): void }
        export function isWritable<T extends Store>(store: T): store is T & Writable {
          return "put" in store;
        }
        export class Disk implements Writable { get(key: string) { return "d" + key; } put(key: string) { console.log("put", key); } }
      `,
      "cdn.ts": `
        import type { Writable } from "./store.js";
        export class Cdn implements Writable { get(key: string) { return "c" + key; } put(): void { throw new Error("Writing is not supported"); } }
      `,
      "main.ts": `
        import { Cdn } from "./cdn.js";
        import { Disk } from "./store.js";
        console.log(new Cdn().get("a")); new Disk().put("a");
      `,
    },
    stubs: 0,
  },
  // The split is advertised. The moved method's inferred return type lives in another module, so the new interface
  // imports it.
  "split needs an import": {
    onDisk: true,
    run: ["refactor split-interface src/hall.ts#Hall --write"],
    files: {
      "src/list.ts": `
        export class Guest<T> { constructor(readonly tag: T) {} }
        export class GuestList<T> {
          load(): Promise<Guest<T>[]> { return Promise.resolve([]); }
        }
      `,
      "src/hall.ts": `
        import { GuestList } from "./list";
        export class Hall<T = string> {
          open(): void { console.log("open"); }
          public loadGuests() { return new GuestList<T>().load(); }
        }
      `,
      "src/main.ts": `
        import { Hall } from "./hall";
        import type { Guest } from "./list";
        export class Lobby<T = string> extends Hall<T> {
          override loadGuests(): Promise<Guest<T>[]> { throw new Error("A lobby does not support guest lists"); }
        }
        new Lobby().open();
      `,
    },
    stubs: 1,
  },
  // `template:` is an option of a mail class here, and its value is built by checked TypeScript. No framework
  // compiles it, so the stub goes.
  "template option is no template": {
    run: ["migrate --all"],
    files: {
      "main.ts": `
        export abstract class Plan {
          abstract price(): number;
          abstract smallPrint(): string;
        }
        export class Yearly extends Plan {
          price(): number { return 90; }
          smallPrint(): string { return "Renews each year."; }
        }
        export class Trial extends Plan {
          price(): number { return 0; }
          smallPrint(): string { throw new Error("Small print is not supported by trials"); }
        }
        class Mail {
          constructor(readonly options: { template: string; subject: string }) {}
        }
        function wrap(text: string): string { return \`Dear {name}, \${text}\`; }
        export function welcome(): Mail {
          const plan = new Yearly();
          const body = wrap(plan.smallPrint());
          return new Mail({ template: body, subject: "Welcome" });
        }
        console.log(welcome().options.template);
      `,
    },
    stubs: 0,
    omits: [/This template uses/],
  },
  // Thermometer gets its type argument from NumericSensor, one class up. The capability takes the same one, so the
  // stub goes.
  "type argument through a middle class": {
    onDisk: true,
    run: ["refactor migrate --all --write"],
    files: {
      "src/sensor.ts": `
        export abstract class Sensor<T = unknown> {
          abstract read(): T;
          abstract calibrate(reference: string): T;
        }
      `,
      "src/numeric.ts": `
        import { Sensor } from "./sensor.js";
        export interface Celsius { degrees: number }
        export interface Fault { code: string }
        export abstract class NumericSensor extends Sensor<Celsius | Fault> {}
      `,
      "src/main.ts": `
        import { NumericSensor } from "./numeric.js";
        export class Thermometer extends NumericSensor {
          read() { return { degrees: 20 }; }
          calibrate(reference: string) { return { degrees: Number(reference) }; }
        }
        export class Sealed extends NumericSensor {
          read() { return { degrees: 4 }; }
          calibrate(): never { throw new Error("Calibration is not supported"); }
        }
        const sensor: NumericSensor = process.argv[2] ? new Sealed() : new Thermometer();
        console.log(sensor.calibrate("3"));
      `,
    },
    stubs: 0,
    omits: [/cannot be told/],
  },
  // The stub goes, and the program prints the same.
  "unused parameter property": {
    run: ["remove-stubs --all"],
    options: { experimentalDecorators: true, noUnusedLocals: true },
    files: {
      "main.ts": `
        interface Crud { list(): string[]; remove(id: string): void; }
        class Users implements Crud {
          list(): string[] { return ["ann"]; }
          remove(id: string): void { console.log("removed", id); }
        }
        class AuditLog implements Crud {
          constructor(private readonly name: string) {}
          list(): string[] { return ["login"]; }
          remove(): void { throw new Error(\`\${this.name} does not support remove\`); }
        }
        console.log(new Users().list(), new AuditLog("audit").list());
      `,
    },
    stubs: 0,
  },
});
