// The matrix as HTML, for the editor's panel and for the scan's report. It uses neither Node nor VS Code.
import type { FilePosition, Matrix, MatrixCell, MatrixGroup, MatrixRow, Named } from "../protocol";
import { arranged, type ArrangedGroup, type Column } from "./arrange";
import { levels, levelsIn, type Level } from "./levels";

export { matrixStyles } from "./styles";

export interface RenderOptions {
  /** Marks cells and names with their places in the source, as `data-at`, for a page whose script can go there. */
  readonly linked?: boolean;
}

/** About two lines of links under a capability. */
const mostClients = 12;
/** With more, the heads stand upright and a cell shows only its sign. */
const mostWideColumns = 5;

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
  const { columns, groups } = arranged(matrix);
  const link = (at: FilePosition): string =>
    linked ? ` tabindex="-1" data-at="${escapeHtml(JSON.stringify(at))}"` : "";
  const linkTo = ({ name, at }: Named): string =>
    `<code${linked ? ' role="link"' : ""}${link(at)}>${escapeHtml(name)}</code>`;
  const from = (origin: string | null): string => (origin ? ` <small>from ${breakable(origin)}</small>` : "");
  const across = `colspan="${columns.length + 1}"`;
  const remark = (html: string): string => `<tr class="remark"><td ${across}><div>${html}</div></td></tr>`;

  const cell = ({ level, at, origin, answer }: MatrixCell, column: number): string => {
    const says = answer ? `the flag ${answer === "varies" ? answer : `says ${answer}`}` : levels[level].meaning;
    const title = `title="${escapeHtml(`${columns[column]?.[0].name}: ${says}${origin ? `, from ${origin}` : ""}`)}"`;
    return answer
      ? `<td ${title}${link(at)}><code>${answer}</code>${from(origin)}</td>`
      : `<td class="${level}" ${title}${link(at)}>${mark(level)}${from(origin)}</td>`;
  };
  const row = ({ name, at, origin, cells }: MatrixRow, group: MatrixGroup, kind = ""): string =>
    `<tr${kind}><th scope="row"${link(at)}><code>${breakable(name)}</code>${origin === group.name ? "" : from(origin)}</th>${cells.map(cell).join("")}</tr>`;
  const clientsRow = ({ name, clients }: MatrixGroup): string => {
    const names = clients.map((client) => `${linkTo(client)}${client.checked ? " (if checked)" : ""}`);
    const most = name === null ? mostClients / 4 : mostClients;
    const rest = names.slice(most);
    const more = rest.length > 0 ? `<details><summary>${rest.length} more</summary>${rest.join(", ")}</details>` : "";
    return remark(`${name === null ? "Enough for" : "Used by"} ${names.slice(0, most).join(", ")}${more}`);
  };
  const body = (group: ArrangedGroup): string => {
    const { members, folded, clients } = group;
    const flag = group.flag ? ` <small>flag <code>${escapeHtml(group.flag)}</code></small>` : "";
    const title = `${breakable(group.name ?? "Core")}${flag}${group.proposed ? " <small>· proposed</small>" : ""}`;
    // The styles show the folded rows while this is open, so a page needs no script for it.
    const fold = `<details class="fold"><summary>${folded.length} members that all have</summary></details>`;
    return `<tbody>${[
      `<tr class="group"><th scope="rowgroup" ${across}><div>${title}</div></th></tr>`,
      ...members.map((member) => row(member, group)),
      ...(folded.length > 0 ? [remark(fold)] : []),
      ...folded.map((member) => row(member, group, ' class="folded"')),
      ...(clients.length > 0 ? [clientsRow(group)] : []),
    ].join("\n")}</tbody>`;
  };
  const head = ([first, ...others]: Column): string => {
    const more = others.length === 1 ? others.map(({ name }) => breakable(name)).join("") : `${others.length} more`;
    const title = escapeHtml([first, ...others].map(({ name }) => name).join(", "));
    return `<th scope="col" title="${title}"${link(first.at)}><div>${breakable(first.name)}${others.length > 0 ? ` <small>and ${more}</small>` : ""}</div></th>`;
  };

  const alike = columns.flatMap(([first, ...others]) =>
    others.length > 0 ? [remark(`Like ${escapeHtml(first.name)}: ${others.map(linkTo).join(", ")}`)] : [],
  );
  const legend = levelsIn(groups.flatMap(({ members, folded }) => [...members, ...folded])).map(
    (level) => `<li><span class="${level}">${mark(level)}</span>: ${levels[level].meaning}</li>`,
  );
  const label = escapeHtml(`Members of ${matrix.contract} against its implementers`);
  return `<div class="matrix${columns.length > mostWideColumns ? " dense" : ""}"><div class="matrix-scroll"><table${linked ? ' role="grid"' : ""} aria-label="${label}">
<thead><tr><th scope="col"${link(matrix.at)}>${breakable(matrix.contract)}</th>${columns.map(head).join("")}</tr></thead>
${groups.map(body).join("\n")}
<tfoot>${alike.join("")}</tfoot>
</table></div><ul class="matrix-legend" aria-label="Legend">${legend.join("")}</ul></div>`;
}

/** A name that may wrap between its words, so that more columns fit. */
function breakable(name: string): string {
  return name
    .split(/(?<=[\p{Ll}._])(?=\p{Lu})/u)
    .map(escapeHtml)
    .join("<wbr>");
}

function mark(level: Level): string {
  return `<span aria-hidden="true">${levels[level].sign}</span> <span class="word">${levels[level].word}</span>`;
}
