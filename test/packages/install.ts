// The npm package, installed outside the checkout as a user would. It needs the registry, for the install from git.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { exampleFolder, folderWith, node, tsconfig } from "../support/disk";
import { repository } from "../support/fixtures";
import { startTsserver } from "../support/tsserver";

const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(config_local_prefix|package_|lifecycle_)/.test(name)),
);
const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] }).trim();

const sources = {
  "npm pack"() {
    const folder = folderWith({});
    run(repository, "npm", "pack", "--ignore-scripts", "--silent", "--pack-destination", folder);
    return join(folder, readdirSync(folder)[0]);
  },
  "a git URL"() {
    const clone = folderWith({});
    for (const path of run(repository, "git", "ls-files").split("\n"))
      if (existsSync(join(repository, path))) cpSync(join(repository, path), join(clone, path));
    run(clone, "git", "init", "--quiet");
    run(clone, "git", "add", ".");
    run(
      clone,
      "git",
      "-c",
      "user.name=test",
      "-c",
      "user.email=test@example.invalid",
      "commit",
      "--quiet",
      "--message",
      "Copy",
    );
    return `git+${pathToFileURL(clone).href}`;
  },
};

for (const [name, source] of Object.entries(sources)) {
  test(`installed from ${name}, the CLI and both plugins work with no other package`, async () => {
    const folder = exampleFolder({ "tsconfig.json": tsconfig({ plugins: [{ name: "ts-capabilities" }] }) });
    run(folder, "npm", "install", "--save-dev", "--loglevel=error", source());
    assert.deepEqual(
      readdirSync(join(folder, "node_modules")).filter((entry) => !entry.startsWith(".")),
      ["ts-capabilities"],
    );

    const { status, stdout } = spawnSync("npx", ["--no", "ts-capabilities", "scan"], {
      cwd: folder,
      env,
      encoding: "utf8",
    });
    assert.match(stdout, /8 warnings/);
    assert.equal(status, 1);
    assert.equal(
      node(folder, "--print", `require("ts-capabilities/eslint").configs.recommended.name`).stdout.trim(),
      "ts-capabilities/recommended",
    );

    const server = startTsserver(folder);
    try {
      await server.open("src/stream.ts");
      assert.deepEqual(
        (await server.diagnostics("src/stream.ts")).map((diagnostic) => diagnostic.source),
        ["capabilities"],
      );
    } finally {
      server.stop();
    }
  });
}
