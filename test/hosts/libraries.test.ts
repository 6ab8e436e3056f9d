import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { join } from "node:path";
import { test } from "node:test";
import { ESLint } from "eslint";
import tseslint from "typescript-eslint";
import { cli, folderWith, json, read, tsc, tsconfig } from "../support/disk";
import { repository } from "../support/fixtures";
import { startLanguageServer } from "../support/lsp";
import { applyEdits, installPlugin, startTsserver } from "../support/tsserver";

const eslintPlugin = createRequire(join(repository, "package.json"))("ts-capabilities/eslint");
const entry = (options) => tsconfig({ plugins: [{ name: "ts-capabilities", ...options }] });
const fails = `{ throw new Error("Not supported"); }`;
const printers = `
export interface Printer {
  print(): string;
  /** Staples the last job. */
  staple(): string;
  "a|<b>"(): string;
  fold?(): string;
  /** @internal */
  reset(): void;
}
abstract class Base {
  print() { return "page"; }
  reset() {}
}
export class Laser extends Base implements Printer {
  staple() { return "stapled"; }
  "a|<b>"(): string { throw new Error("TODO"); }
  fold() { return "folded"; }
}
export class PosOld extends Base implements Printer {
  staple(): string ${fails}
  "a|<b>"(): string ${fails}
}
export class PosNew extends Base implements Printer {
  staple(): string ${fails}
  "a|<b>"() { return "b"; }
}
`;

test("explain gives a table for a docs site, with the labels, in which names stay text", () => {
  const folder = folderWith({
    "tsconfig.json": entry({ labels: { "Pos*": "[Tills](x) | *all*" } }),
    "printer.ts": printers,
  });
  assert.deepEqual(cli(folder, "explain", "printer.ts#Printer", "--format", "markdown").stdout.split("\n"), [
    String.raw`| Printer | \[Tills\](x) \| \*all\* | Laser |`,
    "| --- | --- | --- |",
    "| staple | ✗ no | ✓ yes |",
    String.raw`| a\|\<b\> | ◐ partly | ✗ not yet |`,
    "| fold | ✗ no | ✓ yes |",
    "| print | ✓ yes | ✓ yes |",
    "",
  ]);
});

test("a wrong label stops the CLI with its name", () => {
  const { status, stderr } = cli(
    folderWith({ "tsconfig.json": entry({ labels: { Pos: 1 } }), "printer.ts": printers }),
    "scan",
  );
  assert.equal(status, 2);
  assert.match(stderr, /the label of "Pos" must be one line of text/);
});

test("a user of the built package sees the note in an editor with no plugin", async (context) => {
  const plugins = [{ name: "ts-capabilities", labels: { "Pos*": "tills" } }];
  const folder = folderWith({
    "node_modules/printers/package.json": { name: "printers", types: "out/index.d.ts" },
    "library/tsconfig.json": tsconfig({ plugins, declaration: true, outDir: "../node_modules/printers/out" }),
    "library/index.ts": printers,
    "tsconfig.json": tsconfig({}, { files: ["app.ts"] }),
    "app.ts": `import type { Printer } from "printers";\nexport const bind = (printer: Printer) => printer.staple();\n`,
  });
  assert.equal(cli(join(folder, "library"), "refactor", "document-support", "--all", "--write").status, 0);
  assert.equal(tsc(join(folder, "library")).stdout, "");
  const server = startTsserver(folder);
  context.after(() => server.stop());
  await server.open("app.ts");
  const { documentation, tags } = await server.request("quickinfo", server.at("app.ts", "staple"));
  assert.equal(documentation, "Staples the last job.");
  assert.deepEqual(tags, [{ name: "throws", text: "Not supported by tills." }]);
});

const port = "export interface Port {\n  send(): void;\n  cancel(): void;\n  drain(): void;\n}\n";
const portNamed = (name, cancel, from = "./port") =>
  `import type { Port } from "${from}";\nexport class ${name} implements Port {\n  send() { return 1; }\n  cancel(): void ${cancel}\n  drain(): void { this.send(); }\n}\n`;
const warningsIn = (folder) =>
  json(folder, "scan").findings.flatMap(({ severity, rule, symbol }) =>
    severity === "warning" ? `${rule} ${symbol}` : [],
  );

test("in a package of several projects, a note holds for the classes that each one cannot see", () => {
  const project = (references) => tsconfig({ composite: true, outDir: "out" }, { references });
  const folder = folderWith({
    "package.json": { name: "ports" },
    "tsconfig.json": { files: [], references: ["common", "node", "web"].map((path) => ({ path })) },
    "common/tsconfig.json": project([]),
    "common/port.ts": port,
    "node/tsconfig.json": project([{ path: "../common" }]),
    "node/serial.ts": portNamed("Serial", fails, "../common/port"),
    "web/tsconfig.json": project([{ path: "../common" }]),
    "web/usb.ts": portNamed("Usb", fails, "../common/port"),
  });
  cli(folder, "refactor", "document-support", "--all", "--write");
  assert.match(read(folder, "common/port.ts"), /@throws Not supported by Serial or Usb\./);
  assert.deepEqual(warningsIn(folder), []);
  assert.deepEqual(json(folder, "refactor", "document-support", "--all").files, []);
  folderWith({ "web/usb.ts": "export {};" }, folder);
  assert.deepEqual(warningsIn(folder), ["stale-support Port.cancel"]);
});

