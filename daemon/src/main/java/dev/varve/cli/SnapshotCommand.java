package dev.varve.cli;

import dev.varve.Database;
import dev.varve.cli.terminal.StatusReport;
import dev.varve.cli.terminal.Terminal;
import dev.varve.fault.Fault;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "snapshot",
        header = "Copy the database as it is now, for restore.",
        description = "Local files become hard links where DIR is on their file system. Objects are not copied, but are"
                + " kept until the snapshot is dropped. Without DIR, it lists the snapshots.")
final class SnapshotCommand implements Subcommand {
    @Parameters(arity = "0..1", paramLabel = "DIR", description = "A folder that is new or empty.")
    @Nullable
    Path folder;

    @Option(names = "--drop", description = "Delete the snapshot in DIR, and let go of its objects.")
    boolean drop;

    @Mixin
    AssemblyFlags assembly = new AssemblyFlags();

    @Override
    public Exit run(Terminal terminal) {
        if (folder == null && drop) {
            throw Fault.request("name the folder of the snapshot to drop");
        }

        try (AssemblyFlags.Opened opened = folder == null ? assembly.look(terminal) : assembly.open(terminal)) {
            Database database = opened.database();
            if (folder == null) {
                database.snapshots().forEach(path -> terminal.println(path.toString()));
            } else if (drop) {
                database.dropSnapshot(folder);
                terminal.println("dropped the snapshot in " + folder);
            } else {
                database.snapshot(folder);
                terminal.println("took a snapshot in " + folder + ": " + StatusReport.summary(database.status()));
            }
        }
        return Exit.SUCCESS;
    }
}
