import type { Description, Summary } from ".";

/** Every ASCII punctuation mark may be escaped in Markdown, and none can then start a link, an icon or a tag. */
function escapeMarkdown(text: string): string {
  return text.replace(/\s+/g, " ").replace(/[!-/:-@[-`{-~]/g, "\\$&");
}

/** What a hover or tooltip says. The user's names stay text in it. */
export function hoverText(subject: Summary | Description, format: "markdown" | "plaintext"): string {
  const text = format === "markdown" ? escapeMarkdown : (name: string): string => name.replace(/\s+/g, " ");
  const strong = (name: string): string => (format === "markdown" ? `**${text(name)}**` : text(name));
  const listed = (names: readonly string[]): string => (names.length > 0 ? `: ${names.map(text).join(", ")}` : "");
  const parts = [subject, ...(subject.others ?? [])].flatMap(({ contract, capabilities }) => [
    `Capabilities of ${text(contract)}${subject.kind === "contract" ? "" : ` in ${text(subject.name)}`}`,
    capabilities
      .map(
        ({ name, members, flag, state }) =>
          `- ${strong(name)}${state === "offered" ? "" : ` (${state})`}${listed(members)}${flag ? `; flag ${text(flag)}` : ""}`,
      )
      .join("\n"),
  ]);
  const inherits = "inherits" in subject ? subject.inherits : [];
  // A hover is small, so the bases that give no member share a line.
  const bare = inherits.filter(({ members }) => members.length === 0).map(({ name }) => strong(name));
  const bases = [
    ...inherits.flatMap(({ name, members }) => (members.length > 0 ? [`- ${strong(name)}${listed(members)}`] : [])),
    ...(bare.length > 0 ? [`- ${bare.join(", ")}`] : []),
  ];
  return [...parts, ...(bases.length > 0 ? ["Inherits from", bases.join("\n")] : [])].join("\n\n");
}
