import assert from "node:assert/strict";
import { test } from "node:test";
import { errorFixed, fixRefusal } from "../../support/error-fixes";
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
  const after = errorFixed(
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

test("on the member, it fixes a literal too", () => {
  const after = errorFixed(
    id,
    `
    export interface Port { send(): void; readonly speed: number }
    export const port: Port = { send() {} };`,
    "Port.speed",
  );
  assertHas(after, "readonly speed?: number");
});

test("an interface on which nothing uses the member does not ask for it", () =>
  assertHas(
    errorFixed(
      id,
      `${port}export interface Wide extends Port<string> {}\nexport const wide: Wide = new Old();\n`,
      "Old",
    ),
    "Wide extends Port<string> {}",
  ));

test("the first required member of an interface can be the new one", () =>
  assertHas(
    errorFixed(id, "interface Port { id?: 1; send(): void }\nclass Old implements Port { id?: 1 }\n", "Old"),
    "send?()",
  ));

test("one edit fixes every class", () => {
  const sources = `${port}export class Older implements Port<number> { send() {} }\n`;
  assertHas(errorFixed(id, sources, "--all"), "cancel?(): void");
  assert.deepEqual(attempt(id, sources, "--all").refused, []);
});

test("an abstract member becomes an optional one that emits nothing", () => {
  const sources = `
    export abstract class Port { abstract send(): void; abstract cancel(): void; abstract readonly speed: number }
    export class Old extends Port { send() {} }
    export class New extends Port { readonly speed = 1; send() {} async cancel() {} }
    export function stop(port: Port) { port.cancel(); }`;
  assertHas(
    errorFixed(id, sources, "Old", { compilerOptions: { noImplicitOverride: true } }),
    "void; cancel?(): void; declare readonly speed?: number }",
    "New extends Port implements PortWithCancelAndSpeed { override readonly speed = 1; send() {} override async cancel() {} }",
    "stop(port: PortWithCancelAndSpeed)",
  );
});

test("an interface whose implementers all have the member keeps it required", () =>
  assertHas(
    errorFixed(
      id,
      `${port}export interface Wide extends Port<1> {}\nexport class New implements Wide { send() {} cancel() {} }\nexport const stop = (wide: Wide) => wide.cancel();\n`,
      "Old",
    ),
    "Wide extends CancelablePort<1> {}",
  ));

test("a use that no stronger type can cover gets a check", () => {
  const stored = `${port}declare const all: { [key: string]: Port<string> };\nall.x.cancel();`;
  assertHas(errorFixed(id, stored, "Old"), "asCancelablePort(all.x).cancel();");
  const passed = `${port}function stop(port: Port<string>) { port.cancel(); }\nstop(new Old());`;
  assertHas(errorFixed(id, passed, "Old"), "stop(port: Port<string>) { asCancelablePort(port).cancel(); }");
});

refusals(
  id,
  "Old",
  {
    "a class with no member yet": [port.replace("{ send() {} }", "{}"), /none of them is new/],
    "an accessor": [port.replace("cancel(): void", "get busy(): boolean"), /accessor cannot be optional/],
  },
  fixRefusal,
);
refusals(id, "Port.send", {
  "a member that nothing lacks": ["export interface Port { send(): void }", /No implementer of Port lacks/],
});
