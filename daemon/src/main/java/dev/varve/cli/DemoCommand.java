package dev.varve.cli;

import dev.varve.cli.demo.Tour;
import dev.varve.cli.terminal.Terminal;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "demo",
        header = "Take generated trades through every tier, and query them.",
        description = "It needs no files, and works in a scratch folder that it then removes.",
        sortOptions = false,
        abbreviateSynopsis = true,
        descriptionHeading = "%n",
        optionListHeading = "%n")
final class DemoCommand implements Subcommand {
    @Option(
            names = "--keep",
            paramLabel = "DIR",
            description =
                    "Work in DIR, which must be new or empty, and leave the database and its assembly.yaml there.")
    @Nullable
    Path keep;

    @Override
    public Exit run(Terminal terminal) {
        if (keep == null) {
            Tour.inScratch(terminal);
        } else {
            Tour.keptIn(keep, terminal);
        }
        return Exit.SUCCESS;
    }
}
