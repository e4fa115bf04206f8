package dev.varve.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.cli.files.AssemblyText;
import dev.varve.cli.terminal.Terminal;
import dev.varve.disk.LocalDisk;
import dev.varve.fault.Fault;
import dev.varve.fault.Spelling;
import dev.varve.formats.kdb.KdbSource;
import dev.varve.formats.kdb.Sketch;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "init",
        header = "Print an assembly for a kdb+ database or tickerplant log.",
        description = "Save it as assembly.yaml, and then run import with the same path.",
        sortOptions = false,
        abbreviateSynopsis = true,
        descriptionHeading = "%n",
        parameterListHeading = "%n",
        optionListHeading = "%n")
final class InitCommand implements Subcommand {
    @Parameters(paramLabel = "PATH", description = "A database, a splayed or flat table, a log, or a folder of logs.")
    Path path = Path.of("");

    @Option(names = "--table", paramLabel = "NAME", description = "Only this table.")
    @Nullable
    String table;

    @Override
    public Exit run(Terminal terminal) {
        Path absolute = path.toAbsolutePath().normalize();
        try (KdbSource source = new KdbSource(new LocalDisk(), absolute, UTF_8, null)) {
            if (source.tables().isEmpty()) {
                throw Fault.input(path + " has no updates to tell the tables from");
            }
            if (table != null && !source.tables().contains(table)) {
                throw Fault.request(path + " has no table '" + table + "'; " + Spelling.hint(table, source.tables()));
            }
            List<Sketch> tables = source.tables().stream()
                    .filter(name -> table == null || name.equals(table))
                    .map(source::sketch)
                    .toList();
            terminal.print(AssemblyText.of(String.valueOf(absolute.getFileName()), tables));
        }
        return Exit.SUCCESS;
    }
}
