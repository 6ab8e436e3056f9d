/** The ways in which a client can use a member of `s`. `ask` is the check of its flag. */
export const useForms = {
  unguarded: (verb) => `console.log(await s.${verb}(1));`,
  guarded: (verb, ask) => `if (${ask}) await s.${verb}(1);`,
  "after an early return": (verb, ask) => `if (!${ask}) return; await s.${verb}(1);`,
  "in a conditional": (verb, ask) => `console.log(${ask} ? await s.${verb}(1) : s.name());`,
  "under a stored answer": (verb, ask) => `const ok = ${ask}; if (ok) [1].forEach((n) => s.${verb}(n));`,
  "under a comparison": (verb, ask) => `if (${ask} === false) return; await s.${verb}(1);`,
  "on one path": (verb) => `if (next() % 2) await s.${verb}(1);`,
  "with an effect in its argument": (verb) => `await s.${verb}(next());`,
  "inside a larger expression": (verb) => `console.log(next(), await s.${verb}(next()));`,
  "in a row": (verb) =>
    `console.log(await s.${verb}(1)); next(); await s.${verb}(2); if (next() > 1) await s.${verb}(3);`,
  "in a row after an effect": (verb) =>
    `console.log(next(), await s.${verb}(1)); await s.${verb}(2); await s.${verb}(3);`,
  bound: (verb) => `const bound = s.${verb}.bind(s); next(); await bound(1);`,
  "with a handler": (verb, _, { promised }) =>
    promised.includes(verb)
      ? `await s.${verb}(1).catch(() => console.log("handled"));`
      : `try { s.${verb}(1); } catch { console.log("handled"); }`,
  "through a getter": (verb) => `const pool = { get one() { next(); return s; } }; await pool.one.${verb}(1);`,
  "in an optional chain": (verb) =>
    `const maybe = next() > 1 ? s : undefined; console.log(await maybe?.${verb}(next()));`,
  "in a list": (verb) => `const all: Channel[] = [s, s]; for (const one of all) await one.${verb}(1);`,
  "after a test of presence": (verb) => `if (typeof s.${verb} === "function") await s.${verb}(1);`,
  derived: () => "console.log(s.label());",
  "optional hooks": (_verb, _ask, { hasHooks }) =>
    hasHooks
      ? `if (s.pause) console.log(s.pause()); if (s.resume) console.log(s.resume()); console.log(s.drain?.());`
      : "",
  "optional hooks together": (_verb, _ask, { hasHooks }) =>
    hasHooks
      ? `if (s.pause && s.resume) console.log(s.pause(), s.resume()); if ("drain" in s) console.log("drains");`
      : "",
};
