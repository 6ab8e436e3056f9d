import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import {
  CancellationTokenSource,
  createMessageConnection,
  ErrorCodes,
  LSPErrorCodes,
} from "vscode-languageserver/node";
import { bankFiles } from "../editor/contracts.mjs";
import { cli, cliPath, exampleFolder, folderWith, read, tsconfig } from "../support/disk";
import { startLanguageServer } from "../support/lsp";
import { assertHas } from "../support/project";

const modern = {
  textDocument: {
    diagnostic: {},
    hover: { contentFormat: ["markdown"] },
    codeAction: {
      codeActionLiteralSupport: { codeActionKind: { valueSet: [] } },
      dataSupport: true,
      disabledSupport: true,
      resolveSupport: { properties: ["edit"] },
    },
  },
  workspace: {
    workspaceEdit: { documentChanges: true },
    diagnostics: { refreshSupport: true },
    didChangeWatchedFiles: { dynamicRegistration: true },
  },
};
const split = "Split interface by capability";

/** A test with a server of its own, which must end cleanly. The limit only keeps a lost message from hanging the run. */
function withServer(name, { files, ...settings }, work) {
  test(name, { timeout: 180_000 }, async (context) => {
    const folder = exampleFolder({ "tsconfig.json": tsconfig({}, { include: ["src"] }), ...files });
    const server = await startLanguageServer(folder, { capabilities: modern, ...settings });
    context.after(async () => assert.equal(await server.stop(), 0));
    const pull = async (file) =>
      (await server.request("textDocument/diagnostic", { textDocument: { uri: server.uriOf(file) } })).items;
    const actions = (file, text, more) =>
      server.request("textDocument/codeAction", { ...server.at(file, text), context: { diagnostics: [], ...more } });
    await work({ ...server, pull, actions, folder });
  });
}

withServer(
  "diagnostics are pushed to a client that cannot pull, and follow its buffers",
  { capabilities: {} },
  async (server) => {
    const published = (name, count) =>
      server.next(
        "textDocument/publishDiagnostics",
        ({ uri, diagnostics }) => uri === server.uriOf(name) && diagnostics[0]?.relatedInformation.length === count,
      );
    await server.open("src/stream.ts");
    const [{ code, source, severity, range, codeDescription }] = (await published("src/stream.ts", 7)).diagnostics;
    assert.deepEqual(
      [code, source, severity, range.start, server.capabilities.diagnosticProvider],
      ["oversized-interface", "capabilities", 2, { line: 3, character: 17 }, undefined],
    );
    assertHas(read("", fileURLToPath(codeDescription.href)), `## ${new URL(codeDescription.href).hash.slice(1)}\n`);

    await server.open("src/hex-log.ts");
    await server.replace("src/hex-log.ts", "return writeOnly();", "return this.pending.length;");
    await published("src/stream.ts", 6);
    await server.notify("textDocument/didClose", { textDocument: { uri: server.uriOf("src/stream.ts") } });
    await published("src/stream.ts", undefined);
  },
);

withServer("pulled diagnostics follow watched files, and none is pushed", {}, async (server) => {
  const stubs = async () => (await server.pull("src/stream.ts"))[0]?.relatedInformation.length;
  const changed = async (name, type) => {
    await server.notify("workspace/didChangeWatchedFiles", { changes: [{ uri: server.uriOf(name), type }] });
    await server.next("workspace/diagnostic/refresh");
  };
  assert.equal(
    (await server.next("client/registerCapability")).registrations[0].method,
    "workspace/didChangeWatchedFiles",
  );
  await server.open("src/stream.ts");
  assert.equal(await stubs(), 7);
  const log = read(server.folder, "src/hex-log.ts");
  folderWith({ "src/twin.ts": log.replace("HexLog", "Twin") }, server.folder);
  await changed("src/twin.ts", 1);
  assert.equal(await stubs(), 11);
  folderWith({ "src/twin.ts": "" }, server.folder);
  await changed("src/twin.ts", 2);
  assert.equal(await stubs(), 7);
  rmSync(join(server.folder, "src/inverting-stream.ts"));
  await changed("src/inverting-stream.ts", 3);
  assert.equal(await stubs(), 4);
  assert.ok(!server.received.some(({ method }) => method === "textDocument/publishDiagnostics"));
});

