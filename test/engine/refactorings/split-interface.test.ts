import assert from "node:assert/strict";
import { test } from "node:test";
import { example, withStream } from "../../support/fixtures";
import { assertHas, assertLacks, dedent, refactored, refusal, reported } from "../../support/project";

const split = (source, target = "Job", settings) => refactored("split-interface", source, target, settings);
const idle = `class Idle implements Job { id = 1; stop() { throw new Error("x"); } }`;

test("the example is split, and only its own file changes", () => {
  const after = split(example, "Stream");
  assertHas(
    after["stream.ts"],
    "export interface Seekable extends StreamCore {\n  /** Moves to `offset`, counted from the start. */\n  seek(offset: number): void;\n  readonly length: number; // in bytes\n}",
    "/** A sequence of bytes. Ask the flags before calling anything. */\nexport interface Stream extends Readable, Writable, Seekable {}\n",
  );
  assert.deepEqual({ ...after, "stream.ts": "" }, { ...example, "stream.ts": "" });
  assert.deepEqual(reported("oversized-interface", after), ["Stream"], "its stubs are still there");
  assert.match(refusal("split-interface", after, "Stream"), /already split into Readable, Writable and Seekable/);
});

test("comments go with their members, once each", () => {
  const after = split(`
    // Copyright header

    /** About Job. */
    export interface Job { // after the brace
      // above id
      id: number; // behind id

      /** About stop. */
      stop(/* inside */): void; /* behind stop */
      // at the end
    }
    ${idle}`);
  assert.equal(
    after,
    dedent(`
      // Copyright header

      export interface JobCore {
        // above id
        id: number; // behind id
      }

      export interface StoppableJob extends JobCore {
        /** About stop. */
        stop(/* inside */): void; /* behind stop */
      }

      /** About Job. */
      export interface Job extends StoppableJob { // after the brace
        // at the end
      }
      ${idle}`),
  );
});

test("overloads and accessor pairs move together, in order", () => {
  const after = split(`
    export interface Job {
      stop(a: string): void;
      get id(): number;
      stop(a: number): void;
      set id(value: number);
    }
    ${idle}`);
  assertHas(
    after,
    "JobCore {\n  get id(): number;\n  set id(value: number);\n}",
    "{\n  stop(a: string): void;\n  stop(a: number): void;\n}",
  );
});

test("each interface takes the type parameters that it uses, and no others", () => {
  const after = split(`
    export interface Job<K extends string, V extends Record<K, number> = Record<K, number>, E = Error> {
      id: number;
      map<E>(value: E): E;
      stop(value: V): void;
      report(error: E): void;
    }
    class A implements Job<"a"> { id = 1; map<E>(value: E) { return value; } stop() { throw new Error("x"); } report() { console.log(1); } }
    class B implements Job<"a"> { id = 1; map<E>(value: E) { return value; } stop() { console.log(1); } report() { throw new Error("x"); } }`);
  assertHas(
    after,
    "interface JobCore {",
    "interface JobWithStop<K extends string, V extends Record<K, number> = Record<K, number>> extends JobCore",
    "JobWithReport<E = Error>",
    "extends JobWithStop<K, V>, JobWithReport<E> {}",
  );
});

test("signatures, odd names and modifiers are kept", () => {
  const after = split(`
    export interface Job {
      [key: \`x-\${string}\`]: unknown;
      readonly "quoted name"?: string;
      id: number;
      [Symbol.iterator](): Iterator<number>;
    }
    export const idle: Job = { id: 1, [Symbol.iterator]() { throw new Error("x"); } };`);
  assertHas(
    after,
    'JobCore {\n  [key: `x-${string}`]: unknown;\n  readonly "quoted name"?: string;',
    "extends JobCore {\n  [Symbol.iterator](): Iterator<number>;\n}",
  );
});

test("merged declarations, augmentations and namespaces", () => {
  const after = split({
    "main.ts": `
      export namespace Jobs {
        export interface Job {
          id: number;
        }
        export interface Job {
          stop(): void;
        }
        export ${idle}
      }`,
    "more.ts": `import "./main.js";\ndeclare module "./main.js" { namespace Jobs { interface Job { note?: string } } }`,
  });
  assertHas(
    after["main.ts"],
    "  export interface Job {}\n",
    "  export interface JobCore {\n    id: number;\n  }\n",
    "  export interface Job extends StoppableJob {}",
  );
});

test("an alias stays an alias, which fits an index signature", () => {
  const after = split(`
    type Named = { name?: string };
    export type Job = Named & {
      id: number;
      stop(): void;
    };
    ${idle}
    export const record = (job: Job): Record<string, unknown> => job;`);
  assertHas(
    after,
    "export type JobCore = Named & {\n  id: number;\n};",
    "export type StoppableJob = JobCore & {",
    "export type Job = StoppableJob;",
  );
});

test("bases go under the core, unless they hold a capability", () => {
  const after = split(`
    interface Named { name: string }
    interface Pausable { pause(): void }
    export interface Job extends Named, Pausable { id: number; stop(): void }
    class A implements Job { name = ""; id = 1; pause() { console.log(1); } stop() { throw new Error("x"); } }
    class B implements Job { name = ""; id = 1; pause() { throw new Error("x"); } stop() { console.log(1); } }`);
  assertHas(after, "interface JobCore extends Named {", "interface Job extends StoppableJob, Pausable {}");
});

