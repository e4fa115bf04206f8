package dev.varve.cli;

import dev.varve.Database;
import dev.varve.Status;
import dev.varve.cli.terminal.StatusReport;
import dev.varve.cli.terminal.Terminal;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "status",
        header = "Show what each tier and each table holds.",
        description = "It works beside a writer. A row that a newer one with its primary key has replaced is counted"
                + " until the two are merged.")
final class StatusCommand implements Subcommand {
    @Option(names = "--json", description = "Print one JSON object, for scripts.")
    boolean json;

    @Mixin
    AssemblyFlags assembly = new AssemblyFlags();

    @Override
    public Exit run(Terminal terminal) {
        try (Database database = assembly.openReadOnly(terminal)) {
            Status status = database.status();
            status.warnings().forEach(terminal::warn);
            terminal.print(
                    json ? StatusReport.json(status) : StatusReport.tiers(status) + "\n" + StatusReport.tables(status));
        }
        return Exit.SUCCESS;
    }
}
