// Holds what the engine says about a project, one line for each finding or capability, against patterns.
import assert from "node:assert/strict";
import { findingsIn, reportOf } from "../../src/engine";
import { assertFixesWork } from "./fixes";
import { attempt, errorsIn, errorsOf, explained, load } from "./project";

/** `says` and `omits` are about the lines. `has` and `lacks` are about the sources after `refactor`. */
export function assertJudged({ sources, compilerOptions, explain = [], refactor: edit, ...expected }) {
  const { says, omits, has, lacks } = expected;
  const settings = { compilerOptions };
  const project = load(sources, settings);
  assert.deepEqual(errorsIn(project), [], "the fixture must compile");
  const findings = project.model.files.flatMap((file) => findingsIn(project.model, file));
  assertFixesWork(project, settings);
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
