import { escapeHtml } from "../../matrix/render";
import type { Obstacle } from "../../protocol";
import { figuresOf } from "../../protocol/outcome";
import { linkTo, namesOf, placesOf, sentence } from "./places-html";
import type { Report } from "./report";

export function reportHtml({
  title,
  lead,
  summary,
  documented,
  checks = [],
  breaks = [],
  refused,
  notes,
}: Report): string {
  const { errorsChanged = [], exportsChanged = [] } = summary ?? {};
  const figures = figuresOf(summary, documented).map((figure) => `<li>${figure}</li>`);
  const part = (heading: string, html: string): string => html && `<h3>${heading}</h3><div>${html}</div>`;
  return `<section class="report" role="status" aria-label="The edit">${[
    `<h2>${escapeHtml(title)}</h2><p>${escapeHtml(lead)}</p>`,
    figures.length > 0 ? `<ul class="figures">${figures.join("")}</ul>` : "",
    part(summary ? "Left as it is" : "In the way", obstaclesOf(refused)),
    part("Breaks the package's users", namesOf(breaks)),
    part("Exports that offer less", namesOf(exportsChanged)),
    part("New run-time checks", placesOf(checks)),
    part("Errors with other words", namesOf(errorsChanged)),
    part("Notes", notes.map((note) => `<p>${escapeHtml(note)}</p>`).join("")),
  ].join("")}</section>`;
}

/** What stays for the same reason is told once. */
function obstaclesOf(refused: readonly Obstacle[]): string {
  const keyOf = ({ reason, at }: Obstacle): string => JSON.stringify([reason, at]);
  const firsts = new Map(refused.map((obstacle) => [keyOf(obstacle), obstacle]));
  const sections = [...firsts].map(([key, { reason, at, path }]) => {
    const targets = refused.flatMap((other) => (keyOf(other) === key && other.target ? [other.target] : []));
    const links = targets.map((target) => linkTo(target, target.name));
    const steps = [...new Map([...path, at].map((step) => [`${step.file}:${step.line}`, step])).values()];
    return `<div class="obstacle"><p>${links.join(", ")}</p><p>${sentence(reason)}</p>${placesOf(steps)}</div>`;
  });
  return sections.join("");
}