test("the plugin follows edits to a note and to the code that it is about", async (context) => {
  const noted = port.replace("  cancel", "  /**\n   * @throws Not supported by Serial.\n   */\n  cancel");
  const serial = portNamed("Serial", fails);
  const folder = installPlugin(folderWith({ "tsconfig.json": entry({}), "port.ts": noted, "serial.ts": serial }));
  const server = startTsserver(folder);
  context.after(() => server.stop());
  const staleAfter = async (name, fileContent) => {
    await server.request("updateOpen", { openFiles: [{ file: join(folder, name), fileContent }] });
    return (await server.diagnostics("port.ts")).filter(({ code }) => code === 990111).map(({ start }) => start.line);
  };
  assert.deepEqual(await staleAfter("port.ts", noted), []);
  assert.deepEqual(await staleAfter("port.ts", noted.replace("Serial", "Seria")), [6]);
  assert.deepEqual(await staleAfter("port.ts", noted), []);
  assert.deepEqual(await staleAfter("serial.ts", serial.replace(fails, "{ this.send(); }")), [6]);
  assert.deepEqual(await staleAfter("serial.ts", serial), []);
  assert.deepEqual(await staleAfter("serial.ts", serial.replace("{ this.send(); }", fails)), [7]);
});

test("ESLint, which has one level for a rule, passes over documented stubs", async () => {
  const folder = folderWith({ "tsconfig.json": entry({}), "port.ts": port, "serial.ts": portNamed("Serial", fails) });
  const rulesBroken = async () => {
    const parserOptions = { tsconfigRootDir: folder, project: true, disallowAutomaticSingleRunInference: true };
    const overrideConfig = [
      { files: ["*.ts"], languageOptions: { parser: tseslint.parser, parserOptions } },
      eslintPlugin.configs.warnings,
    ];
    const results = await new ESLint({ cwd: folder, overrideConfigFile: true, overrideConfig }).lintFiles("*.ts");
    return results.flatMap(({ messages }) => messages.map(({ ruleId }) => ruleId));
  };
  assert.ok((await rulesBroken()).includes("ts-capabilities/throwing-stub"));
  cli(folder, "refactor", "document-support", "--all", "--write");
  assert.deepEqual(await rulesBroken(), []);
});

const upgraded = {
  "tsconfig.json": entry({}),
  "node_modules/ovens/package.json": { name: "ovens", main: "index.js", types: "index.d.ts" },
  "node_modules/ovens/index.d.ts": `export interface Oven { bake(): string; steams: number }
export interface SteamOven extends Oven { steam(): string; clean(): string }
export declare function isSteamOven(oven: Oven): oven is SteamOven;
export declare function asSteamOven(oven: Oven): SteamOven;
export declare function combi(): SteamOven;
export declare function ovenFor(kind: string): Oven;
`,
  "main.ts": `import { combi, type Oven, ovenFor } from "ovens";
function baguette(oven: Oven): void {
  oven.steam();
}
baguette(combi());
ovenFor("deck").clean();
`,
};

for (const typescript of ["typescript", "typescript-5.4"]) {
  test(`${typescript}: "does not exist" has the quick fixes of the capability that has the member`, async (context) => {
    const folder = installPlugin(folderWith(upgraded));
    const server = startTsserver(folder, { typescript });
    context.after(() => server.stop());
    await server.open("main.ts");
    const found = [];
    for (const { code, start, end } of await server.diagnostics("main.ts")) {
      const range = { startLine: start.line, startOffset: start.offset, endLine: end.line, endOffset: end.offset };
      const fixes = await server.request("getCodeFixes", {
        file: join(folder, "main.ts"),
        ...range,
        errorCodes: [code],
      });
      for (const { fixName, description, changes } of fixes.filter((fix) =>
        /^(use-capability|guard-use)$/.test(fix.fixName),
      )) {
        const text = applyEdits(changes)[join(folder, "main.ts")];
        found.push([
          code,
          fixName,
          description,
          text
            .split("\n")
            .slice(1)
            .find((line) => line.includes("SteamOven")),
        ]);
      }
    }
    assert.deepEqual(found, [
      [2551, "use-capability", "Ask for SteamOven", "function baguette(oven: SteamOven): void {"],
      [2551, "guard-use", "Check with isSteamOven", "  if (isSteamOven(oven)) {"],
      [2339, "use-capability", "Convert with asSteamOven", 'asSteamOven(ovenFor("deck")).clean();'],
    ]);
  });
}

test("the language server lists them as quick fixes of that error", { timeout: 180_000 }, async (context) => {
  const codeAction = {
    codeActionLiteralSupport: { codeActionKind: { valueSet: [] } },
    dataSupport: true,
    resolveSupport: { properties: ["edit"] },
  };
  const server = await startLanguageServer(folderWith(upgraded), { capabilities: { textDocument: { codeAction } } });
  context.after(() => server.stop());
  await server.open("main.ts");
  const place = server.at("main.ts", "steam()");
  const error = { range: place.range, source: "ts", code: 2551, message: "Property 'steam' does not exist" };
  const asked = { diagnostics: [error], only: ["quickfix"], triggerKind: 2 };
  const actions = await server.request("textDocument/codeAction", { ...place, context: asked });
  assert.deepEqual(
    actions.map(({ title, kind, diagnostics }) => [title, kind, diagnostics]),
    ["Ask for SteamOven", "Check with isSteamOven"].map((title) => [title, "quickfix", [error]]),
  );
  const { edit } = await server.request("codeAction/resolve", actions[0]);
  assert.match(server.edited("main.ts", edit), /baguette\(oven: SteamOven\)/);
});

test("use-capability --all makes the user's code compile", () => {
  const folder = folderWith(upgraded);
  assert.equal(tsc(folder, "--noEmit").stdout.match(/error TS/g).length, 2);
  assert.deepEqual(json(folder, "refactor", "use-capability", "--all", "--write").refused, []);
  assert.equal(tsc(folder, "--noEmit").stdout, "");
});
