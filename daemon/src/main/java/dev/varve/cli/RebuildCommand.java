package dev.varve.cli;

import dev.varve.Assembly;
import dev.varve.Database;
import dev.varve.cli.terminal.StatusReport;
import dev.varve.cli.terminal.Terminal;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "rebuild",
        header = "Replace a lost catalog from the object tiers' inventories.",
        description = "The new catalog has the dates that were in object tiers. Rows that were anywhere else are not"
                + " recovered; their files are set aside, and nothing is deleted.")
final class RebuildCommand implements Subcommand {
    @Mixin
    AssemblyFlags assembly = new AssemblyFlags();

    @Override
    public Exit run(Terminal terminal) {
        Assembly read = assembly.readAndWarn(terminal);
        Database.rebuild(read);
        try (Database database = Database.open(read)) {
            terminal.println("rebuilt the catalog: " + StatusReport.summary(database.status()));
        }
        return Exit.SUCCESS;
    }
}
