import { join } from "node:path";
import { cliPath, folderWith, tsconfig } from "../../test/support/disk";
import { repository } from "../../test/support/fixtures";
import { projectFolder } from "../corpus";
import { cold, interleaved, report } from "./measure";

export const stubbed = ["typeorm", "puppeteer"];

const migrate = (folder) => cold(folder, cliPath, "refactor", "migrate", "--all");

export function migration(name, rounds) {
  const folder = projectFolder(name);
  const [ours, tsc] = interleaved(
    rounds,
    () => migrate(folder),
    () => cold(folder, join(repository, "node_modules/typescript/lib/tsc.js")),
  );
  report(`\`migrate --all\` on ${name}, against a check by tsc 6`, ours.seconds, tsc.seconds, "s", "3×");
  report("… its memory", ours.megabytes, tsc.megabytes, "MB", "2×");
}

export function planning(name, rounds) {
  const folder = projectFolder(name);
  const [plan, scan] = interleaved(rounds, ...["plan", "scan"].map((command) => () => cold(folder, cliPath, command)));
  report(`\`plan\` on ${name}, against a scan`, plan.seconds, scan.seconds, "s", "1.5×");
}

/** Contracts of three kinds in turn: stubs behind a flag, stubs that a call can reach, and optional methods. */
function generated(count) {
  const files = Array.from({ length: count }, (_, index) => {
    const name = `Port${index}`;
    const stubs = `export interface ${name} { readonly canSeek: boolean; read(): number; seek(to: number): number }
      export class Whole${index} implements ${name} { readonly canSeek = true; read() { return 1; } seek(to: number) { return to; } }
      export class Part${index} implements ${name} { readonly canSeek = false; read() { return 2; } seek(): number { throw new Error("not supported"); } }`;
    const kinds = [
      `${stubs}
      export function use${index}(port: ${name}) { if (port.canSeek) port.seek(0); return port.read(); }
      use${index}(new Part${index}());`,
      `${stubs}
      export const open${index} = (whole: boolean): ${name} => (whole ? new Whole${index}() : new Part${index}());
      open${index}(true).seek(0);`,
      `export interface ${name} { read(): number; pause?(): void; rewind?(): void; eject?(): void }
      export function use${index}(port: ${name}) { if (port.pause) port.pause(); if (port.rewind) port.rewind(); if (port.eject) port.eject(); }`,
    ];
    return [`port${index}.ts`, kinds[index % kinds.length]];
  });
  return folderWith({ ...Object.fromEntries(files), "tsconfig.json": tsconfig() });
}

export function growthWithContracts(rounds) {
  const [many, few] = interleaved(rounds, ...[generated(200), generated(20)].map((folder) => () => migrate(folder)));
  report("`migrate --all` on 200 contracts, against 20", many.seconds, few.seconds, "s", "10×");
}
