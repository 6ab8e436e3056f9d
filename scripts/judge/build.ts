// The two ways to get an edit from a checkout: from its engine in this process, and from its built CLI.
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { compileFunction } from "node:vm";
import { buildSync } from "esbuild";
import ts from "typescript";
import { root } from "./compile";

export function loadBuild(folder) {
  // The releases have no `reading` folder.
  const program = existsSync(join(folder, "src/engine/reading")) ? "reading/program" : "program";
  const contents = `export * from "./src/engine"; export { referencesTo } from "./src/engine/${program}/references";`;
  const { outputFiles } = buildSync({
    stdin: { contents, resolveDir: resolve(folder) },
    bundle: true,
    write: false,
    platform: "node",
    mainFields: ["module", "main"],
    external: ["typescript"],
  });
  const module = { exports: {} };
  compileFunction(outputFiles[0].text, ["module", "require"], { filename: "engine.js" })(
    module,
    createRequire(__filename),
  );
  return { engine: module.exports, cli: resolve(folder, "dist/cli.js") };
}

/** `migrate --safe` and the like are judged apart from their refactoring. */
function variantsOf(engine) {
  const variants = engine.refactorings.map((refactoring) => ({ label: refactoring.id, refactoring, choices: {} }));
  const migrate = variants.find(({ label }) => label === "migrate");
  const safe = { ...migrate, label: "migrate --safe", choices: { safe: true } };
  // Of several ways to the same edit only the first is judged, so the strictest promise goes first.
  return [safe, migrate, ...variants.filter((variant) => variant !== migrate)];
}

/**
 * What a user could ask for in a compiled program: each refactoring everywhere, or else at one place, which `pick`
 * chooses. A request's `edit` gives the changed files and the summary, or the reasons why there are none.
 */
export function requestsIn({ engine }, { program, host }, pick) {
  const model = new engine.Model(program, { root });
  const names = model.files.filter((file) => !file.isDeclarationFile).flatMap(namesIn);
  return variantsOf(engine).map(({ label, refactoring, choices }) => ({
    label,
    fixesErrors: refactoring.manual.broken,
    placed() {
      const everywhere = engine.placesIn(model, refactoring, model.files);
      const asked = () => names.flatMap((name) => refactoring.at(model, name, true).map((place) => ({ name, place })));
      const open = everywhere.some(({ refusal }) => !refusal) ? [] : asked().filter(({ place }) => !place.refusal);
      const one = open[pick % open.length];
      const places = one ? refactoring.at(model, one.name, true) : everywhere;
      if (places.length === 0) return undefined;
      return {
        args: [...label.split(" "), one ? targetOf(one.name) : "--all"],
        edit() {
          const all = { ...choices, all: !one };
          const { files, summary, refused } = engine.refactor({ model, host }, refactoring, places, all);
          const edited = files.map(({ fileName, after }) => [fileName.slice(root.length + 1), after]);
          return { files: Object.fromEntries(edited), summary, refused };
        },
      };
    },
  }));
}

function namesIn(file) {
  const names = [];
  const visit = (node) => {
    if (node.name && ts.isIdentifier(node.name)) names.push(node.name);
    ts.forEachChild(node, visit);
  };
  visit(file);
  return names;
}

function targetOf(name) {
  const file = name.getSourceFile();
  const { line, character } = file.getLineAndCharacterOfPosition(name.getStart());
  return `${file.fileName.slice(root.length + 1)}:${line + 1}:${character + 1}`;
}

/** The same answer as a request's `edit`, from a real process that formats and writes real files. */
export function editByCli({ cli }, { files, compilerOptions, prettier }, args) {
  const folder = mkdtempSync(join(tmpdir(), "judge-"));
  try {
    const configs = {
      "package.json": { private: true },
      "tsconfig.json": { compilerOptions },
      ".prettierrc": prettier,
    };
    for (const [name, value] of Object.entries(configs)) writeFileSync(join(folder, name), JSON.stringify(value));
    for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
    const command = [cli, "refactor", ...args, "--write", "--format", "json"];
    const { status, stdout, stderr } = spawnSync(process.execPath, command, { cwd: folder, encoding: "utf8" });
    if (status !== 0 && status !== 1) throw new Error(`the CLI exited with ${status}: ${stderr.trim()}`);
    const edited = readdirSync(folder)
      .filter((name) => name.endsWith(".ts"))
      .map((name) => [name, readFileSync(join(folder, name), "utf8")])
      .filter(([name, text]) => text !== files[name]);
    return { ...JSON.parse(stdout), files: Object.fromEntries(edited) };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** A build from before `--safe` would pass over that choice, and be blamed for its checks. */
export function hasSafeFlag({ cli }) {
  return spawnSync(process.execPath, [cli, "refactor", "--help"], { encoding: "utf8" }).stdout.includes("--safe");
}
