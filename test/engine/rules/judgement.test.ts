// What is a finding, and what only looks like one.
import assert from "node:assert/strict";
import { test } from "node:test";
import { cases } from "../../support/cases";
import { errorsOf, findings, reported } from "../../support/project";

const cameras = `
export interface Camera { shoot(): string; zoom(by: number): string }
export class Reflex implements Camera { shoot() { return "a"; } zoom(by: number) { return "x" + by; } }
export class Pinhole implements Camera { shoot() { return "b"; } zoom(): string { throw new Error("not supported"); } }
`;

cases(
  "found",
  {
    "a stub in a mixin": [
      "throwing-stub",
      `export abstract class Lens { abstract size(): number; abstract zoom(): void }
      export function Fixed<B extends abstract new (...all: any[]) => Lens>(Base: B) {
        abstract class FixedLens extends Base { zoom(): never { throw new Error("This lens cannot zoom"); } }
        return FixedLens;
      }`,
      ["FixedLens.zoom"],
    ],
    "a stub in a class expression": [
      "throwing-stub",
      cameras.replace("class Pinhole", "const Pinhole = class"),
      ["Pinhole.zoom"],
    ],
    "a member that only logs": [
      "empty-stub",
      cameras.replace(
        'throw new Error("not supported");',
        'console.warn("A pinhole does not support zooming"); return "";',
      ),
      ["Pinhole.zoom"],
    ],
    "a call on a result whose class has no subclass": [
      "unsupported-call",
      `${cameras}export class Shop { cheapest(budget: number): Pinhole { for (;;) if (budget-- < 0) return new Pinhole(); } }
      export const near = (shop: Shop) => shop.cheapest(1).zoom();`,
      ["Pinhole.zoom"],
    ],
    "a missing optional method behind !": [
      "unsupported-call",
      `interface Camera { shoot(): string; flash?(): void }
      class Pinhole implements Camera { shoot() { return "b"; } }
      function atNight(camera: Camera) { camera.flash!(); }
      atNight(new Pinhole());`,
      ["Pinhole.flash"],
    ],
    "a table that says yes over an inherited stub": [
      "flag-mismatch",
      `export class Camera {
        readonly can: Record<string, boolean> = this.list();
        list(): Record<string, boolean> { return { zoom: false }; }
        zoom(): number { throw new Error("zoom is not supported"); }
      }
      export class Reflex extends Camera { list() { return { ...super.list(), zoom: true }; } zoom() { return 2; } }
      export class Toy extends Camera { list() { return { ...super.list(), zoom: true }; } }
      export const near = (camera: Camera) => (camera.can["zoom"] ? camera.zoom() : 1);`,
      ["Toy.can.zoom"],
    ],
    "optional methods beside optional data": [
      "oversized-interface",
      `export interface Camera { brand?: string; year?: number; mount?: string; weight?: number; shoot(): void; zoom?(): void; flash?(): void; focus?(): void }
      export class Reflex implements Camera { shoot() { console.log(1); } zoom() { console.log(2); } }
      export function ready(camera: Camera) { if (camera.zoom) camera.zoom(); if (camera.flash) camera.flash(); if (camera.focus) camera.focus(); }`,
      ["Camera"],
    ],
  },
  ([rule, source, symbols]) => assert.deepEqual(reported(rule, source), symbols),
);

cases(
  "no warning",
  {
    "a default that an option replaces": `
      interface Hooks { load(): string; save(): void }
      export class Editor {
        private hooks: Hooks = { load() { throw new Error("no loader"); }, save() { throw new Error("no saver"); } };
        constructor(load?: () => string) { if (load) this.hooks.load = load; }
        open() { return this.hooks.load(); }
      }
      new Editor(() => "text").open();`,
    "a shim that is assigned later": `
      const host = { later: (_: () => void): number => { throw new Error("Not implemented"); } };
      export function boot() { host.later = () => 1; }
      export class App { start() { host.later(() => {}); } }
      export class Desktop extends App {}`,
    "a placeholder in a property that is replaced": `
      interface Platform { readonly disk: string; readonly clock: number }
      export const current: { platform: Platform } = {
        platform: { get disk(): string { throw new Error("not available"); }, get clock(): number { throw new Error("not available"); } },
      };
      current.platform = { disk: "d", clock: 1 };`,
    "an override that says never": `
      export class Session { fork(): Session { return new Child(); } id() { return 1; } }
      export class Child extends Session { override fork(): never { throw new Error("Not supported twice"); } }`,
    "a hook for subclasses": `
      export class Feed { read() { return this._fetch(); } _fetch(): string { throw new Error("unsupported method"); } }
      export class Web extends Feed { _fetch() { return "w"; } }
      export class Idle extends Feed {}`,
    "a default that is documented as one to override": `
      export class Feed {
        id() { return 1; }
        /** Subclasses must override this. */
        fetch(): string { throw new Error("unsupported method"); }
      }
      export class Web extends Feed { fetch() { return "w"; } }
      export class Idle extends Feed {}`,
    "a fault that is staged": cameras.replace(
      'new Error("not supported")',
      'Object.assign(new Error("EIO"), { code: "EIO" })',
    ),
    "a timeout that is staged": cameras.replace("not supported", "The request timed out"),
    "a null object": cameras.replace('() { return "b";', '(): string { throw new Error("not supported");'),
    "a stub that a dependency demands": {
      "node_modules/photo/index.d.ts": "export interface Camera { shoot(): string; zoom(): string }",
      "main.ts": `import type { Camera } from "photo";\n${cameras.replace(/.*\n.*\n.*\n/, "")}`,
    },
  },
  (sources) => {
    assert.deepEqual(errorsOf(sources), []);
    assert.deepEqual(
      findings(sources).flatMap(({ severity, message }) => (severity === "warning" ? message : [])),
      [],
    );
  },
);

test("a code that says 'never' is a stub's", () =>
  assert.deepEqual(reported("throwing-stub", cameras.replace("not supported", "EPERM")), ["Pinhole.zoom"]));

test("a call into a module with a platform twin is not sure to throw", () => {
  const sources = {
    "kinds.ts": cameras,
    "camera.ts": `import { Pinhole, type Camera } from "./kinds";\nexport const camera: Camera = new Pinhole();`,
    "main.ts": `import { camera } from "./camera";\ncamera.zoom(2);`,
  };
  assert.deepEqual(reported("unsupported-call", sources), ["Pinhole.zoom"]);
  const twin = sources["camera.ts"].replaceAll("Pinhole", "Reflex");
  assert.deepEqual(reported("unsupported-call", { ...sources, "camera.native.ts": twin }), []);
});

test("an unchecked use advertises add-guard with no flag, and only where a stub can go", () => {
  const fixesIn = (source) => findings(source).find(({ rule }) => rule.id === "unchecked-capability").fixes;
  const use = "export const near = (camera: Camera) => camera.zoom(2);";
  assert.deepEqual(fixesIn(cameras + use), ["add-guard"]);
  const hiding = cameras.replace("Pinhole implements Camera", "Pinhole extends Reflex");
  assert.deepEqual(fixesIn(hiding + use), []);
});

test("a contract whose stubs must all stay does not advertise migrate", () => {
  const fixesWith = (source) => findings(source).find(({ rule }) => rule.id === "oversized-interface").fixes;
  const hiding = cameras.replace("Pinhole implements Camera", "Pinhole extends Reflex implements Camera");
  assert.deepEqual(fixesWith(cameras), ["split-interface", "migrate", "document-support"]);
  assert.deepEqual(fixesWith(hiding), ["split-interface", "document-support"]);
});
