import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { dedent } from "./project";

export const repository = join(__dirname, "../..");

export const example = Object.fromEntries(
  readdirSync(join(repository, "example/src")).map((name) => [
    name,
    readFileSync(join(repository, "example/src", name), "utf8"),
  ]),
);

export const contract = dedent(`
  export interface Stream {
    readonly canSeek: boolean;
    readonly canWrite: boolean;
    read(): number;
    write(value: number): void;
    seek(offset: number): void;
  }
`);

export const implementers = dedent(`
  export class Memory implements Stream {
    readonly canSeek: boolean = true;
    readonly canWrite: boolean = true;
    read() { return 1; }
    write(value: number) { console.log("write", value); }
    seek(offset: number) { console.log("seek", offset); }
  }
  export class Pipe implements Stream {
    readonly canSeek = false;
    readonly canWrite = true;
    read() { return 2; }
    write(value: number) { console.log("pipe", value); }
    seek(): void { throw new Error("pipes have no position"); }
  }
  export class Zero implements Stream {
    readonly canSeek = true;
    readonly canWrite = false;
    read() { return 0; }
    write(): void { throw new Error("no"); }
    seek(offset: number) { console.log("zero", offset); }
  }
`);

/** One file: Stream, with `read` in its core, Writable and Seekable; its implementers; then `code`. */
export function withStream(code) {
  return contract + implementers + dedent(code);
}

/** The same in files of their own, as stream.ts and streams.ts. */
export const streamFiles = {
  "stream.ts": contract,
  "streams.ts": `import type { Stream } from "./stream.js";\n${implementers}`,
};
