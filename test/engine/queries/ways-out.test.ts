import assert from "node:assert/strict";
import { test } from "node:test";
import { findingsIn, offersAt, positionIn, ruleIds, silence, silencesOf, waysOutAt } from "../../../src/engine";
import { ruleTitles } from "../../../src/protocol/rule-titles";
import { cases } from "../../support/cases";
import { example } from "../../support/fixtures";
import { assertHas, assertLacks, errorsOf, findings, load } from "../../support/project";

const port = "export interface Port { id: number; send(): void; poll(): void }\n";
const fails = '{ throw new Error("Not supported"); }';
const stubsIn = (sources, settings) =>
  findings(sources, settings).flatMap(({ rule, symbol }) => (rule.id === "throwing-stub" ? [symbol] : []));

function silenced(source, reach) {
  const { model } = load(source);
  const [finding] = model.files.flatMap((file) => findingsIn(model, file)).filter(({ symbol }) => /send$/.test(symbol));
  return silence({ model }, finding, reach).after;
}

cases(
  "a comment silences its stub, or all of its owner's, and no other",
  {
    "in a class": [
      `export class Tap implements Port {\n\tid = 1;\n\t/** Never. */\n\tsend(): void ${fails}\n\tpoll(): void ${fails}\n}`,
      "/** Never. */\n\t// capabilities-ignore throwing-stub\n\tsend()",
      "\n// capabilities-ignore-within throwing-stub\nexport class Tap",
    ],
    "in an object": [
      `export const Tap: Port = {\n  id: 1,\n  send() ${fails},\n  poll() ${fails},\n};`,
      "  // capabilities-ignore throwing-stub\n  send()",
      "// capabilities-ignore-within throwing-stub\nexport const Tap",
    ],
    "on one line": [
      `export class Tap implements Port { id = 1; send(): void ${fails} poll(): void ${fails} }`,
      "; /* capabilities-ignore throwing-stub */ send()",
      "// capabilities-ignore-within throwing-stub\nexport class Tap",
    ],
    "under another tool's comment": [
      `export class Tap implements Port {\n  id = 1;\n  // eslint-disable-next-line\n  send(): void ${fails}\n  poll(): void ${fails}\n}`,
      "throwing-stub\n  // eslint-disable-next-line\n  send()",
      "throwing-stub\nexport class Tap",
    ],
  },
  ([owner, here, within]) => {
    const source = `${port}${owner}\nexport const other: Port = { id: 2, send() { console.log(1); }, poll() ${fails} };\n`;
    assertHas(silenced(source, "here"), here);
    assert.deepEqual(stubsIn(silenced(source, "here")), ["Tap.poll", "other.poll"]);
    assertHas(silenced(source, "class"), within);
    assert.deepEqual(stubsIn(silenced(source, "class")), ["other.poll"]);
  },
);

test("a plain comment on a class does not reach its members", () => {
  const source = `${port}// capabilities-ignore\nexport class Tap implements Port { id = 1; send(): void ${fails} poll() {} }`;
  assert.deepEqual(stubsIn(source), ["Tap.send"]);
});

test("each finding of the example has a contract, and is silenced by each of its ways", () => {
  const { model } = load(example);
  const count = (sources, { rule }) => findings(sources).filter((found) => found.rule === rule).length;
  for (const file of model.files) {
    const name = Object.keys(example).find((key) => file.fileName.endsWith(`/${key}`));
    const firsts = new Map(findingsIn(model, file).map((finding) => [finding.rule, finding]));
    for (const finding of firsts.values()) {
      const ways = waysOutAt(model, file, finding.node.getStart()).find(({ rule }) => rule === finding.rule.id);
      assert.equal(ways.contract?.name, "Stream", finding.message);
      for (const { reach } of silencesOf(model, finding)) {
        const sources = { ...example, [name]: silence({ model }, finding, reach).after };
        assert.ok(count(sources, finding) < count(example, finding), `${reach}: ${finding.message}`);
      }
    }
  }
});

test("a comment is never put between the children of a JSX element", () => {
  const view = `import type { Stream } from "./stream.js";
export const view = (stream: Stream) => (
  <p>
    {stream.readByte()}
  </p>
);`;
  const folder = Object.keys(example)[0].replace(/[^/]*$/, "");
  const settings = { compilerOptions: { jsx: "preserve", noImplicitAny: false } };
  const { model } = load({ ...example, [`${folder}view.tsx`]: view }, settings);
  const file = model.files.find(({ fileName }) => fileName.endsWith(".tsx"));
  const finding = findingsIn(model, file).find(({ rule }) => rule.id === "unchecked-capability");
  const { after } = silence({ model }, finding, "here");
  assertHas(after, "(\n  // capabilities-ignore unchecked-capability\n  <p>");
  assert.deepEqual(errorsOf({ ...example, [`${folder}view.tsx`]: after }, settings), []);
});

