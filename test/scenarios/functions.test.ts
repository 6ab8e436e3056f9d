import { scenarios } from "../support/scenarios";

scenarios("a member that is moved or forwarded works as before", {
  // The member is set before the constructor freezes the object, or the edit is refused.
  "forward after freeze": {
    run: ["forward-capability --all"],
    files: {
      "main.ts": `
        interface Loader { read(path: string): string; resolve?(name: string): string }
        class Fs implements Loader { read(path: string) { return path; } resolve(name: string) { return name; } }
        class Logging implements Loader {
          constructor(private readonly inner: Loader) { Object.freeze(this); }
          read(path: string) { console.log("read"); return this.inner.read(path); }
        }
        const pathOf = (loader: Loader, name: string) => loader.resolve?.(name) ?? name;
        const loader = new Logging(new Fs());
        console.log(loader.read(pathOf(loader, "a")));
      `,
    },
    stubs: 0,
  },
  // The inner value is not read before it was, so making the wrapper works as before.
  "forward reads inner early": {
    run: ["forward-capability --all"],
    files: {
      "main.ts": `
        interface Loader { read(path: string): string; resolve?(name: string): string }
        class Fs implements Loader { read(path: string) { return path; } resolve(name: string) { return name; } }
        class Caching implements Loader {
          private readonly inner!: Loader;
          constructor(inner: Loader | undefined) { if (inner) this.inner = inner; }
          read(path: string) { return path === "cached" ? "hit" : this.inner.read(path); }
        }
        const pathOf = (loader: Loader, name: string) => loader.resolve?.(name) ?? name;
        for (const loader of [new Caching(new Fs()), new Caching(undefined)]) console.log(loader.read(pathOf(loader, "cached")));
      `,
    },
    stubs: 0,
    unchanged: true,
  },
  // A value stays an object, or its identity matters.
  "interface to function dynamic import": {
    run: ["interface-to-function job.ts#Job"],
    files: {
      "extra.ts": 'export function run(): string { return "extra"; }\n',
      "job.ts": `
        export interface Job { run(): string; }
        export const builtin: Job = { run: () => "builtin" };
      `,
      "main.ts": `
        import { builtin, type Job } from "./job.js";
        async function load(name: string): Promise<Job> { return import(\`./\${name}.js\`); }
        void load("extra").then((job) => console.log(builtin.run(), job.run()));
      `,
    },
    stubs: 0,
    unchanged: true,
  },
  // A value stays an object, or its identity matters.
  "interface to function generic mock": {
    run: ["interface-to-function main.ts#Clock"],
    files: {
      "main.ts": `
        interface Clock { now(): number; }
        const system: Clock = { now: () => 1 };
        function stamp(clock: Clock): string { return "at " + clock.now(); }
        function mock<T>(): T { return new Proxy({}, { get: () => () => 5 }) as T; }
        console.log(stamp(system), stamp(mock<Clock>()));
      `,
    },
    stubs: 0,
    unchanged: true,
  },
  // A value stays an object, or its identity matters.
  "interface to function set": {
    run: ["interface-to-function main.ts#Listener"],
    files: {
      "main.ts": `
        interface Listener { notify(event: string): void; }
        class Printer implements Listener { notify(event: string): void { console.log("got", event); } }
        const listeners = new Set<Listener>([new Printer(), new Printer()]);
        for (const listener of listeners) listener.notify("tick");
      `,
    },
    stubs: 0,
    unchanged: true,
  },
  // A value may have its own version of the member, or be asked for it by name.
  "member to function cast mock": {
    run: ["member-to-function source.ts#Source.first"],
    files: {
      "source.ts": `
        export interface Source {
          read(count: number): number[];
          first(): number;
        }
        export class Zeros implements Source {
          read(count: number): number[] { return new Array<number>(count).fill(0); }
          first(): number { return this.read(1)[0] ?? -1; }
        }
        export class Ones implements Source {
          read(count: number): number[] { return new Array<number>(count).fill(1); }
          first(): number { return this.read(1)[0] ?? -1; }
        }
      `,
      "main.ts": `
        import { Zeros, type Source } from "./source.js";
        function header(source: Source): string { return "header " + source.first(); }
        const mock = { first: () => 42 } as unknown as Source;
        console.log(header(new Zeros()), header(mock));
      `,
    },
    stubs: 0,
    unchanged: true,
  },
  // A value may have its own version of the member, or be asked for it by name.
  "member to function dispatch by name": {
    run: ["member-to-function source.ts#Source.first"],
    files: {
      "source.ts": `
        export interface Source {
          read(count: number): number[];
          first(): number;
        }
        export class Zeros implements Source {
          read(count: number): number[] { return new Array<number>(count).fill(0); }
          first(): number { return this.read(1)[0] ?? -1; }
        }
        export class Ones implements Source {
          read(count: number): number[] { return new Array<number>(count).fill(1); }
          first(): number { return this.read(1)[0] ?? -1; }
        }
      `,
      "main.ts": `
        import { Zeros, type Source } from "./source.js";
        function dispatch(service: any, method: string): unknown { return service[method](); }
        const source: Source = new Zeros();
        console.log(source.first(), dispatch(source, "first"));
      `,
    },
    stubs: 0,
    unchanged: true,
  },
  // A value may have its own version of the member, or be asked for it by name.
  "member to function mixin override": {
    run: ["member-to-function source.ts#Source.first"],
    files: {
      "source.ts": `
        export interface Source {
          read(count: number): number[];
          first(): number;
        }
        export class Zeros implements Source {
          read(count: number): number[] { return new Array<number>(count).fill(0); }
          first(): number { return this.read(1)[0] ?? -1; }
        }
        export class Ones implements Source {
          read(count: number): number[] { return new Array<number>(count).fill(1); }
          first(): number { return this.read(1)[0] ?? -1; }
        }
      `,
      "main.ts": `
        import { Zeros, type Source } from "./source.js";
        function Cached<B extends new (...args: any[]) => Source>(Base: B) {
          return class extends Base { first(): number { return 99; } };
        }
        const source: Source = new (Cached(Zeros))();
        console.log(source.first());
      `,
    },
    stubs: 0,
    unchanged: true,
  },
  // A search that reaches its limit has proved nothing. The member is called through any, so it stays.
  "search runs out": {
    run: ["member-to-function main.ts#Source.readTwice"],
    files: {
      "main.ts": `
        export interface Source { read(): number; readTwice(): number }
        export class A implements Source { read() { return 1; } readTwice(): number { return this.read() * 2; } }
        export class B implements Source { read() { return 2; } readTwice(): number { return this.read() * 2; } }
        const ctx: any = { app: { services: { io: { source: new A() } } } };
        console.log(ctx.app.services.io.source.readTwice(), new B().readTwice());
      `,
    },
    stubs: 0,
    unchanged: true,
  },
});
