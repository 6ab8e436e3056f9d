// A use is an expression, made of a receiver and an argument. A place and a check put it into statements.

/** Each argument that can be seen to be evaluated calls `arg`. */
export const values = {
  number: "1",
  call: "arg(2)",
  literal: "{ size: arg(3) }",
  "literal with a method": "{ size: 1, grow: () => 2 }",
  spread: "...([arg(4)] as [number])",
  "arrow function": "() => arg(5)",
  template: "`at ${arg(6)}`",
  awaited: "await Promise.resolve(arg(7))",
  "that swaps the receiver": "((store = other), arg(8))",
  "with a comment": "/* the size */ arg(9)",
};

/** `to` is a receiver, and `w` is `write`, with a `!` where the member is optional. */
export const uses = {
  call: (to, value, w) => `${to}.${w}(${value})`,
  "both members": (to, value, w, f) => `[${to}.${w}(${value}), ${to}.${f}(1)]`,
  "other member": (to, value, _, f) => `${to}.${f}(${value})`,
  "after a core member": (to, value, w) => `[${to}.get("a"), ${to}.${w}(${value})]`,
  "on two values": (to, value, w) => `[other.${w}(1), ${to}.${w}(${value})]`,
  "on a new line": (to, value, w) => `${to} // the store\n.${w}(${value})`,
  "optional receiver": (to, value, w) => `${to}?.${w}(${value})`,
  "optional call": (to, value) => `${to}.write?.(${value})`,
  parenthesized: (to, value, w) => `(${to}.${w})(${value})`,
  "quoted key": (to, value, w) => `${to}["write"]${w.slice(5)}(${value})`,
  "key in a variable": (to, value, w) => `((key: "write" | "flush") => ${to}[key]${w.slice(5)})("write")(${value})`,
  "key from a template": (to, value) => `(${to} as any)[\`wr\${"ite"}\`](${value})`,
  "on any": (to, value) => `(${to} as any).write(${value})`,
  "by Reflect": (to, value) => `Reflect.get(${to}, "write")(${value})`,
  "by call": (to, value, w) => `${to}.${w}.call(store, ${value})`,
  bound: (to, value, w) => `[${to}.${w}.bind(store), log("bound")][0]!(${value})`,
  "bound and never called": (to, _, w) => `${to}.${w}.bind(store)`,
  destructured: (to, _, w) => `(({ write }: Store) => ${w}.call(store, 1))(${to})`,
  "tagged template": (to, _, w) => `${to}.${w}\`text\``,
  "compared with itself": (to) => `${to}.write === ${to}.write`,
  "tested by typeof": (to) => `typeof ${to}.write`,
  "tested by in": (to) => `"write" in ${to}`,
  "through a structural type": (to) => `((sink: { write?(value: unknown): unknown }) => sink.write?.(1))(${to})`,
  "in a function sent as text": (to, _, w) => `evaluate((sent: Store) => sent.${w}(1), ${to})`,
  "by a package": (to) => `pipe(${to})`,
};

/** A function is async where its text awaits. */
const asyncFor = (text) => (/\bawait\b/.test(text) ? "async " : "");
const called = (use, text) => `${asyncFor(use) && "await "}${text}`;
const handled = (use, handler) => `try { log(await ${use}); } catch (error) { caught(error); ${handler} }`;

