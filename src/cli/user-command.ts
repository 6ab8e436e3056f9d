// Runs a command that the user named. The command is shell text, and the file names that follow it never are.
import { spawn, type ChildProcess, type SpawnOptions } from "node:child_process";
import { delimiter, join, relative } from "node:path";
import { causeOf } from "../workspace/errors";
import { foldersUp, normalize } from "../surroundings/paths";

const isWindows = process.platform === "win32";
/** cmd takes a line of 8,191 characters. */
const filesPerCall = isWindows ? 30 : 2000;
const millisecondsToStop = 3000;

/** Returns how the command failed, as in "exited with code 1". */
export async function runCommand(
  command: string,
  fileNames: readonly string[],
  signal: AbortSignal,
): Promise<string | undefined> {
  // A name that starts with a dash would be read as a flag.
  const rest = fileNames.map((fileName) => relative(process.cwd(), fileName).replace(/^-/, "./-"));
  do {
    if (signal.aborted) return "was interrupted";
    const failure = await failureOf(start(command, rest.splice(0, filesPerCall)), signal);
    if (failure) return failure;
  } while (rest.length > 0);
  return undefined;
}

function start(command: string, args: readonly string[]): ChildProcess {
  const pathName = Object.keys(process.env).find((name) => name.toUpperCase() === "PATH") ?? "PATH";
  const bins = foldersUp(normalize(".")).map((folder) => join(folder, "node_modules", ".bin"));
  const env = { ...process.env, [pathName]: [...bins, process.env[pathName] ?? []].flat().join(delimiter) };
  const stdio: SpawnOptions["stdio"] = ["ignore", 2, 2];
  // Its own process group lets an interruption reach whatever the command has started.
  if (!isWindows) {
    const script = args.length > 0 ? `${command} "$@"` : command;
    return spawn("/bin/sh", ["-c", script, "sh", ...args], { env, stdio, detached: true });
  }
  // cmd has no arguments of its own. It expands a variable once, and does not parse what then stands in quotes.
  const variables = Object.fromEntries(args.map((arg, index) => [`TS_CAPABILITIES_FILE_${index}`, arg]));
  const line = [command, ...Object.keys(variables).map((name) => `"%${name}%"`)].join(" ");
  return spawn(line, { env: { ...env, ...variables }, stdio, shell: true });
}

function failureOf(child: ChildProcess, signal: AbortSignal): Promise<string | undefined> {
  const kill = (name: NodeJS.Signals): void => {
    try {
      if (child.pid) process.kill(isWindows ? child.pid : -child.pid, name);
    } catch {
      // It has ended already.
    }
  };
  const stop = (): void => {
    kill("SIGTERM");
    setTimeout(() => kill("SIGKILL"), millisecondsToStop).unref();
  };
  signal.addEventListener("abort", stop);
  return new Promise<string | undefined>((resolve) => {
    child.on("error", (error) => resolve(`could not be started: ${causeOf(error)}`));
    child.on("exit", (code, name) => {
      // What outlives the shell could write to a file after the edit is taken back.
      if (signal.aborted) kill("SIGKILL");
      resolve(code === 0 ? undefined : name ? `was ended by ${name}` : `exited with code ${code}`);
    });
  }).finally(() => signal.removeEventListener("abort", stop));
}
