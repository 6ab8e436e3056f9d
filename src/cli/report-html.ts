import { plural } from "../engine";
import { escapeHtml, matrixStyles, renderMatrix } from "../matrix/render";
import { stubsBehind, worstFirst, type Matrix, type ReportedFinding, type ReportedPlace } from "../protocol";

const pageStyles = `
:root { color-scheme: light dark; }
body { font: 15px/1.5 system-ui, sans-serif; margin: 2rem auto; max-width: 75rem; padding: 0 1rem; }
section { margin: 2.5rem 0; }
.findings > li { margin: 0.6rem 0; }
.findings > :target { outline: 2px solid Highlight; outline-offset: 4px; }
.severity { font-weight: 600; }
.severity.error, .severity.warning { color: light-dark(#9a5b00, #e2b93d); }
.rule, summary { opacity: 0.75; }
`;

interface Section {
  readonly id: string;
  readonly title: string;
  /** What the contents say of it. */
  readonly remark: string;
  readonly html: string;
}

/** One page that loads nothing and runs no script. `caveats` say what the scan did not cover. */
export function htmlReport(
  findings: readonly ReportedFinding[],
  files: number,
  matrices: ReadonlyMap<string, Matrix>,
  caveats: readonly string[],
): string {
  const ids = new Map(findings.map((finding, index) => [finding, `finding-${index + 1}`]));
  const contracts = findings
    .filter((finding) => matrices.has(matrixKey(finding)))
    .sort(worstFirst)
    .map((finding, index): Section => {
      const command = `ts-capabilities refactor migrate ${finding.file}#${finding.symbol}`;
      const table = renderMatrix(matrices.get(matrixKey(finding)) as Matrix);
      const stubs = stubsBehind(finding, findings).flatMap((stub) =>
        stub ? [`<a href="#${ids.get(stub)}">${escapeHtml(stub.symbol)}</a>`] : [],
      );
      return {
        id: `contract-${index + 1}`,
        title: finding.symbol,
        remark: `${stubs.length > 0 ? `${plural(stubs.length, "stub")}, ` : ""}${finding.file}`,
        html: `<p>${escapeHtml(finding.message)}</p>${table}${stubs.length > 0 ? `<p>Its stubs: ${stubs.join(", ")}.</p>` : ""}<p>To see the fix: <code>${escapeHtml(command)}</code></p>`,
      };
    });
  const listed = (id: string, title: string, items: readonly string[]): Section[] =>
    items.length > 0
      ? [{ id, title, remark: String(items.length), html: `<ul class="${id}">\n${items.join("\n")}\n</ul>` }]
      : [];
  const sections = [
    ...listed(
      "caveats",
      "What the scan did not cover",
      caveats.map((text) => `<li>${escapeHtml(text)}</li>`),
    ),
    ...contracts,
    ...listed(
      "findings",
      "Findings",
      [...ids].map(([finding, id]) => item(finding, id)),
    ),
  ];
  const contents = sections.map(
    ({ id, title, remark }) => `<li><a href="#${id}">${escapeHtml(title)}</a> (${escapeHtml(remark)})</li>`,
  );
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
${contents.length > 0 ? `<nav aria-label="Contents"><ul>${contents.join("")}</ul></nav>` : ""}
${sections.map(({ id, title, html }) => `<section id="${id}"><h2>${escapeHtml(title)}</h2>${html}</section>`).join("\n")}
</body>
</html>`;
}

export function matrixKey({ file, rule, symbol }: Pick<ReportedFinding, "file" | "rule" | "symbol">): string {
  return JSON.stringify([file, rule, symbol]);
}

function placed({ file, line, column, message }: ReportedPlace & { message: string }): string {
  return `<code>${escapeHtml(file)}:${line}:${column}</code> ${escapeHtml(message)}`;
}

function item(finding: ReportedFinding, id: string): string {
  const { severity, rule, related } = finding;
  const evidence = `<details><summary>Evidence</summary><ul>${related.map((place) => `<li>${placed(place)}</li>`).join("")}</ul></details>`;
  return `<li id="${id}"><span class="severity ${severity}">${severity}</span> ${placed(finding)} <span class="rule">${rule}</span>${evidence}</li>`;
}
