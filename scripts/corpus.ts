// Published packages that ship their TypeScript source, laid out as projects outside the repository.
import { execFileSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { homedir, tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";

const lax = { useUnknownInCatchVariables: false };
const laxClasses = { ...lax, strictPropertyInitialization: false, strictFunctionTypes: false };
const luma = { ...lax, noImplicitAny: false };

const packages = {
  ethers: { install: ["ethers@6.17.0"], source: "src.ts", exclude: ["_admin", "_tests", "**/*-browser.ts"] },
  "jupyterlab-services": {
    install: ["@jupyterlab/services@7.6.6", "@types/ws@8.18.1"],
    exclude: ["**/testutils.ts"],
    options: laxClasses,
  },
  langium: {
    install: ["langium@4.4.0"],
    exclude: ["test"],
    options: { module: "nodenext", verbatimModuleSyntax: true, noUnusedLocals: true },
  },
  "luma-core": { install: ["@luma.gl/core@9.4.2"], options: luma },
  "luma-webgl": { install: ["@luma.gl/webgl@9.4.2", "@luma.gl/core@9.4.2"], options: luma },
  "theia-filesystem": {
    install: ["@theia/filesystem@1.75.0"],
    exclude: ["**/*.spec.ts"],
    options: {
      ...laxClasses,
      experimentalDecorators: true,
      emitDecoratorMetadata: true,
      useDefineForClassFields: false,
      jsx: "react",
    },
  },
  rxjs: { install: ["rxjs@7.8.2"], options: lax },
  effect: {
    install: ["effect@4.2.1"],
    options: {
      module: "nodenext",
      target: "esnext",
      allowImportingTsExtensions: true,
      exactOptionalPropertyTypes: true,
    },
  },
  typeorm: {
    install: ["typeorm@1.1.4", "@types/debug@4.1.12", "sql.js@1.17.0"],
    inSourceMaps: true,
    exclude: ["commands", "cli*.ts"],
    options: {
      ...laxClasses,
      lib: ["es2023", "esnext.disposable"],
      experimentalDecorators: true,
      emitDecoratorMetadata: true,
      useDefineForClassFields: false,
      noUnusedLocals: true,
    },
  },
  puppeteer: {
    install: [
      "puppeteer-core@24.43.1",
      "@types/debug@4.1.12",
      "@types/ws@8.18.1",
      "rxjs@7.8.2",
      "mitt@3.0.1",
      "parsel-js@1.2.2",
    ],
    // Its build bundles these, and the package leaves their sources out.
    vendored: ["rxjs", "mitt", "parsel-js"],
    options: { target: "esnext", noImplicitOverride: true },
  },
};

export const corpusNames = Object.keys(packages);

/** The folder of a corpus package, installed if need be. Any other name is taken for a folder with a tsconfig. */
export function projectFolder(name) {
  if (!(name in packages)) return resolve(name);
  const { install, source = "src", exclude = [], options = {}, inSourceMaps, vendored = [] } = packages[name];
  const folder = join(process.env.CAPABILITIES_CORPUS ?? join(homedir(), ".cache/ts-capabilities/corpus"), name);
  const write = (file, value) => writeFileSync(join(folder, file), JSON.stringify(value));
  if (existsSync(join(folder, "tsconfig.json"))) return folder;

  mkdirSync(folder, { recursive: true });
  write("package.json", { private: true, type: options.module === "nodenext" ? "module" : undefined });
  const flags = ["--ignore-scripts", "--legacy-peer-deps", "--loglevel=error", "--prefix", folder];
  execFileSync("npm", ["install", ...flags, ...install, "@types/node@20.19.0"], {
    cwd: folder,
    stdio: ["ignore", 2, 2],
  });
  const installed = join(folder, "node_modules", install[0].slice(0, install[0].lastIndexOf("@")));
  if (inSourceMaps) restoreSources(installed, join(folder, "src"));
  else cpSync(join(installed, source), join(folder, "src"), { recursive: true });
  for (const library of vendored) {
    const text = `export * from "${library}";\n${library === "mitt" ? 'export { default } from "mitt";\n' : ""}`;
    writeText(join(folder, "third_party", library, `${library}.ts`), text);
  }
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    target: "es2022",
    module: "preserve",
    types: ["node"],
    ...options,
  };
  write("tsconfig.json", { compilerOptions, include: ["src"], exclude: exclude.map((glob) => `src/${glob}`) });
  return folder;
}

/** A copy of a corpus package that can be edited. It shares the installed dependencies. */
export function copyOfProject(name) {
  const folder = projectFolder(name);
  const copy = realpathSync(mkdtempSync(join(tmpdir(), `${name}-`)));
  cpSync(folder, copy, { recursive: true, filter: (path) => path !== join(folder, "node_modules") });
  symlinkSync(join(folder, "node_modules"), join(copy, "node_modules"), "junction");
  return copy;
}

function restoreSources(installed, target) {
  const maps = readdirSync(installed, { recursive: true }).filter((path) =>
    /^(?!browser|node_modules).*\.js\.map$/.test(path),
  );
  for (const path of maps) {
    const [text] = JSON.parse(readFileSync(join(installed, path), "utf8")).sourcesContent;
    writeText(join(target, path.replace(/js\.map$/, "ts")), text);
  }
}

function writeText(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}
