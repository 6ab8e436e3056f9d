// Published packages that ship their TypeScript source, laid out as projects outside the repository.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";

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
};

export const corpusNames = Object.keys(packages);

/** The folder of a corpus package, installed if need be. Any other name is taken for a folder with a tsconfig. */
export function projectFolder(name) {
  if (!(name in packages)) return resolve(name);
  const { install, source = "src", exclude = [], options = {} } = packages[name];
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
  cpSync(join(folder, "node_modules", install[0].slice(0, install[0].lastIndexOf("@")), source), join(folder, "src"), {
    recursive: true,
  });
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