withServer("an action has no edit until it is resolved, and then has the CLI's", {}, async (server) => {
  await server.open("src/stream.ts");
  const offered = await server.actions("src/stream.ts", "Stream {");
  assert.deepEqual(
    offered.filter(({ title }) => title === split).map(({ kind, edit }) => [kind, edit]),
    [["quickfix", undefined]],
  );
  const [migrate, ...others] = await server.actions("src/stream.ts", "Stream {", {
    only: ["refactor.rewrite.capabilities.migrate"],
  });
  const { edit } = await server.request("codeAction/resolve", migrate);
  assert.deepEqual(
    [others, edit.documentChanges.map(({ textDocument }) => textDocument.version)],
    [[], [null, null, null, 1]],
  );
  const twin = exampleFolder();
  cli(twin, "refactor", "migrate", "src/stream.ts#Stream", "--write");
  for (const name of ["src/copy.ts", "src/hex-log.ts", "src/stream.ts"])
    assert.equal(server.edited(name, edit), read(twin, name));

  await server.replace("src/stream.ts", "close()", "end()");
  await assert.rejects(server.request("codeAction/resolve", migrate), { code: LSPErrorCodes.ContentModified });
});

withServer(
  "a client that cannot resolve gets commands",
  { capabilities: {}, answers: { "workspace/applyEdit": () => ({ applied: true }) } },
  async (server) => {
    await server.open("src/stream.ts");
    await server.replace("src/stream.ts", "close(): void;", "close(): void; // unsaved \u2028");
    await server.request(
      "workspace/executeCommand",
      (await server.actions("src/stream.ts", "Stream {")).find(({ title }) => title === split),
    );
    const { edit } = await server.next("workspace/applyEdit");
    assertHas(
      server.edited("src/stream.ts", edit),
      "// unsaved",
      "interface Stream extends Readable, Writable, Seekable {",
    );
  },
);

withServer(
  "a refusal has its reason, also where a project that is not open is in the way",
  {
    files: {
      "user/tsconfig.json": tsconfig(),
      "user/use.ts":
        'import { lastByte } from "../src/copy.js";\nexport const end = (stream: Parameters<typeof lastByte>[0]) => stream.flush();',
    },
  },
  async (server) => {
    const only = ["refactor.rewrite.capabilities.intersectionParameter"];
    await server.open("src/copy.ts");
    assert.match(
      (await server.actions("src/copy.ts", "stream: Stream): string", { only }))[0].disabled.reason,
      /only under a check/,
    );
    const [action] = await server.actions("src/copy.ts", "stream: Stream): number", { only });
    await assert.rejects(server.request("codeAction/resolve", action), {
      code: LSPErrorCodes.RequestFailed,
      message: /flush.*user\/use\.ts:2:/,
    });
  },
);

withServer("a hover lists what is inherited, and keeps names as text", {}, async (server) => {
  await server.open(
    "src/new.ts",
    `import { HexLog } from "./hex-log.js";\nclass Odd extends HexLog { "[a](command:b)"() {} }\nexport class Odder extends Odd {}`,
  );
  const { contents } = await server.request("textDocument/hover", server.at("src/new.ts", "Odder"));
  assertHas(
    contents.value,
    "**Readable** (lacks): read, readByte; flag canRead",
    "- **Odd**: \\[a\\]\\(command\\:b\\)\n- **HexLog**: canRead,",
    "- **Stream**",
  );
  assert.equal(await server.request("textDocument/hover", server.at("src/new.ts", "export")), null);
});

// Holds the engine's thread in the middle of its work, at the reading of one file, for as long as `held` exists.
const gate = `const fs = require("node:fs");
const { readFileSync } = fs;
let isFirst = true;
fs.readFileSync = (path, ...rest) => {
  if (isFirst && String(path).endsWith("/hex-log.ts")) {
    isFirst = false;
    fs.writeFileSync("held", "");
    while (fs.existsSync("held")) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
  }
  return readFileSync(path, ...rest);
};`;

withServer(
  "a cancellation is answered while the work is under way, and stops it",
  { files: { "gate.cjs": gate }, args: ["--require", "./gate.cjs", cliPath, "lsp", "--stdio"] },
  async (server) => {
    const held = join(server.folder, "held");
    const source = new CancellationTokenSource();
    const migrate = (...token) =>
      server.request("_capabilities:refactor", { ...server.at("src/stream.ts", "Stream {"), id: "migrate" }, ...token);
    const pending = migrate(source.token);
    while (!existsSync(held)) await sleep(20);
    source.cancel();
    await assert.rejects(pending, { code: LSPErrorCodes.RequestCancelled });
    rmSync(held);
    assert.equal((await migrate()).files.length, 4);
    const logged = server.received.filter(({ method }) => method === "window/logMessage");
    assert.deepEqual(
      logged.map(({ params }) => params.message),
      ["'refactor' was cancelled, and stopped."],
    );
  },
);

