// What a wrapper drops.
import assert from "node:assert/strict";
import { cases } from "../../support/cases";
import { assertJudged } from "../../support/judged";
import { reported } from "../../support/project";

cases(
  "wrappers",
  {
    "FanOut forwards add and swallows drain": {
      sources: `
        export interface Sink {
          add(line: string): void;
          drain(): void;
        }
        export class BufferedSink implements Sink {
          private lines: string[] = [];
          add(line: string): void { this.lines.push(line); }
          drain(): void { console.log(this.lines.splice(0).join("\\n")); }
        }
        export class NullSink implements Sink {
          add(): void {}
          drain(): void {}
        }
        export class FanOut implements Sink {
          constructor(private readonly sinks: Sink[]) {}
          add(line: string): void { for (const sink of this.sinks) sink.add(line); }
          drain(): void {
            // nothing is held here
          }
        }
        const all: Sink = new FanOut([new BufferedSink()]);
        all.add("lost");
        all.drain();`,
      says: [/dropped-capability FanOut/m],
      omits: [/dropped-capability NullSink/m],
    },
    "The inner value comes from super.layout(), which never has footnotes. Nothing is lost": {
      sources: `
        export interface Layout {
          title: string;
          finish?: (page: string) => string;
          footnotes?: () => string[];
        }
        export class Section {
          layout(): Layout { return { title: "section" }; }
        }
        export class Appendix extends Section {
          override layout(): Layout {
            const plain = super.layout();
            return {
              title: plain.title.toUpperCase(),
              finish: (page) => {
                if (plain.finish) page = plain.finish(page);
                return \`\${page} (appendix)\`;
              },
            };
          }
        }
        export function render(section: Section): string {
          const { title, finish, footnotes } = section.layout();
          return (finish ? finish(title) : title) + (footnotes ? footnotes().join() : "");
        }
        export const notesOf = (layout: Layout) => layout.footnotes?.() ?? [];`,
      omits: [/warning dropped-capability/m],
    },
    "A spread copies no method of a class, so the wrapped Tram has no stop, and the last line crashes": {
      sources: `
        export interface Vehicle {
          go(to: string): string;
          stop(): string;
        }
        export class Tram implements Vehicle {
          go(to: string): string { return \`to \${to}\`; }
          stop(): string { return "stopped"; }
        }
        export function announced(vehicle: Vehicle): Vehicle {
          return { ...vehicle, go: (to) => \`ding, \${vehicle.go(to)}\` };
        }
        console.log(announced(new Tram()).stop());`,
      says: [/(dropped-capability|unsupported-call) .*stop/m],
    },
    "The wrapper passes members on by reference, and forgets the newest optional one. Its caller then says that the carrier cannot insure":
      {
        sources: `
        export interface Carrier {
          label(parcel: string): string;
          price(parcel: string): number;
          pickup?(day: string): void;
          customs?(parcel: string): string;
          insure?(parcel: string): number;
        }
        export const post: Carrier = { label: (p) => p, price: () => 5, pickup: (day) => console.log(day), customs: (p) => p, insure: () => 9 };
        export function withLogo(carrier: Carrier): Carrier {
          return {
            label: (parcel) => \`* \${carrier.label(parcel)}\`,
            price: carrier.price,
            pickup: carrier.pickup,
            customs: carrier.customs,
          };
        }
        export function insured(carrier: Carrier): number {
          if (!carrier.insure) throw new Error("This carrier does not support insurance");
          return carrier.insure("vase");
        }
        console.log(insured(withLogo(post)));`,
        says: [/dropped-capability .*insure/m],
      },
    "Metered hides the courier's zone, which quote reads: every wrapped courier is priced as if it had none": {
      sources: `
        export interface Courier {
          send(parcel: string): string;
          track(code: string): string;
          zone?: string;
        }
        export class Van implements Courier {
          constructor(readonly zone?: string) {}
          send(parcel: string): string { return \`van \${parcel}\`; }
          track(code: string): string { return \`at \${code}\`; }
        }
        export class Metered implements Courier {
          calls = 0;
          constructor(private readonly inner: Courier) {}
          send(parcel: string): string { this.calls++; return this.inner.send(parcel); }
          track(code: string): string { this.calls++; return this.inner.track(code); }
        }
        export const quote = (courier: Courier): number => (courier.zone === "city" ? 3 : 9);
        console.log(quote(new Metered(new Van("city"))));`,
      says: [/dropped-capability Metered.*zone/m],
    },
    "The wrapper hides what its inner value can do": {
      sources: `
        export interface Loader {
          read(path: string): string;
          resolve?(name: string): string;
        }
        export class AliasLoader implements Loader {
          read(path: string): string { return \`text of \${path}\`; }
          resolve(name: string): string { return \`/vendor/\${name}\`; }
        }
        export class CountingLoader implements Loader {
          reads = 0;
          constructor(private readonly inner: Loader) {}
          read(path: string): string {
            this.reads++;
            return this.inner.read(path);
          }
        }
        export function load(loader: Loader, name: string): string {
          if (!loader.resolve) throw new Error("This loader does not support names");
          return loader.read(loader.resolve(name));
        }
        console.log(load(new CountingLoader(new AliasLoader()), "chart"));`,
      says: [/dropped-capability CountingLoader/m],
    },
    "The inner value has remember and recall, and the library that owns the contract tests for them. That the wrapper also adds a step is no reason for a mere note":
      {
        sources: {
          "node_modules/gatehouse/package.json": `
        { "name": "gatehouse", "version": "1.0.0", "types": "index.d.ts" }`,
          "node_modules/gatehouse/index.d.ts": `
        export interface Pass {
          holder(): string;
          stamp(gate: string): void;
          leadTo(room: string): void;
          remember?(route: string): void;
          recall?(): string | undefined;
        }
        export declare function admit(pass: Pass): void;`,
          "main.ts": `
        import { admit, type Pass } from "gatehouse";
        export class DayPass implements Pass {
          private route?: string;
          holder(): string { return "guest"; }
          stamp(gate: string): void { console.log(gate); }
          leadTo(room: string): void { console.log(room); }
          remember(route: string): void { this.route = route; }
          recall(): string | undefined { return this.route; }
        }
        export class Escorted implements Pass {
          constructor(private readonly inner: DayPass, private readonly lobby: string) {}
          holder(): string { return this.inner.holder(); }
          stamp(gate: string): void { this.inner.stamp(gate); }
          leadTo(_room: string): void {
            const first = this.lobby.trim();
            this.inner.leadTo(first);
          }
        }
        admit(new Escorted(new DayPass(), "lobby"));`,
        },
        says: [/^warning dropped-capability Escorted/m],
      },
    "Timed passes grill on, but lacks rack, so isGrill says no to it and its grill can never be reached": {
      sources: `
        export interface Oven {
          heat(degrees: number): void;
          off(): void;
        }
        export interface Grill extends Oven {
          readonly rack: string;
          grill(dish: string): void;
        }
        export function isGrill(oven: Oven): oven is Grill {
          return "grill" in oven && "rack" in oven;
        }
        export class Combi implements Grill {
          readonly rack = "top";
          heat(degrees: number): void { console.log(degrees); }
          off(): void { console.log("off"); }
          grill(dish: string): void { console.log(\`grilled \${dish}\`); }
        }
        export class Timed implements Oven {
          constructor(private readonly inner: Oven) {}
          heat(degrees: number): void { this.inner.heat(degrees); }
          off(): void { this.inner.off(); }
          grill(dish: string): void {
            if (!isGrill(this.inner)) throw new Error("This oven has no grill");
            this.inner.grill(dish);
          }
        }
        export function cook(oven: Oven): void {
          if (isGrill(oven)) oven.grill("leeks");
          else oven.heat(200);
        }
        cook(new Timed(new Combi()));`,
      says: [/dropped-capability Timed/m],
    },
  },
  assertJudged,
);

