export type Dependency = string | Dependencies;

/** What an answer depends on: the names that were looked up for it, and the answers that it used. It holds only text. */
export class Dependencies {
  /** Each keystroke walks every set, so those of past models are turned into lists, which are quicker to walk. */
  private items: Set<Dependency> | Dependency[] | undefined;
  private lastVisit = 0;
  private isOpen = false;
  private stale = false;
  private static visits = 0;

  add(dependency: Dependency): void {
    if (!(this.items instanceof Set)) this.items = new Set(this.items);
    if (dependency !== this) this.items.add(dependency);
  }

  get isEmpty(): boolean {
    return !this.items;
  }

  /** The least that can stand for a finished set. Most have one item, and need not be kept beside it. */
  get shortest(): Dependency | undefined {
    const [first, second] = this.items ?? [];
    return second === undefined ? first : this;
  }

  get isStale(): boolean {
    return this.stale;
  }

  /** Marks the sets that depend on one of the touched names, themselves or through their parts. */
  static markStale(facts: Iterable<{ readonly dependencies: Dependencies }>, touched: ReadonlySet<string>): void {
    // Parts can form a circle, in which one pass may meet a set before it knows the answer.
    for (let isSettled = false; !isSettled;) {
      const visit = ++Dependencies.visits;
      const assumed: Dependencies[] = [];
      const mark = (dependencies: Dependencies): boolean => {
        if (dependencies.isOpen) assumed.push(dependencies);
        if (dependencies.stale || dependencies.lastVisit === visit || !dependencies.items) return dependencies.stale;
        if (dependencies.items instanceof Set) dependencies.items = [...dependencies.items];
        dependencies.lastVisit = visit;
        dependencies.isOpen = true;
        dependencies.stale = dependencies.items.some(isTouched);
        dependencies.isOpen = false;
        return dependencies.stale;
      };
      const isTouched = (dependency: Dependency): boolean =>
        typeof dependency === "string" ? touched.has(dependency) : mark(dependency);
      for (const { dependencies } of facts) mark(dependencies);
      isSettled = assumed.every(({ stale }) => !stale);
    }
  }
}

/** What an answer can depend on beside the plain mentions of a name. An edit is described in the same words. */
export const aspects = {
  /** The assignments to a member. */
  writes: (member: string): string => `${member}=`,
  /** The body or the value of whatever has this name. */
  body: (name: string): string => `${name}{}`,
  /** The mentions of a variable in one function. */
  local: (routine: string, variable: string): string => `${routine}/${variable}`,
  /** Which functions fail because a function of this name does. With no name, those that fail by themselves. */
  failing: (callee = ""): string => `${callee}!`,
  /** The small functions of a file, and the types that its functions name. */
  outline: (fileName: string): string => `${fileName}:`,
  /** Anything in a file. */
  text: (fileName: string): string => `${fileName}*`,
  /** The answer to a kept question, where that is compared with the last one. */
  outcome: (question: string, subject: string): string => `${question} ${subject}=>`,
  /** The results of functions, and the values of variables outside functions, that have no written type. */
  inferredTypes: "inferred types?",
  /** The functions that refuse some of their arguments. */
  refusers: "refusers?",
  /** The calls of optional methods behind a `!`. */
  assertedCalls: "asserted calls?",
};