test("an interface that somebody wrote for a capability is reused", () => {
  const after = split(withStream(`export interface Rewindable { seek(offset: number): void }`), "Stream");
  assertHas(after, "interface Stream extends Writable, Rewindable {}");
  assertLacks(after, "Seekable");
});

test("new code follows tabs, CRLF and a lack of semicolons", () => {
  const after = split(`export interface Job {\r\n\tid: number\r\n\tstop(): void\r\n}\r\n${idle}`);
  assertHas(after, "export interface JobCore {\r\n\tid: number\r\n}\r\n\r\nexport interface StoppableJob");
  assert.doesNotMatch(after, /[^\r]\n/);
});

test("the new types are exported where the contract is, in whatever way", () => {
  assertHas(
    split(`interface Job { id: number; stop(): void }\n${idle}\nexport type { Job };`),
    "export interface StoppableJob",
  );
  assertHas(
    split(`export default interface Job { id: number; stop(): void }\n${idle}`),
    "export interface StoppableJob",
    "export default interface Job extends",
  );
  assertLacks(split(`interface Job { id: number; stop(): void }\n${idle}\nexport {};`), "export interface");
});

test("a class keeps its members, and implements the new interfaces", () => {
  const after = split(
    `
    /** A device. */
    export abstract class Device<T> {
      abstract readonly canWrite: boolean;
      /** Writes. */
      write(_value: T, flush = true, { at }: { at?: number } = {}): number { throw new Error("not supported"); }
      get size() { return 1; }
    }
    export class Disk extends Device<string> { canWrite = true; write() { return 1; } }
    export class Rom extends Device<string> { canWrite = false; }`,
    "Device",
  );
  assertHas(
    after,
    "export interface Writable<T> extends DeviceCore {\n  write(value: T, flush?: boolean, options?: { at?: number }): number;\n}",
    "/** A device. */\nexport abstract class Device<T> implements Writable<T> {",
  );
  assert.equal(reported("oversized-interface", after).length, 1, "its stub is still there");
});

test("optional methods stay optional, and are required in their capability", () => {
  const after = split(
    `
    export interface Port {
      send(): void;
      /** Stops it. */
      cancel?: (() => /* at once */ void) | undefined;
      pause?(): void;
      resume?(): void;
    }
    export class A implements Port { send() { console.log(1); } cancel() { console.log(1); } }
    export class B implements Port { send() { console.log(1); } pause() { console.log(1); } resume() { console.log(1); } }`,
    "Port",
  );
  assertHas(
    after,
    "  pause?(): void;",
    "interface CancelablePort extends Port {\n  cancel: () => void;\n}",
    "interface PortWithPauseAndResume extends Port {\n  pause(): void;\n  resume(): void;\n}",
  );
});

test("two contracts that want the same names both get one", () => {
  const file = withStream("");
  const after = refactored("split-interface", { "a.ts": file, "b.ts": file }, "--all");
  assertHas(after["a.ts"], "extends Writable, Seekable {}");
  assertHas(after["b.ts"], "extends StreamWritable, SeekableStream {}");
});

test("refusals say why", () => {
  assert.match(
    refusal("split-interface", `export interface Job { id: number; stop(): void }`, "Job"),
    /Nothing separates/,
  );
  assert.match(
    refusal(
      "split-interface",
      withStream(
        "export interface Named extends Stream { name: string } export class N extends Pipe implements Named { name = ''; }",
      ),
      "Named",
    ),
    /come from Stream/,
  );
  assert.match(
    refusal("split-interface", `// @generated\nexport interface Job { id: number; stop(): void }\n${idle}`, "Job"),
    /cannot be edited/,
  );
});

test("call and construct signatures stay in the core", () => {
  const after = split(`
    export interface Job {
      (input: string): number;
      new (input: string): Date;
      id: number;
      stop(): void;
    }
    declare const base: Job;
    export const idle: Pick<Job, "id"> = base;
    export interface Maker extends Job {}
    export function a(job: Job) { return [job("x"), new job("y"), job.id]; }
    export function b(job: Job) { job.stop(); }
    export function c(job: Job) { return job.id; }`);
  assertHas(after, "JobCore {\n  (input: string): number;\n  new (input: string): Date;\n}");
});

test("an interface that is merged with a class or a namespace", () => {
  const merged = `
    export interface Job { note?: string }
    export abstract class Job { abstract id: number; abstract stop(): void }
    export namespace Job { export const none = 0; }
    export class Idle extends Job { id = 1; stop() { throw new Error("x"); } }`;
  assertHas(split(merged), "abstract class Job implements StoppableJob {", "export interface Job { note?: string }");
});

test("a member that narrows a base's to the whole contract stays on it", () => {
  const after = split(`
    interface Owned { owner: Job | null }
    export interface Job extends Owned {
      owner: this;
      id: number;
      stop(): void;
    }
    export class Idle implements Job { owner = this; id = 1; stop() { throw new Error("x"); } }`);
  assertHas(after, "interface Job extends StoppableJob {\n  owner: this;\n}");
});
