// The compiler spells every path with `/`, on Windows too, so the engine needs no path module.
export function folderOf(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf("/"), 0));
}

export function fileNameOf(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

export function isTypeScript(path: string): boolean {
  return /\.[cm]?tsx?$/.test(path);
}

export function relativePath(folder: string, path: string): string {
  const from = folder.split("/").filter(Boolean);
  const to = path.split("/").filter(Boolean);
  const isDrive = (part: string | undefined): boolean => /^[a-z]:$/i.test(part ?? "");
  let shared = isDrive(from[0]) && from[0]?.toLowerCase() === to[0]?.toLowerCase() ? 1 : 0;
  while (shared < from.length && from[shared] === to[shared]) shared++;
  return [...from.slice(shared).map(() => ".."), ...to.slice(shared)].join("/");
}

/** The absolute path that a relative one in a file stands for. */
export function pathFrom(fileName: string, relative: string): string {
  const parts = folderOf(fileName).split("/");
  for (const part of relative.split("/")) {
    if (part === "..") parts.pop();
    else if (part !== "." && part !== "") parts.push(part);
  }
  return parts.join("/");
}

/** Whether a path is a folder or lies below it. The same goes for a specifier and a package's name. */
export function isWithin(folder: string, path: string): boolean {
  return path === folder || path.startsWith(`${folder}/`);
}

/** The `@scope/name` or `name` that a specifier starts with. */
export function packageNameIn(specifier: string): string {
  return /^(@[^/]+\/)?[^/]*/.exec(specifier)?.[0] ?? specifier;
}
