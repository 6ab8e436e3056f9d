// What the extension's pages share.
import { randomUUID } from "node:crypto";

const commonStyles = `
body { margin: 0; padding: 0 14px; }
button {
  padding: 3px 10px;
  font: inherit;
  color: var(--vscode-button-foreground);
  background: var(--vscode-button-background);
  border: 1px solid var(--vscode-button-border, transparent);
  border-radius: 3px;
  cursor: pointer;
}
button:hover { background: var(--vscode-button-hoverBackground); }
button:focus-visible { outline: 1px solid var(--vscode-focusBorder); outline-offset: 2px; }
`;

/** A page that may load nothing, and run only its own script. */
export function pageOf(title: string, styles: string, script: string): string {
  const nonce = randomUUID();
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; base-uri 'none'; form-action 'none'; style-src 'nonce-${nonce}'; script-src 'nonce-${nonce}'">
<title>${title}</title>
<style nonce="${nonce}">${commonStyles}${styles}</style>
</head>
<body><main></main><script nonce="${nonce}">${script}</script></body>
</html>`;
}
