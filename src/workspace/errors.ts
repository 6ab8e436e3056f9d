/** Wrong usage or unreadable input. Its message is the one line that the user sees. */
export class InputError extends Error {}

/** The user stopped the command, and what it was writing has been taken back. */
export class Interruption extends Error {}

const causes: Record<string, string> = {
  ENOENT: "it does not exist",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EBUSY: "another program holds it",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of its path is not a folder",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EROFS: "the file system is read-only",
  ELOOP: "its symbolic links form a loop",
};

export function causeOf(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  return causes[code ?? ""] ?? message;
}