const off = { name: "ts-capabilities", rules: { "throwing-stub": "off" } };
cases(
  "turning a rule off keeps the rest of the tsconfig",
  {
    "with no options": [{}, undefined, [off]],
    "with another plugin": [{ compilerOptions: { plugins: [{ name: "x" }] } }, [{ name: "x" }], [{ name: "x" }, off]],
    "with an entry": [
      { compilerOptions: { plugins: [{ name: off.name, rules: { "empty-stub": "info" } }] } },
      [],
      [{ ...off, rules: { "empty-stub": "info", ...off.rules } }],
    ],
    "with an inherited entry": [
      { extends: "./base.json" },
      [{ name: "x" }, { name: off.name, minMembers: 3 }],
      [{ name: "x" }, { ...off, minMembers: 3 }],
    ],
  },
  ([config, plugins, expected]) => {
    const program = { getCompilerOptions: () => ({ configFilePath: "/tsconfig.json", plugins }) };
    const host = { readFile: () => `// kept\n${JSON.stringify(config, null, "\t")}` };
    const { after } = silence({ model: { program }, host }, { rule: { id: "throwing-stub" } }, "project");
    assert.match(after, /^\/\/ kept\n/);
    assert.deepEqual(JSON.parse(after.slice("// kept".length)), { ...config, compilerOptions: { plugins: expected } });
  },
);

test("a cursor that only passes is offered fixes, and nothing else", () => {
  const { model } = load(example);
  const titles = (name, text, asked) => {
    const file = model.files.find(({ fileName }) => fileName.endsWith(name));
    return offersAt(model, file, file.text.indexOf(text), { asked, withFixes: true }).map(({ id }) => id);
  };
  assert.deepEqual(titles("/stream.ts", "Stream {", false), ["split-interface", "migrate", "document-support"]);
  assert.deepEqual(titles("/hex-log.ts", "readByte", false), ["migrate", "remove-stubs", "document-support"]);
  assert.deepEqual(titles("/stream.ts", "close()", false), []);
  assert.notDeepEqual(titles("/stream.ts", "close()", true), []);
});

test("a menu leaves out what would find nothing to change", () => {
  const { model } = load(`
export interface Point { x: number; y: number }
export const length = (whole: Point) => Math.hypot(whole.x, whole.y);
export interface Hooks { name: string; start?(): void; stop?(): void; pause?(): void; resume?(): void }
export class Base { open(): number { return Date.now(); } close(): void { console.log(1); } }
export class Quiet extends Base { override close(): void {} }
${port}export class Wire implements Port { id = 1; send() { console.log(1); } poll() { console.log(2); } }
export class Tap implements Port { id = 2; send(): void ${fails} poll() { console.log(3); } }
`);
  const file = model.files.at(-1);
  const enabledAt = (text) =>
    offersAt(model, file, file.text.indexOf(text), { asked: true, withFixes: false })
      .filter(({ id, refusal }) => !refusal && ["migrate", "intersection-parameter"].includes(id))
      .map(({ id }) => id);
  assert.deepEqual(["whole", "Hooks", "Base", "Port {"].map(enabledAt), [[], [], [], ["migrate"]]);
});

test("U+2028 ends no line", () =>
  assert.deepEqual(positionIn({ fileName: "a", text: "a\r\nb\u2028c" }, 5), { file: "a", line: 2, offset: 3 }));

test("every rule has a title for the view", () =>
  assert.deepEqual(
    ruleIds.filter((id) => !ruleTitles[id]),
    [],
  ));

cases(
  "turning a rule off moves no other text",
  {
    "below a comment at the end of a line": [
      '{\n  "compilerOptions": {\n    "strict": true // always\n  }\n}',
      '{\n  "compilerOptions": {\n    "strict": true, // always\n    PLUGINS\n  }\n}',
    ],
    "after a trailing comma": [
      '{\r\n\t"compilerOptions": {\r\n\t\t"lib": ["dom"] /* , */,\r\n\t\t// "x": 1\r\n\t},\r\n}',
      '{\r\n\t"compilerOptions": {\r\n\t\t"lib": ["dom"] /* , */,\r\n\t\t// "x": 1\r\n\t\tPLUGINS,\r\n\t},\r\n}',
    ],
    "in one line": ['{ "compilerOptions": { "strict": true } }', '{ "compilerOptions": { "strict": true, PLUGINS } }'],
    "after a byte-order mark": ['\ufeff{ "files": [] }', '\ufeff{ "files": [], "compilerOptions": { PLUGINS } }'],
    "in a file with only a comment": ["// none", '// none\n{ "compilerOptions": { PLUGINS } }'],
  },
  ([before, expected]) => {
    const program = { getCompilerOptions: () => ({ configFilePath: "/tsconfig.json" }) };
    const project = { model: { program }, host: { readFile: () => before } };
    assert.equal(
      silence(project, { rule: { id: "throwing-stub" } }, "project").after,
      expected.replace("PLUGINS", '"plugins": [{ "name": "ts-capabilities", "rules": { "throwing-stub": "off" } }]'),
    );
  },
);

test("a finding says so if its ignore comment names no rule", () => {
  const messageUnder = (comment) =>
    findings(
      `${port}export class Tap implements Port { id = 1; poll() {}\n// ${comment}\nsend(): void ${fails} }`,
    ).find(({ rule }) => rule.id === "throwing-stub").message;
  assertHas(messageUnder("capabilities-ignore throwing-stubs"), "names 'throwing-stubs', which is no rule");
  assertLacks(messageUnder("capabilities-ignore empty-stub for now"), "no rule");
});