const loaders = `
  export interface Loader { read(): string; size(): number; resolve?(): string }
  export class Alias implements Loader { read() { return "a"; } size() { return 1; } resolve() { return "r"; } }
  export class Plain implements Loader { read() { return "p"; } size() { return 2; } }
  export const use = (loader: Loader) => loader.resolve?.();
`;
const forwards = "read() { return this.inner.read(); } size() { return this.inner.size(); }";

cases(
  "a wrapper drops a member",
  {
    "after a pattern": `export function wrap(inner: Loader): Loader { const { read, size } = inner; return { read, size }; }`,
    "where its constructor binds the others": `export class Bound implements Loader { read: () => string; size: () => number;
      constructor(inner: Loader) { this.read = inner.read.bind(inner); this.size = inner.size.bind(inner); } }`,
    "that a class has which fits its inner type without saying so": `export interface Named { name: string }
      export class File extends Alias { name = "f"; }
      export class Link implements Loader { constructor(private inner: Loader & Named) {} ${forwards} }`,
    "by a spread of a field": `export class Host { constructor(private inner: Loader) {} loud(): Loader { return { ...this.inner, read: () => "A" }; } }
      new Host(new Alias()).loud();`,
  },
  (code) => assertJudged({ sources: loaders + code, says: [/^warning dropped-capability .*'resolve'/m] }),
);

cases(
  "a wrapper drops nothing",
  {
    "where it makes its own inner value": `export class Own implements Loader { private inner: Loader = new Plain(); ${forwards} }`,
    "where it is given only values that lack the member": `class Given implements Loader { constructor(private inner: Loader) {} ${forwards} }
      use(new Given(new Plain()));`,
    "where no implementer that fits its inner type has the member": `export interface Named { name: string }
      export class File implements Loader, Named { name = "f"; read() { return "f"; } size() { return 3; } }
      export class Link implements Loader { constructor(private inner: Loader & Named) {} ${forwards} }`,
    "where it answers with an undefined that the type offers": `
      export abstract class Term { abstract value(): number; label(): string | undefined { return undefined; } }
      export class Name extends Term { value() { return Date.now(); } label() { return String(this); } }
      export class Negation extends Term { constructor(private inner: Term) { super(); } value() { return -this.inner.value(); } }`,
    "by a spread of a literal": `const base: Loader = { read: () => "b", size: () => 1 }; export const copy: Loader = { ...base, size: () => 2 };`,
    "where it picks callbacks from options": `interface Options { map?: () => void; sort?: () => void }
      export const all: Options = { map() { console.log(1); }, sort() { console.log(2); } }; all.sort?.();
      export const pick = (options: Options): Options => ({ map: options.map });`,
  },
  (code) => assert.deepEqual(reported("dropped-capability", loaders + code), []),
);
