export function append<K, V>(map: Map<K, V[]>, key: K, value: V): void {
  const values = map.get(key);
  if (values) values.push(value);
  else map.set(key, [value]);
}

export function groupBy<K, V>(values: Iterable<V>, keyOf: (value: V) => K): Map<K, V[]> {
  const groups = new Map<K, V[]>();
  for (const value of values) append(groups, keyOf(value), value);
  return groups;
}

export function unique<T>(values: Iterable<T>): T[] {
  return [...new Set(values)];
}

/** The first value with each key. */
export function uniqueBy<T>(values: Iterable<T>, keyOf: (value: T) => unknown): T[] {
  return [...groupBy(values, keyOf).values()].flatMap((same) => same.slice(0, 1));
}

/** The starts and everything that `next` leads to from them, nearest first. Cycles are safe. */
export function closure<T>(starts: Iterable<T>, next: (value: T) => Iterable<T>): T[] {
  const seen = new Set(starts);
  for (const value of seen) for (const following of next(value)) seen.add(following);
  return [...seen];
}

/** The first value with the highest score. */
export function best<T>(values: Iterable<T>, score: (value: T) => number): T | undefined {
  let winner: T | undefined;
  let highest = -Infinity;
  for (const value of values) {
    const points = score(value);
    if (points > highest) [winner, highest] = [value, points];
  }
  return winner;
}
