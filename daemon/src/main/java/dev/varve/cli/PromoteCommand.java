package dev.varve.cli;

import dev.varve.Assembly;
import dev.varve.Database;
import dev.varve.cli.terminal.ProgressBars;
import dev.varve.cli.terminal.StatusReport;
import dev.varve.cli.terminal.Terminal;
import dev.varve.engine.Internals;
import dev.varve.engine.Offline;
import dev.varve.engine.Promotion;
import dev.varve.spec.AssemblySpec;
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

        Assembly read = assembly.readAndWarn(terminal);
        AssemblySpec spec = Internals.ofAssembly(read);
        Offline.run(spec, (disk, clients) -> Promotion.run(spec, disk, clients));
        try (Database database = Database.open(read, Clock.systemUTC(), ProgressBars.on(terminal))) {
            terminal.println("promoted at position "
                    + Internals.ofDatabase(database).writer().sequencer().lastPosition() + ": "
                    + StatusReport.summary(database.status()));
        }
        return Exit.SUCCESS;
    }
}
