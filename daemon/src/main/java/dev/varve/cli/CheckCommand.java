package dev.varve.cli;

import dev.varve.cli.terminal.Terminal;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "check",
        header = "Validate the assembly, and explain what it means.",
        description = "It connects to nothing and writes nothing.")
final class CheckCommand implements Subcommand {
    @Mixin
    AssemblyFlags assembly = new AssemblyFlags();

    @Override
    public Exit run(Terminal terminal) {
        terminal.print(assembly.read(terminal).explain());
        return Exit.SUCCESS;
    }
}
