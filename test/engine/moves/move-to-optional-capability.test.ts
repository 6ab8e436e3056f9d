import assert from "node:assert/strict";
import { test } from "node:test";
import { mended, unmended } from "../../support/mended";
import { assertHas, attempt } from "../../support/project";
import { refusals } from "../../support/refusals";

const id = "move-to-optional-capability";
const port = `export interface Port<T> {
  send(value: T): void;
  /** Stops it. */
  cancel(): void;
}
export class Old implements Port<string> { send() {} }
`;

test("implementers and the clients on the way to a use take the capability", () => {
  const after = mended(
    id,
    {
      "port.ts": port,
      "main.ts": `
      import type { Port } from "./port";
      export class New implements Port<string> { send() {} cancel() {} }
      export function stop(port: Port<string>) { port.cancel(); }
      export function quit(port: Port<string>) { stop(port); }
      export function ping(port: Port<string>) { port.send(""); }
      quit(new New());`,
    },
    "Old",
  );
  assertHas(
    after["port.ts"],
    "/** Stops it. */\n  cancel?(): void;",
    "Old implements Port<string>",
    "function isCancelablePort",
  );
  assertHas(
    after["main.ts"],
    "New implements CancelablePort<string>",
    "quit(port: CancelablePort<string>)",
    "ping(port: Port<string>)",
  );
});

test("on the member, it mends a literal too", () => {
  const after = mended(
    id,
    `
    export interface Port { send(): void; readonly speed: number }
    export const port: Port = { send() {} };`,
    "Port.speed",
  );
  assertHas(after, "readonly speed?: number");
});

test("one edit mends every class", () => {
  const sources = `${port}export class Older implements Port<number> { send() {} }\n`;
  assertHas(mended(id, sources, "--all"), "cancel?(): void");
  assert.deepEqual(attempt(id, sources, "--all").refused, []);
});

refusals(
  id,
  "Old",
  {
    "a use that no annotation leads to": [
      `${port}declare const all: { [key: string]: Port<string> };\nall.x.cancel();`,
      /would need a check/,
    ],
    "a class with no member yet": [port.replace("{ send() {} }", "{}"), /none of them is new/],
    "an accessor": [port.replace("cancel(): void", "get busy(): boolean"), /accessor cannot be optional/],
  },
  unmended,
);
refusals(id, "Port.send", {
  "a member that nothing lacks": ["export interface Port { send(): void }", /No implementer of Port lacks/],
});
