// What an edit does and leaves, or why a stub stays, as HTML.
import { escapeHtml } from "../../matrix/render";
import type { Excerpt, Obstacle, RefactorResponse } from "../../protocol";
import { figuresOf } from "../../protocol/outcome";
import { relativeName } from "../basics/documents";
import { pageOf } from "../basics/webview";

export interface Outcome extends Omit<RefactorResponse, "files"> {
  readonly title: string;
  /** A sentence under the title. */
  readonly lead: string;
  readonly action?: { readonly title: string; run(): unknown };
}

const styles = `
main { max-width: 60em; padding-bottom: 14px; line-height: 1.45; overflow-wrap: anywhere; }
h1 { margin: 10px 0 2px; font-size: 1.15em; }
h2 { margin: 16px 0 2px; font-size: 1em; }
p, ul, ol { margin: 4px 0; }
ul, ol { padding-left: 20px; }
.quiet { color: var(--vscode-descriptionForeground); }
.figures { display: flex; flex-wrap: wrap; gap: 6px; margin: 8px 0; padding: 0; list-style: none; }
.figures li { padding: 2px 8px; border: 1px solid var(--vscode-contrastBorder, var(--vscode-panel-border)); border-radius: 3px; font-weight: 600; }
section { margin: 8px 0; padding-left: 10px; border-left: 2px solid var(--vscode-editorWarning-foreground); }
code { padding: 0; color: inherit; background: none; font-family: var(--vscode-editor-font-family); font-size: 0.92em; }
li > code { display: block; overflow: hidden; white-space: nowrap; text-overflow: ellipsis; }
`;

const script = `
const editor = acquireVsCodeApi();
addEventListener("click", (event) => {
  const stop = event.target.closest("[data-at], button");
  if (!stop) return;
  event.preventDefault();
  editor.postMessage({ at: stop.dataset.at });
});
`;

export function outcomePage({ title, lead, action, summary, checks = [], refused, notes }: Outcome): string {
  const { errorsChanged = [], exportsChanged = [] } = summary ?? {};
  const figures = figuresOf(summary).map((figure) => `<li>${figure}</li>`);
  const part = (heading: string, meaning: string, html: string): string =>
    html && `<h2>${heading}</h2>${meaning && `<p class="quiet">${meaning}</p>`}${html}`;
  const names = (list: readonly string[]): string => list.map((name) => `<code>${escapeHtml(name)}</code>`).join(", ");
  const content = [
    `<h1>${escapeHtml(title)}</h1><p class="quiet">${escapeHtml(lead)}</p>`,
    figures.length > 0 ? `<ul class="figures">${figures.join("")}</ul>` : "",
    summary ? part("Left as it is", "", obstaclesOf(refused)) : obstaclesOf(refused),
    part("Exports that offer less", "Code outside the workspace may use what they lose.", names(exportsChanged)),
    part("New run-time checks", "Each fails where a stub failed before.", placesOf("ul", checks)),
    part(
      "Errors with other words",
      "A call that reached one of these stubs gets another message.",
      names(errorsChanged),
    ),
    part("Notes", "", notes.map((note) => `<p>${escapeHtml(note)}</p>`).join("")),
    action ? `<p><button>${escapeHtml(action.title)}</button></p>` : "",
  ];
  return pageOf("Outcome", styles, script, content.join("\n"));
}

/** What stays for the same reason is told once. */
function obstaclesOf(refused: readonly Obstacle[]): string {
  const keyOf = ({ reason, at }: Obstacle): string => JSON.stringify([reason, at]);
  const firsts = new Map(refused.map((obstacle) => [keyOf(obstacle), obstacle]));
  const sections = [...firsts].map(([key, { reason, at, path }]) => {
    const targets = refused.flatMap((other) => (keyOf(other) === key && other.target ? [other.target] : []));
    const links = targets.map((target) => linkTo(target, target.name));
    const steps = [...new Map([...path, at].map((step) => [`${step.file}:${step.line}`, step])).values()];
    const sentence = escapeHtml(`${reason.replace(/\.$/, "")}.`);
    return `<section><p><strong>${links.join(", ")}</strong></p><p>${sentence}</p>${placesOf(steps.length > 1 ? "ol" : "ul", steps)}</section>`;
  });
  return sections.join("");
}

function placesOf(tag: "ol" | "ul", places: readonly Excerpt[]): string {
  const items = places.map((place) => `<li>${linkTo(place)} <code>${escapeHtml(place.text)}</code></li>`);
  return items.length > 0 ? `<${tag}>${items.join("")}</${tag}>` : "";
}

function linkTo({ file, line, offset }: Excerpt, text = `${relativeName(file)}:${line}`): string {
  return `<a href="#" data-at="${escapeHtml(JSON.stringify({ file, line, offset }))}">${escapeHtml(text)}</a>`;
}
