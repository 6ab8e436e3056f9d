export type Ground = string | Basis;

/** What an answer rests on: the names that were looked up for it, and the answers that it used. It holds only text. */
export class Basis {
  /** Each keystroke walks every basis, so those of past models are turned into lists, which are quicker to walk. */
  private grounds: Set<Ground> | Ground[] | undefined;
  private lastVisit = 0;
  private isOpen = false;
  private stale = false;
  private static visits = 0;

  add(ground: Ground): void {
    if (!(this.grounds instanceof Set)) this.grounds = new Set(this.grounds);
    if (ground !== this) this.grounds.add(ground);
  }

  get isEmpty(): boolean {
    return !this.grounds;
  }

  /** The least that can stand for a finished basis. Most have one ground, and need not be kept beside it. */
  get shortest(): Ground | undefined {
    const [first, second] = this.grounds ?? [];
    return second === undefined ? first : this;
  }

  get isStale(): boolean {
    return this.stale;
  }

  /** Marks the bases that rest on one of the touched names, themselves or through their parts. */
  static markStale(holders: Iterable<{ readonly basis: Basis }>, touched: ReadonlySet<string>): void {
    // Parts can form a circle, in which one pass may meet a basis before it knows the answer.
    for (let isSettled = false; !isSettled;) {
      const visit = ++Basis.visits;
      const assumed: Basis[] = [];
      const mark = (basis: Basis): boolean => {
        if (basis.isOpen) assumed.push(basis);
        if (basis.stale || basis.lastVisit === visit || !basis.grounds) return basis.stale;
        if (basis.grounds instanceof Set) basis.grounds = [...basis.grounds];
        basis.lastVisit = visit;
        basis.isOpen = true;
        basis.stale = basis.grounds.some(isTouched);
        basis.isOpen = false;
        return basis.stale;
      };
      const isTouched = (ground: Ground): boolean => (typeof ground === "string" ? touched.has(ground) : mark(ground));
      for (const { basis } of holders) mark(basis);
      isSettled = assumed.every(({ stale }) => !stale);
    }
  }
}

/** What an answer can rest on beside the plain mentions of a name. An edit is described in the same words. */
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