withServer("a finding's fixes are offered from anywhere on its line, each once", {}, async (server) => {
  await server.open("src/stream.ts");
  const context = { diagnostics: await server.pull("src/stream.ts"), only: ["quickfix"] };
  for (const text of ["export interface", "Stream {"]) {
    const offered = await server.actions("src/stream.ts", text, context);
    assert.deepEqual(
      offered.map(({ title }) => title),
      [
        split,
        "Migrate to capabilities",
        "Document who supports what",
        "Ignore oversized-interface here",
        "Turn off oversized-interface in tsconfig.json",
      ],
    );
  }
});

withServer(
  "a client gets the hover format that it prefers, and an error when it has refused an edit",
  {
    capabilities: { textDocument: { hover: { contentFormat: ["plaintext", "markdown"] } } },
    answers: { "workspace/applyEdit": () => ({ applied: false, failureReason: "The file is read-only." }) },
  },
  async (server) => {
    const { contents } = await server.request("textDocument/hover", server.at("src/stream.ts", "Stream {"));
    assertHas(`${contents.kind} ${contents.value}`, "plaintext Capabilities of Stream", "- Readable: read");
    const command = (await server.actions("src/stream.ts", "Stream {")).find(({ title }) => title === split);
    await assert.rejects(server.request("workspace/executeCommand", command), { message: "The file is read-only." });
  },
);

withServer(
  "settings apply at once",
  { initializationOptions: { settings: { rules: { "oversized-interface": "error" } } } },
  async (server) => {
    assert.equal((await server.pull("src/stream.ts"))[0].severity, 1);
    await server.notify("workspace/didChangeConfiguration", {
      settings: { capabilities: { rules: { "oversized-interface": "off" } } },
    });
    assert.deepEqual(await server.pull("src/stream.ts"), []);
  },
);

withServer(
  "each folder has its own settings",
  {
    capabilities: { ...modern, workspace: { configuration: true, workspaceFolders: true } },
    answers: {
      "workspace/configuration": ({ items }) => [
        { rules: { "oversized-interface": items[0].scopeUri.endsWith("second") ? "hint" : "error" } },
      ],
    },
  },
  async (server) => {
    const files = Object.fromEntries(
      ["stream.ts", "hex-log.ts"].map((name) => [`second/${name}`, read(server.folder, `src/${name}`)]),
    );
    folderWith({ ...files, "second/tsconfig.json": tsconfig() }, server.folder);
    await server.notify("workspace/didChangeWorkspaceFolders", {
      event: { added: [{ uri: server.uriOf("second"), name: "second" }], removed: [] },
    });
    assert.deepEqual(
      [(await server.pull("src/stream.ts"))[0].severity, (await server.pull("second/stream.ts"))[0].severity],
      [1, 4],
    );
  },
);

withServer(
  "a broken tsconfig is named, and the server goes on",
  { files: { "tsconfig.json": "{ compilerOptions" } },
  async (server) => {
    assert.deepEqual(await server.pull("src/stream.ts"), []);
    assert.match((await server.next("window/showMessage")).message, /^tsconfig\.json:1: /);
    folderWith({ "tsconfig.json": tsconfig() }, server.folder);
    await server.notify("workspace/didChangeWatchedFiles", {
      changes: [{ uri: server.uriOf("tsconfig.json"), type: 2 }],
    });
    assert.equal((await server.pull("src/stream.ts")).length, 1);
  },
);

withServer("each way to silence a stub is an action, whose edit works", {}, async (server) => {
  const name = "src/hex-log.ts";
  const warnings = async () => (await server.pull(name)).filter(({ severity }) => severity === 2).length;
  const original = read(server.folder, name);
  for (const [title, file, left] of [
    ["Ignore throwing-stub here", name, 3],
    ["Ignore throwing-stub in all of HexLog", name, 0],
    ["Turn off throwing-stub in tsconfig.json", "tsconfig.json", 0],
  ]) {
    const write = async (path, text) => {
      folderWith({ [path]: text }, server.folder);
      await server.notify("workspace/didChangeWatchedFiles", { changes: [{ uri: server.uriOf(path), type: 2 }] });
    };
    const action = (await server.actions(name, "readByte")).find((offered) => offered.title === title);
    await write(file, server.edited(file, (await server.request("codeAction/resolve", action)).edit));
    assert.equal(await warnings(), left, title);
    await write(name, original);
  }
});

const bank = Object.fromEntries(Object.entries(bankFiles).map(([name, text]) => [`src/${name}`, text]));
const migrateVault = async (server) => {
  const [action] = await server.actions("src/vault.ts", "Vault {", { only: ["refactor.rewrite.capabilities.migrate"] });
  return server.request("codeAction/resolve", action);
};

