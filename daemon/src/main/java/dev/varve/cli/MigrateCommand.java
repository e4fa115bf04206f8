package dev.varve.cli;

import dev.varve.Database;
import dev.varve.Move;
import dev.varve.cli.terminal.MoveReport;
import dev.varve.cli.terminal.StatusReport;
import dev.varve.cli.terminal.Terminal;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "migrate",
        header = "Move old dates to their tiers now.",
        description = "Each date goes to the tier that retain asks for. Dates past the last tier's limit are marked as"
                + " expired, and a migration after expiryGrace deletes them.")
final class MigrateCommand implements Subcommand {
    @Option(
            names = "--dry-run",
            description = "Show each step and its reason, and change nothing. It works beside a writer.")
    boolean dryRun;

    @Mixin
    AssemblyFlags assembly = new AssemblyFlags();

    @Override
    public Exit run(Terminal terminal) {

        try (AssemblyFlags.Opened opened = dryRun ? assembly.look(terminal) : assembly.open(terminal)) {
            Database database = opened.database();
            List<Move> moves = dryRun ? database.planMigration() : database.migrate();
            terminal.print(MoveReport.of(moves));
            if (moves.isEmpty()) {
                terminal.println("every date is in its tier");
            } else {
                terminal.println(
                        dryRun
                                ? "a dry run: nothing has changed"
                                : "migrated: " + StatusReport.summary(database.status()));
            }
        }
        return Exit.SUCCESS;
    }
}
