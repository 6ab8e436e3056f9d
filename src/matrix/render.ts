// The matrix as HTML, for the editor's panel and for the scan's report. It uses neither Node nor VS Code.
import type { FilePosition, Matrix, MatrixCell, MatrixGroup, MatrixRow } from "../protocol";

export { matrixStyles } from "./styles";

export interface RenderOptions {
  /** Marks cells and names with their places in the source, as `data-at`, for a page whose script can go there. */
  readonly linked?: boolean;
}

/** Each level has a sign and a word, so that none is told by colour alone. */
const levels: Record<MatrixCell["level"], { sign: string; word: string; meaning: string }> = {
  implemented: { sign: "✓", word: "yes", meaning: "implemented" },
  stub: { sign: "✗", word: "throws", meaning: "always throws" },
  conditional: { sign: "◐", word: "depends", meaning: "throws unless a flag, mode or argument allows it" },
  noop: { sign: "○", word: "no-op", meaning: "does nothing" },
  absent: { sign: "–", word: "absent", meaning: "optional, and left out" },
};

const mostClients = 12;

/** Makes text safe between tags and in a quoted attribute. Control characters are spelled out. */
export function escapeHtml(text: string): string {
  return text
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(
      /[^\P{Cc}\t\n]|[\u202a-\u202e\u2066-\u2069]/gu,
      (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
    );
}

export function renderMatrix(matrix: Matrix, { linked = false }: RenderOptions = {}): string {
  const { contract, implementers, groups } = matrix;
  const link = (at: FilePosition): string =>
    linked ? ` tabindex="-1" data-at="${escapeHtml(JSON.stringify(at))}"` : "";
  const from = (origin: string | null): string => (origin ? ` <small>from ${breakable(origin)}</small>` : "");
  const across = `colspan="${implementers.length + 1}"`;

  const cell = ({ level, at, origin, answer }: MatrixCell): string =>
    answer
      ? `<td title="what the flag says"${link(at)}><code>${answer}</code>${from(origin)}</td>`
      : `<td class="${level}" title="${levels[level].meaning}"${link(at)}>${mark(level)}${from(origin)}</td>`;
  const row = ({ name, at, origin, cells }: MatrixRow, group: MatrixGroup): string =>
    `<tr><th scope="row"${link(at)}><code>${escapeHtml(name)}</code>${origin === group.name ? "" : from(origin)}</th>${cells.map(cell).join("")}</tr>`;
  const clientsRow = ({ name, clients }: MatrixGroup): string => {
    const names = clients.map(
      (client) =>
        `<code${linked ? ' role="link"' : ""}${link(client.at)}>${escapeHtml(client.name)}</code>${client.checked ? " (if checked)" : ""}`,
    );
    const rest = names.slice(mostClients);
    const more = rest.length > 0 ? `<details><summary>${rest.length} more</summary>${rest.join(", ")}</details>` : "";
    const lead = name === null ? "Enough for" : "Used by";
    return `<tr class="clients"><td ${across}><div>${lead} ${names.slice(0, mostClients).join(", ")}${more}</div></td></tr>`;
  };
  const body = (group: MatrixGroup): string => {
    const flag = group.flag ? ` <small>flag <code>${escapeHtml(group.flag)}</code></small>` : "";
    const title = `${escapeHtml(group.name ?? "Core")}${flag}${group.proposed ? " <small>· proposed</small>" : ""}`;
    const head = `<tr class="group"><th scope="rowgroup" ${across}><div>${title}</div></th></tr>`;
    const rows = group.members.map((member) => row(member, group));
    return `<tbody>${head}${rows.join("\n")}${group.clients.length > 0 ? clientsRow(group) : ""}</tbody>`;
  };

  const columns = implementers.map(({ name, at }) => `<th scope="col"${link(at)}>${breakable(name)}</th>`);
  const shown = new Set(
    groups.flatMap(({ members }) => members.flatMap(({ cells }) => cells.flatMap((c) => (c.answer ? [] : [c.level])))),
  );
  const legend = (Object.keys(levels) as MatrixCell["level"][])
    .filter((level) => shown.has(level))
    .map((level) => `<li><span class="${level}">${mark(level)}</span>: ${levels[level].meaning}</li>`);
  const label = escapeHtml(`Members of ${contract} against its implementers`);
  return `<div class="matrix"><div class="matrix-scroll"><table${linked ? ' role="grid"' : ""} aria-label="${label}">
<thead><tr><th scope="col"${link(matrix.at)}>${breakable(contract)}</th>${columns.join("")}</tr></thead>
${groups.map(body).join("\n")}
</table></div><ul class="matrix-legend" aria-label="Legend">${legend.join("")}</ul></div>`;
}

/** A name that may wrap between its words, so that more columns fit. */
function breakable(name: string): string {
  return name
    .split(/(?<=[\p{Ll}._])(?=\p{Lu})/u)
    .map(escapeHtml)
    .join("<wbr>");
}

function mark(level: MatrixCell["level"]): string {
  return `<span aria-hidden="true">${levels[level].sign}</span> ${levels[level].word}`;
}
