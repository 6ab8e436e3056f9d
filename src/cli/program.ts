import { Command, CommanderError } from "commander";
import { version } from "../../package.json";
import { InputError, Interruption } from "../workspace/errors";
import { isStackOverflow, tooDeepForCompiler } from "../workspace/limits";
import { explainCommand } from "./explain";
import { planCommand } from "./plan";
import { refactorCommand } from "./refactor";
import { scanCommand } from "./scan";
import { note } from "./terminal";

/** Runs the command line, and returns the exit code. */
export async function main(args: readonly string[]): Promise<number> {
  let exitCode = 0;
  const program = new Command("ts-capabilities")
    .description("Finds interfaces that promise more than their implementers give, and fixes them.")
    .version(version)
    .exitOverride()
    .configureOutput({ outputError: (text) => note(text.trim().replace(/\n/g, " ")) });

  for (const command of [scanCommand, explainCommand, planCommand, refactorCommand])
    program.addCommand(command((code) => (exitCode = code)).copyInheritedSettings(program));

  program
    .command("lsp")
    .description("run the language server")
    .requiredOption("--stdio", "talk over standard input and output")
    .option("--clientProcessId <pid>", "end when that process does")
    .action(() => void import("../server/lsp").then(({ serve }) => serve()));

  try {
    if (args.length === 0)
      throw new InputError(
        `missing command: use ${program.commands.map((command) => command.name()).join(", ")} or --help`,
      );
    await program.parseAsync(args, { from: "user" });
    return exitCode;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    if (error instanceof Interruption) {
      note(error.message);
      return 130;
    }
    if (process.env.TS_CAPABILITIES_DEBUG) throw error;
    if (isStackOverflow(error)) {
      note(`error: ${tooDeepForCompiler}. No file was changed.`);
      return 2;
    }
    const isInternal = !(error instanceof InputError);
    note(
      `error: ${isInternal ? `internal fault, no file was changed (TS_CAPABILITIES_DEBUG=1 shows where): ${String(error)}` : error.message}`,
    );
    return 2;
  }
}
