package dev.varve.cli;

import dev.varve.Assembly;
import dev.varve.Database;
import dev.varve.assembly.AssemblySpec;
import dev.varve.cli.terminal.ProgressBars;
import dev.varve.cli.terminal.StatusReport;
import dev.varve.cli.terminal.Terminal;
import dev.varve.disk.Disk;
import dev.varve.disk.LocalDisk;
import dev.varve.engine.Internals;
import dev.varve.engine.Promotion;
import dev.varve.memory.Native;
import dev.varve.store.ObjectClients;
import java.time.Clock;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "promote",
        header = "Make a replica the primary.",
        description =
                "Stop the replica's daemon first. The object tiers become this database's, and the old primary is refused there.")
final class PromoteCommand implements Subcommand {
    @Mixin
    AssemblyFlags assembly = new AssemblyFlags();

    @Override
    public Exit run(Terminal terminal) {
        Native.requireAccess();
        Assembly read = assembly.readAndWarn(terminal);
        AssemblySpec spec = Internals.ofAssembly(read);
        Disk disk = new LocalDisk();
        try (ObjectClients clients = new ObjectClients(spec.objectAccess(), disk)) {
            Promotion.run(spec, disk, clients);
        }
        try (Database database = Database.open(read, Clock.systemUTC(), ProgressBars.on(terminal))) {
            terminal.println("promoted at position "
                    + Internals.ofDatabase(database).writer().sequencer().lastPosition() + ": "
                    + StatusReport.summary(database.status()));
        }
        return Exit.SUCCESS;
    }
}
