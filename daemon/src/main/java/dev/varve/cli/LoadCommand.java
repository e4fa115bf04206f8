package dev.varve.cli;

import dev.varve.LoadMode;
import dev.varve.cli.terminal.Terminal;
import dev.varve.formats.input.TableRows;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "load",
        header = "Add rows from files, straight to their date partitions.",
        description = "All the files are one commit, of any size: every row is stored, or none.")
final class LoadCommand implements Subcommand {
    @Option(
            names = "--mode",
            paramLabel = "MODE",
            description = "merge, the default, keeps the stored rows. overwrite replaces each date that the files have"
                    + " rows for, or all of a table that is not partitioned.")
    LoadMode mode = LoadMode.MERGE;

    @Option(
            names = "--id",
            paramLabel = "ID",
            description = "A name for this load. If the table has had a load of that name, nothing is stored.")
    @Nullable
    String id;

    @Mixin
    Intake intake = new Intake();

    @Override
    public Exit run(Terminal terminal) {
        return intake.store(
                terminal,
                TableRows.Recall.LAST_BATCH,
                (database, table, rows) -> id == null
                        ? OptionalLong.of(database.load(table, rows, mode))
                        : database.load(table, rows, mode, id));
    }
}
