import { Argument, Command, CommanderError, Option } from "commander";
import { version } from "../../package.json";
import { refactorings } from "../engine";
import { InputError } from "../workspace/errors";
import { explainCommand, type ExplainFlags } from "./explain";
import { addCapability, refactorCommand, type RefactorFlags } from "./refactor";
import { scanCommand } from "./scan";
import { note } from "./terminal";

const targetHelp = "file:line:column, or file#Name with dots for nesting (src/copy.ts#copyAll.from)";

/** Runs the command line, and returns the exit code. */
export function main(args: readonly string[]): number {
  let exitCode = 0;
  const format = (...choices: [string, ...string[]]): Option =>
    new Option("--format <format>", "output format").choices(choices).default(choices[0]);
  const program = new Command("ts-capabilities")
    .description("Finds interfaces that promise more than their implementers give, and fixes them.")
    .version(version)
    .exitOverride()
    .configureOutput({ outputError: (text) => note(text.trim().replace(/\n/g, " ")) });

  program.addCommand(scanCommand((code) => (exitCode = code)).copyInheritedSettings(program));

  program
    .command("explain")
    .description("show a contract's capabilities, and who supports what")
    .argument("<target>", targetHelp)
    .addOption(format("text", "json"))
    .action((target: string, flags: ExplainFlags) => void (exitCode = explainCommand(target, flags)));

  program
    .command("refactor")
    .description("show an edit that the compiler has checked, or write it")
    .addArgument(new Argument("<id>", "the refactoring").choices(refactorings.map(({ id }) => id)))
    .argument("[target]", targetHelp)
    .option("--all", "every place under the current folder where it applies")
    .option("--write", "change the files")
    .option(
      "--capability <Name=a,b>",
      "for split-interface: a capability to make, in place of the proposed ones; may be repeated",
      addCapability,
    )
    .option("--from <type>", "the type to adapt from")
    .option(
      "--pick <option>",
      "answer the refactoring's question; may be repeated",
      (option: string, earlier: string[] = []) => [...earlier, option],
    )
    .addOption(format("diff", "json"))
    .action(
      (id: string, target: string | undefined, flags: RefactorFlags) =>
        void (exitCode = refactorCommand(id, target, flags)),
    );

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
    program.parse(args, { from: "user" });
    return exitCode;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    if (process.env.TS_CAPABILITIES_DEBUG) throw error;
    const isInternal = !(error instanceof InputError);
    note(
      `error: ${isInternal ? `internal fault, no file was changed (TS_CAPABILITIES_DEBUG=1 shows where): ${String(error)}` : error.message}`,
    );
    return 2;
  }
}
