// A design names one entry of each table of the grammar. Each is drawn on its own.
import fc from "fast-check";
import { contracts, flags, shapes } from "./grammar/contracts";
import { extras } from "./grammar/extras";
import { gaps, implementers } from "./grammar/implementers";
import { divisions, headers, loads, options, routes } from "./grammar/layouts";
import { callers, receivers } from "./grammar/receivers";
import { stubs } from "./grammar/stubs";
import { checks, places, uses, values } from "./grammar/uses";

/**
 * Each table, with the percentage of draws that take its plainest entry outright. A program with something hard in
 * every part would only be refused.
 */
export const tables = {
  contract: [contracts, 0],
  shape: [shapes, 45],
  flag: [flags, 25],
  division: [divisions, 0],
  route: [routes, 40],
  load: [loads, 50],
  header: [headers, 60],
  options: [options, 40],
  form: [implementers, 62],
  gap: [gaps, 70],
  stub: [stubs, 55],
  receiver: [receivers, 25],
  value: [values, 0],
  use: [uses, 65],
  place: [places, 10],
  check: [checks, 62],
  caller: [callers, 55],
  extra: [extras, 0],
};

const plainest = (name) => Object.keys(tables[name][0])[0];

function drawn(...names) {
  const entry = (name) => {
    const [table, plain] = tables[name];
    const any = fc.constantFrom(...Object.keys(table));
    return fc.oneof({ arbitrary: fc.constant(plainest(name)), weight: plain }, { arbitrary: any, weight: 100 - plain });
  };
  return Object.fromEntries(names.map((name) => [name, entry(name)]));
}

const some = (names, minLength, maxLength) => fc.array(fc.record(drawn(...names)), { minLength, maxLength });

const designs = fc.record({
  ...drawn("contract", "shape", "flag", "division", "route", "load", "header", "options"),
  implementers: some(["form", "gap", "stub"], 1, 2),
  sites: some(["receiver", "value", "use", "place", "check", "caller"], 1, 2),
  extras: some(["extra"], 0, 1),
});

export function designFor(seed) {
  const [design] = fc.sample(designs, { seed, numRuns: 1, unbiased: true });
  return design;
}

/** The designs that are one step plainer: an item fewer in a list, or the plainest entry in place of another. */
export function plainerThan(design) {
  return Object.entries(design).flatMap(([name, value]) => {
    if (!Array.isArray(value)) return value === plainest(name) ? [] : [{ ...design, [name]: plainest(name) }];
    const shorter = value.map((_, index) => value.toSpliced(index, 1));
    const plainer = value.flatMap((item, index) => plainerThan(item).map((other) => value.with(index, other)));
    return [...shorter, ...plainer].map((list) => ({ ...design, [name]: list }));
  });
}

/** What is not plain about a design. */
export function traitsOf(design) {
  return Object.entries(design).flatMap(([name, value]) =>
    Array.isArray(value)
      ? value.flatMap(traitsOf)
      : value === plainest(name) && name !== "extra"
        ? []
        : [`${name}: ${value}`],
  );
}
