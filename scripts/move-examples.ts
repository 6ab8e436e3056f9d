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
      "Every file's copy is replaced, in whichever order it lists the parts, unless the order decides between overloads. An alias that exists is reused. Intersections that use a type parameter are left alone.",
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
      "An array becomes `readonly`, or `Iterable` where the function walks it exactly once. `Map` and `Set` become `ReadonlyMap` and `ReadonlySet`. It is refused where the collection is changed, or handed to a place that could change it.",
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
      "Its stubs and noops go too, each with its own comment. Classes keep their working implementations. A note says so when the contract is exported, since only the project's clients are known. It is refused where a string or a value typed `any` may name the member.",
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
