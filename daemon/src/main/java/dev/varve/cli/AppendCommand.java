package dev.varve.cli;

import dev.varve.cli.terminal.Terminal;
import dev.varve.formats.input.TableRows;
import java.util.OptionalLong;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "append",
        header = "Add rows from files, through the journal.",
        description =
                "All the files are one batch, of 1 GiB at most: every row is stored, or none. For more, use load.")
final class AppendCommand implements Subcommand {
    @Mixin
    Intake intake = new Intake();

    @Override
    public Exit run(Terminal terminal) {
        return intake.store(
                terminal,
                TableRows.Recall.EVERY_BATCH,
                (database, table, rows) -> OptionalLong.of(database.append(table, rows)));
    }
}
