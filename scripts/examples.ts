// The example of each rule and refactoring. The manual shows what the engine makes of them, and a test compares.
import { moveExamples } from "./move-examples";

const stream = `
export interface Stream {
  readonly canSeek: boolean;
  read(): number;
  seek(offset: number): void;
}
`;
const pipe = `
export class Pipe implements Stream {
  readonly canSeek = false;
  read(): number {
    return 1;
  }
  seek(): void {
    throw new Error("A pipe has no position");
  }
}
`;
const closable = `
export class Memory implements Stream {
  canSeek = true;
  read(): number {
    return 1;
  }
  seek(offset: number): void {
    console.log(offset);
  }
  close(): void {
    this.canSeek = false;
  }
}
`;

/** Every example stands below this. */
export const setting = stream + pipe;

const rewind = `
export function rewind(stream: Stream): void {
  stream.seek(0);
}
`;
const restart = `
export function restart(stream: Stream): number {
  if (stream.canSeek) stream.seek(0);
  return stream.read();
}
`;
const first = `
export function first(stream: Stream): number {
  return stream.read();
}
`;

export const ruleExamples = {
  "oversized-interface": {
    details: `A warning where stubs show that a capability is missing for good. One "not implemented", or any stub marked TODO, is unfinished work and does not count. It is info where the evidence is a flag over conditional members, a pile of optional methods with presence checks (\`minOptionalMethods\`), or clients that use a large interface in separate parts (\`minMembers\`). Option bags, records, event maps and visitors are never reported.`,
  },
  "throwing-stub": {
    details: `A warning for the kind \`unsupported\`. The kinds \`todo\` (not written yet), \`abstract\` (subclasses must override) and \`default\` (an optional feature of a base class) are info. Control flow decides what is a stub; wording only chooses its kind. Throw helpers, rethrows, Proxy traps, members that return \`never\` by contract and placeholders that an assignment replaces are not stubs.`,
  },
  "unsupported-call": {
    code: `${rewind}\nrewind(new Pipe());\n`,
    details: `Reported once, where the wrong value enters, with the path as related locations. It is reported only where the value is sure to arrive: a check on the way, a \`try\` that handles it, a test that expects it, a variable that is assigned again, or a branch on another argument all keep it quiet.`,
  },
  "flag-mismatch": {
    code: `\nexport const socket: Stream = {\n  canSeek: true,\n  read: () => 1,\n  seek() {\n    throw new Error("A socket has no position");\n  },\n};\n`,
    details: "No guard is written over a flag that lies, so mend these first.",
  },
  "stale-check": {
    code: `${closable}\nexport function finish(memory: Memory): void {\n  if (!memory.canSeek) return;\n  memory.close();\n  memory.seek(0);\n}\n`,
    details:
      "The call must run on every path to the use, and must assign a value that turns the flag off in some implementer.",
  },
  "capability-check": {
    code: restart,
    details: "Also reported for presence checks of a contract with a pile of optional methods.",
  },
  "unchecked-capability": {
    code: rewind,
    details:
      "One finding for each value and capability in a function. It is quiet where every caller checks, or the constructor that stored the value does.",
  },
  "wide-parameter": { code: first, details: "Signatures that a contract or a function type dictates are left alone." },
  "empty-stub": {
    code: `\nexport class Counter implements Stream {\n  readonly canSeek = false;\n  read(): number {\n    return 2;\n  }\n  seek(): void {}\n}\n`,
    details:
      "Members for which doing nothing is a fine answer, such as `close` or an event handler, are reported only as part of a capability that the class lacks.",
  },
};

export const refactoringExamples = {
  ...moveExamples,
  "split-interface": {
    target: "Stream",
    details:
      "The old name stays as the combination. With no stubs it splits by how clients use the contract, and members that no client uses stay on the old name. An alias is split into aliases. A class keeps its members and implements the new interfaces. Optional methods stay optional, and are required in their capability.",
  },
  "narrow-check": {
    code: restart,
    target: "restart",
    details:
      "The guard reads the flag, or tests presence for optional methods. A guard that exists is reused. Where importing the guard would load a module with side effects or close a cycle, it is written in the checking file. Where the type cannot be weakened, the guard also states the flag's value, so that the `else` branch is not `never`.",
  },
  "intersection-parameter": {
    code: first,
    target: "first.stream",
    details:
      "The parameters, variables and fields that the value reaches are weakened with it. A parameter that is returned, or given an object literal, gets a generic constraint. A type that the project does not own gives way to its super-interfaces, else to `Pick`. The JavaScript stays the same, so a capability that is used only under a flag check stays until `narrow-check` removes it.",
  },
  "remove-stubs": {
    code: `${first}\nfirst(new Pipe());\n`,
    target: "Pipe",
    details:
      "Needless noops, and the private helpers and imports that only the stubs used, go too. A base class's throwing default or abstract member moves to an interface that the supporting subclasses implement. It is refused, with the path, where a flow needs the missing capability or disappears into `any`.",
  },
  migrate: {
    code: `${rewind}${restart}\nrestart(new Pipe());\n`,
    target: "Stream",
    details:
      "Splits, narrows every check, weakens every wide parameter and removes every stub that can go, as one edit. What cannot be done is left working, and listed with its reason.",
  },
  "add-guard": {
    code: rewind.replace("seek", "‸seek"),
    details:
      "The new check throws, as the stub did, so that a missing capability is never skipped in silence. It also throws for a dynamic flag that says no over a member that would have worked.",
  },
};
