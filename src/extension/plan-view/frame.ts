// The plan's page without its content.
import { pageOf } from "../basics/webview";

const styles = `
main {
  --line: var(--vscode-contrastBorder, var(--vscode-panel-border));
  --warning: var(--vscode-editorWarning-foreground);
  max-width: 60em;
  color: var(--vscode-editor-foreground);
  line-height: 1.45;
  overflow-wrap: anywhere;
}
html { scroll-padding-bottom: 70px; }
h1, h2 { margin: 10px 0 4px; font-size: 1.15em; }
h1 small { font-size: 0.85em; font-weight: normal; }
h3 { margin: 8px 0 0; font-size: 1em; }
p, ul, details { margin: 4px 0; }
code { padding: 0; color: inherit; background: none; font-family: var(--vscode-editor-font-family); font-size: 0.92em; }
summary, label { cursor: pointer; }
summary { overflow: hidden; white-space: nowrap; text-overflow: ellipsis; }
summary:not(:has(code)) { white-space: normal; }
:focus-visible { outline: 1px solid var(--vscode-focusBorder); outline-offset: 1px; }
input, select { min-width: 0; font: inherit; accent-color: var(--vscode-button-background); }
input[type="checkbox"], input[type="radio"] { flex: none; margin: 0; translate: 0 2px; }
label:has(> input) { display: inline-flex; align-items: baseline; gap: 6px; margin-right: 8px; }
input[type="text"], select {
  padding: 2px 4px;
  color: var(--vscode-input-foreground);
  background: var(--vscode-input-background);
  border: 1px solid var(--vscode-input-border, var(--line));
}
input[type="text"] { flex: 1 1 auto; field-sizing: content; min-width: 6em; max-width: calc(100% - 10px); font-family: var(--vscode-editor-font-family); }
fieldset { min-width: 0; margin: 0; padding: 0; border: 0; }
button { flex: none; }
button:disabled { opacity: 0.5; cursor: default; }
.quiet { opacity: 0.85; }
.vscode-high-contrast .quiet, .vscode-high-contrast-light .quiet { opacity: 1; }
.step, .report { margin: 10px 0; padding: 6px 10px; border: 1px solid var(--line); border-radius: 4px; }
.asked, .report { border: 2px solid var(--vscode-focusBorder); }
.report h2 { margin-top: 2px; }
.head { display: flex; flex-wrap: wrap; align-items: baseline; gap: 4px 0; }
.head label { font-weight: 600; }
.cost { margin-left: auto; padding-left: 8px; white-space: nowrap; }
.cost::before { margin-right: 4px; content: "✓" / ""; color: var(--vscode-charts-green); }
.costly .cost::before { content: "▲" / ""; color: var(--warning); }
.blocked .cost::before { content: "✗" / ""; color: var(--vscode-editorError-foreground); }
.price::before { margin-right: 4px; content: "▲" / ""; color: var(--warning); }
.obstacle { margin: 6px 0; padding-left: 8px; border-left: 2px solid var(--warning); }
.places { padding: 0 0 0 10px; list-style: none; }
.places code { display: block; overflow: hidden; white-space: nowrap; text-overflow: ellipsis; }
.figures { display: flex; flex-wrap: wrap; gap: 6px; padding: 0; list-style: none; }
.figures li { padding: 2px 8px; border: 1px solid var(--line); border-radius: 3px; font-weight: 600; }
.movers label { display: flex; flex-wrap: wrap; justify-content: space-between; align-items: baseline; gap: 0 8px; margin: 4px 0; }
.movers select { max-width: 100%; }
footer {
  position: sticky;
  bottom: 0;
  display: flex;
  align-items: center;
  gap: 10px;
  padding: 8px 0;
  background: var(--vscode-editor-background);
  border-top: 1px solid var(--line);
}
main[aria-busy="true"] :is(.cost, .step > p, footer span) { opacity: 0.4; transition: opacity 0s 0.5s; }
`;

/**
 * New content keeps the focus, the open folds and a name that is being typed.
 * It waits while the pointer is down, since a click on something that is replaced meanwhile would be lost.
 */
const script = `
const editor = acquireVsCodeApi();
const main = document.querySelector("main");
let [shown, waiting, isPressed, isDrawing] = ["", undefined, false, false];

function draw() {
  if (isPressed || waiting === undefined) return;
  const [html, focused] = [waiting, document.activeElement];
  const { id, value, defaultValue, selectionStart, selectionEnd } = focused;
  const isTyping = focused.type === "text" && value !== (focused.dataset.sent ?? defaultValue);
  const open = [...main.querySelectorAll("details[open]")].map((fold) => fold.id);
  const seen = [...main.querySelectorAll(".report, .asked")].map(({ className }) => className.split(" ").at(-1));
  waiting = undefined;
  main.ariaBusy = false;
  if (html === shown) return;
  isDrawing = true;
  main.innerHTML = shown = html;
  isDrawing = false;
  for (const fold of open) document.getElementById(fold)?.setAttribute("open", "");
  const again = id ? document.getElementById(id) : [...main.querySelectorAll("a")].find((a) => a.isEqualNode(focused));
  again?.closest("select")?.closest("details").setAttribute("open", "");
  if (again && isTyping) again.value = value;
  if (again?.type === "text") again.setSelectionRange(selectionStart, selectionEnd);
  if (document.hasFocus()) again?.focus({ preventScroll: true });
  const news = ["report", "asked"].find((name) => !seen.includes(name) && main.querySelector("." + name));
  if (news) main.querySelector("." + news).scrollIntoView({ block: "nearest" });
}

function send(control) {
  const { type, checked, value, dataset } = control;
  if (type === "radio") return editor.postMessage({ kind: "goal", value });
  if (isDrawing || !dataset.change) return;
  if (type === "text" && value === (dataset.sent ?? control.defaultValue)) return;
  dataset.sent = value;
  // The control now differs from the last content, so that has to be drawn even if it comes again.
  shown = "";
  editor.postMessage({ kind: "change", ...JSON.parse(dataset.change), value: type === "checkbox" ? checked : value });
}

addEventListener("message", ({ data }) => {
  if (typeof data !== "string") return void (main.ariaBusy = data?.updating === true);
  waiting = data;
  draw();
});
addEventListener("pointerdown", ({ target }) => (isPressed = !target.closest("select")));
for (const end of ["pointerup", "pointercancel", "blur"])
  addEventListener(end, () => setTimeout(() => ((isPressed = false), draw())));

main.addEventListener("change", ({ target }) => send(target));
// A text that a redraw has put back gives no change event.
main.addEventListener("focusout", ({ target }) => target.type === "text" && send(target));
main.addEventListener("keydown", ({ target, key }) => target.type === "text" && key === "Enter" && send(target));
main.addEventListener("click", (event) => {
  const link = event.target.closest("[data-at]");
  if (link) event.preventDefault();
  if (link) editor.postMessage({ kind: "reveal", at: link.dataset.at });
  else if (event.target.id === "apply") editor.postMessage({ kind: "apply" });
});

editor.postMessage({ kind: "ready" });
`;

export function pageFrame(): string {
  return pageOf("Plan", styles, script);
}
