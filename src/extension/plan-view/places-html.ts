// Names and places from the user's code, as HTML.
import { escapeHtml } from "../../matrix/render";
import type { Excerpt, FilePosition } from "../../protocol";
import { relativeName } from "../basics/documents";

export function linkTo({ file, line, offset }: FilePosition, text = `${relativeName(file)}:${line}`): string {
  return `<a href="#" data-at="${escapeHtml(JSON.stringify({ file, line, offset }))}">${escapeHtml(text)}</a>`;
}

export function placesOf(places: readonly Excerpt[]): string {
  const items = places.map((place) => `<li>${linkTo(place)} <code>${escapeHtml(place.text)}</code></li>`);
  return items.length > 0 ? `<ul class="places">${items.join("")}</ul>` : "";
}

export function namesOf(names: readonly string[]): string {
  return names.map((name) => `<code>${escapeHtml(name)}</code>`).join(", ");
}

export function sentence(text: string): string {
  return escapeHtml(`${text.replace(/\.$/, "")}.`);
}
