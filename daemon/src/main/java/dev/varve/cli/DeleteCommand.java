package dev.varve.cli;

import dev.varve.Database;
import dev.varve.Query;
import dev.varve.cli.query.RowFlags;
import dev.varve.cli.terminal.Terminal;
import dev.varve.fault.Fault;
import dev.varve.fault.Spelling;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "delete",
        header = "Delete rows from a table, in every tier.",
        description = "It deletes the rows that query gives with the same flags, in one commit.")
final class DeleteCommand implements Subcommand {
    @Parameters(paramLabel = "TABLE", description = "A table of the assembly.")
    String table = "";

    @Mixin
    RowFlags rows = new RowFlags();

    @Option(names = "--all", description = "Delete every row. Without this, a time or a filter is needed.")
    boolean all;

    @Mixin
    AssemblyFlags assembly = new AssemblyFlags();

    @Override
    public Exit run(Terminal terminal) {
        if (all == rows.restricts()) {
            throw Fault.request("say which rows to delete, either with --start, --end and --filter, or with --all");
        }
        Query query = rows.query(table, null);
        try (AssemblyFlags.Opened opened = assembly.open(terminal)) {
            Database database = opened.database();
            terminal.println("deleted " + Spelling.counted(database.delete(query), "row") + " from " + table);
        }
        return Exit.SUCCESS;
    }
}
