import type { Model } from "./model";

interface ReadsFiles {
  readFile?(path: string): string | undefined;
}

/** A file that is not in the program is read as the compiler reads a package.json: through its host. */
export function textOf(model: Model, path: string): string | undefined {
  return (model.program as ReadsFiles).readFile?.(path);
}

/** The fields of a folder's package.json. A broken one is for npm to complain about, and has none here. */
export function manifestIn(model: Model, folder: string): Readonly<Record<string, unknown>> | undefined {
  const text = textOf(model, `${folder}/package.json`);
  try {
    return text === undefined ? undefined : { ...(JSON.parse(text) as object) };
  } catch {
    return {};
  }
}
