// Holds what the engine says about a project, one line for each finding or capability, against patterns.
import assert from "node:assert/strict";
import { findingsIn, refactor, refactoringWithId, reportOf } from "../../src/engine";
import { attempt, errorsIn, errorsOf, explained, load } from "./project";

/** `says` and `omits` are about the lines. `has` and `lacks` are about the sources after `refactor`. `needsHand` says that no edit can fix the warning. */
export function assertJudged({ sources, compilerOptions, explain = [], refactor: edit, ...expected }) {
  const { says, omits, has, lacks, needsHand } = expected;
  const settings = { compilerOptions };
  const project = load(sources, settings);
  assert.deepEqual(errorsIn(project), [], "the fixture must compile");
  const findings = project.model.files.flatMap((file) => findingsIn(project.model, file));
  for (const finding of findings) if (finding.severity === "warning" && !needsHand) assertFixesWork(project, finding);
  const lines = findings
    .map(reportOf)
    .map(({ severity, rule, symbol, file, line, message }) =>
      [severity, rule, symbol, `${file.replace("/project/", "")}:${line}`, message].join(" "),
    );
  for (const target of explain) {
    const { capabilities, implementers } = explained(sources, target, settings);
    for (const { name, members, flag } of capabilities)
      lines.push(`capability ${name} = ${members.join(" ")}${flag ? `; flag ${flag}` : ""}`);
    for (const { name, support } of implementers) lines.push(`implementer ${name} ${JSON.stringify(support)}`);
  }
  if (edit) {
    const { applied, refused, after } = attempt(edit[0], sources, edit[1], settings);
    lines.push(...applied.map(() => "applied"), ...refused.map(({ reason }) => `refused ${reason}`));
    assert.deepEqual(errorsOf(after, settings), []);
    assertPatterns(Object.values(after).join("\n"), has, lacks);
  }
  assertPatterns(lines.join("\n"), says, omits);
}

function assertPatterns(text, wanted = [], unwanted = []) {
  for (const pattern of wanted) assert.match(text, pattern);
  for (const pattern of unwanted) assert.doesNotMatch(text, pattern);
}

/** A warning has a fix that gives an edit at its place. */
function assertFixesWork(project, { node, fixes, message }) {
  const works = (id) => {
    const refactoring = refactoringWithId(id);
    return refactor(project, refactoring, refactoring.at(project.model, node, true)).files.length > 0;
  };
  assert.ok(fixes.some(works), `none of [${fixes}] fixes: ${message}`);
}
