import { arranged } from "../../matrix/arrange";
import { escapeHtml, matrixStyles, renderMatrix } from "../../matrix/render";
import type { ContractPlace, Matrix } from "../../protocol";
import { counted } from "../../protocol/outcome";
import { pageOf } from "../basics/webview";

export interface PageMessage {
  readonly kind: "action";
  readonly action: "split" | "choose" | "migrate";
}

const styles = `
main { display: flex; flex-direction: column; height: 100vh; }
header { display: flex; flex-wrap: wrap; align-items: center; gap: 6px; padding: 10px 0; }
h1 { margin: 0 auto 0 0; padding-right: 10px; font-size: 1.15em; }
h1 small { font-size: 0.85em; font-weight: normal; color: var(--vscode-descriptionForeground); }
header div { display: flex; flex-wrap: wrap; gap: 4px; }
.matrix-scroll { max-height: none; }
main[aria-busy="true"] .matrix { opacity: 0.4; transition: opacity 0s 1s; }
`;

/**
 * The table is one tab stop. Arrow keys move in it, and an update keeps the focus, the fold and the scroll position.
 * It fades while an update takes long, since what it says may no longer hold.
 */
const script = `
const editor = acquireVsCodeApi();
const main = document.querySelector("main");
const stopsOf = (row) => [...row.querySelectorAll("[data-at], summary")].filter((stop) => stop.checkVisibility());
const grid = () => [...main.querySelectorAll("tr")].map(stopsOf).filter((stops) => stops.length > 0);
let [row, column, shown] = [0, 0, ""];

function moveTo(toRow, toColumn, focus) {
  const rows = grid();
  if (rows.length === 0) return;
  row = Math.max(0, Math.min(toRow, rows.length - 1));
  column = Math.max(0, Math.min(toColumn, Math.max(rows[0].length, rows[row].length) - 1));
  const stop = rows[row][Math.min(column, rows[row].length - 1)];
  for (const other of main.querySelectorAll('[tabindex="0"], summary')) other.tabIndex = -1;
  stop.tabIndex = 0;
  if (!focus) return;
  // The heads stay in place, and would cover a cell that is only just in view.
  const { offsetWidth, offsetHeight } = rows[0][0];
  main.querySelector(".matrix-scroll").style.scrollPadding = offsetHeight + "px 0 0 " + offsetWidth + "px";
  stop.focus({ preventScroll: true });
  stop.scrollIntoView({ block: "nearest", inline: "nearest" });
}

addEventListener("message", ({ data }) => {
  main.ariaBusy = data?.updating === true;
  if (typeof data !== "string" || data === shown) return;
  const { scrollTop = 0, scrollLeft = 0 } = main.querySelector(".matrix-scroll") ?? {};
  const wasOnButton = document.activeElement.matches("button");
  const wasUnfolded = main.querySelector(".fold")?.open ?? false;
  main.innerHTML = shown = data;
  main.querySelector(".fold")?.toggleAttribute("open", wasUnfolded);
  moveTo(row, column, document.hasFocus() && !wasOnButton);
  if (wasOnButton && document.hasFocus()) main.querySelector("button")?.focus();
  main.querySelector(".matrix-scroll")?.scrollTo(scrollLeft, scrollTop);
});

addEventListener("focus", () => document.activeElement === document.body && moveTo(row, column, true));

main.addEventListener("click", ({ target }) => {
  const stop = target.closest("[data-at], [data-action]");
  if (!stop) return;
  const { at, action } = stop.dataset;
  grid().forEach((stops, index) => stops.includes(stop) && moveTo(index, stops.indexOf(stop), false));
  editor.postMessage(action ? { kind: "action", action } : { kind: "reveal", at });
});

main.addEventListener("keydown", (event) => {
  if (!event.target.closest("table") || event.altKey || event.metaKey) return;
  const moves = {
    ArrowUp: [row - 1, column],
    ArrowDown: [row + 1, column],
    ArrowLeft: [row, column - 1],
    ArrowRight: [row, column + 1],
    PageUp: [row - 10, column],
    PageDown: [row + 10, column],
    Home: [event.ctrlKey ? 0 : row, 0],
    End: [event.ctrlKey ? Infinity : row, Infinity],
  };
  if (event.key === "Enter" || event.key === " ") event.target.click();
  else if (event.key in moves) moveTo(...moves[event.key], true);
  else return;
  event.preventDefault();
});

editor.postMessage({ kind: "ready" });
`;

/** The page without its content. */
export function pageFrame(): string {
  return pageOf("Capability matrix", matrixStyles + styles, script);
}

const splitButtons = `
<button data-action="split" title="Add an interface for each proposed capability">Split</button>
<button data-action="choose" title="Rename, regroup or merge the capabilities, then split">Choose the split…</button>`;
const migrateButton = `
<button data-action="migrate" title="Split, narrow checks, weaken parameters and remove stubs">Migrate</button>`;

export function contentOf(matrix: Matrix, file: string): string {
  const { contract, groups } = matrix;
  const implementers = arranged(matrix).columns.flat();
  const rows = groups.flatMap(({ members }) => members);
  const facts = `${counted(rows.length, "member")}, ${counted(implementers.length, "implementer")} · ${escapeHtml(file)}`;
  const canSplit = groups.some(({ proposed }) => proposed);
  const hasStubs = rows.some(({ cells }) => cells.some(({ level }) => level === "stub"));
  const buttons = `${canSplit ? splitButtons : ""}${canSplit || hasStubs ? migrateButton : ""}`;
  return `<header><h1>${escapeHtml(contract)} <small>${facts}</small></h1><div>${buttons}</div></header>${renderMatrix(matrix, { linked: true })}`;
}

export function goneNotice({ contract }: ContractPlace): string {
  return `<p role="status">${escapeHtml(contract)} is no longer in its file. The matrix returns when it does.</p>`;
}
