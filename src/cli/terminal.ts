import { createColors } from "picocolors";

export const colors = createColors(
  process.stdout.isTTY === true && !process.env.NO_COLOR && process.env.TERM !== "dumb",
);

/** Users' text with its control characters spelled out, so that it cannot move the cursor or reorder a line. */
export function printable(text: string): string {
  return text.replace(
    /[^\P{Cc}\t]|[\u202a-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export function print(text: string): void {
  clearProgress();
  process.stdout.write(`${text}\n`);
}

/** `JSON.stringify` leaves some control characters raw. Their escapes mean the same to any reader. */
export function printJson(value: unknown): void {
  print(JSON.stringify(value, null, 2).split("\n").map(printable).join("\n"));
}

export function note(text: string): void {
  clearProgress();
  process.stderr.write(`${printable(text)}\n`);
}

let showsProgress = false;

/** A log gets a line this often, so that a quick run adds none and a slow one shows that it is alive. */
const secondsBetweenLines = Number(process.env.TS_CAPABILITIES_PROGRESS_SECONDS ?? 20);
let [activity, lastLine] = ["", 0];

export function progress(text: string, done?: number): void {
  activity = (done === undefined ? "" : `${Math.round(done * 100)}% `) + text;
  if (!process.stderr.isTTY) return logProgress();
  showsProgress = true;
  process.stderr.write(`\r\x1b[K${printable(activity).slice(0, process.stderr.columns - 1)}`);
}

/** Repeats the last progress where that is due. Long work calls it as it goes. */
export function logProgress(): void {
  const seconds = process.uptime();
  if (seconds - lastLine < secondsBetweenLines || process.stderr.isTTY || activity === "") return;
  lastLine = seconds;
  note(`[${Math.round(seconds)} s] ${activity}`);
}

function clearProgress(): void {
  if (showsProgress) process.stderr.write("\r\x1b[K");
  showsProgress = false;
}
