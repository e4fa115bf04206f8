package dev.varve.cli;

import dev.varve.Assembly;
import dev.varve.Database;
import dev.varve.RestoreMode;
import dev.varve.archive.Moment;
import dev.varve.archive.Trail;
import dev.varve.assembly.AssemblySpec;
import dev.varve.cli.terminal.StatusReport;
import dev.varve.cli.terminal.Terminal;
import dev.varve.disk.Disk;
import dev.varve.disk.LocalDisk;
import dev.varve.engine.Internals;
import dev.varve.engine.Restore;
import dev.varve.memory.Native;
import dev.varve.store.ObjectClients;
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
            Native.requireAccess();
            AssemblySpec spec = Internals.ofAssembly(read);
            Disk disk = new LocalDisk();
            try (ObjectClients clients = new ObjectClients(spec.objectAccess(), disk)) {
                Trail.Played last = Restore.run(
                        spec,
                        disk,
                        clients,
                        folder,
                        takeOver ? Restore.Sharing.TAKE_OVER : Restore.Sharing.READ,
                        until);
                reached = " to position " + last.position() + ", of " + last.time();
            }
        }
        try (Database database = Database.openReadOnly(read)) {
            terminal.println("restored" + reached + ": " + StatusReport.summary(database.status()));
        }
        return Exit.SUCCESS;
    }
}
