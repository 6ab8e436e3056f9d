// The example of each move. `broken` marks one that starts from code with a compiler error.
const parts = `
export interface Readable {
  read(): number;
}
export interface Seekable {
  seek(offset: number): void;
}
`;

export const moveExamples = {
  "implement-capabilities": {
    alone: true,
    broken: true,
    code: `
export interface Stream {
  readonly canSeek: boolean;
  read(): number;
  seek(offset: number): void;
}

export class Pipe implements Stream {
  read(): number {
    return 1;
  }
}
`,
    target: "Pipe",
    details:
      "It is a quick fix of that error, beside TypeScript's own, which writes throwing stubs. The interface is split along what the class has, unless its parts exist already, and a flag that the class lacks is added with its true value. A type that cannot be split gives way to `Pick`. An abstract member moves from the base to an interface of the subclasses that have it. The clients that the class reaches ask for less, as with `remove-stubs`; where they cannot, their errors stay and a note says why.",
  },
  "move-to-optional-capability": {
    alone: true,
    broken: true,
    code: `
export interface Port {
  send(text: string): void;
  cancel(): void;
}

export class Serial implements Port {
  send(text: string): void {
    console.log(text);
  }
}

export function abort(port: Port): void {
  port.cancel();
}
`,
    target: "Serial",
    details:
      "This quick fix is how a published interface or abstract class grows without breaking anyone. The member becomes optional, and is required in a sub-interface with a guard. The classes that have it implement the sub-interface, and the clients that use it ask for that.",
  },
  "extract-capability": {
    alone: true,
    code: `
export interface Port {
  send(text: string): void;
  cancel?(reason: string): boolean;
}
`,
    target: "Port.cancel",
    choices: { picked: ["+fallback"] },
    details:
      "Required members move to a base of the contract, with a guard where a flag speaks for them. Optional members get a sub-interface in which they are required, with a guard. `--pick <member>` selects further members; the default is those that implementers support together. `--pick +fallback`, as below, adds a helper that uses the method where it is there.",
  },
  "member-to-function": {
    alone: true,
    code: `
export interface Source {
  read(count: number): number[];
  /** The next byte, or -1 at the end. */
  readByte(): number;
  close(): void;
}

export class Zeros implements Source {
  read(count: number): number[] {
    return new Array(count).fill(0);
  }
  readByte(): number {
    return this.read(1)[0] ?? -1;
  }
  close(): void {}
}

console.log(new Zeros().readByte());
`,
    target: "Source.readByte",
    details:
      "The bodies may differ in layout, comments and the names of their variables, and may use only the contract's public members. An implementer may stub the member if it also stubs one that the function uses; the call then throws that stub's error. `a?.f()` becomes a condition. It is refused where the member is used other than by a call.",
  },
  "extract-common-member": {
    alone: true,
    code: `
export interface Queue {
  readonly count: number;
  take(): string;
}
export interface Stack {
  readonly count: number;
  pop(): string;
}
export interface Vote {
  readonly count: number;
  readonly party: string;
}
`,
    target: "Queue.count",
    choices: { picked: ["Stack"] },
    details:
      "The same name and type are no proof of the same meaning, so the editor asks which interfaces to take. The CLI takes `--pick Stack`, as below, and by default those declared side by side with the target. A member with a comment of its own stays, to carry it.",
  },
  "generate-adapter": {
    alone: true,
    code: `${parts}export interface Stream extends Readable, Seekable {
  readonly canSeek: boolean;
}
`,
    target: "Readable",
    details:
      "The adapter gives the widest interface that extends the capability, or the one named by `--pick`. Its stubs are not reported and shape no capability; it is known by its form, a function that takes a capability and returns a literal as a contract that extends it. `--from 'Array<string>'` adapts the other way, from a type with the same operations under other names. They are matched by name, then by signature, and `--pick add=push` decides where several fit. The editor lists the wider interfaces, and the imported types and standard collections that fit.",
  },
  "interface-to-function": {
    alone: true,
    code: `
export interface Formatter {
  format(value: number): string;
}

export class Hex implements Formatter {
  format(value: number): string {
    return value.toString(16);
  }
}

export function show(formatter: Formatter): void {
  console.log(formatter.format(255));
}

show(new Hex());
show({ format: (value) => \`\${value}!\` });
`,
    target: "Formatter",
    details:
      "A class becomes a function, and a literal the function that it holds. It is refused where an implementer has state or uses `this`, where a class is needed as a class, where a value comes from a cast or from outside the project, where values that would become one function are compared or used as keys, and where one is spread or taken for any object.",
  },
  "extract-readonly-view": {
    alone: true,
    code: `
export interface List<T> {
  label: string;
  at(index: number): T;
  add(item: T): void;
}

export function first<T>(list: List<T>): T {
  return list.at(0);
}
export function repeat<T>(list: List<T>): void {
  list.add(first(list));
}
`,
    target: "List",
    details:
      "A method counts as a mutator by its verb, by having no result, or by an implementer that changes its own state in it; `--pick <method>` names the mutators instead. Parameters that only read take the view, with the variables and fields that they reach. A type parameter whose values only leave the view is marked `out`.",
  },
  "make-abstract": {
    alone: true,
    code: `
export class Shape {
  area(): number {
    throw new Error("Subclasses must override area");
  }
}
export class Square extends Shape {
  area(): number {
    return 4;
  }
}
`,
    target: "Shape.area",
    details:
      "The class becomes abstract too. It is the quick fix of a `throwing-stub` of the kind `abstract`. It is refused where the class is instantiated or handed on as a constructor, where a concrete subclass inherits the stub, and where an override calls it through `super`.",
  },
  "inline-combination": {
    alone: true,
    code: `${parts}export interface Tape extends Readable, Seekable {}

export function play(tapes: Tape[]): void {
  for (const tape of tapes) tape.seek(tape.read());
}
`,
    target: "Tape",
    details:
      "Types get the intersection, and `extends` and `implements` get the list. The interface goes, with its own comment, its imports and its re-exports. It is refused where the interface is merged with another declaration or refers to itself.",
  },
  "name-combination": {
    alone: true,
    code: `${parts}
export function first(tape: ‸Readable & Seekable): number {
  return tape.read();
}
export function rewind(tape: Seekable & Readable): void {
  tape.seek(0);
}
`,
    details:
      "Every file's copy is replaced, in whichever order it lists the parts, unless the order decides between overloads. An alias that exists is reused. Copies that use type parameters get a generic alias.",
  },
  "remove-redundant-heritage": {
    alone: true,
    code: `${parts}export interface Tape extends Readable, Seekable {}
export interface Cassette extends Tape, Readable {
  eject(): void;
}
`,
    target: "Cassette",
    details: "A base stays where the other one implies it with different type arguments.",
  },
  "weaken-collection": {
    alone: true,
    code: `
export function sum(values: number[]): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}
`,
    target: "sum.values",
    details:
      "An array becomes `readonly`, or `Iterable` where the function walks it exactly once. `Map` and `Set` become `ReadonlyMap` and `ReadonlySet`. The parameters that it is passed to become read-only with it. It is refused where the collection is changed, or handed to a place that could change it.",
  },
  "remove-unused-member": {
    alone: true,
    code: `
export interface Counter {
  next(): number;
  reset(): void;
}
export class Clock implements Counter {
  next(): number {
    return 1;
  }
  reset(): void {}
}
`,
    target: "Counter.reset",
    details:
      "Its stubs and noops go too, each with its own comment. Classes keep their working implementations. A note says so when the contract is exported, since only the project's clients are known. It is refused where a string, `keyof` or a value typed `any` may name the member.",
  },
  "inline-mirror": {
    alone: true,
    code: `
export interface IClock {
  /** In seconds. */
  now(): number;
}

export class Clock implements IClock {
  now(): number {
    return 1;
  }
}

export function stamp(clock: IClock): string {
  return \`at \${clock.now()}\`;
}
`,
    target: "IClock",
    details:
      "The interface's comments move to the class. It is refused where anything else fits the interface, fakes in tests included, and where the class has public members that the interface hides.",
  },
};
