import type { Linter, Rule } from "eslint";
import type ts from "typescript";
import { name, version } from "../../package.json";
import { useCompiler } from "../compiler";
import { ruleTable } from "../protocol/rule-table";
import type Plugin from "./plugin";
import type * as Reports from "./reports";

let reports: typeof Reports | undefined;

/** The compiler that typescript-eslint has loaded. Any other copy may number its syntax kinds differently. */
function compilerOf(file: ts.SourceFile): typeof ts {
  const loaded = Object.values(require.cache).filter(
    (module) => module && /typescript|tsserverlibrary/.test(module.filename),
  );
  const compiler = loaded
    .map((module) => module?.exports as Partial<typeof ts> | undefined)
    .find(
      (candidate) =>
        candidate?.createProgram &&
        candidate.createSourceFile?.("", "", file.languageVersion).constructor === file.constructor,
    );
  if (!compiler) throw new Error(`${name} cannot find the compiler that typescript-eslint uses.`);
  return compiler as typeof ts;
}

function ruleFor({ id, summary }: (typeof ruleTable)[number]): Rule.RuleModule {
  return {
    meta: { type: "suggestion", docs: { description: summary }, schema: [], messages: { finding: "{{message}}" } },
    create: (context) => ({
      Program() {
        const { program } = (context.sourceCode.parserServices ?? {}) as { program?: ts.Program | null };
        if (!program)
          throw new Error(
            `${name} needs type information: use typescript-eslint's parser with parserOptions.projectService.`,
          );
        const file = program.getSourceFile(context.physicalFilename);
        if (!file) return;
        if (!reports) useCompiler(compilerOf(file));
        reports ??= require("./reports") as typeof Reports;
        for (const { loc, message } of reports.reportsOf(program, file, id))
          context.report({ loc, messageId: "finding", data: { message } });
      },
    }),
  };
}

const configs = {} as (typeof Plugin)["configs"];
const plugin: typeof Plugin = {
  meta: { name, version },
  rules: Object.fromEntries(ruleTable.map((rule) => [rule.id, ruleFor(rule)])),
  configs,
};

function configWith(config: string, rules: typeof ruleTable): Linter.Config {
  return {
    name: `${name}/${config}`,
    files: ["**/*.{ts,tsx,mts,cts}"],
    plugins: { [name]: plugin },
    rules: Object.fromEntries(rules.map(({ id }) => [`${name}/${id}`, "warn"])),
  };
}

configs.recommended = configWith("recommended", ruleTable);
configs.warnings = configWith(
  "warnings",
  ruleTable.filter(({ severity }) => severity !== "hint"),
);

export = plugin;
