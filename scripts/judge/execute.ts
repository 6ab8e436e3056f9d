// Runs a compiled program, and records all that can be seen of it.
import { compileFunction } from "node:vm";
import ts from "typescript";

const compiled = new Map();

function asCommonJs(script) {
  if (compiled.size > 500) compiled.clear();
  // In a JavaScript file, every import stays.
  const how = { fileName: "module.js", compilerOptions: { module: "commonjs", target: "es2022" } };
  if (!compiled.has(script)) compiled.set(script, ts.transpileModule(script, how).outputText);
  return compiled.get(script);
}

/** The same for scripts that differ only in layout. */
export function codeOf(scripts) {
  const code = Object.entries(scripts).map(([name, text]) => [
    name,
    text.replace(/\s+|export \{\};|,(?=\s*[)}\]])/g, ""),
  ]);
  return JSON.stringify(code.filter(([, text]) => text !== "").sort());
}

/**
 * The events of loading, and then those of each probe. An event is `{ kind, text }`, and one about an error has its
 * `message` apart. Probes run one at a time, each until its promises have settled.
 */
export async function execute(scripts) {
  const observed = new Map();
  const probes = [];
  const [errors, objects] = [new Set(), new WeakSet()];
  let events, pending, flips;
  const begin = (name) => {
    [events, pending, flips] = [[], [], 0];
    observed.set(name, events);
  };

  function fail(kind, error) {
    const text = `${error?.constructor?.name} ${JSON.stringify({ ...Object(error) })}${errors.has(error) ? " again" : ""}`;
    if (error instanceof Error) errors.add(error);
    // The runtime's own messages quote the source, whose names an edit may change.
    const quotesSource = error instanceof TypeError || error instanceof ReferenceError;
    events.push({ kind, text, message: quotesSource ? "" : (error?.message ?? error), hint: error?.message });
  }

  /** Promises and iterators are followed up later, as a caller would. */
  function show(value) {
    if (Array.isArray(value)) return `[${value.map(show)}]`;
    if (typeof value === "function") return "a function";
    if (typeof value !== "object" || value === null) return String(value);
    if (value instanceof Promise) value.catch(() => undefined);
    if (value instanceof Promise || Symbol.iterator in value) pending.push(value);
    const isKnown = objects.has(value);
    objects.add(value);
    return `${isKnown ? "the same" : "a new"} ${value[Symbol.toStringTag] ?? JSON.stringify(value)}`;
  }

  const log = (...values) => void events.push({ kind: "log", text: values.map(show).join(" ") });
  const modules = new Map();
  const mocks = new Map();
  const globals = {
    log,
    console: { warn: log },
    probe: (name, run) => probes.push([name, run]),
    arg: (value) => (events.push({ kind: "argument", text: String(value) }), value),
    caught: (error) => fail("caught", error),
    unwinding: (text) => void events.push({ kind: "unwinding", text }),
    flip: () => flips++ % 2 === 0,
    never: () => false,
    settings: {
      db: {
        get port() {
          return log("settings are read");
        },
      },
    },
    jest: { mock: (specifier, make) => mocks.set(specifier, make) },
    remote: (target) => new Proxy({}, { get: (_, key) => target[key] }),
    construct: (Kind) => new Kind(),
    evaluate: (run, value) => new Function(`return ${run}`)()(value),
    pipe: (sink) => sink.write(1),
    require(specifier) {
      if (!modules.has(specifier)) {
        const module = { exports: mocks.get(specifier)?.() ?? {} };
        if (!(specifier in scripts)) throw new Error(`Cannot find module '${specifier}'`);
        modules.set(specifier, module);
        const code = mocks.has(specifier) ? "" : asCommonJs(scripts[specifier]);
        compileFunction(code, ["exports", ...Object.keys(globals)])(module.exports, ...Object.values(globals));
      }
      return modules.get(specifier).exports;
    },
  };

  begin("directives");
  for (const name of Object.keys(scripts).sort())
    if (/^["']use client/.test(scripts[name])) log(name, "is a client module");
  begin("loading");
  try {
    globals.require("./main");
  } catch (error) {
    fail("threw", error);
  }
  for (const [name, run] of probes) {
    begin(name);
    try {
      const result = run();
      // Only a plain result is shown at once: an async site may get further before it first waits.
      if (result instanceof Promise) pending.push(result);
      else log("result", result);
    } catch (error) {
      fail("threw", error);
    }
    await new Promise(setImmediate);
    for (const value of pending) {
      try {
        log("settled", value instanceof Promise ? await value : [...value]);
      } catch (error) {
        fail("rejected", error);
      }
    }
  }
  return observed;
}
