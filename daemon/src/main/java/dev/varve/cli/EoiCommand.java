package dev.varve.cli;

import dev.varve.Database;
import dev.varve.cli.terminal.StatusReport;
import dev.varve.cli.terminal.Terminal;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "eoi",
        header = "End the interval now.",
        description = "The stream tier is written down as the next ordinal partition.")
final class EoiCommand implements Subcommand {
    @Mixin
    AssemblyFlags assembly = new AssemblyFlags();

    @Override
    public Exit run(Terminal terminal) {
        try (AssemblyFlags.Opened opened = assembly.open(terminal)) {
            Database database = opened.database();
            database.endOfInterval();
            terminal.println("ended the interval: " + StatusReport.summary(database.status()));
        }
        return Exit.SUCCESS;
    }
}
