/** What an answer rests on: the names that were looked up for it, and the answers that it used. It holds only text. */
export class Basis {
  private names: Set<string> | undefined;
  private parts: Set<Basis> | undefined;
  private lastVisit = 0;
  private stale = false;
  private static visits = 0;

  note(name: string): void {
    (this.names ??= new Set()).add(name);
  }

  add(part: Basis): void {
    if (part !== this) (this.parts ??= new Set()).add(part);
  }

  get isEmpty(): boolean {
    return !this.names && !this.parts;
  }

  get isStale(): boolean {
    return this.stale;
  }

  /** Marks the bases that rest on one of the touched names, themselves or through their parts. */
  static markStale(bases: readonly Basis[], touched: ReadonlySet<string>): void {
    // Parts can form a circle, in which one pass may meet a basis before it knows the answer.
    for (let isSettled = false; !isSettled;) {
      const visit = ++Basis.visits;
      const open = new Set<Basis>();
      const assumed = new Set<Basis>();
      const mark = (basis: Basis): boolean => {
        if (open.has(basis)) assumed.add(basis);
        if (basis.stale || basis.lastVisit === visit) return basis.stale;
        basis.lastVisit = visit;
        for (const name of basis.names ?? []) if (touched.has(name)) return (basis.stale = true);
        if (!basis.parts) return false;
        open.add(basis);
        for (const part of basis.parts) if ((basis.stale = mark(part))) break;
        open.delete(basis);
        return basis.stale;
      };
      bases.forEach(mark);
      isSettled = [...assumed].every(({ stale }) => !stale);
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
  /** The results of functions, and the values of variables outside functions, that have no written type. */
  inferredTypes: "inferred types?",
  /** The functions that refuse some of their arguments. */
  refusers: "refusers?",
  /** The calls of optional methods behind a `!`. */
  assertedCalls: "asserted calls?",
};
