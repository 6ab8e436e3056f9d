import { spawnSync } from "node:child_process";
import { InputError } from "../workspace/errors";
import { isInside, normalize } from "../surroundings/paths";

function git(args: readonly string[], input?: string): { output: string; failure: string | undefined } {
  const { status, stdout, stderr, error } = spawnSync("git", ["--literal-pathspecs", ...args], {
    encoding: "utf8",
    input,
    maxBuffer: 1 << 28,
  });
  return {
    output: stdout,
    failure: status === 0 ? undefined : (error?.message ?? (stderr.trim() || stdout.trim()).split("\n")[0]),
  };
}

/** Each commit has to hold one contract's edit and nothing else. The plan's own file may be new or edited. */
export function refuseIfDirty(plan: string): void {
  const top = git(["rev-parse", "--show-cdup"]);
  if (top.failure !== undefined) throw new InputError(`--commit needs a git repository: ${top.failure}`);
  const changed = git(["status", "--porcelain", "-z", "--no-renames", "--untracked-files=all"])
    .output.split("\0")
    .filter(Boolean)
    .map((line) => line.slice(3));
  const [other] = changed.filter((path) => !isInside(normalize(plan), normalize(top.output.trim(), path)));
  if (other !== undefined)
    throw new InputError(`--commit needs a clean work tree, and ${other} has changes. Commit or stash them first`);
  const { failure } = git(["var", "GIT_AUTHOR_IDENT"]);
  if (failure !== undefined) throw new InputError(`--commit needs git's user.name and user.email: ${failure}`);
}

export function commitFiles(fileNames: readonly string[], message: string): void {
  const failure =
    git(["add", "--", ...fileNames]).failure ??
    git(["commit", "--quiet", "--file=-", "--", ...fileNames], message).failure;
  if (failure !== undefined)
    throw new InputError(`git did not commit the edit, which is left in the work tree: ${failure}`);
}
