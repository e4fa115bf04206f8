package dev.varve.cli;

import dev.varve.Database;
import dev.varve.cli.terminal.MoveReport;
import dev.varve.cli.terminal.StatusReport;
import dev.varve.cli.terminal.Terminal;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "eod",
        header = "End the day now.",
        description =
                "The interval ends, and every ordinal partition is merged into the date partitions. A migration follows.")
final class EodCommand implements Subcommand {
    @Mixin
    AssemblyFlags assembly = new AssemblyFlags();

    @Override
    public Exit run(Terminal terminal) {
        try (AssemblyFlags.Opened opened = assembly.open(terminal)) {
            Database database = opened.database();
            database.endOfDay();
            try {
                terminal.print(MoveReport.of(database.migrate()));
            } finally {
                terminal.println("ended the day: " + StatusReport.summary(database.status()));
            }
        }
        return Exit.SUCCESS;
    }
}
