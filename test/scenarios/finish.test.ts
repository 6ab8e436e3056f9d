import { scenarios } from "../support/scenarios";

scenarios("an edit as a reviewer wants it", {
  // The comment says that the default throws, and that it must stay until a major version. Either the stub stays, or
  // the @throws tag that is now false goes with it.
  "abstract keeps its throws tag": {
    run: ["migrate --all"],
    files: {
      "main.ts": `
        export abstract class Tariff {
          /**
           * Will be abstract from version 3 on. Until then it has a body, so that tariffs written by others still compile.
           * @throws {Error} Always, unless overridden.
           */
          fare(_km: number): number { throw new Error("Not implemented!"); }
          quote(km: number): string { return \`\${this.fare(km)} EUR\`; }
        }
        export class Day extends Tariff { override fare(km: number): number { return km * 2; } }
        export class Night extends Tariff { override fare(km: number): number { return km * 3; } }
        console.log(new Day().quote(1), new Night().quote(1));
      `,
    },
    stubs: 0,
    lacks: [/@throws[^/]*\*\/\s*abstract/],
  },
  // New names join the barrel that exports the contract, and are imported from it.
  barrel: {
    onDisk: true,
    run: ["refactor migrate src/shipping/port.ts#Courier --write"],
    files: {
      "src/shipping/index.ts": 'export { type Courier, Van } from "./port.js";\n',
      "src/shipping/port.ts": `
        export interface Courier {
          send(box: string): void;
          track?(box: string): string;
        }
        export class Van implements Courier {
          send(box: string): void { console.log(box); }
        }
      `,
      "src/main.ts": `
        import { type Courier, Van } from "./shipping/index.js";
        export function locate(courier: Courier, box: string): string {
          return courier.track ? courier.track(box) : "unknown";
        }
        console.log(locate(new Van(), "a"));
      `,
    },
    stubs: 0,
    lacks: [/shipping\/port.js/],
  },
  // Biome formats this project at 120 columns. A signature that fits stays on one line, or "biome ci" fails.
  "biome line width": {
    onDisk: true,
    run: ["refactor migrate --all --write"],
    files: {
      "biome.json": '{ "formatter": { "indentStyle": "space", "lineWidth": 120 } }\n',
      "src/store.ts": `
        export interface Store {
          get(key: string): string;
          watch(key: string): void;
        }
      `,
      "src/main.ts": `
        import type { Store } from "./store";

        class Memory implements Store {
          get(key: string): string {
            return key;
          }
          watch(key: string): void {
            console.log("watching", key);
          }
        }
        class Flat implements Store {
          get(key: string): string {
            return key;
          }
          watch(): void {
            throw new Error("Watching is not supported");
          }
        }
        const store: Store = process.argv[2] ? new Flat() : new Memory();
        store.watch("a");
      `,
    },
    stubs: 0,
    lacks: [/\(\n\s*store: T,/],
  },
  // The project has no Prettier, writes long lines and keeps each brace on its class's line. The longer header stays
  // on one line.
  "brace on its own line": {
    onDisk: true,
    run: ["refactor migrate --all --write"],
    files: {
      "src/base.ts": `
        export default abstract class ThermostatDriverBase {
        	public abstract temperature(): number;

        	public humidify(_percent: number): void {
        		throw new Error('Humidity is not supported');
        	}

        	public schedule(_hour: number): void {
        		throw new Error('Schedules are not supported');
        	}
        }
      `,
      "src/wall.ts": `
        import ThermostatDriverBase from './base.js';

        export default class ThermostatDriverWall extends ThermostatDriverBase {

        	public zone1(): number {
        		return 1;
        	}

        	public zone2(): number {
        		return 2;
        	}

        	public zone3(): number {
        		return 3;
        	}

        	public zone4(): number {
        		return 4;
        	}

        	public zone5(): number {
        		return 5;
        	}

        	public zone6(): number {
        		return 6;
        	}

        	public zone7(): number {
        		return 7;
        	}

        	public zone8(): number {
        		return 8;
        	}

        	public zone9(): number {
        		return 9;
        	}

        	public zone10(): number {
        		return 10;
        	}

        	public zone11(): number {
        		return 11;
        	}

        	public zone12(): number {
        		return 12;
        	}

        	public zone13(): number {
        		return 13;
        	}

        	public zone14(): number {
        		return 14;
        	}

        	public zone15(): number {
        		return 15;
        	}

        	public zone16(): number {
        		return 16;
        	}

        	public zone17(): number {
        		return 17;
        	}

        	public zone18(): number {
        		return 18;
        	}

        	public zone19(): number {
        		return 19;
        	}

        	public zone20(): number {
        		return 20;
        	}

        	public zone21(): number {
        		return 21;
        	}

        	public zone22(): number {
        		return 22;
        	}

        	public zone23(): number {
        		return 23;
        	}

        	public zone24(): number {
        		return 24;
        	}

        	public zone25(): number {
        		return 25;
        	}

        	public temperature(): number {
        		return 20;
        	}

        	public humidify(percent: number): void {
        		console.log(percent);
        	}

        	public schedule(hour: number): void {
        		console.log(hour);
        	}
        }
      `,
      "src/main.ts": `
        import ThermostatDriverBase from './base.js';
        import ThermostatDriverWall from './wall.js';

        class Dial extends ThermostatDriverBase {
        	public temperature(): number {
        		return 18;
        	}
        }

        const driver: ThermostatDriverBase = process.argv[2] ? new Dial() : new ThermostatDriverWall();
        driver.humidify(40);
        driver.schedule(7);
      `,
    },
    stubs: 0,
    lacks: [/^\{$/m],
  },
  // Prettier 3.10 reads quote_type from .editorconfig. The files keep their single quotes.
  "editorconfig quote type": {
    onDisk: true,
    run: ["refactor migrate --all --write"],
    files: {
      ".prettierrc": "{}\n",
      ".editorconfig": `
        root = true
        [*]
        quote_type = single
      `,
      "src/store.ts": `
        export interface Store {
          get(key: string): string;
          watch(key: string): void;
        }
      `,
      "src/main.ts": `
        import type { Store } from './store';

        class Memory implements Store {
          get(key: string): string {
            return key;
          }
          watch(key: string): void {
            console.log('watching', key);
          }
        }
        class Flat implements Store {
          get(key: string): string {
            return key;
          }
          watch(): void {
            throw new Error('Watching is not supported');
          }
        }
        const store: Store = process.argv[2] ? new Flat() : new Memory();
        store.watch('a');
      `,
    },
    stubs: 0,
    lacks: [/from "\.\/store"|"watch" in/],
  },
  // No note says what is not so.
  "false note": {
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

        function open(kind: string): Store {
          return kind === "disk" ? new Disk() : new Bundle();
        }

        function seed(other: Store): void {
          const store = open(other.get("a"));
          if (store.canWrite) store.put("a", "1");
        }

        seed(new Disk());
        seed(new Bundle());
      `,
    },
    stubs: 0,
    omits: [/'store' keeps its type/],
  },
  // New code fits the project's Prettier width.
  "guard over 80": {
    onDisk: true,
    run: ["refactor migrate src/store.ts#Store --write"],
    files: {
      ".prettierrc": "{}\n",
      "src/store.ts": `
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
      "src/main.ts": `
        import { Bundle, Disk, type Store } from "./store.js";

        function seed(store: Store): void {
          if (!store.canWrite) {
            console.log("skip");
            return;
          }
          for (const k of ["a", "b"]) store.put(k, "1");
        }

        seed(new Disk());
        seed(new Bundle());
      `,
    },
    stubs: 0,
    lacks: [/^.{81,}$/m],
  },
  // Parts of an @internal interface are @internal.
  "internal tag": {
    run: ["split-interface store.ts#Store"],
    options: { declaration: true, stripInternal: true },
    files: {
      "store.ts": `
        /**
         * Not for users.
         * @internal
         */
        export interface Store {
          readonly canWrite: boolean;
          get(): string;
          put(value: string): void;
        }

        /** @internal */
        export class Rom implements Store {
          readonly canWrite = false;
          get(): string {
            return "r";
          }
          put(): void {
            throw new Error("not supported");
          }
        }
      `,
      "main.ts": `
        import { Rom } from "./store.js";
        console.log(new Rom().get());
      `,
    },
    stubs: 1,
    has: [/@internal\s*\*\/\s*export interface StoreCore/],
  },
  // A link to another type of the same name is left alone.
  "link to namesake": {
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
      "redux.ts": `
        export interface Store { put(action: string): void }
        /** Sends with {@link Store.put} of the redux store. */
        export function send(store: Store) { store.put("x"); }
      `,
      "main.ts": `
        import { open, type Store } from "./store.js";
        function use(store: Store) { store.put("a", "1"); }
        for (const kind of ["disk", "bundle"]) { try { console.log(use(open(kind))); } catch (error) { console.log(String(error)); } }
      `,
    },
    stubs: 0,
    has: [/\{@link Store\.put\} of the redux/],
  },
  // The contract writes one type parameter a line, and no line is over 100. The capability's header follows it, and
  // is not one line of 250 characters.
  "long generic header": {
    onDisk: true,
    run: ["refactor migrate --all --write"],
    files: {
      "src/main.ts": `
        export abstract class Pipeline<
        	TInputRecord extends Record<string, unknown> = Record<string, never>,
        	TOutputRecord extends Record<string, unknown> = Record<string, never>,
        	TCheckpointState extends Record<string, unknown> = Record<string, never>,
        >
        {
        	abstract push(record: TInputRecord): TOutputRecord | undefined;
        	abstract checkpoint(): TCheckpointState | undefined;
        }

        export class Durable extends Pipeline {
        	push(): undefined { return undefined; }
        	checkpoint(): undefined { return undefined; }
        }

        export class Volatile extends Pipeline {
        	push(): undefined { return undefined; }
        	checkpoint(): undefined { throw new Error('Checkpoints are not supported'); }
        }

        const pipeline: Pipeline = process.argv[2] ? new Volatile() : new Durable();
        console.log(pipeline.checkpoint());
      `,
    },
    stubs: 0,
    lacks: [/^.{130,}$/m],
  },
  // The class gets the flag that it lacks, as the manual says.
  "missing flag": {
    run: ["implement-capabilities main.ts#Rom"],
    files: {
      "main.ts": `
        interface Store { readonly canWrite: boolean; get(): string; put(value: string): void; }
        class Disk implements Store { readonly canWrite = true; get(): string { return "d"; } put(v: string): void { console.log("put", v); } }
        class Rom implements Store { get(): string { return "r"; } }
        function seed(store: Store): void { if (store.canWrite) store.put("a"); console.log(store.get()); }
        seed(new Disk()); seed(new Rom());
      `,
    },
    stubs: 0,
    has: [/class Rom[^]*canWrite = false/],
  },
  // A new line does not run into the one above.
  "no semicolons": {
    run: ["narrow-check main.ts#cycle"],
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
        import { Bare, Full, type Plugin } from "./plugin.js"
        function cycle(p: Plugin, text: string): void {
          const config = JSON.parse(text)
          p.start?.() ?? console.log("no start", config)
          console.log(p.stop?.(), p.status?.(), p.reload?.())
        }
        cycle(new Full(), "1")
        cycle(new Bare(), "1")
      `,
    },
    stubs: 0,
    unchanged: true,
    omits: [/^rejected/m],
  },
  // p.stop?.() is checked already. Migrate leaves it.
  "optional calls": {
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
        async function cycle(p: Plugin, q?: Plugin): Promise<void> {
          await p.start?.();
          const a = p.stop?.() ?? "none";
          const b = \`\${q?.status?.()}\`;
          const c = { ...{ r: p.reload?.() } };
          const d = !p.status?.() || typeof p.stop?.();
          const e = p.status?.()!;
          console.log(a, b, c, d, e, p.start?.() === "start" ? 1 : 2);
        }
        void cycle(new Full(), new Full()).then(() => cycle(new Bare()));
      `,
    },
    stubs: 0,
    unchanged: true,
    has: [/p\.stop\?\.\(\) \?\? "none"/],
  },
  // #region and #endregion stay or go together.
  "paired comments": {
    run: ["remove-stubs --all"],
    files: {
      "main.ts": `
        interface Store {
          get(key: string): string;
          put(key: string): void;
        }

        class Disk implements Store {
          get(): string {
            return "disk";
          }
          put(key: string): void {
            console.log("put", key);
          }
        }

        class Rom implements Store {
          get(): string {
            return "rom";
          }

          /* eslint-disable @typescript-eslint/no-unused-vars */
          // #region unsupported
          put(key: string): void {
            throw new Error("not supported");
          }
          // #endregion
          /* eslint-enable @typescript-eslint/no-unused-vars */

          close(): void {
            console.log("closed");
          }
        }

        new Disk().put("a");
        new Rom().close();
      `,
    },
    stubs: 0,
    lacks: [/(?<![^])(?![^]*#region)[^]*#endregion/],
  },
  // package.json names a shared Prettier config, and the files are written to a width of 120. The new combination
  // fits on one line of 120, so wrapping it fails the project's `prettier --check`.
  "shared prettier config": {
    onDisk: true,
    run: [
      "refactor split-interface src/greenhouse.ts#GreenhouseController --capability IrrigationScheduler=water --capability VentilationController=vent --write",
    ],
    files: {
      "package.json": '{ "prettier": "@acme/prettier-config" }\n',
      "node_modules/@acme/prettier-config/package.json":
        '{ "name": "@acme/prettier-config", "version": "1.0.0", "main": "index.js" }\n',
      "node_modules/@acme/prettier-config/index.js": "module.exports = { printWidth: 120 };\n",
      "src/greenhouse.ts": `
        export interface GreenhouseController {
          temperature(): number;
          water(litres: number): void;
          vent(percent: number): void;
        }
      `,
      "src/frame.ts": `
        import type { GreenhouseController } from "./greenhouse.js";

        export function describeReading(bed: string, controller: GreenhouseController, unit: string, digits: number): string {
          return [bed.toUpperCase(), controller.temperature().toFixed(digits), unit.toLowerCase(), "(measured)"].join(" ");
        }

        export class ColdFrame implements GreenhouseController {
          temperature(): number {
            return 8;
          }
          water(): void {
            throw new Error("Not supported");
          }
          vent(): void {
            throw new Error("Not supported");
          }
        }
      `,
    },
    stubs: 2,
    lacks: [/GreenhouseController\s*\n\s+extends/],
  },
  // engrave uses none of the four type parameters, so the guard, the conversion and each implements clause need not
  // repeat them.
  "type parameters copied": {
    run: ["migrate main.ts#Workshop"],
    files: {
      "main.ts": `
        export interface Workshop<
          TWood extends string = string,
          TTool extends string = string,
          TFinish extends { coats: number } = { coats: number },
          TOrder extends object = object,
        > {
          build(wood: TWood, tool: TTool, finish: TFinish): TOrder;
          engrave(text: string): string;
        }
        export class Joinery implements Workshop<"oak", "plane", { coats: 2 }, { id: number }> {
          build(): { id: number } { return { id: 1 }; }
          engrave(text: string): string { return \`cut \${text}\`; }
        }
        export class Sawmill implements Workshop<"pine", "saw", { coats: 0 }, { lot: number }> {
          build(): { lot: number } { return { lot: 2 }; }
          engrave(): string { throw new Error("Engraving is not supported"); }
        }
        export function sign(shop: Workshop<any, any, any, any>): string {
          return shop.engrave("welcome");
        }
        const shops: Workshop<any, any, any, any>[] = [new Joinery(), new Sawmill()];
        for (const shop of shops) {
          try { console.log(sign(shop)); } catch (error) { console.log(String(error)); }
        }
      `,
    },
    stubs: 0,
    lacks: [/function (is|as)\w+<[^(]*TFinish/],
  },
});
