/** For a table with little room: upright heads, and cells whose words only a screen reader gets. */
const dense = `
thead th > div { writing-mode: vertical-rl; rotate: 180deg; max-height: 11em; margin: 0 auto; line-height: 1.15; }
thead th + th, td[title] { padding-inline: 4px; text-align: center; }
td .word, td small { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%); }
td[title] { position: relative; }
`;

/** Takes VS Code's theme colours where they are set, and the page's own colour scheme elsewhere. */
export const matrixStyles = `
.matrix {
  --back: var(--vscode-editor-background, Canvas);
  --text: var(--vscode-editor-foreground, CanvasText);
  --line: var(--vscode-contrastBorder, color-mix(in srgb, var(--text) 18%, var(--back)));
  --quiet: color-mix(in srgb, var(--text) 78%, var(--back));
  --bad: var(--vscode-editorError-foreground, #e5484d);
  --mixed: var(--vscode-editorWarning-foreground, #c88a04);
  --good: var(--vscode-charts-green, #30a46c);
  color: var(--text);
  display: flex;
  flex-direction: column;
  min-height: 0;
}
.vscode-high-contrast .matrix, .vscode-high-contrast-light .matrix { --quiet: var(--text); }
.matrix-scroll { overflow: auto; max-height: 85vh; container-type: inline-size; }
.matrix table { border-collapse: separate; border-spacing: 0; min-width: 100%; }
.matrix th, .matrix td {
  padding: 3px 10px;
  text-align: left;
  white-space: nowrap;
  background: var(--back);
  border-bottom: 1px solid var(--line);
}
.matrix thead th { position: sticky; top: 0; z-index: 2; border-bottom-width: 2px; vertical-align: bottom; }
.matrix thead th, .matrix th[scope="row"], .matrix small { white-space: normal; }
.matrix thead small { display: block; }
.matrix thead th:first-child { width: min(45cqw, 22em); }
.matrix thead th:first-child { left: 0; z-index: 3; }
.matrix th[scope="row"] { position: sticky; left: 0; z-index: 1; font-weight: normal; }
.matrix thead th:first-child, .matrix th[scope="row"] { border-right: 1px solid var(--line); }
.matrix .group th { background: color-mix(in srgb, var(--text) 9%, var(--back)); }
.matrix .group div, .matrix .remark div {
  position: sticky;
  left: 10px;
  width: fit-content;
  max-width: calc(100cqw - 20px);
  white-space: normal;
}
.matrix .remark td { padding-bottom: 8px; }
.matrix small, .matrix .remark, .matrix-legend { color: var(--quiet); font-size: 0.92em; font-weight: normal; }
.matrix td small, .matrix th[scope="row"] small { display: block; font-size: 0.82em; }
.matrix code { font-family: var(--vscode-editor-font-family, ui-monospace, monospace); color: inherit; background: none; padding: 0; }
.matrix .implemented > [aria-hidden] { color: var(--good); }
.matrix .stub > [aria-hidden] { color: var(--bad); }
.matrix .conditional > [aria-hidden] { color: var(--mixed); }
.matrix td.stub { background: color-mix(in srgb, var(--bad) 16%, var(--back)); }
.matrix td.conditional { background: color-mix(in srgb, var(--mixed) 16%, var(--back)); }
.matrix td.noop, .matrix td.absent, .matrix td.abstract { color: var(--quiet); }
.matrix [data-at], .matrix summary { cursor: pointer; }
.matrix code[data-at] { color: var(--vscode-textLink-foreground, LinkText); }
.matrix [data-at]:hover { text-decoration: underline; }
.matrix [data-at]:focus { outline: 2px solid var(--vscode-focusBorder, Highlight); outline-offset: -2px; }
.matrix tbody:has(.fold:not([open])) .folded { display: none; }
.matrix.dense table {${dense}}
@container (max-width: 340px) { .matrix table {${dense}} }
.matrix-legend { display: flex; flex-wrap: wrap; gap: 2px 18px; margin: 8px 0; padding: 0; list-style: none; }
`;
