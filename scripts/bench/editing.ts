import { readFileSync } from "node:fs";
import { join } from "node:path";
import { exampleFolder, folderWith } from "../../test/support/disk";
import { repository } from "../../test/support/fixtures";
import { installPlugin, startTsserver } from "../../test/support/tsserver";
import { projectFolder } from "../corpus";
import { cold, median, quantile, report, timed } from "./measure";

/**
 * What to type where: a statement in an ordinary function, one in a client of a contract with capabilities, and one
 * that uses the contract there. `edit` is a parameter for which `intersection-parameter` has an edit.
 */
const places = {
  langium: {
    name: "src/workspace/workspace-manager.ts",
    typed: {
      "an ordinary function": [193, "workspaceFolder.name.trim();"],
      "a client, in other code": [201, "uris.sort();"],
      "a use of a contract": [201, "this.fileSystemProvider.existsSync(folderPath);"],
    },
    edit: ["src/parser/token-builder.ts", "keyword: Keyword, caseInsensitive: boolean): TokenPattern"],
  },
  effect: {
    name: "src/ui/internal/runtime.ts",
    typed: {
      "an ordinary function": [957, "out.reverse();"],
      "a client, in other code": [186, "Math.random();"],
      "a use of a contract": [186, "host.commit?.();"],
    },
    edit: ["src/ui/internal/owners.ts", "root: runtime.Root"],
  },
  typeorm: {
    name: "src/migration/MigrationExecutor.ts",
    typed: {
      "a client, in other code": [85, "migration.name.trim();"],
      "a use of a contract": [85, "await queryRunner.hasTable(migration.name);"],
    },
  },
  puppeteer: {
    name: "src/api/ElementHandle.ts",
    typed: {
      "a client, in other code": [870, "Math.random();"],
      "a use of a contract": [870, "await page.mouse.dragOver(target, data);"],
    },
  },
};
export const editable = Object.keys(places);

function start(folder, withPlugin, nodeOptions = "") {
  const home = installPlugin(folderWith({}));
  const args = withPlugin ? ["--globalPlugins", "ts-capabilities"] : [];
  return startTsserver(folder, { home, args, env: { NODE_OPTIONS: `--max-old-space-size=8000 ${nodeOptions}` } });
}

const type = (server, file, [line, newText]) =>
  server.request("updateOpen", {
    changedFiles: [
      { fileName: file, textChanges: [{ start: { line, offset: 1 }, end: { line, offset: 1 }, newText }] },
    ],
  });

export async function editing(project, rounds) {
  const folder = projectFolder(project);
  const { name, edit, typed } = places[project];
  const file = join(folder, name);
  const lines = readFileSync(file, "utf8").split("\n");
  const firsts = [[], []];
  let servers = [];
  for (let round = 0; round < rounds; round++) {
    for (const server of servers) server.stop();
    servers = [];
    for (const side of [0, 1]) {
      const server = start(folder, side === 0);
      firsts[side].push(await timed(() => server.open(name).then(() => server.diagnostics(name))));
      servers.push(server);
    }
  }
  report(`First diagnostics in ${project}`, median(firsts[0]), median(firsts[1]), "ms", "1.2×");

  /** The times of a request with the plugin and without, asked of the two servers in turn. */
  async function compare(count, prepare, ask) {
    const times = [[], []];
    for (let index = -5; index < count; index++) {
      for (const side of index % 2 ? [0, 1] : [1, 0]) {
        await prepare(servers[side]);
        const time = await timed(() => ask(servers[side], Math.abs(index), side === 0));
        if (index >= 0) times[side].push(time);
      }
    }
    return times;
  }
  const keystroke = (server) => type(server, file, Object.values(typed)[0]);
  const cursors = lines.flatMap((text, index) =>
    [...text.matchAll(/\b[a-z]\w+(?=[:.(])/g)].map((match) => ({ file, line: index + 1, offset: match.index + 2 })),
  );
  const cursorAt = (index) => cursors[(index * 37) % cursors.length];

  for (const [where, statement] of Object.entries(typed)) {
    const [ours, plain] = await compare(
      40,
      (server) => type(server, file, statement),
      (server) => server.diagnostics(name),
    );
    report(
      `… after a keystroke in ${where}, median`,
      median(ours),
      median(plain),
      "ms",
      where === "a use of a contract" ? "1.25×" : "1.1×",
    );
    report("… its 95th percentile", quantile(ours, 0.95), quantile(plain, 0.95), "ms", "1.25×");
  }
  const moves = await compare(
    200,
    () => undefined,
    async (server, index, hasPlugin) => {
      await server.request("getApplicableRefactors", { ...cursorAt(index), triggerReason: "implicit" });
      if (hasPlugin) await server.request("_capabilities:at", cursorAt(index));
    },
  );
  report(
    "… lightbulb and status bar, 95th percentile",
    ...moves.map((times) => quantile(times, 0.95)),
    "ms",
    "1.25×, or 5 ms more",
  );
  const completions = await compare(40, keystroke, (server, index) =>
    server.request("completionInfo", cursorAt(index)).catch(() => undefined),
  );
  report("… completions, median", ...completions.map(median), "ms", "no change");

  const [server] = servers;
  servers[1].stop();
  if (!edit) return server.stop();
  await server.open(edit[0]);
  const edits = [];
  for (let round = 0; round < rounds; round++) {
    await keystroke(server);
    await server.diagnostics(edit[0]);
    const request = {
      ...server.at(...edit),
      refactor: "ts-capabilities.intersection-parameter",
      action: "intersection-parameter",
    };
    const time = await timed(async () => {
      const { edits: changes, notApplicableReason } = await server.request("getEditsForRefactor", request);
      if (changes.length === 0) throw new Error(`No edit to measure: ${notApplicableReason}`);
    });
    edits.push(time / 1000);
  }
  server.stop();
  const { seconds } = cold(folder, join(repository, "node_modules/typescript/lib/tsc.js"));
  report("… a checked edit, against a full tsc", median(edits), seconds, "s", project === "effect" ? "0.1×" : "0.5×");
}

export async function heap() {
  const probe = `process.on("SIGUSR2", () => { gc(); require("fs").writeFileSync(__filename + ".out", String(process.memoryUsage().heapUsed)); });`;
  const folder = exampleFolder({ "probe.cjs": probe });
  const server = start(folder, true, `--expose-gc --require "${join(folder, "probe.cjs")}"`);
  const heapAfter = async (edits) => {
    for (let count = 0; count < edits; count++) {
      await type(server, join(folder, "src/copy.ts"), [4, "to.flush();"]);
      await server.diagnostics("src/copy.ts");
    }
    process.kill(server.pid, "SIGUSR2");
    for (let turn = 0; turn < 3; turn++) await server.diagnostics("src/copy.ts");
    return Number(readFileSync(join(folder, "probe.cjs.out"), "utf8")) / 2 ** 20;
  };
  await server.open("src/copy.ts");
  const early = await heapAfter(100);
  report("tsserver's heap after 1,000 more edits", await heapAfter(1000), early, "MB", "flat");
  server.stop();
}
