import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { folderWith, tsconfig } from "../support/disk";
import { startLanguageServer } from "../support/lsp";
import { assertHas } from "../support/project";
import { applyEdits, installPlugin, startTsserver } from "../support/tsserver";

const titles = ["Implement only the capabilities that this class has", "Move the new member to an optional capability"];
const files = {
  "tsconfig.json": tsconfig({ plugins: [{ name: "ts-capabilities" }] }),
  "serial.ts": `export interface Port {
  send(): void;
  cancel(): void;
}
export class Serial implements Port {
  send(): void {}
}
`,
};

test("in tsserver, the fixes stand beside TypeScript's own on its error", async (context) => {
  const folder = installPlugin(folderWith(files));
  const server = startTsserver(folder);
  context.after(() => server.stop());
  for (const [name, own] of [["serial.ts", "Implement interface 'Port'"]]) {
    await server.open(name);
    const [{ code, start, end }] = await server.diagnostics(name);
    const range = { startLine: start.line, startOffset: start.offset, endLine: end.line, endOffset: end.offset };
    const fixes = await server.request("getCodeFixes", { file: join(folder, name), ...range, errorCodes: [code] });
    assert.deepEqual(
      fixes.map(({ description }) => description),
      [own, ...titles],
    );
    assertHas(applyEdits(fixes[2].changes)[join(folder, name)], "cancel?(): void;");
  }
});

test("the language server lists them as quick fixes of that error", { timeout: 180_000 }, async (context) => {
  const codeAction = {
    codeActionLiteralSupport: { codeActionKind: { valueSet: [] } },
    dataSupport: true,
    resolveSupport: { properties: ["edit"] },
  };
  const server = await startLanguageServer(folderWith(files), { capabilities: { textDocument: { codeAction } } });
  context.after(() => server.stop());
  await server.open("serial.ts");
  const place = server.at("serial.ts", "Serial");
  const error = { range: place.range, source: "ts", code: 2420, message: "Class 'Serial' incorrectly implements" };
  const actions = await server.request("textDocument/codeAction", {
    ...place,
    context: { diagnostics: [error], only: ["quickfix"], triggerKind: 2 },
  });
  assert.deepEqual(
    actions.map(({ title, kind, diagnostics }) => [title, kind, diagnostics]),
    titles.map((title) => [title, "quickfix", [error]]),
  );
  const { edit } = await server.request("codeAction/resolve", actions[0]);
  assertHas(server.edited("serial.ts", edit), "class Serial implements PortCore {");
});
