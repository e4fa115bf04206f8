package dev.varve.cli;

import dev.varve.cli.terminal.Terminal;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;

@Command(
        name = "completion",
        header = "Print the script that completes commands and flags in bash and zsh.",
        description = "To use it: source <(varve completion)")
final class CompletionCommand implements Subcommand {
    @Override
    public Exit run(Terminal terminal) {
        CommandLine all = new CommandLine(new RootCommand());
        RootCommand.commandsFor().forEach(all::addSubcommand);
        terminal.print(AutoComplete.bash("varve", all));
        return Exit.SUCCESS;
    }
}
