package dev.varve.cli;

import dev.varve.Assembly;
import dev.varve.Database;
import dev.varve.RestoreMode;
import dev.varve.cli.terminal.StatusReport;
import dev.varve.cli.terminal.Terminal;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "restore",
        header = "Make the assembly's database from a snapshot.",
        description =
                "There must be no catalog. Anything that the database has left in its folders is set aside, and the"
                        + " snapshot stays as it is.")
final class RestoreCommand implements Subcommand {
    @Parameters(paramLabel = "DIR", description = "The snapshot's folder.")
    Path folder = Path.of("");

    @Option(
            names = "--take-over",
            description =
                    "Take the object tiers from the database that the snapshot is of. Without this they are only read.")
    boolean takeOver;

    @Mixin
    AssemblyFlags assembly = new AssemblyFlags();

    @Override
    public Exit run(Terminal terminal) {
        Assembly read = assembly.readAndWarn(terminal);
        Database.restore(read, folder, takeOver ? RestoreMode.TAKE_OVER : RestoreMode.BESIDE);
        try (Database database = Database.openReadOnly(read)) {
            terminal.println("restored: " + StatusReport.summary(database.status()));
        }
        return Exit.SUCCESS;
    }
}
