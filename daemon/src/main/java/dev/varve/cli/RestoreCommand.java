package dev.varve.cli;

import static java.util.Objects.requireNonNull;

import dev.varve.Assembly;
import dev.varve.Database;
import dev.varve.RestoreMode;
import dev.varve.archive.Moment;
import dev.varve.archive.Trail;
import dev.varve.cli.terminal.StatusReport;
import dev.varve.cli.terminal.Terminal;
import dev.varve.engine.Internals;
import dev.varve.engine.Offline;
import dev.varve.engine.Restore;
import dev.varve.spec.AssemblySpec;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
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

    @Option(
            names = "--until",
            paramLabel = "WHEN",
            description = "Also replay the journal's later changes, up to a position, a time, or its end.")
    @Nullable
    Moment until;

    @Mixin
    AssemblyFlags assembly = new AssemblyFlags();

    @Override
    public Exit run(Terminal terminal) {
        Assembly read = assembly.readAndWarn(terminal);
        String reached = "";
        if (until == null) {
            Database.restore(read, folder, takeOver ? RestoreMode.TAKE_OVER : RestoreMode.BESIDE);
        } else {
            AssemblySpec spec = Internals.ofAssembly(read);
            Restore.Sharing sharing = takeOver ? Restore.Sharing.TAKE_OVER : Restore.Sharing.READ;
            Trail.Played last = Offline.call(
                    spec, (disk, clients) -> Restore.run(spec, disk, clients, folder, sharing, requireNonNull(until)));
            reached = " to position " + last.position() + ", of " + last.time();
        }
        try (Database database = Database.openReadOnly(read)) {
            terminal.println("restored" + reached + ": " + StatusReport.summary(database.status()));
        }
        return Exit.SUCCESS;
    }
}
