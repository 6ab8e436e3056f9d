// The manual as it ships: every page under docs/, and one page for each rule, which a finding's code opens.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

export function writeHelpPages(docs, target) {
  mkdirSync(target, { recursive: true });
  const read = (name) => readFileSync(join(docs, name), "utf8").replaceAll("\r\n", "\n");
  for (const name of readdirSync(docs).filter((file) => file.endsWith(".md"))) {
    // What lies outside docs/ does not ship, so a picture there is left out and a link there becomes text.
    const text = read(name)
      .replace(/^!\[.*\n+/gm, "")
      .replace(/\[([^\]]+)\]\(\.\.\/[^)]+\)/g, "$1");
    writeFileSync(join(target, name), text);
  }

  const [intro, ...sections] = read("rules.md").split(/^## /m);
  const setting = /```ts\n[^]*?```/.exec(intro)[0];
  for (const section of sections) {
    const id = section.slice(0, section.indexOf("\n"));
    const page = [
      `# ${section.trim().replaceAll("](#", "](rules.md#")}`,
      "## To keep the code as it is",
      "The lightbulb on the finding makes each of these edits.",
      [
        "| to silence it | write |",
        "| --- | --- |",
        `| in one place | \`// capabilities-ignore ${id}\` above it |`,
        `| in a whole class | \`// capabilities-ignore-within ${id}\` above the class |`,
        `| in the project | \`"rules": { "${id}": "off" }\` in [the tsconfig's entry](configuration.md) |`,
      ].join("\n"),
      "## The code behind the example",
      setting,
      "See also [all rules](rules.md) and [the guide](guide.md).\n",
    ];
    writeFileSync(join(target, `${id}.capabilities.md`), page.join("\n\n"));
  }
}
