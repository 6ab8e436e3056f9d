// The files that follow from the registry, as they should be now.
import { readFileSync } from "node:fs";
import { structuredPatch } from "diff";
import { defaultOptions, refactorings, rules, severities } from "../src/engine";
import { codeActionKind, commandOf, pluginName } from "../src/protocol";
import { errorFixed } from "../test/support/error-fixes";
import { findings, refactored } from "../test/support/project";
import { setting } from "./example-setting";
import { words } from "./words";

const notice = "<!-- Written by `npm run generate` from the registry. -->";
const block = (language, text) => `\`\`\`${language}\n${text.replace(/^\n|\n$/g, "")}\n\`\`\``;
const table = (head, rows) =>
  [head, head.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
const page = (...parts) => `${parts.filter(Boolean).join("\n\n")}\n`;
const link = (id) => `[\`${id}\`](#${id})`;

/** The special cases come after the example, one to a line. */
const sentencesOf = (text) => text.split(/(?<=[^.]\.) (?=[A-Z`[])/);
const listOf = (sentences) => sentences.map((sentence) => `- ${sentence}`).join("\n");

function rulesPage() {
  const sections = rules.flatMap(({ id, summary, manual }) => {
    const { example: code = "", details } = manual;
    const found = findings(setting + code).filter(({ rule }) => rule.id === id);
    if (found.length !== 1) throw new Error(`The example of ${id} has ${found.length} findings`);
    const [{ message, fixes }] = found;
    const fix =
      fixes.length > 0 && `Fixed by ${fixes.map((name) => `[\`${name}\`](refactorings.md#${name})`).join(" or ")}.`;
    return [`## ${id}`, summary, code && block("ts", code), `> ${message}`, fix, listOf(sentencesOf(details))];
  });
  const overview = table(
    ["rule", "default", "code in tsserver"],
    rules.map(({ id, severity, code }) => [link(id), severity, code]),
  );
  return page("# Rules", notice, overview, "Every example stands below this code:", block("ts", setting), ...sections);
}

function refactoringsPage() {
  const sections = refactorings.flatMap(({ id, title, target, manual }) => {
    const { example: code = "", details, ...example } = manual;
    const source = (example.alone ? "" : setting) + code;
    const after = (example.broken ? errorFixed : refactored)(id, source, example.target, { choices: example.choices });
    const { hunks } = structuredPatch("", "", source.replace("‸", "").slice(1), after, "", "", { context: 2 });
    const [first, ...rest] = sentencesOf(details);
    return [
      `## ${id}`,
      `**${title}**, on ${target}. ${first}`,
      block("diff", hunks.map(({ lines }) => lines.join("\n")).join("\n@@\n")),
      listOf(rest),
    ];
  });
  const overview = table(
    ["id", "command", "code action kind"],
    refactorings.map(({ id }) => [link(id), `\`${commandOf(id)}\``, `\`${codeActionKind(id)}\``]),
  );
  const intro =
    "Each keeps [the promise](safety.md), and brings the steps that it depends on. The examples build on [the code of the rules' examples](rules.md).";
  return page("# Refactorings", notice, intro, overview, ...sections);
}

const optionSchemas = {
  rules: {
    type: "object",
    description: "The level of each rule.",
    additionalProperties: false,
    properties: Object.fromEntries(
      rules.map(({ id, summary, severity }) => [
        id,
        { type: "string", enum: ["off", ...severities], description: `${summary} The default is ${severity}.` },
      ]),
    ),
  },
  exclude: {
    type: "array",
    items: { type: "string" },
    description: "Globs of files that get no findings, relative to the project's folder.",
  },
  includeTests: { type: "boolean", description: "Report fakes in test files, and let them shape capabilities." },
  minMembers: {
    type: "integer",
    minimum: 1,
    description: "The size from which clients alone can make an interface oversized.",
  },
  minOptionalMethods: {
    type: "integer",
    minimum: 1,
    description: "The number from which optional methods can make a contract oversized.",
  },
  published: {
    type: ["boolean", "null"],
    description:
      "Whether the package has users outside the workspace. By default it has if its package.json is not private and names an entry.",
  },
  labels: {
    type: "object",
    additionalProperties: { type: "string", minLength: 1 },
    description: 'What support notes and tables call the implementers, such as { "Bidi*": "WebDriver BiDi" }.',
  },
};

function manifest() {
  const current = JSON.parse(readFileSync("package.json", "utf8"));
  const category = "Capabilities";
  const inScript = "editorLangId =~ /^(type|java)script(react)?$/";
  // The settings page lists only the rules that the default names.
  const defaults = { ...defaultOptions, rules: Object.fromEntries(rules.map(({ id, severity }) => [id, severity])) };
  const overridden = "A ts-capabilities entry in tsconfig.json overrides this.";
  const settings = Object.entries(optionSchemas).map(([key, schema]) => [
    `capabilities.${key}`,
    { ...schema, description: `${schema.description} ${overridden}`, default: defaults[key], scope: "resource" },
  ]);
  const { commands = [], configuration, menus, ...others } = current.contributes;
  const contributes = {
    ...others,
    typescriptServerPlugins: [{ name: pluginName, enableForWorkspaceTypeScriptVersions: true }],
    commands: [
      ...commands.filter(({ refactoring }) => !refactoring),
      ...refactorings.map(({ id, title }) => ({ command: commandOf(id), title, category, refactoring: id })),
    ],
    menus: {
      ...menus,
      commandPalette: [
        ...(menus?.commandPalette ?? []).filter(({ when }) => when !== inScript),
        ...refactorings.map(({ id }) => ({ command: commandOf(id), when: inScript })),
      ],
    },
    configuration: { title: category, properties: { ...configuration?.properties, ...Object.fromEntries(settings) } },
  };
  return { ...current, contributes };
}

function tsconfigSchema() {
  const entry = {
    if: { properties: { name: { const: pluginName } }, required: ["name"] },
    then: { properties: optionSchemas },
  };
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    properties: { compilerOptions: { properties: { plugins: { items: entry } } } },
  };
}

export function generated() {
  const json = (value) => `${JSON.stringify(value, null, 2)}\n`;
  return {
    "docs/rules.md": rulesPage(),
    "docs/refactorings.md": refactoringsPage(),
    "src/protocol/rule-table.json": json(
      rules.map(({ id, code, severity, summary, advice }) => ({ id, code, severity, summary, advice })),
    ),
    "src/engine/basics/words.json": json(words()),
    "package.json": json(manifest()),
    "media/tsconfig.schema.json": json(tsconfigSchema()),
  };
}
