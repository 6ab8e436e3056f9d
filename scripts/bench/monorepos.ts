// Generated monorepos: what a migration pays for its dependents, and what a second core gives a scan.
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { cliPath, folderWith, tsconfig } from "../../test/support/disk";
import { cold, coldOnOneCore, interleaved, report } from "./measure";

const core = `export interface Store { get(key: string): string; put(key: string): void }
export class Disk implements Store { get(key: string) { return key; } put(key: string) { this.get(key); } }
export class Cdn implements Store { get(key: string) { return key; } put(): void { throw new Error("Not supported"); } }
export function open(isLocal: boolean): Store { return isLocal ? new Disk() : new Cdn(); }
export function slug(text: string): string { return text.trim(); }`;

/** What each function of a dependent takes from the package. */
const uses = {
  "use other exports": ["slug", "slug(word)"],
  "use the contract's other member": ["open", "open(true).get(word)"],
};

/** Only the first dependent names the member. */
function monorepo(dependents, [imported, call], files = 40) {
  const functions = Array.from(
    { length: 20 },
    (_, n) =>
      `export const f${n} = (words: string[]) => words.map((word) => ${call}).filter((one) => one.length > ${n});`,
  );
  const apps = Array.from({ length: dependents }, (_, app) => [
    [`app${app}/package.json`, { name: `app${app}`, private: true, dependencies: { core: "*" } }],
    [`app${app}/tsconfig.json`, tsconfig({ declaration: true })],
    ...Array.from({ length: files }, (_, n) => [
      `app${app}/part${n}.ts`,
      [`import { ${imported} } from "core";`, ...functions].join("\n"),
    ]),
  ]);
  return folderWith({
    "pnpm-workspace.yaml": "",
    "core/package.json": { name: "core", private: true, main: "index.ts" },
    "core/tsconfig.json": tsconfig(),
    "core/index.ts": core,
    ...Object.fromEntries(apps.flat()),
    "app0/save.ts": 'import { open } from "core";\nopen(true).put("a");',
  });
}

export function growthWithDependents(rounds) {
  for (const [what, use] of Object.entries(uses)) {
    const migrations = [20, 2]
      .map((count) => join(monorepo(count, use), "core"))
      .map((folder) => () => cold(folder, cliPath, "refactor", "migrate", "--all"));
    const [many, few] = interleaved(rounds, ...migrations);
    report(`\`migrate --all\` with 20 dependents against 2, which ${what}`, many.seconds, few.seconds, "s", "2×");
  }
}

export function scanOnTwoCores(rounds) {
  if (process.platform !== "linux" || availableParallelism() < 2) return;
  const folder = monorepo(16, uses["use the contract's other member"], 250);
  const [two, one] = interleaved(rounds, ...[cold, coldOnOneCore].map((run) => () => run(folder, cliPath, "scan")));
  report("Scan of 17 projects on all cores, against one", two.seconds, one.seconds, "s", "0.65×");
}