export const places = {
  statement: (use) => `log(${use});`,
  awaited: (use) => `log(await ${use});`,
  returned: (use) => `return ${use};`,
  "start of a line": (use) => `const size = 1\nlog(size)\n${/^[([`]/.test(use) ? ";" : ""}${use}\nlog("next");`,
  "between effects": (use) => `log("before"); log(${use}); log("after");`,
  twice: (use) => `log(${use}); log("between"); log(${use});`,
  "twice, with a swap": (use) => `log(${use}); [store, other] = [other, store]; log(${use});`,
  "in both branches": (use) => `if (flip()) { log("then"); log(${use}); } else log(${use});`,
  "in a branch not taken": (use) => `if (never()) log(${use});`,
  "after an early exit": (use) => `if (flip()) return "early"; log(${use}); log(${use});`,
  "in a loop": (use) => `for (const round of [1, 2]) { log(round); log(${use}); }`,
  "in a loop that never runs": (use) => `while (never()) { log(${use}); log(${use}); }`,
  "in a short circuit": (use) => `log(never() && ${use});`,
  "in a switch": (use) => `switch (flip()) { case true: log(${use}); default: log("default"); }`,
  "in a literal": (use) => `log({ first: log("first"), second: ${use} }.second);`,
  "in a closure": (use) =>
    `const run = ${asyncFor(use)}() => ${use}; log("made"); log(${called(use, "run()")}); log(${called(use, "run()")});`,
  "in a closure never called": (use) => `log(${asyncFor(use)}() => ${use});`,
  "in a default value": (use) => `const { size = ${use} } = { size: flip() ? 1 : undefined }; log(size);`,
  "in a field": (use) =>
    `class Job { result = ${use}; } log("declared"); log(new Job().result); log(new Job().result);`,
  "beside names that a helper may want": (use) =>
    `const isWritable = 1, asWritable = 2; log(${use}, isWritable, asWritable);`,
  "awaited later": (use) => `const pending = ${use}; log("started"); log(await pending);`,
  "with a rejection handler": (use) => `return Promise.resolve(${use}).then(log, caught);`,
  "among settled promises": (use) => `log((await Promise.allSettled([${use}])).map(({ status }) => status));`,
  "with a fallback": (use) => handled(use, 'return "fallback";'),
  "with a handler for a code": (use) => handled(use, "if (!(error as { code?: unknown }).code) throw error;"),
  "with a handler for words": (use) => handled(use, "if (!/read-only|flush/.test(String(error))) throw error;"),
  "with a handler for a class": (use) => handled(use, "if (!(error instanceof RangeError)) throw error;"),
  "with finally": (use) => `try { log(${use}); } finally { unwinding("finally"); }`,
  "before and inside try": (use) => `try { log(${use}); } catch (error) { caught(error); } log(${use});`,
};

const onFlag = (write) => Object.assign(write, { needsFlag: true });

/** What is tested before the use. */
export const checks = {
  none: (_, use) => use,
  flag: onFlag((to, use) => `if (${to}.canWrite) { ${use} }`),
  "flag with an exit": onFlag((to, use) => `if (!${to}.canWrite) return "skipped"; ${use}`),
  "flag with else": onFlag((to, use) => `if (${to}.canWrite === false) { log(${to}.get("a")); } else { ${use} }`),
  "flag and more": onFlag((to, use) => `if (${to}.canWrite && flip()) { ${use} }`),
  "flag or more": onFlag((to, use) => `if (${to}.canWrite || flip()) { ${use} }`),
  "flag in a constant": onFlag((to, use) => `const able = ${to}.canWrite; log(able); if (able) { ${use} }`),
  "flag by a pattern": onFlag((to, use) => `const { canWrite } = ${to}; if (canWrite) { ${use} }`),
  "flag as a precondition": onFlag((to, use) => `if (!${to}.canWrite) throw new Error("Closed"); ${use}`),
  "flag of another value": onFlag((_, use) => `if (other.canWrite) { ${use} }`),
  "flag, then a swap": onFlag((to, use) => `if (${to}.canWrite) { [store, other] = [other, store]; ${use} }`),
  "flag, then a swap in a closure": onFlag(
    (_, use) =>
      `const kept = store; store = other; const back = () => { store = kept; }; if (store.canWrite) { back(); ${use} }`,
  ),
  instanceof: (to, use) => `if (${to} instanceof Disk) { ${use} }`,
  "not instanceof": (to, use) => `if (${to} instanceof Disk) return "disk"; ${use}`,
  presence: (to, use) => `if (typeof ${to}.write === "function") { ${use} }`,
  "presence of the other member": (to, use) => `if (${to}.flush !== undefined) { ${use} }`,
  "presence by in": (to, use) => `if ("write" in ${to}) { ${use} }`,
};
