import { execFileSync, spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { cliPath, folderWith, tsconfig } from "../../test/support/disk";
import { repository } from "../../test/support/fixtures";
import { projectFolder } from "../corpus";
import { cold, interleaved, report } from "./measure";

/** Parsing and binding, which no tool on this compiler can do without. */
const floor = `const ts = require(${JSON.stringify(join(repository, "node_modules/typescript"))});
  const { fileNames, options } = ts.getParsedCommandLineOfConfigFile("tsconfig.json", {}, ts.sys);
  ts.createProgram(fileNames, options).getTypeChecker();`;

const scan = (folder) => cold(folder, cliPath, "scan", "--format", "json");

export function coldScan(name, rounds) {
  const folder = projectFolder(name);
  const jobs = [
    () => scan(folder),
    () => cold(folder, "--eval", floor),
    ...(name === "effect" ? [nativeCheck(folder)] : []),
  ];
  const [ours, baseline, native] = interleaved(rounds, ...jobs);
  report(`Cold scan of ${name}, against the floor`, ours.seconds, baseline.seconds, "s", "1.5×");
  report("… its memory", ours.megabytes, baseline.megabytes, "MB", "1.5×");
  if (native) report("… against tsc 7", ours.seconds, native.seconds, "s", "1× (stretch)");
}

function nativeCheck(folder) {
  const home = join(folder, "../typescript-7");
  const tsc = join(home, "node_modules/.bin/tsc");
  if (!existsSync(tsc))
    execFileSync("npm", ["install", "--prefix", home, "--loglevel=error", "typescript@7"], { stdio: ["ignore", 2, 2] });
  return () => {
    const start = performance.now();
    spawnSync(tsc, [], { cwd: folder });
    return { seconds: (performance.now() - start) / 1000 };
  };
}

/** One contract, with as many implementers and clients as there are files. */
function generated(size) {
  const files = Array.from({ length: size }, (_, index) => [
    `part${index}.ts`,
    `import type { Stream } from "./stream.js";
    ${index > 0 ? `import { use${index >> 1} } from "./part${index >> 1}.js";` : ""}
    export class Part${index} implements Stream {
      readonly canSeek = ${index % 2 === 0};
      read() { return ${index + 1}; }
      seek(offset: number): number { ${index % 2 === 0 ? "return offset;" : 'throw new Error("no");'} }
    }
    export function use${index}(stream: Stream): number { if (stream.canSeek) stream.seek(0); return ${index > 0 ? `use${index >> 1}(stream)` : "1"}; }
    export const first${index} = (stream: Stream) => stream.read();
    use${index}(new Part${index}());`,
  ]);
  const contract =
    "export interface Stream { readonly canSeek: boolean; read(): number; seek(offset: number): number }";
  return folderWith({ ...Object.fromEntries(files), "stream.ts": contract, "tsconfig.json": tsconfig() });
}

export function growth(rounds) {
  const folders = [generated(2000), generated(200)];
  const [large, small] = interleaved(rounds, ...folders.map((folder) => () => scan(folder)));
  report("Scan of 2,000 generated files, against 200", large.seconds, small.seconds, "s", "12×");
  report("… its memory", large.megabytes, small.megabytes, "MB", "12×");
  const [many, few] = interleaved(
    rounds,
    ...folders.map((folder) => () => cold(folder, cliPath, "refactor", "intersection-parameter", "--all")),
  );
  report("`refactor --all` at 2,000 places, against 200", many.seconds, few.seconds, "s", "10×");
}