withServer(
  "an edit creates its new file first, and its outcome is told",
  {
    files: bank,
    capabilities: {
      ...modern,
      workspace: { workspaceEdit: { documentChanges: true, resourceOperations: ["create"] } },
    },
  },
  async (server) => {
    const [creation, ...changes] = (await migrateVault(server)).edit.documentChanges;
    const uri = server.uriOf("src/vault-capabilities.ts");
    assert.deepEqual(creation, { kind: "create", uri });
    assertHas(
      changes.find(({ textDocument }) => textDocument.uri === uri).edits[0].newText,
      "Locking is not supported",
    );
    const { message } = await server.next("window/showMessage");
    assertHas(message, "1 stub removed, 2 stubs left, 5 run-time checks added", "Left as it was: ");
  },
);

withServer("a client that cannot create a file gets no half of an edit", { files: bank }, (server) =>
  assert.rejects(migrateVault(server), { code: LSPErrorCodes.RequestFailed, message: /vault-capabilities\.ts/ }),
);

withServer(
  "where only the user can settle something, the server asks",
  {
    files: {
      "src/queue.ts": "export interface Queue { count: number; take(): string }",
      "src/stack.ts": "export interface Stack { count: number; pop(): string }",
    },
    capabilities: { ...modern, window: { showMessage: {} } },
    answers: { "window/showMessageRequest": ({ actions }) => actions.find(({ title }) => title === "Stack") },
  },
  async (server) => {
    const only = ["refactor.rewrite.capabilities.extractCommonMember"];
    const [action] = await server.actions("src/queue.ts", "count", { only });
    const { edit } = await server.request("codeAction/resolve", action);
    assertHas((await server.next("window/showMessageRequest")).message, "does 'count' mean the same");
    assertHas(server.edited("src/stack.ts", edit), "interface Stack extends");
  },
);

withServer(
  "findings follow a moved folder, and a change in an extended config that no watcher reports",
  { files: { "tsconfig.json": { extends: "./base.json", include: ["src"] }, "base.json": tsconfig() } },
  async (server) => {
    const stubs = async () => (await server.pull("src/stream.ts"))[0]?.relatedInformation.length;
    const move = (from, to, ...changes) => {
      renameSync(join(server.folder, from), join(server.folder, to));
      return server.notify("workspace/didChangeWatchedFiles", {
        changes: changes.map(([name, type]) => ({ uri: server.uriOf(name), type })),
      });
    };
    const twin = read(server.folder, "src/hex-log.ts").replace("HexLog", "Twin").replace("./stream", "../stream");
    folderWith({ "spare/twin.ts": twin }, server.folder);
    assert.equal(await stubs(), 7);
    await move("spare", "src/v1.0", ["src/v1.0", 1]);
    assert.equal(await stubs(), 11);
    await move("src/v1.0", "spare", ["src/v1.0", 3]);
    assert.equal(await stubs(), 7);
    const plugins = [{ name: "ts-capabilities", rules: { "oversized-interface": "off" } }];
    folderWith({ "base.json": tsconfig({ plugins }) }, server.folder);
    assert.equal(await stubs(), undefined);
  },
);

withServer("an edit makes a client pull again for its other open files", {}, async (server) => {
  await server.open("src/stream.ts");
  await server.open("src/hex-log.ts");
  await server.next("workspace/diagnostic/refresh");
  await server.replace("src/hex-log.ts", "return writeOnly();", "return this.pending.length;");
  await server.next("workspace/diagnostic/refresh");
  assert.equal((await server.pull("src/stream.ts"))[0].relatedInformation.length, 6);
});

withServer(
  "a client that cannot be told to pull again gets findings pushed, on lines that U+2028 does not end",
  { capabilities: { textDocument: { diagnostic: {} } } },
  async (server) => {
    await server.open("src/stream.ts", `/* \u2028 */ ${read(server.folder, "src/stream.ts")}`);
    const [{ range }] = (await server.next("textDocument/publishDiagnostics")).diagnostics;
    const place = server.at("src/stream.ts", "Stream {");
    assert.deepEqual([range.start, server.capabilities.diagnosticProvider], [place.position, undefined]);
    assert.equal((await server.request("_capabilities:at", place)).name, "Stream");
  },
);

test("a request before initialize, or after shutdown, gets the specified error", async () => {
  const child = spawn(process.execPath, [cliPath, "lsp", "--stdio"], { stdio: ["pipe", "pipe", "inherit"] });
  const connection = createMessageConnection(child.stdout, child.stdin);
  connection.listen();
  const hover = () => connection.sendRequest("textDocument/hover", {});
  await assert.rejects(hover(), { code: ErrorCodes.ServerNotInitialized });
  await connection.sendRequest("initialize", { processId: process.pid, rootUri: null, capabilities: {} });
  await connection.sendRequest("shutdown");
  await assert.rejects(hover(), { code: ErrorCodes.InvalidRequest });
  await connection.sendNotification("exit");
  assert.equal((await once(child, "exit"))[0], 0);
  connection.dispose();
});
