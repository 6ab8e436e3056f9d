import { realpathSync } from "node:fs";
import { normalize } from "./paths";

/** A path behind all links, in the letter case of the disk. */
export function realPath(path: string): string {
  try {
    return normalize(realpathSync.native(path));
  } catch {
    return path;
  }
}

/**
 * Spells paths as the user opened them: through a link, or in another letter case than the disk's. The compiler
 * finds linked packages by their real paths, and would take one file under two spellings for two files.
 */
export class Spellings {
  /** From real folders to what the user calls them. */
  private readonly opened = new Map<string, string>();
  private readonly seen = new Set<string>();

  add(folder: string): void {
    if (this.seen.has(folder)) return;
    this.seen.add(folder);
    const [real, given] = [realPath(folder).split("/"), folder.split("/")];
    if (real.join("/") === folder) return;
    // What the two have in common at their ends lies below the link, unless the link has its folder's name.
    while (real.length > 1 && real.at(-1) === given.at(-1)) {
      if (realPath(`${given.slice(0, -1).join("/")}/`) !== normalize(`${real.slice(0, -1).join("/")}/`)) break;
      real.pop();
      given.pop();
    }
    if (!this.opened.has(real.join("/"))) this.opened.set(real.join("/"), given.join("/"));
  }

  of(path: string): string {
    for (const [real, given] of this.opened) {
      const isSpelled = given.startsWith(`${real}/`) && `${path}/`.startsWith(`${given}/`);
      if (!isSpelled && `${path}/`.startsWith(`${real}/`)) return given + path.slice(real.length);
    }
    return path;
  }
}
