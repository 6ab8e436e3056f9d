import { plural } from "../engine";
import { escapeHtml, matrixStyles, renderMatrix } from "../matrix/render";
import { worstFirst, type Matrix, type ReportedFinding, type ReportedPlace } from "../protocol";

const pageStyles = `
:root { color-scheme: light dark; }
body { font: 15px/1.5 system-ui, sans-serif; margin: 2rem auto; max-width: 75rem; padding: 0 1rem; }
section { margin: 2.5rem 0; }
.findings > li { margin: 0.6rem 0; }
.severity { font-weight: 600; }
.severity.error, .severity.warning { color: light-dark(#9a5b00, #e2b93d); }
.rule, summary { opacity: 0.75; }
`;

/** One page that loads nothing and runs no script. */
export function htmlReport(
  findings: readonly ReportedFinding[],
  files: number,
  matrices: ReadonlyMap<string, Matrix>,
): string {
  const contracts = findings
    .filter((finding) => matrices.has(matrixKey(finding)))
    .sort(worstFirst)
    .map((finding) => {
      const command = `ts-capabilities refactor migrate ${finding.file}#${finding.symbol}`;
      const table = renderMatrix(matrices.get(matrixKey(finding)) as Matrix);
      return `<section><h2>${escapeHtml(finding.symbol)}</h2><p>${escapeHtml(finding.message)}</p>${table}<p>To see the fix: <code>${escapeHtml(command)}</code></p></section>`;
    });
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Capabilities report</title>
<style>${matrixStyles}${pageStyles}</style>
</head>
<body>
<h1>Capabilities report</h1>
<p>${plural(findings.length, "finding")} in ${plural(files, "file")}.</p>
${contracts.join("\n")}
${findings.length > 0 ? `<section><h2>Findings</h2><ul class="findings">\n${findings.map(item).join("\n")}\n</ul></section>` : ""}
</body>
</html>`;
}

export function matrixKey({ file, rule, symbol }: Pick<ReportedFinding, "file" | "rule" | "symbol">): string {
  return JSON.stringify([file, rule, symbol]);
}

function placed({ file, line, column, message }: ReportedPlace & { message: string }): string {
  return `<code>${escapeHtml(file)}:${line}:${column}</code> ${escapeHtml(message)}`;
}

function item(finding: ReportedFinding): string {
  const { severity, rule, related } = finding;
  const evidence = `<details><summary>Evidence</summary><ul>${related.map((place) => `<li>${placed(place)}</li>`).join("")}</ul></details>`;
  return `<li><span class="severity ${severity}">${severity}</span> ${placed(finding)} <span class="rule">${rule}</span>${evidence}</li>`;
}
