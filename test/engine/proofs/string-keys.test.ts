import assert from "node:assert/strict";
import { cases } from "../../support/cases";
import { attempt } from "../../support/project";

const store = `
  export interface Store { get(): number; put(): void }
  export class Disk implements Store { get() { return 1; } put() { console.log(1); } }
  export class Cdn implements Store { get() { return 2; } put(): void { throw new Error("put is not supported"); } }
  const call = (target: any, key: string) => target[key]();`;

cases(
  "a member's name in a literal's property",
  {
    "is a key by the property's own type": ['const job = { verb: "put" }; call(new Cdn(), job.verb);', 0],
    "is a key by a type that declares it": [
      'interface Job { verb: string } const go = ({ verb }: Job) => call(new Cdn(), verb); go({ verb: "put" });',
      0,
    ],
    "is a key by an enum": ['enum Verb { Put = "put" } call(new Cdn(), Verb.Put);', 0],
    "is no key where only a namesake is one": [
      'const label = { verb: "put" }; console.log(label.verb); const job = { verb: "get" }; call(new Cdn(), job.verb);',
      1,
    ],
  },
  ([use, removed]) => {
    const { summary, refused } = attempt("migrate", `${store}\n${use}`, "Store");
    assert.equal(summary.stubsRemoved, removed, refused[0]?.reason);
    if (removed === 0) assert.match(refused[0].reason, /named by a string/);
  },
);
