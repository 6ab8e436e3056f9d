/** Makes a question about an object remember its answer for as long as that object lives. */
export function remembered<K extends object, V extends object | boolean | number>(
  compute: (key: K) => V,
): (key: K) => V {
  const answers = new WeakMap<K, V>();
  return (key) => {
    let answer = answers.get(key);
    if (answer === undefined) answers.set(key, (answer = compute(key)));
    return answer;
  };
}

/** Works a value out when it is first wanted. */
export function once<T extends object>(compute: () => T): () => T {
  let value: T | undefined;
  return () => (value ??= compute());
}
